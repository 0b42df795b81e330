"""The pump and the turbine: adiabatic, with isentropic efficiencies."""

from typing import Any

from pyomo.environ import log

from heliosize.models.block import Expr, Time, block_class, equation, given, quantity, unknown
from heliosize.models.orc.unit import CycleUnitData
from heliosize.models.properties.real.block import FluidState, SaturationState

# Where the expansion is checked for droplets, as shares of the fall in ln p. A dry fluid that
# starts near its critical point can cut through the top of the dome and still end dry.
_PATH = (0.02, 0.05, 0.1, 0.2, 0.35, 0.6)


class _MachineData(CycleUnitData):
    def add_parts(self) -> None:
        super().add_parts()
        self.ideal = FluidState(
            fluid=self.fluid, saturation=self.leaving.saturation, enthalpy=self.ideal_enthalpy
        )

    @equation
    def isentropic(self, t: Time) -> Expr:
        return self.ideal.at(t).entropy == self.entering.at(t).entropy

    @quantity
    def pressure_drop(self, t: Time) -> Expr:
        return self.inlet.pressure[t] - self.outlet_pressure[t]

    @quantity
    def ideal_work(self, t: Time) -> Expr:
        """Done on the fluid, W."""
        return self.flow[t] * (self.ideal_enthalpy[t] - self.inlet.enth_mass[t])


class PumpData(_MachineData):
    """Raises a liquid to its `outlet_pressure`."""

    @given("Pa", nominal=1e6)
    def outlet_pressure(self, t: Time) -> float:
        return 1e6

    @unknown("J/kg", nominal=1e5)
    def ideal_enthalpy(self, t: Time) -> Expr:
        return self.inlet.enth_mass[t] - self.pressure_drop[t] / self.entering.at(t).liquid.density

    @quantity
    def heat(self, t: Time) -> Expr:
        return self.ideal_work[t] / self.p.pump_efficiency

    @quantity
    def power(self, t: Time) -> Expr:
        """Electricity used, W."""
        return self.heat[t]

    @quantity
    def exergy_destroyed(self, t: Time) -> Expr:
        return self.power[t] - self.exergy_gain[t]


class TurbineData(_MachineData):
    """Expands a vapour to its `outlet_pressure`, and drives a generator."""

    def add_parts(self) -> None:
        super().add_parts()
        for index, share in enumerate(_PATH):
            pressure = {
                t: self.inlet.pressure[t] * self.pressure_ratio[t] ** -share for t in self.time
            }
            stage = SaturationState(fluid=self.fluid, pressure=pressure)
            self.add_component(f"stage_{index}", stage)

    @given("Pa", nominal=1e5)
    def outlet_pressure(self, t: Time) -> float:
        return 1e5

    @quantity
    def pressure_ratio(self, t: Time) -> Expr:
        return self.inlet.pressure[t] / self.outlet_pressure[t]

    @unknown("J/kg", nominal=1e5)
    def ideal_enthalpy(self, t: Time) -> Expr:
        flow_work = self.inlet.pressure[t] / self.entering.at(t).vapour.density
        return self.inlet.enth_mass[t] - flow_work * log(self.pressure_ratio[t])

    @quantity
    def heat(self, t: Time) -> Expr:
        return self.ideal_work[t] * self.p.turbine_efficiency

    @quantity
    def power(self, t: Time) -> Expr:
        """Electricity made, W."""
        return -self.heat[t] * self.p.generator_efficiency

    @quantity
    def generator_loss(self, t: Time) -> Expr:
        return -self.heat[t] - self.power[t]

    @quantity
    def exergy_destroyed(self, t: Time) -> Expr:
        return -self.exergy_gain[t] - self.power[t]

    def qualities(self, t: Time) -> list[Expr]:
        """Along the expansion, ending with the exhaust's. Above 1 the vapour is dry."""
        start, end = self.entering.at(t).entropy, self.leaving.at(t).entropy
        found = []
        for index, share in enumerate(_PATH):
            boiling = self.component(f"stage_{index}").at(t)
            above_liquid = start + share * (end - start) - boiling.liquid_entropy
            found.append(above_liquid * boiling.temperature / boiling.latent_heat)
        return [*found, self.leaving.at(t).quality]


Pump: Any = block_class(PumpData)
Turbine: Any = block_class(TurbineData)
