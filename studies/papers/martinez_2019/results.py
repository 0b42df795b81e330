"""All of the paper's results."""

from heliosize.studies.papers.martinez_2019 import least_rise, networks, performance, seasons
from heliosize.studies.papers.sheet import Sheet


def fill(sheet: Sheet) -> None:
    performance.fill(sheet)
    least_rise.fill(sheet)
    networks.fill(sheet)
    seasons.fill(sheet)
