"""Liquids that stay liquid: the loop is taken to be pressurised enough."""

import math
from dataclasses import dataclass
from typing import Any

from pyomo.environ import exp, sqrt

from heliosize.models.block import Expr, u
from heliosize.models.properties import liquid_table
from heliosize.models.properties.liquid_table import ROOM_TEMPERATURE, LiquidCurves, in_powers
from heliosize.models.properties.real import saturation_pressure
from heliosize.models.quantities import WATER_DENSITY, WATER_HEAT_CAPACITY
from heliosize.models.unit_text import ZERO_CELSIUS

_MOLAR_MASSES = {"water": 18.015, "propylene-glycol": 76.09, "ethylene-glycol": 62.07}
_HOTTEST_GLYCOL = ZERO_CELSIUS + 120  # K; inhibited glycols age fast above about this
_HOTTEST_OIL = ZERO_CELSIUS + 345  # K


@dataclass(frozen=True)
class ConstantLiquid:
    """A liquid with constant properties, in SI. Its enthalpy is zero at 0 °C.

    It freezes and boils as water does.
    """

    name: str
    rho: float
    cp: float
    mu: float
    k: float
    freezing_point: float = ZERO_CELSIUS
    hottest: float = math.inf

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

    def enthalpy_at(self, temperature: Any) -> Any:
        """For numbers and arrays, as are the next two."""
        return self.cp * (temperature - ZERO_CELSIUS)

    def density_at(self, temperature: Any) -> Any:
        return self.rho + 0 * temperature

    def vapour_pressure(self, temperature: float) -> float:
        return _water_vapour_pressure(temperature)


@dataclass(frozen=True)
class TabulatedLiquid:
    """A glycol mixture or an oil, whose properties follow its temperature.

    ``kind`` names a bundled liquid, and ``share`` is the glycol's by mass.
    """

    kind: str
    share: float
    curves: LiquidCurves

    @property
    def name(self) -> str:
        words = self.kind.replace("-", " ")
        return f"{100 * self.share:.3g} % {words}" if self._is_glycol else words

    @property
    def _is_glycol(self) -> bool:
        return self.kind in _MOLAR_MASSES

    def temperature(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return (ZERO_CELSIUS + self._celsius(enthalpy)) * u("K")

    def liquid_enthalpy(self, pressure: Expr, temperature: Expr) -> Expr:
        return self.enthalpy_at(temperature / u("K")) * u("J/kg")

    def heat_capacity(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return self._heat_capacity(enthalpy) * u("J/kg/K")

    def density(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return in_powers(self.curves.density, self._celsius(enthalpy)) * u("kg/m**3")

    def viscosity(self, pressure: Expr, enthalpy: Expr) -> Expr:
        coldness = liquid_table.VISCOSITY_SCALE / (ZERO_CELSIUS + self._celsius(enthalpy))
        terms = zip(self.curves.log_viscosity, liquid_table.VISCOSITY_POWERS, strict=False)
        return exp(sum(factor * coldness**power for factor, power in terms)) * u("Pa*s")

    def conductivity(self, pressure: Expr, enthalpy: Expr) -> Expr:
        return in_powers(self.curves.conductivity, self._celsius(enthalpy)) * u("W/m/K")

    def check_range(self, pressure: Any, enthalpy: Any) -> None:
        """The curves extrapolate smoothly. Plants warn past `freezing_point` and `hottest`."""

    def _heat_capacity(self, enthalpy: Expr) -> Expr:
        at_zero, slope = self.curves.heat_capacity
        return sqrt(at_zero**2 + 2 * slope * enthalpy / u("J/kg"))

    def _celsius(self, enthalpy: Expr) -> Expr:
        mean = (self.curves.heat_capacity[0] + self._heat_capacity(enthalpy)) / 2
        return enthalpy / u("J/kg") / mean

    def enthalpy_at(self, temperature: Any) -> Any:
        """For numbers and arrays, as is all that follows."""
        at_zero, slope = self.curves.heat_capacity
        celsius = temperature - ZERO_CELSIUS
        return (at_zero + slope / 2 * celsius) * celsius

    def density_at(self, temperature: Any) -> Any:
        return self.curves.density_at(temperature)

    def vapour_pressure(self, temperature: float) -> float:
        """A glycol mixture's is that of its water, by Raoult's law."""
        if not self._is_glycol:
            return liquid_table.oil_vapour_pressure(temperature)
        water = (1 - self.share) / _MOLAR_MASSES["water"]
        glycol = self.share / _MOLAR_MASSES[self.kind]
        return water / (water + glycol) * _water_vapour_pressure(temperature)

    @property
    def rho(self) -> float:
        return float(self.density_at(ROOM_TEMPERATURE))

    @property
    def cp(self) -> float:
        return float(in_powers(self.curves.heat_capacity, ROOM_TEMPERATURE - ZERO_CELSIUS))

    @property
    def freezing_point(self) -> float:
        return liquid_table.freezing_point(self.kind, self.share)

    @property
    def hottest(self) -> float:
        """The temperature above which the liquid degrades."""
        return _HOTTEST_GLYCOL if self._is_glycol else _HOTTEST_OIL


def _water_vapour_pressure(temperature: float) -> float:
    return float(saturation_pressure(max(temperature, ZERO_CELSIUS + 1)))


Liquid = ConstantLiquid | TabulatedLiquid

# Martínez-Rodríguez et al. (2019), Table 4.
WATER = ConstantLiquid("water", rho=WATER_DENSITY, cp=WATER_HEAT_CAPACITY, mu=1.028e-3, k=0.58)
