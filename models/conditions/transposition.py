"""Weather on the horizontal, carried over to the plane of a field."""

import math

import numpy as np

from heliosize.models.conditions.exposure import Array, Exposure
from heliosize.models.conditions.weather_series import WeatherSeries


def expose(series: WeatherSeries, tilt: float, azimuth: float, albedo: float) -> Exposure:
    """The series on a plane. Angles are in radians, with ``azimuth`` clockwise from north.

    Circumsolar light stays in the sky's diffuse: a collector test measures it as diffuse, and a
    concentrator does not focus it. So ``beam_normal`` is the DNI, whenever the sun is up.
    """
    sun = series.sun
    east, north, up = sun.east, sun.north, sun.up
    ahead = east * math.sin(azimuth) + north * math.cos(azimuth)
    return Exposure(
        beam_normal=np.where(up > 0, series.dni, 0.0),
        sky_diffuse=_sky_diffuse(series, tilt, azimuth),
        ground_diffuse=series.ghi * albedo * (1 - math.cos(tilt)) / 2,
        sun_normal=ahead * math.sin(tilt) + up * math.cos(tilt),
        sun_along=ahead * math.cos(tilt) - up * math.sin(tilt),
        sun_across=east * math.cos(azimuth) - north * math.sin(azimuth),
        ambient=series.ambient,
        wind=series.wind,
    )


def _sky_diffuse(series: WeatherSeries, tilt: float, azimuth: float) -> Array:
    """The Perez sky, with its 1990 coefficients; an even sky in twilight, where it has no value."""
    from pvlib import atmosphere, irradiance

    sun = series.sun
    sky = series.dhi * (1 + math.cos(tilt)) / 2
    lit = (sun.up > math.cos(math.radians(87.5))) & (series.dhi > 0)
    zenith = np.degrees(sun.zenith[lit])
    sky[lit] = irradiance.perez(
        math.degrees(tilt),
        math.degrees(azimuth),
        series.dhi[lit],
        series.dni[lit],
        sun.extraterrestrial[lit],
        zenith,
        np.degrees(sun.azimuth[lit]),
        atmosphere.get_relative_airmass(zenith),
    )
    return sky
