"""Weather and load files whose true content is known, made with pvlib's sun and not with ours."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

from heliosize.models.conditions.sun import Site
from heliosize.models.conditions.weather_series import WeatherSeries
from heliosize.studies.cases.load import LoadSpec
from heliosize.studies.cases.weather import WeatherSpec

PVLIB = Path(pvlib.__file__).parent / "data"
MADRID = (40.4, -3.7, 1)  # degrees north and east, and hours ahead of UTC
SYDNEY = (-33.9, 151.2, 10)
HEADERS = {
    "ghi": "GHI (W/m²)",
    "dni": "DNI (W/m²)",
    "dhi": "DHI (W/m²)",
    "temp_air": "Temperature (°C)",
    "wind_speed": "Wind speed (m/s)",
}


def steps(start="2023-01-01", years=1, minutes=60):
    """The start of each step, in standard time."""
    end = pd.Timestamp(start) + pd.DateOffset(years=years)
    return pd.date_range(start, end, freq=f"{minutes}min", inclusive="left")


def sky(site=MADRID, start="2023-01-01", years=1, minutes=60):
    """Weather at the middle of each step, indexed by the step's start in standard time."""
    return _sky(site, start, years, minutes).copy()


@cache
def _sky(site, start, years, minutes):
    starts, random = steps(start, years, minutes), np.random.default_rng(1)
    middles = starts + pd.Timedelta(minutes=minutes / 2) - pd.Timedelta(hours=site[2])
    zenith = pvlib.solarposition.ephemeris(middles.tz_localize("UTC"), *site[:2])["zenith"]
    height = np.maximum(np.cos(np.radians(zenith.to_numpy())), 0)
    per_day = 1440 // minutes
    clear = np.repeat(np.minimum(1.5 * random.random(len(starts) // per_day), 1), per_day)
    dni = 1100 * clear * np.exp(-0.2 / np.maximum(height, 1e-3))
    dhi = (250 - 150 * clear) * height**0.9
    air = 12 + 12 * height + random.normal(0, 2, len(starts))
    columns = (dhi + dni * height, dni, dhi, air, random.uniform(1, 5, len(starts)))
    return pd.DataFrame(dict(zip(HEADERS, columns, strict=True)), starts).round(1)


def wall_clock(starts, hours, zone):
    """Standard times ``hours`` ahead of UTC, as the clocks of ``zone`` show them."""
    return (starts - pd.Timedelta(hours=hours)).tz_localize("UTC").tz_convert(zone)


def write(path, frame, stamps=None, header="Time", titles=(), **how):
    """``frame`` under its titles, with ``stamps`` (by default its index) as the first column."""
    stamps = frame.index if stamps is None else stamps
    if isinstance(stamps, pd.DatetimeIndex):
        stamps = stamps.astype(str).str[: 16 if stamps.tz is None else None]
    table = frame.rename(columns=HEADERS).set_axis(pd.Index(stamps, name=header))
    text = "".join(f"{title}\n" for title in titles) + table.to_csv(lineterminator="\n", **how)
    path.write_text(text, encoding="utf-8")
    return path


def read_weather(path, site=MADRID, **keys):
    if site:
        place = {"latitude": f"{site[0]} deg", "longitude": f"{site[1]} deg"}
        keys = place | {"utc_offset": f"{site[2]} h"} | keys
    return WeatherSpec.read({"file": path} | keys).series()


def assert_is(series, truth):
    """Every value is there, at its own time."""
    assert list(series.times[[0, -1]]) == list(truth.index[[0, -1]] + _half(series))
    for name in ("ghi", "dni", "dhi"):
        np.testing.assert_allclose(getattr(series, name), truth[name], atol=0.11)
    np.testing.assert_allclose(series.ambient - 273.15, truth["temp_air"], atol=0.06)
    np.testing.assert_allclose(series.wind, truth["wind_speed"], atol=0.06)


def _half(series):
    return pd.Timedelta(seconds=series.step / 2)


def year_at(site=MADRID, **when):
    """A weather series to spread a load over. Only its site and its times matter."""
    starts, step = steps(**when), 60.0 * when.get("minutes", 60)
    place = Site(np.radians(site[0]), np.radians(site[1]), 0.0, site[2] * 3600.0)
    middles = starts + pd.Timedelta(seconds=step / 2)
    return WeatherSeries(place, middles, step, *[np.zeros(len(starts))] * 5)


def demand(series, **keys):
    """A process's kW in each step, and its warnings. Its water takes 4 kJ/kgK over 50 K."""
    process = LoadSpec.read({"temperature": "70 degC", "makeup": "20 degC"} | keys)
    profile = process.profile(series, 4000.0, 1000.0)
    return profile.flow * 200, " ".join(profile.warnings)


def monthly_means(series):
    """The ``[weather.monthly]`` table of a year, with only the keys that are required."""
    months = pd.DataFrame({"ghi": series.ghi, "air": series.ambient}).groupby(series.times.month)
    return {
        "latitude": f"{series.site.latitude} rad",
        "longitude": f"{series.site.longitude} rad",
        "utc_offset": f"{series.site.utc_offset} s",
        "ghi": [f"{mean * 24} Wh/m^2" for mean in months["ghi"].mean()],
        "ambient": [f"{mean} K" for mean in months["air"].mean()],
    }
