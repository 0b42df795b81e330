"""What was understood of a year of weather."""

import math
from typing import Any

import numpy as np

from heliosize.models.conditions.place import HOUR
from heliosize.models.conditions.schedule import MONTHS
from heliosize.models.conditions.weather_series import WeatherSeries
from heliosize.models.quantities import DAY, KWH
from heliosize.models.unit_text import ZERO_CELSIUS


def summarise(series: WeatherSeries) -> dict[str, Any]:
    """Plain values, with the unit in each key. Totals are those of a mean year."""
    site, month = series.site, np.asarray(series.times.month) - 1
    air = series.ambient - ZERO_CELSIUS
    ghi, dni, dhi, monthly_air = (
        np.bincount(month, values) / np.bincount(month)
        for values in (series.ghi, series.dni, series.dhi, air)
    )
    return {
        "source": series.source,
        "latitude": round(math.degrees(site.latitude), 6),
        "longitude": round(math.degrees(site.longitude), 6),
        "elevation_m": site.elevation,
        "utc_offset_h": site.utc_offset / HOUR,
        "step_min": series.step / 60,
        "steps": len(series),
        "years": series.years,
        "first_step_middle": f"{series.times[0]:%Y-%m-%d %H:%M}",
        **{f"{k}_kwh_m2": series.per_year(getattr(series, k)) / KWH for k in ("ghi", "dni", "dhi")},
        "mean_temperature_c": float(air.mean()),
        "min_temperature_c": float(air.min()),
        "max_temperature_c": float(air.max()),
        "mean_wind_m_s": float(series.wind.mean()),
        "estimated": list(series.estimated),
        "months": [
            {
                "month": name[:3].title(),
                "ghi_kwh_m2_day": float(ghi[number] * DAY / KWH),
                "dni_kwh_m2_day": float(dni[number] * DAY / KWH),
                "dhi_kwh_m2_day": float(dhi[number] * DAY / KWH),
                "temperature_c": float(monthly_air[number]),
            }
            for number, name in enumerate(MONTHS)
        ],
        "warnings": list(series.warnings),
    }
