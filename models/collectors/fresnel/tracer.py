"""A two-dimensional Monte Carlo ray tracer (Castillo et al., section 3.1).

Rays are aimed at the mirrors only, so none is spent on the gaps. Each carries one random number,
its lot, that decides at every surface whether it is reflected, transmitted or absorbed. Aims and
lots form a randomly shifted lattice, which has far less noise than independent draws; the spread
between independently shifted batches gives the standard error.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from heliosize.models.collectors.fresnel.section import Cavity, Section, Strip, Tube, Vectors
from heliosize.models.conditions.exposure import Array

_BATCHES = 16
_CHUNK = 8192  # rays traced together, few enough to stay in the processor's cache
_MOST_BOUNCES = 200
_GOLDEN = (math.sqrt(5) - 1) / 2


class Fate(IntEnum):
    """Where a ray ends."""

    ABSORBED = 0  # by the absorber: the useful ones
    RECEIVER_SHADOW = 1  # on the receiver's casing, before reaching its mirror
    SHADING = 2  # on another mirror, before reaching its own
    MIRROR = 3  # absorbed by its mirror
    BLOCKING = 4  # on another mirror, after its own
    SPILLAGE = 5  # misses the glass
    GLASS = 6  # absorbed by the glass
    WALLS = 7  # absorbed by the cavity's walls
    REFLECTED = 8  # off the glass, or back out through it
    TRAPPED = 9  # still in the cavity at the limit of bounces


@dataclass(frozen=True)
class Trace:
    """Shares are of the direct normal irradiance on the mirrors' whole area."""

    rays: int
    counts: dict[Fate, int]
    cosine: float  # the share that the tilted mirrors face
    standard_error: float  # of the efficiency

    @property
    def efficiency(self) -> float:
        return self.cosine * self.counts[Fate.ABSORBED] / self.rays

    @property
    def losses(self) -> dict[str, float]:
        """By cause. With the efficiency, they sum to one."""
        lost = {fate: count for fate, count in self.counts.items() if fate != Fate.ABSORBED}
        shares = {fate.name.lower(): self.cosine * n / self.rays for fate, n in lost.items()}
        return {"cosine": 1 - self.cosine} | shares


def trace(section: Section, angle: float = 0.0, rays: int = 200_000, seed: int = 0) -> Trace:
    """Follow ``rays`` rays from a sun at the transversal ``angle``, in radians from the zenith."""
    if not abs(angle) <= math.pi / 2:
        raise ValueError(f"the angle must be within ±π/2 radians, not {angle}")
    if rays < _BATCHES:
        raise ValueError(f"at least {_BATCHES} rays are needed, not {rays}")
    random = np.random.default_rng(seed)
    sun = complex(math.sin(angle), math.cos(angle))
    mirrors = section.mirrors.tracking(sun, section.cavity.glass.centre)
    cosines = np.array([(sun / mirror.tangent).imag for mirror in mirrors])
    aim_shift, lot_shift = random.random((2, _BATCHES))
    batch_size = np.ceil((rays - np.arange(_BATCHES)) / _BATCHES)
    counts = np.zeros((_BATCHES, len(Fate)), int)
    for first in range(0, rays, _CHUNK):
        place, batch = np.divmod(np.arange(first, min(first + _CHUNK, rays)), _BATCHES)
        aims = (place + aim_shift[batch]) / batch_size[batch]
        lots = (place * _GOLDEN + lot_shift[batch]) % 1
        points, tangents = _aim(section, mirrors, cosines, aims, random)
        beam = _Beam(points, _towards_sun(sun, section.sun_half_angle, len(aims), random), lots)
        _cross_field(beam, section, mirrors, tangents)
        _cross_cavity(beam, section.cavity)
        counts += np.bincount(batch * len(Fate) + beam.fates, minlength=counts.size).reshape(
            counts.shape
        )
    cosine = float(cosines.mean())
    spread = np.std(counts[:, Fate.ABSORBED] / batch_size, ddof=1)
    totals = {fate: int(counts[:, fate].sum()) for fate in Fate}
    return Trace(rays, totals, cosine, cosine * float(spread) / math.sqrt(_BATCHES))


class _Beam:
    """The rays that are still travelling, and the fates of all."""

    def __init__(self, points: Vectors, directions: Vectors, lots: Array) -> None:
        self.points, self.directions, self.lots = points, directions, lots
        self.numbers = np.arange(len(lots))
        self.fates = np.full(len(lots), Fate.TRAPPED)

    def end(self, which: Any, fate: Any) -> None:
        """Stop the rays of a mask, with one fate or a fate for each travelling ray."""
        if which.any():
            self.fates[self.numbers[which]] = np.broadcast_to(fate, which.shape)[which]
            rest = ~which
            self.points, self.directions = self.points[rest], self.directions[rest]
            self.lots, self.numbers = self.lots[rest], self.numbers[rest]

    def meets(self, surfaces: Sequence[Strip]) -> Any:
        distances = (surface.distance(self.points, self.directions) for surface in surfaces)
        return np.logical_or.reduce([np.isfinite(distance) for distance in distances])

    def draw(self, reflectivity: Any, transmissivity: Any = 0.0) -> tuple[Any, Any]:
        """Masks of the rays reflected and transmitted. Lots are stretched to 0 to 1 again."""
        reflected = self.lots < reflectivity
        transmitted = ~reflected & (self.lots < reflectivity + transmissivity)
        chance = np.where(reflected, reflectivity, np.where(transmitted, transmissivity, 1.0))
        self.lots = (self.lots - transmitted * reflectivity) / chance
        return reflected, transmitted


def _aim(
    section: Section, mirrors: list[Strip], cosines: Array, aims: Array, random: np.random.Generator
) -> tuple[Vectors, Vectors]:
    """Points on the mirrors, spread evenly as the sun sees them, and the tangents there."""
    edges = np.concatenate([[0], np.cumsum(cosines)]) / cosines.sum()
    place = np.interp(aims, edges, np.arange(len(edges)))
    which = np.minimum(place.astype(int), len(mirrors) - 1)
    offsets = (place - which - 0.5) * section.mirrors.width
    tangents = np.array([mirror.tangent for mirror in mirrors])[which]
    points = np.array(section.mirrors.positions)[which] + offsets * tangents
    if section.mirrors.radius:  # the sag, a few millimetres, is left out
        tangents = tangents * np.exp(1j * offsets / section.mirrors.radius)
    if section.mirrors.slope_error:
        tangents = tangents * np.exp(1j * random.normal(0, section.mirrors.slope_error, len(aims)))
    return points, tangents


def _towards_sun(
    sun: complex, half_angle: float, rays: int, random: np.random.Generator
) -> Vectors:
    if not half_angle:
        return np.full(rays, sun)
    # Seen along the axis, an even disc has the semicircle distribution.
    return np.asarray(sun * np.exp(1j * half_angle * (2 * random.beta(1.5, 1.5, rays) - 1)))


def _cross_field(beam: _Beam, section: Section, mirrors: list[Strip], tangents: Vectors) -> None:
    """Look back at the sun from each mirror, and then follow the reflection up to the glass."""
    beam.end(beam.meets(mirrors), Fate.SHADING)
    beam.end(beam.meets(section.cavity.casing), Fate.RECEIVER_SHADOW)
    reflected, _ = beam.draw(section.mirrors.reflectivity)
    beam.end(~reflected, Fate.MIRROR)
    beam.directions = _reflect(-beam.directions, tangents[beam.numbers])
    beam.end(beam.meets(mirrors), Fate.BLOCKING)
    beam.end(~beam.meets([section.cavity.glass]), Fate.SPILLAGE)


def _cross_cavity(beam: _Beam, cavity: Cavity) -> None:
    surfaces: list[Strip | Tube] = [cavity.glass, cavity.absorber, *cavity.walls]
    walls = len(cavity.walls)
    reflectivity = np.array(
        [cavity.glass_reflectivity, 1 - cavity.absorptivity, *[cavity.wall_reflectivity] * walls]
    )
    absorbed_as = np.array([Fate.GLASS, Fate.ABSORBED, *[Fate.WALLS] * walls])
    for _ in range(_MOST_BOUNCES):
        if not len(beam.lots):
            return
        distances = np.array([each.distance(beam.points, beam.directions) for each in surfaces])
        met, nearest = distances.argmin(axis=0), distances.min(axis=0)
        # A ray that slips out through a corner meets nothing, and leaves as if through the glass.
        beam.points = beam.points + np.where(np.isfinite(nearest), nearest, 0) * beam.directions
        at_glass = met == 0
        reflected, transmitted = beam.draw(
            reflectivity[met], cavity.glass_transmissivity * at_glass
        )
        for index, surface in enumerate(surfaces):
            turned = reflected & (met == index)
            tangents = surface.tangent_at(beam.points[turned])
            beam.directions[turned] = _reflect(beam.directions[turned], tangents)
        absorbed = ~(reflected | transmitted)
        leaves = at_glass & (beam.directions.imag < 0)
        beam.end(absorbed | leaves, np.where(absorbed, absorbed_as[met], Fate.REFLECTED))


def _reflect(directions: Vectors, tangents: Any) -> Vectors:
    reflected: Vectors = tangents**2 * directions.conjugate()
    return reflected
