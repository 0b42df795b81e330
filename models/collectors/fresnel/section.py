"""The cross-section of a linear Fresnel collector, as the ray tracer sees it.

A point or a direction is a complex number: across the field + 1j·height above the mirrors' pivots.
Lengths are in metres and angles in radians.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from heliosize.models.conditions.exposure import Array

Vectors: TypeAlias = NDArray[np.complex128]

_TOUCHING = 1e-9  # m; a ray does not meet again the surface that it has just left


@dataclass(frozen=True)
class Strip:
    """A flat surface."""

    centre: complex
    tangent: complex
    width: float

    @classmethod
    def between(cls, start: complex, end: complex) -> "Strip":
        return cls((start + end) / 2, (end - start) / abs(end - start), abs(end - start))

    def distance(self, points: Vectors, directions: Vectors) -> Array:
        """How far each ray travels to this surface; infinite if it misses."""
        turn = self.tangent.conjugate()
        start, heading = (points - self.centre) * turn, directions * turn
        with np.errstate(divide="ignore", invalid="ignore"):
            distance = -start.imag / heading.imag
            within = np.abs(start.real + distance * heading.real) <= self.width / 2 + _TOUCHING
        return np.where(within & (distance > _TOUCHING), distance, np.inf)

    def tangent_at(self, points: Vectors) -> Any:
        return self.tangent


@dataclass(frozen=True)
class Tube:
    """A round surface, met from outside."""

    centre: complex
    diameter: float

    def distance(self, points: Vectors, directions: Vectors) -> Array:
        ahead = (self.centre - points) * directions.conjugate()
        with np.errstate(invalid="ignore"):
            distance = ahead.real - np.sqrt((self.diameter / 2) ** 2 - ahead.imag**2)
        return np.where(distance > _TOUCHING, distance, np.inf)

    def tangent_at(self, points: Vectors) -> Any:
        return 2j * (points - self.centre) / self.diameter


@dataclass(frozen=True)
class Mirrors:
    """A row of equal mirrors, each turning about its centre line."""

    positions: tuple[float, ...]
    width: float
    reflectivity: float = 1.0
    radius: float | None = None  # of curvature; None is flat
    slope_error: float = 0.0  # standard deviation of the surface's normal

    @property
    def aperture(self) -> float:
        return len(self.positions) * self.width

    @property
    def is_symmetric(self) -> bool:
        ordered = np.sort(self.positions)
        return bool(np.allclose(ordered, -ordered[::-1], rtol=0, atol=1e-6))

    def tracking(self, sun: complex, target: complex) -> list[Strip]:
        """The mirrors, with each normal halfway between the sun and the target."""
        normals = [sun + (target - x) / abs(target - x) for x in self.positions]
        pairs = zip(self.positions, normals, strict=True)
        return [Strip(x, -1j * normal / abs(normal), self.width) for x, normal in pairs]


@dataclass(frozen=True)
class Cavity:
    """A trapezoid over the middle of the field: glass below, and mirror walls.

    Its top is the flat absorber. With a ``tube_diameter``, a tube in the middle of the cavity
    absorbs instead, and the top is one more wall.
    """

    height: float  # of the glass
    glass_width: float
    top_width: float
    depth: float
    glass_transmissivity: float = 1.0
    glass_reflectivity: float = 0.0
    wall_reflectivity: float = 1.0
    absorptivity: float = 1.0
    tube_diameter: float | None = None

    def __post_init__(self) -> None:
        room = min(self.depth, self.glass_width, self.top_width)
        if self.tube_diameter is not None and not 0 < self.tube_diameter < room:
            raise ValueError(f"a tube of {self.tube_diameter:g} m does not fit in this cavity")

    @property
    def glass(self) -> Strip:
        return Strip(1j * self.height, 1, self.glass_width)

    @property
    def casing(self) -> list[Strip]:
        """The two sides, and then the top."""
        top = 1j * (self.height + self.depth)
        sides = [
            Strip.between(
                1j * self.height + side * self.glass_width / 2, top + side * self.top_width / 2
            )
            for side in (-1, 1)
        ]
        return [*sides, Strip(top, 1, self.top_width)]

    @property
    def walls(self) -> list[Strip]:
        return self.casing if self.tube_diameter else self.casing[:-1]

    @property
    def absorber(self) -> Strip | Tube:
        if self.tube_diameter:
            return Tube(1j * (self.height + self.depth / 2), self.tube_diameter)
        return self.casing[-1]


@dataclass(frozen=True)
class Section:
    """Everything that decides where a ray ends. The sun is a point, or an even disc."""

    mirrors: Mirrors
    cavity: Cavity
    sun_half_angle: float = 0.0
