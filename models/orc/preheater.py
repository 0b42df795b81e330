"""Lines of CPVT modules in parallel, cooled by the cycle's working fluid."""

from typing import Any

from heliosize.models.block import Expr, Time, block_class, computed, equation, quantity, u
from heliosize.models.orc.unit import CycleUnitData
from heliosize.models.smooth import positive_part

_SUN_TEMPERATURE = 6000.0  # K
_BYPASS_CORNER = 0.5  # W for each m² of cells


class PreheaterData(CycleUnitData):
    """``lines`` equal channels, each of ``length``, at a ``concentration``; ``spec`` is a CPVT's.

    Modules in series form one long channel. The fluid bypasses them whenever they would cool it.
    """

    LINKS = ("lines", "length", "concentration")

    def add_parts(self) -> None:
        self.link("lines", self.config.lines)
        self.line = self.spec.block()(
            spec=self.spec,
            fluid=self.fluid,
            length=self.config.length,
            concentration=self.config.concentration,
        )
        super().add_parts()

    @equation
    def line_flow(self, t: Time) -> Expr:
        return self.line.inlet.flow_mass[t] == self.flow[t] / self.lines

    @equation
    def line_enthalpy(self, t: Time) -> Expr:
        return self.line.inlet.enth_mass[t] == self.inlet.enth_mass[t]

    @equation
    def line_pressure(self, t: Time) -> Expr:
        return self.line.inlet.pressure[t] == self.inlet.pressure[t]

    @property
    def pv_area(self) -> Expr:
        return self.lines * self.line.length * self.p.cell_width

    @computed("W", nominal=1e4)
    def heat(self, t: Time) -> Expr:
        corner = _BYPASS_CORNER * u("W/m**2") * self.pv_area
        return positive_part(self.lines * self.line.heat[t], corner)

    @quantity
    def pressure_drop(self, t: Time) -> Expr:
        return self.line.pressure_drop[t]

    @quantity
    def solar_input(self, t: Time) -> Expr:
        return self.lines * self.line.solar_input[t]

    @quantity
    def power(self, t: Time) -> Expr:
        """Electricity made, W."""
        return self.lines * self.line.electric_power[t]

    @quantity
    def losses(self, t: Time) -> Expr:
        """In the optics, in the inverter and to the air, W."""
        line = self.line
        optics = line.solar_input[t] - line.absorbed[t]
        inverter = line.absorbed[t] * line.cell_efficiency[t] - line.electric_power[t]
        spared = self.heat[t] - self.lines * line.heat[t]  # by the bypass
        return self.lines * (optics + inverter + line.heat_loss[t]) - spared

    @quantity
    def solar_exergy(self, t: Time) -> Expr:
        """Petela's factor: Kurşun's eq. 25."""
        ratio = self.weather.ambient[t] / (_SUN_TEMPERATURE * u("K"))
        return self.solar_input[t] * (1 - 4 / 3 * ratio + ratio**4 / 3)

    @quantity
    def exergy_destroyed(self, t: Time) -> Expr:
        return self.solar_exergy[t] - self.power[t] - self.exergy_gain[t]

    @quantity
    def subcooling(self, t: Time) -> Expr:
        """How far the outlet is from boiling, K. It goes on falling once the fluid boils."""
        boiling = self.leaving.at(t).saturation
        liquid = boiling.temperature - self.outlet_temperature[t]
        boiled = self.leaving.at(t).vapour_fraction * boiling.latent_heat
        return liquid - boiled / boiling.liquid.heat_capacity

    @quantity
    def hottest_cell(self, t: Time) -> Expr:
        """The cells at the outlet, which stand as far above the fluid as the mean cell does."""
        above_fluid = self.line.cell_temperature[t] - self.line.fluid_temperature[t]
        return self.outlet_temperature[t] + above_fluid


Preheater: Any = block_class(PreheaterData)
