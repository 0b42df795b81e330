"""A heat transfer liquid's properties at a few temperatures, and smooth curves through them."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any, TypeAlias

import numpy as np
from numpy.polynomial.polynomial import polyfit

from heliosize.models.unit_text import ZERO_CELSIUS

Points: TypeAlias = tuple[Any, Any]  # temperatures in K, and a property at each in SI
Coefficients: TypeAlias = tuple[float, ...]

ROOM_TEMPERATURE = 293.15  # K, at which a volume of flow is turned into a mass
PROPERTIES = ("density", "heat_capacity", "viscosity", "conductivity")
VISCOSITY_SCALE = 300.0  # K
VISCOSITY_POWERS = (0, 1, 6)


@dataclass(frozen=True)
class LiquidCurves:
    """Coefficients of rising powers of the temperature in °C, giving SI.

    Those of ``log_viscosity`` go with `VISCOSITY_POWERS` of `VISCOSITY_SCALE` over the temperature
    in K, which keeps it falling when extrapolated.
    """

    density: Coefficients
    heat_capacity: Coefficients
    conductivity: Coefficients
    log_viscosity: Coefficients

    @classmethod
    def through(cls, points: dict[str, Points]) -> "LiquidCurves":
        """By least squares, from each of `PROPERTIES`."""

        def polynomial(name: str, degree: int) -> Coefficients:
            kelvin, values = points[name]
            found = polyfit(np.asarray(kelvin) - ZERO_CELSIUS, values, min(degree, len(values) - 1))
            return tuple(np.pad(found, (0, degree + 1 - len(found))).tolist())

        kelvin, viscosity = points["viscosity"]
        powers = np.array(VISCOSITY_POWERS[: len(viscosity)])
        terms = (VISCOSITY_SCALE / np.asarray(kelvin))[:, None] ** powers
        logarithm = np.linalg.lstsq(terms, np.log(viscosity))[0]
        return cls(
            polynomial("density", 2),
            polynomial("heat_capacity", 1),
            polynomial("conductivity", 2),
            tuple(logarithm.tolist()),
        )

    def density_at(self, temperature: Any) -> Any:
        return in_powers(self.density, temperature - ZERO_CELSIUS)


def in_powers(coefficients: Coefficients, x: Any) -> Any:
    """A polynomial of a number, an array or an expression."""
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = total * x + coefficient
    return total


def bundled_points(name: str, share: float) -> dict[str, Points]:
    """The bundled liquid ``name``, interpolated to the mass ``share`` of glycol."""
    rows = _bundled()[name]
    shares = [row["share"] for row in rows]

    def at_share(values: Any) -> Any:
        return np.array([np.interp(share, shares, column) for column in np.transpose(values)])

    kelvin = np.array(rows[0]["temperatures"]) + ZERO_CELSIUS
    return {key: (kelvin, np.exp(at_share(np.log([r[key] for r in rows])))) for key in PROPERTIES}


def freezing_point(name: str, share: float) -> float:
    """K; for the oil, the pour point."""
    rows = _bundled()[name]
    shares, celsius = ([row[key] for row in rows] for key in ("share", "freezing_point"))
    curve = polyfit(shares, celsius, min(4, len(rows) - 1))
    return float(in_powers(tuple(curve), share)) + ZERO_CELSIUS


def oil_vapour_pressure(temperature: float) -> float:
    """Pa, on the Clausius–Clapeyron line through CoolProp's values at 250 and 345 °C."""
    return 9255 * math.exp(7249 * (1 / 523.15 - 1 / temperature))


@cache
def _bundled() -> dict[str, list[dict[str, Any]]]:
    file = resources.files("heliosize.models.properties") / "liquids.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))
