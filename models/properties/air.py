"""Dry air at one atmosphere. Viscosity and conductivity follow Sutherland's law."""

from heliosize.models.block import Expr, u
from heliosize.models.unit_text import ATMOSPHERE, ZERO_CELSIUS

HEAT_CAPACITY = 1007 * u("J/kg/K")


def _sutherland(temperature: Expr, constant: float) -> Expr:
    kelvin = temperature / u("K")
    return (kelvin / ZERO_CELSIUS) ** 1.5 * (ZERO_CELSIUS + constant) / (kelvin + constant)


def density(temperature: Expr) -> Expr:
    return ATMOSPHERE / 287.05 * u("kg*K/m**3") / temperature


def viscosity(temperature: Expr) -> Expr:
    return 1.716e-5 * u("Pa*s") * _sutherland(temperature, 110.4)


def conductivity(temperature: Expr) -> Expr:
    return 0.0241 * u("W/m/K") * _sutherland(temperature, 194.0)
