"""The steps that a plant is marched through: weather years, or design days that stand for one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd

from heliosize.models.conditions.day import Day
from heliosize.models.conditions.exposure import Array, Exposure
from heliosize.models.conditions.schedule import MONTHS, Schedule
from heliosize.models.conditions.sun import Site
from heliosize.models.conditions.weather_series import TYPICAL_YEAR, WeatherSeries
from heliosize.models.errors import InputError
from heliosize.models.field.setup import FieldSetup
from heliosize.models.quantities import DAY
from heliosize.studies.cases.weather import WeatherSpec

_DAY_STEP = 600.0  # s
_CALENDAR_KEYS = ("days", "shifts", "shutdowns", "monthly_factors", "file")

S = TypeVar("S", bound=Schedule)


@dataclass(frozen=True, eq=False)
class Part:
    """Steps that follow one another, and then repeat. They count ``repeats`` times in a year."""

    name: str
    series: WeatherSeries  # of a design day, only the times and the step
    weather: dict[str, Array]
    repeats: float
    window: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Timeline:
    """Its parts, end to end. ``columns`` is the weather block's method of that name."""

    parts: list[Part]
    is_days: bool

    @classmethod
    def of(
        cls, weather: WeatherSpec, setup: FieldSetup, columns: Callable[[Exposure], Any]
    ) -> Self:
        if weather.kind == "year":
            return cls.of_years([weather.series()], setup, columns)
        days = weather.design_days(setup)
        return cls([_day(day, columns(day.exposure)) for day in days], is_days=True)

    @classmethod
    def of_years(
        cls, years: Sequence[WeatherSeries], setup: FieldSetup, columns: Callable[[Exposure], Any]
    ) -> Self:
        """Each series is marched by itself, and totals are the mean over them."""
        parts = [
            Part(f"year {n}", year, columns(setup.exposure(year)), 1 / (year.years * len(years)))
            for n, year in enumerate(years, 1)
        ]
        return cls(parts, is_days=False)

    def joined(self, of_part: Callable[[Part], Any]) -> Array:
        """One column, from an array or a number for each part."""
        pieces = [np.broadcast_to(of_part(part), len(part.series)) for part in self.parts]
        return np.concatenate(pieces)

    @cached_property
    def rows(self) -> list[slice]:
        """Of each part."""
        ends = np.cumsum([len(part.series) for part in self.parts]).tolist()
        return [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]

    @cached_property
    def weather(self) -> dict[str, Array]:
        names = self.parts[0].weather
        return {name: np.concatenate([p.weather[name] for p in self.parts]) for name in names}

    @cached_property
    def steps(self) -> Array:
        return self.joined(lambda part: part.series.step)

    @cached_property
    def seconds(self) -> Array:
        """How long each step counts for in a year: ``seconds @ watts`` is joules a year."""
        return self.joined(lambda part: part.series.step * part.repeats)

    @cached_property
    def groups(self) -> tuple[list[str], Any]:
        """The names of the months, or of the design days, and each step's place among them."""
        if self.is_days:
            return [part.name for part in self.parts], self.joined(self.parts.index)
        return [month.title() for month in MONTHS], self.joined(lambda p: p.series.times.month - 1)

    def by_group(self, rate: Array) -> Array:
        """The yearly total that each month, or design day, contributes."""
        names, places = self.groups
        starts = self._group_starts
        sums = np.add.reduceat(rate, starts) * self.seconds[starts]
        return np.asarray(np.bincount(places[starts], sums, len(names)), float)

    @cached_property
    def _group_starts(self) -> Any:
        """Each step whose group or weight differs from that of the step before."""
        changes = (np.diff(self.groups[1]) != 0) | (np.diff(self.seconds) != 0)
        return np.r_[0, np.flatnonzero(changes) + 1]

    @cached_property
    def labels(self) -> dict[str, Any]:
        """The first columns of a table with a row for each step. A time is the step's middle."""
        if self.is_days:
            hours = self.joined(lambda part: (np.arange(len(part.series)) + 0.5) * _DAY_STEP / 3600)
            return {"day": self.joined(lambda part: part.name), "time_hours": hours}
        times = {"time": self.joined(lambda part: part.series.times.to_numpy())}
        return times if len(self.parts) == 1 else {"year": self.joined(lambda p: p.name)} | times

    def schedules(self, process: S) -> Iterator[tuple[S, WeatherSeries]]:
        """``process`` as it holds in each part, and the series to spread its demand over."""
        if self.is_days:
            dated = [key for key in _CALENDAR_KEYS if getattr(process, key, None)]
            dated += [key for key, given in process if _is_by_month(key, given)]
            if dated:
                text = "needs a calendar, which design days lack; give weather for a year"
                raise InputError.together((f"process.{key}", text) for key in dict.fromkeys(dated))
        for part in self.parts:
            own = process.model_copy(update={"window": part.window}) if part.window else process
            yield own, part.series


def _is_by_month(key: str, given: Any) -> bool:
    return key not in _CALENDAR_KEYS and isinstance(given, tuple) and len(given) == len(MONTHS)


def _day(day: Day, columns: dict[str, Array]) -> Part:
    middles = np.arange(_DAY_STEP / 2, DAY, _DAY_STEP)
    air = columns["ambient"]
    at_night = {"ambient": day.night_ambient or (air[0] + air[-1]) / 2, "wind": None}
    weather = {
        name: np.interp(middles, day.times, values, *[at_night.get(name, 0.0)] * 2)
        for name, values in columns.items()
    }
    times = pd.Timestamp(TYPICAL_YEAR, 1, 1) + pd.to_timedelta(middles, "s")
    unknown = np.zeros_like(middles)
    series = WeatherSeries(Site(0, 0, 0, 0), times, _DAY_STEP, *[unknown] * 5)  # type: ignore[arg-type]
    return Part(day.name, series, weather, day.stands_for or 1.0, day.window)
