"""Row shading against plane geometry, and soiling and land."""

import math

import numpy as np
import pytest

from heliosize.models.conditions.exposure import Exposure
from heliosize.models.conditions.transposition import expose
from heliosize.models.errors import InputError
from support.field import ISO, greensboro, setup_of

TILT = math.radians(35)


def seen(pitch=None, **keys):
    rows = {"row_pitch": f"{pitch} m", "row_width": "2 m"} if pitch else {}
    return setup_of(tilt="35 deg", **rows, **keys).exposure(greensboro())


def test_without_rows_or_dirt_nothing_changes():
    assert np.array_equal(seen().total, expose(greensboro(), TILT, math.pi, 0.2).total)


@pytest.mark.parametrize("azimuth", [180, 225])
def test_the_shadow_of_the_row_ahead_is_where_geometry_puts_it(azimuth):
    sun, facing = greensboro().sun, math.radians(azimuth)
    ahead = sun.east * math.sin(facing) + sun.north * math.cos(facing)
    heights = (np.arange(400)[:, None] + 0.5) / 200  # points up a 2 m row
    gap = 3 - (2 - heights) * math.cos(TILT)  # to the upper edge of the row ahead
    is_hidden = sun.up * gap < ahead * (2 - heights) * math.sin(TILT)
    open_field, rows = (seen(pitch, azimuth=f"{azimuth} deg") for pitch in (None, 3))
    assert rows.beam == pytest.approx(open_field.beam * (1 - is_hidden.mean(axis=0)), abs=1.5)


def test_an_overcast_sky_is_hidden_as_crossed_strings_say():
    diagonal = math.hypot(3 - 2 * math.cos(TILT), 2 * math.sin(TILT))
    share = (2 + 3 - diagonal) / (2 * 2) / ((1 + math.cos(TILT)) / 2)
    overcast = greensboro().dni == 0
    assert seen(3).sky_diffuse[overcast] == pytest.approx(share * seen().sky_diffuse[overcast])


def test_wider_rows_lose_less_and_in_the_end_nothing():
    totals = [seen(pitch).total.sum() for pitch in (2, 3, 5, 10, 2000)]
    assert totals == sorted(totals)
    assert totals[-1] == pytest.approx(seen().total.sum(), rel=2e-3)


def test_the_first_row_is_never_shaded():
    assert seen(3, rows=1).total == pytest.approx(seen().total)
    assert seen(3, rows=4).total == pytest.approx(seen().total / 4 + 0.75 * seen(3).total)


def test_troughs_shade_each_other_when_the_sun_is_low():
    trough = ISO | {"tracking": "trough"}
    alone = setup_of(trough).exposure(greensboro())
    rows = setup_of(trough, row_pitch="15 m", row_width="5 m").exposure(greensboro())
    lit = np.clip(3 * np.cos(alone.transversal), 0, 1)
    assert rows.beam_normal == pytest.approx(lit * alone.beam_normal, abs=1e-6)


def test_dirt_takes_its_share_of_any_weather():
    assert seen(soiling="3 %").total == pytest.approx(0.97 * seen().total)
    stated = Exposure.on_plane(800, 200, 290, 2)
    assert setup_of(soiling=0.03).stated(stated).total == pytest.approx(970)


def test_land_is_one_pitch_for_each_row():
    assert setup_of(row_pitch="5 m", row_width="2 m").land_area(30) == pytest.approx(150)
    assert setup_of().land_area(30) is None


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"row_pitch": "3 m"}, "row_width: is missing"),
        ({"rows": 4}, "row_pitch: is missing"),
        ({"row_pitch": "1 m", "row_width": "2 m"}, "less than the 1.73 m"),
    ],
)
def test_rows_that_cannot_be_built_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        setup_of(**keys)
