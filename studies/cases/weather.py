"""The ``[weather]`` table: a point, design days, monthly means or a file."""

import math
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from heliosize.models.conditions.day import Day
from heliosize.models.conditions.monthly import MonthlyWeather
from heliosize.models.conditions.spec import DesignDay, PointWeather
from heliosize.models.conditions.sun import Site
from heliosize.models.conditions.synthetic_year import synthetic_year
from heliosize.models.conditions.weather_series import WeatherSeries
from heliosize.models.errors import InputError
from heliosize.models.quantities import File
from heliosize.models.spec import Spec


class WeatherSpec(Spec):
    """``[weather]``: exactly one of `point`, `days`, `monthly` and `file`."""

    point: PointWeather | None = None
    """One steady condition."""
    days: Annotated[tuple[DesignDay, ...], Field(min_length=1, max_length=366)] | None = None
    """Design days."""
    monthly: MonthlyWeather | None = None
    """Twelve monthly means, from which an hourly year is made."""
    file: File | None = None
    """A weather file."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (
            sum(source is not None for source in (self.point, self.days, self.monthly, self.file))
            != 1
        ):
            raise InputError("", "needs exactly one of point, days, monthly and file")
        return self

    @property
    def kind(self) -> Literal["point", "days", "year"]:
        return "point" if self.point else "days" if self.days else "year"

    @property
    def site(self) -> Site | None:
        if self.monthly:
            return self.monthly.site
        return self.series().site if self.file else None

    def files(self) -> list[Path]:
        return [self.file] if self.file else []

    def series(self) -> WeatherSeries:
        if self.monthly:
            return _made_year(self.monthly)
        if self.file is None:
            raise InputError("weather", "needs a year here: give a file or monthly means")
        return _read(self.file)

    def design_days(self, tilt: float, azimuth: float, albedo: float) -> list[Day]:
        return [day.day(f"day {number}") for number, day in enumerate(self.days or (), 1)]


_made_year = lru_cache(maxsize=8)(synthetic_year)


@lru_cache(maxsize=8)
def _read(path: Path) -> WeatherSeries:
    import pandas as pd
    from pvlib import iotools

    from heliosize.studies.readers.text import read_text

    is_epw = read_text(path, 200_000_000).startswith("LOCATION")
    data, meta = (iotools.read_epw if is_epw else iotools.read_tmy3)(path)
    angles = (math.radians(meta[key]) for key in ("latitude", "longitude"))
    site = Site(next(angles), next(angles), meta["altitude"], meta["TZ"] * 3600)
    times = pd.date_range("2001-01-01 00:30", periods=8760, freq="h")
    ghi, dni, dhi, air, wind = (
        data[key].to_numpy(float) for key in ("ghi", "dni", "dhi", "temp_air", "wind_speed")
    )
    return WeatherSeries(site, times, 3600.0, ghi, dni, dhi, air + 273.15, wind)
