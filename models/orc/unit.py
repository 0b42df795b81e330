"""What the units of the cycle share: the states at their ports, and the second law."""

from heliosize.models.block import Expr, Time, quantity
from heliosize.models.properties.real.block import FluidState
from heliosize.models.streams import FlowThroughData


class CycleUnitData(FlowThroughData):
    """A unit that a real fluid passes through. Ambient air is the dead state of exergy."""

    def assemble(self) -> None:
        self.link("weather", self.flowsheet().weather)
        super().assemble()

    def add_parts(self) -> None:
        self.entering = FluidState(
            fluid=self.fluid, pressure=self.inlet.pressure, enthalpy=self.inlet.enth_mass
        )
        self.leaving = FluidState(
            fluid=self.fluid, pressure=self.outlet_pressure, enthalpy=self.outlet_enthalpy
        )

    @quantity
    def inlet_temperature(self, t: Time) -> Expr:
        return self.entering.at(t).temperature

    @quantity
    def outlet_temperature(self, t: Time) -> Expr:
        return self.leaving.at(t).temperature

    @quantity
    def capacity_rate(self, t: Time) -> Expr:
        return self.flow[t] * self.entering.at(t).heat_capacity

    @quantity
    def entropy_gain(self, t: Time) -> Expr:
        """Of the working fluid, W/K."""
        return self.flow[t] * (self.leaving.at(t).entropy - self.entering.at(t).entropy)

    @quantity
    def exergy_gain(self, t: Time) -> Expr:
        """Of the working fluid, W."""
        return self.heat[t] - self.weather.ambient[t] * self.entropy_gain[t]
