"""Liquids that stay liquid: the loop is taken to be pressurised enough."""

from dataclasses import dataclass
from typing import Any

from heliosize.models.block import Expr, u
from heliosize.models.quantities import WATER_DENSITY, WATER_HEAT_CAPACITY
from heliosize.models.unit_text import ZERO_CELSIUS


@dataclass(frozen=True)
class ConstantLiquid:
    """A liquid with constant properties, in SI. Its enthalpy is zero at 0 °C."""

    name: str
    rho: float
    cp: float
    mu: float
    k: float

    def temperature(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return ZERO_CELSIUS * u("K") + enthalpy / self.heat_capacity(pressure, enthalpy)

    def liquid_enthalpy(self, pressure: Expr, temperature: Expr) -> Expr:
        return self.cp * u("J/kg/K") * (temperature - ZERO_CELSIUS * u("K"))

    def heat_capacity(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return self.cp * u("J/kg/K")

    def density(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return self.rho * u("kg/m**3")

    def viscosity(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return self.mu * u("Pa*s")

    def conductivity(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return self.k * u("W/m/K")

    def check_range(self, pressure: Any, enthalpy: Any) -> None:
        """Constants have no range. Plants warn of freezing and give the pressure needed."""


# Martínez-Rodríguez et al. (2019), Table 4.
WATER = ConstantLiquid("water", rho=WATER_DENSITY, cp=WATER_HEAT_CAPACITY, mu=1.028e-3, k=0.58)
