"""Equal lines in parallel."""

from typing import Any

from heliosize.models.block import Expr, Time, block_class, equation, parameters_of, quantity
from heliosize.models.field.line import Line
from heliosize.models.streams import FlowThroughData


class FieldData(FlowThroughData):
    """``lines`` lines of ``series`` collectors, which share the inlet's flow equally."""

    LINKS = ("setup", "series", "lines")

    def add_parts(self) -> None:
        self.line = Line(fluid=self.fluid, setup=self.config.setup, series=self.config.series)

    @equation
    def line_flow(self, t: Time) -> Expr:
        return self.line.flow[t] == self.flow[t] / self.config.lines

    @equation
    def line_enthalpy(self, t: Time) -> Expr:
        return self.line.inlet.enth_mass[t] == self.inlet.enth_mass[t]

    @equation
    def line_pressure(self, t: Time) -> Expr:
        return self.line.inlet.pressure[t] == self.inlet.pressure[t]

    @quantity
    def heat(self, t: Time) -> Expr:
        return self.config.lines * self.line.heat[t]

    @quantity
    def pressure_drop(self, t: Time) -> Expr:
        """Of a line. The header's is in `Header`."""
        return self.line.pressure_drop[t]

    @quantity
    def parts_heat(self, t: Time) -> Expr:
        return self.config.lines * self.line.parts_heat[t]

    @quantity
    def electric_power(self, t: Time) -> Expr:
        return self.config.lines * self.line.over_collectors("electric_power", t)

    @quantity
    def loss_conductance(self, t: Time) -> Expr:
        """An estimate of how fast `heat` falls as the inlet warms, W/K."""
        losses = self.config.lines * self.config.series * self.line.first.loss_conductance[t]
        return losses / (1 + losses / (2 * self.capacity_rate[t]))

    @quantity
    def pump_power_per_pascal(self, t: Time) -> Expr:
        efficiency = parameters_of(self, self.config.setup.field).pump_efficiency
        return self.flow[t] / self.fluid.density(*self.inlet_state(t)) / efficiency


Field: Any = block_class(FieldData)
