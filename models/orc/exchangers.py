"""The evaporator and the condenser: counterflow, with no pressure drop."""

from typing import Any

from heliosize.models.block import Expr, Time, block_class, equation, given, quantity, u, unknown
from heliosize.models.orc.unit import CycleUnitData
from heliosize.models.properties.real.block import FluidState, SaturationState
from heliosize.models.properties.real.state import State
from heliosize.models.smooth import positive_part, smooth_max, smooth_min
from heliosize.models.streams import add_inlet, add_outlet

# Where the pinch is looked for, as shares of the way from the inlet to the bubble point. Near the
# critical pressure the liquid's heat capacity rises, and the pinch comes before it boils.
_LIQUID_PATH = (0.0, 0.3, 0.55, 0.75, 0.9, 1.0)
_CORNER = 10.0  # J/kg


class EvaporatorData(CycleUnitData):
    """Heats the fluid to a vapour at its `target_temperature`, from the spec's source."""

    @given("K", nominal=300)
    def target_temperature(self, t: Time) -> float:
        return 400.0

    @unknown("J/kg", nominal=1e5)
    def outlet_enthalpy(self, t: Time) -> Expr:
        boiling = self.entering.at(t).saturation
        superheat = self.target_temperature[t] - boiling.temperature
        return boiling.vapour_enthalpy + boiling.vapour.heat_capacity * superheat

    @equation
    def reaches_target(self, t: Time) -> Expr:
        return self.leaving.at(t).vapour_temperature == self.target_temperature[t]

    @quantity
    def superheat(self, t: Time) -> Expr:
        return self.target_temperature[t] - self.entering.at(t).saturation.temperature

    @quantity
    def heat(self, t: Time) -> Expr:
        return self.flow[t] * (self.outlet_enthalpy[t] - self.inlet.enth_mass[t])

    @quantity
    def source_exergy(self, t: Time) -> Expr:
        """Kurşun's eq. 26, at the logarithmic mean of a source that cools."""
        middle = self.p.source_temperature - self.p.source_cooling / 2
        mean = middle - self.p.source_cooling**2 / (12 * middle)  # its series has no 0/0
        return self.heat[t] * (1 - self.weather.ambient[t] / mean)

    @quantity
    def exergy_destroyed(self, t: Time) -> Expr:
        return self.source_exergy[t] - self.exergy_gain[t]

    def approaches(self, t: Time) -> list[Expr]:
        """How much hotter the source is than the fluid, wherever the pinch can lie."""
        boiling, start = self.entering.at(t).saturation, self.inlet.enth_mass[t]
        bubble = smooth_max(boiling.liquid_enthalpy, start, _CORNER * u("J/kg"))
        found = [self.p.source_temperature - self.target_temperature[t]]
        for share in _LIQUID_PATH if self.spec.source_cooling else ():
            enthalpy = start + share * (bubble - start)
            to_go = (self.outlet_enthalpy[t] - enthalpy) / (self.outlet_enthalpy[t] - start)
            source = self.p.source_temperature - to_go * self.p.source_cooling
            found.append(source - State(boiling, enthalpy).temperature)
        return found


class CondenserData(CycleUnitData):
    """Gives saturated liquid. Its hot well sets `outlet_flow`, which closes the loop's balance.

    Around a closed loop one mass balance follows from the others, so this unit has none, and its
    pressure is likewise the `outlet_pressure` that the turbine expands to.
    """

    def assemble(self) -> None:
        self.link("weather", self.flowsheet().weather)
        add_inlet(self)
        self.link("flow", self.inlet.flow_mass)
        self.add_parts()
        add_outlet(self, "outlet", self.outlet_flow, self.outlet_enthalpy, self.outlet_pressure)

    def add_parts(self) -> None:
        self.well = SaturationState(fluid=self.fluid, pressure=self.outlet_pressure)
        self.entering, self.leaving = (
            FluidState(fluid=self.fluid, saturation=self.well, enthalpy=enthalpy)
            for enthalpy in (self.inlet.enth_mass, self.outlet_enthalpy)
        )

    @given("kg/s", nominal=1)
    def outlet_flow(self, t: Time) -> float:
        return 1.0

    @given("Pa", nominal=1e5)
    def outlet_pressure(self, t: Time) -> float:
        return float(self.spec.low_pressure)

    @quantity
    def outlet_enthalpy(self, t: Time) -> Expr:
        return self.well.at(t).liquid_enthalpy

    @quantity
    def heat(self, t: Time) -> Expr:
        return self.flow[t] * (self.outlet_enthalpy[t] - self.inlet.enth_mass[t])

    @quantity
    def sink_exergy(self, t: Time) -> Expr:
        """What a coolant brings that is colder than the air, which is the dead state."""
        if self.spec.sink_temperature is None:
            return 0 * u("W")
        chill = positive_part(self.weather.ambient[t] / self.p.sink_temperature - 1, 1e-6)
        return -self.heat[t] * chill

    @quantity
    def exergy_destroyed(self, t: Time) -> Expr:
        """With what the coolant carries away, since that is lost too."""
        return self.sink_exergy[t] - self.exergy_gain[t]

    @quantity
    def pinch(self, t: Time) -> Expr:
        """How much hotter the fluid is than the coolant, where it starts to condense."""
        boiling, start, end = self.well.at(t), self.inlet.enth_mass[t], self.outlet_enthalpy[t]
        dew = smooth_min(boiling.vapour_enthalpy, start, _CORNER * u("J/kg"))
        is_air = self.spec.sink_temperature is None
        coolant = self.weather.ambient[t] if is_air else self.p.sink_temperature
        return boiling.temperature - coolant - self.p.sink_warming * (dew - end) / (start - end)


Evaporator: Any = block_class(EvaporatorData)
Condenser: Any = block_class(CondenserData)
