"""The light that long, evenly spaced rows on level ground take from each other."""

import math
from dataclasses import replace

import numpy as np

from heliosize.models.conditions.exposure import Array, Exposure
from heliosize.models.conditions.weather_series import WeatherSeries
from heliosize.models.field.spec import FieldSpec

_CLEARANCE = 0.4  # m under a row's lower edge; it matters only to the light from the ground
_LOWEST_SUN = math.cos(math.radians(85))


def among_fixed_rows(
    exposure: Exposure, series: WeatherSeries, field: FieldSpec, tilt: float, azimuth: float
) -> Exposure:
    """The row ahead hides part of the sun and its halo, of the sky, and of the sunlit ground."""
    from pvlib.bifacial import infinite_sheds, utils

    assert field.row_pitch is not None and field.row_width is not None
    sun, cover, degrees = series.sun, field.row_width / field.row_pitch, math.degrees(tilt)
    inner = infinite_sheds.get_irradiance_poa(
        degrees,
        math.degrees(azimuth),
        np.degrees(sun.zenith),
        np.degrees(sun.azimuth),
        gcr=cover,
        height=_CLEARANCE + field.row_width / 2 * math.sin(tilt),
        pitch=field.row_pitch,
        ghi=series.ghi,
        dhi=series.dhi,
        dni=series.dni,
        albedo=field.albedo,
    )
    sunlit = 1 - np.nan_to_num(inner["shaded_fraction"], nan=1.0)
    sky_seen = float(utils.vf_row_sky_2d_integ(degrees, cover)) / ((1 + math.cos(tilt)) / 2)
    # The halo's share of the sky's light is that of Hay and Davies (1980).
    halo = series.dhi / sun.extraterrestrial * exposure.beam / np.maximum(sun.up, _LOWEST_SUN)
    halo = np.minimum(halo, exposure.sky_diffuse)
    return _over_rows(
        exposure,
        field.rows,
        beam_normal=sunlit * exposure.beam_normal,
        sky_diffuse=sunlit * halo + sky_seen * (exposure.sky_diffuse - halo),
        ground_diffuse=np.nan_to_num(inner["poa_ground_diffuse"]),
    )


def among_troughs(exposure: Exposure, field: FieldSpec) -> Exposure:
    """Each trough turns to the sun, and hides part of the next one's beam."""
    from pvlib.shading import shaded_fraction1d

    turn = np.minimum(np.degrees(np.abs(exposure.transversal)), 90)
    # In the field's own frame, with the axis pointing south and the sun due west.
    shaded = shaded_fraction1d(
        turn, 270, 180, turn, collector_width=field.row_width, pitch=field.row_pitch
    )
    return _over_rows(exposure, field.rows, beam_normal=(1 - shaded) * exposure.beam_normal)


def _over_rows(exposure: Exposure, rows: int | None, **inner: Array) -> Exposure:
    """The mean over one row in the open, and the others behind it."""
    first = 1 / rows if rows else 0.0
    means = {
        name: first * getattr(exposure, name) + (1 - first) * values
        for name, values in inner.items()
    }
    return replace(exposure, **means)
