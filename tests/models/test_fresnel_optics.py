"""The ray tracer against closed forms, and the optics that the block is fed."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from heliosize.models.collectors.fresnel import optics
from heliosize.models.collectors.fresnel.section import Cavity, Mirrors, Section
from heliosize.models.collectors.fresnel.tracer import Fate, trace
from heliosize.models.conditions.exposure import Exposure
from heliosize.models.errors import InputError
from support.fresnel import fresnel_spec

PAPER = fresnel_spec().section
IDEAL_CAVITY = Cavity(height=4.0, glass_width=0.6, top_width=0.6, depth=0.1)


def one_mirror(position=2.0, width=0.4, cavity=IDEAL_CAVITY, **mirror):
    return Section(Mirrors((position,), width, **mirror), cavity)


def half_angle(sun, position=2.0, height=4.0):
    """The sun's angle of incidence on a tracking mirror."""
    return (sun + math.atan2(position, height)) / 2


def test_the_paper_s_efficiency_and_peak():
    assert trace(PAPER).efficiency == pytest.approx(0.773, abs=0.01)
    grid = np.arange(0, 91, 10)
    assert grid[optics.transversal_optics(PAPER).modifier(np.radians(grid)).argmax()] == 40


@pytest.mark.parametrize("degrees", [-70, 0, 25, 60])
def test_one_ideal_mirror_loses_only_its_cosine(degrees):
    sun = math.radians(degrees)
    assert trace(one_mirror(), sun, 4096).efficiency == pytest.approx(math.cos(half_angle(sun)))


def test_a_narrow_receiver_takes_its_share_of_the_image():
    narrow = replace(IDEAL_CAVITY, glass_width=0.1, top_width=0.1)
    seen = 0.1 * math.cos(math.atan2(2, 4))
    assert trace(one_mirror(cavity=narrow)).efficiency == pytest.approx(seen / 0.4, abs=1e-4)


def test_the_receiver_s_shadow_has_its_width():
    narrow = replace(IDEAL_CAVITY, glass_width=0.1, top_width=0.05)
    losses = trace(one_mirror(position=0.0, cavity=narrow)).losses
    assert losses["receiver_shadow"] == pytest.approx(0.1 / 0.4, abs=1e-4)


def test_glass_and_absorber_give_the_series_of_reflections():
    wide = Cavity(4.0, 2.0, 2.0, 0.01, 0.7, 0.2, wall_reflectivity=0, absorptivity=0.6)
    result = trace(one_mirror(cavity=wide, reflectivity=0.9))
    arriving = 0.9 * math.cos(half_angle(0))
    expected = arriving * 0.7 * 0.6 / (1 - 0.4 * 0.2)
    assert result.efficiency == pytest.approx(expected, abs=3e-4)
    glass = arriving * 0.1 * (1 + 0.7 * 0.4 / (1 - 0.4 * 0.2))
    assert result.losses["glass"] == pytest.approx(glass, abs=3e-4)


def test_shading_and_blocking_between_parallel_mirrors():
    # Under a very high receiver the mirrors are parallel, and reflect straight up.
    far = Section(Mirrors((-0.25, 0.25), 0.4), Cavity(1e5, 2.0, 2.0, 0.1))
    sun = math.radians(70)
    shaded = (0.4 * math.cos(sun / 2) - 0.5 * math.cos(sun)) / 0.8
    assert trace(far, sun).losses["shading"] == pytest.approx(shaded, abs=1e-4)
    # The same rays reversed: the sun is overhead and the receiver far to one side.
    aside = 1e5 * math.tan(sun)
    low = Section(Mirrors((aside - 0.25, aside + 0.25), 0.4), Cavity(1e5, 5.0, 5.0, 0.1))
    assert trace(low).losses["blocking"] == pytest.approx(shaded, abs=1e-4)


@pytest.mark.parametrize("kind", ["slope", "sun"])
def test_beam_spread_on_a_thin_mirror(kind):
    narrow = replace(IDEAL_CAVITY, glass_width=0.03, top_width=0.03, depth=0.001)
    edges = [math.atan2(2 + side, 4) - math.atan2(2, 4) for side in (-0.015, 0.015)]
    if kind == "slope":
        section = one_mirror(width=1e-5, cavity=narrow, slope_error=2e-3)
        caught = np.diff(stats.norm.cdf(edges, scale=2 * 2e-3))[0]
    else:
        section = replace(one_mirror(width=1e-5, cavity=narrow), sun_half_angle=4.65e-3)
        chord = integrate.quad(lambda x: math.sqrt(4.65e-3**2 - x**2), *edges)[0]
        caught = 2 * chord / (math.pi * 4.65e-3**2)
    result = trace(section)
    expected = caught * math.cos(half_angle(0))
    assert abs(result.efficiency - expected) < 4 * result.standard_error < 0.01


def test_a_curved_mirror_focuses_on_a_narrow_receiver():
    narrow = replace(IDEAL_CAVITY, glass_width=0.02, top_width=0.02)
    focusing = 2 * math.hypot(2, 4) / math.cos(half_angle(0))
    result = trace(one_mirror(cavity=narrow, radius=focusing), rays=4096)
    assert result.counts[Fate.SPILLAGE] == 0


def test_a_tube_in_a_black_cavity_takes_its_diameter():
    black = Cavity(4.0, 1.0, 1.0, 0.2, wall_reflectivity=0, tube_diameter=0.15)
    assert trace(one_mirror(cavity=black)).efficiency == pytest.approx(0.15 / 0.4, abs=1e-4)
    with pytest.raises(ValueError, match="does not fit"):
        replace(PAPER.cavity, tube_diameter=0.15)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(
    st.integers(1, 12),
    st.floats(-90, 90),
    st.floats(0.5, 8),
    st.floats(0.1, 0.6),
    st.sampled_from([None, 0.07]),
    st.integers(16, 3000),
)
def test_every_ray_is_accounted_for(count, degrees, height, top, tube, rays):
    mirrors = Mirrors(tuple(0.45 * k - 1 for k in range(count)), 0.4, 0.9, slope_error=3e-3)
    cavity = Cavity(height, 0.44, top, 0.12, 0.9, 0.06, 0.9, 0.9, tube)
    result = trace(Section(mirrors, cavity, 4.65e-3), math.radians(degrees), rays)
    assert sum(result.counts.values()) == rays
    assert result.counts[Fate.TRAPPED] == 0
    assert result.efficiency + sum(result.losses.values()) == pytest.approx(1, abs=1e-12)


def test_a_seed_repeats_and_the_standard_error_is_the_spread_between_seeds():
    assert trace(PAPER, 0.3, 2048, seed=5) == trace(PAPER, 0.3, 2048, seed=5)
    results = [trace(PAPER, 0.3, 2048, seed) for seed in range(60)]
    spread = np.std([result.efficiency for result in results], ddof=1)
    assert np.mean([result.standard_error for result in results]) == pytest.approx(spread, rel=0.3)


def test_a_geometry_is_traced_once_and_a_damaged_cache_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(optics.platformdirs, "user_cache_path", lambda name: tmp_path)
    traced = []
    monkeypatch.setattr(optics, "trace", lambda *given: traced.append(1) or trace(*given[:2], 64))
    look_up = optics.transversal_optics.__wrapped__
    first = look_up(PAPER).efficiencies
    assert np.array_equal(look_up(PAPER).efficiencies, first) and len(traced) == 91
    next(tmp_path.glob("optics/*")).write_bytes(b"\x93NUMPY")
    assert np.array_equal(look_up(PAPER).efficiencies, first) and len(traced) == 2 * 91
    lopsided = look_up(one_mirror())
    assert lopsided.efficiency(-0.3) == pytest.approx(math.cos(half_angle(-0.3)), abs=1e-4)
    assert lopsided.efficiency(0.3) == pytest.approx(math.cos(half_angle(0.3)), abs=1e-4)


def test_the_longitudinal_angle_is_taken_from_the_transversal_plane():
    spec = fresnel_spec()
    exposure = Exposure.on_plane(400, 300, 300, 2, math.radians(40), math.radians(50))
    inputs = spec.optics(exposure)
    angle = math.asin(exposure.sun_along[0])
    transversal = optics.transversal_optics(PAPER).efficiency(math.radians(40))
    expected = exposure.beam_normal * transversal * (math.cos(angle) - 3.9 / 24 * math.sin(angle))
    assert optics.without_end_loss(*inputs.values(), 3.9, 24) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"glass_reflectivity": 0.08}, "glass_reflectivity"),
        ({"mirrors": 14}, "mirrors"),
        ({"ports": 200}, "ports"),
        ({"mirror_positions": ["0 m"]}, "mirror_positions"),
        ({"mirrors": 2, "mirror_positions": ["0 m", "0.3 m"]}, "mirror_positions"),
        ({"mirrors": 2, "mirror_positions": ["-3 m", "3 m"]}, "mirror_positions"),
        ({"receiver_height": "0.2 m"}, "receiver_height"),
        ({"slope_error": "4 deg"}, "slope_error"),
    ],
)
def test_a_collector_that_cannot_be_built_is_refused(change, key):
    with pytest.raises(InputError) as caught:
        fresnel_spec(**change)
    assert [name for name, _ in caught.value.problems] == [key]
