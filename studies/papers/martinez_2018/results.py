"""All of the paper's results."""

from heliosize.studies.papers.martinez_2018 import nixtamalization, targets, validation
from heliosize.studies.papers.sheet import Sheet


def fill(sheet: Sheet) -> None:
    validation.fill(sheet)
    targets.fill(sheet)
    nixtamalization.fill(sheet)
