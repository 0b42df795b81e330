"""Whole years of weather at one site, in one time convention."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from heliosize.models.conditions.exposure import Array
from heliosize.models.conditions.sun import Site, Sun
from heliosize.models.quantities import DAY

if TYPE_CHECKING:
    import pandas as pd

TYPICAL_YEAR = 2001
"""The calendar of a year that has none of its own: 365 days, from a Monday."""
COMMON_YEAR = 365 * DAY  # s
COLUMNS = ("ghi", "dni", "dhi", "ambient", "wind")


@dataclass(frozen=True, eq=False)
class WeatherSeries:
    """Means over steps of equal length, in SI, with no gap and no NaN.

    ``times`` are the steps' middles, in local standard time and calendar order. They need not fall
    on the half hour, and 29 February may be absent.
    """

    site: Site
    times: "pd.DatetimeIndex"
    step: float  # s
    ghi: Array  # W/m², global on the horizontal
    dni: Array  # W/m², beam normal
    dhi: Array  # W/m², diffuse on the horizontal
    ambient: Array  # K
    wind: Array  # m/s
    warnings: tuple[str, ...] = ()
    source: str = ""  # the kind of file, such as "TMY3"
    estimated: tuple[str, ...] = ()  # the columns that the source did not hold

    def __len__(self) -> int:
        return len(self.times)

    @cached_property
    def years(self) -> float:
        """How many years the series covers. A leap year counts as one."""
        return float(np.count_nonzero(~is_leap_day(self.times)) * self.step / COMMON_YEAR)

    @cached_property
    def sun(self) -> Sun:
        """The sun in the middle of each step's sunlit part."""
        return Sun.seen_from(self.site, self.times).while_up(self.step)

    def per_year(self, rate: Array) -> float:
        """The yearly total of a rate: J/m² from W/m², for example."""
        return float(np.sum(rate) * self.step / self.years)

    def split_years(self) -> list[Self]:
        """Each whole year, counted from the first step."""
        counted = np.cumsum(~is_leap_day(self.times))
        marks = np.arange(int(self.years + 1e-9) + 1) * round(COMMON_YEAR / self.step)
        edges = [0, *np.searchsorted(counted, marks[1:], side="right")]
        return [self._rows(slice(start, end)) for start, end in pairwise(edges)]

    def _rows(self, rows: slice) -> Self:
        return replace(self, **{name: getattr(self, name)[rows] for name in ("times", *COLUMNS)})


def is_leap_day(times: Any) -> Any:
    """Which of a DatetimeIndex fall on 29 February."""
    return np.asarray((times.month == 2) & (times.day == 29))
