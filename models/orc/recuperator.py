"""The recuperator: the turbine's exhaust warms the liquid on its way to the evaporator."""

from typing import Any

from heliosize.models.block import Expr, Time, block_class, equation, quantity, u, unknown
from heliosize.models.orc.unit import CycleUnitData
from heliosize.models.properties.real.block import FluidState
from heliosize.models.smooth import positive_part, smooth_max
from heliosize.models.streams import add_inlet, add_outlet

_CORNER = 0.02  # K


class RecuperatorData(CycleUnitData):
    """Counterflow. ``inlet`` and ``outlet`` carry the liquid; ``hot_inlet`` and ``hot_outlet``
    carry the vapour, whose heat capacity is the smaller, so the pinch is at the cold end.

    It is bypassed when the liquid is the hotter, and the vapour does not condense in it.
    """

    def add_parts(self) -> None:
        add_inlet(self, "hot_inlet")
        super().add_parts()
        hot = self.hot_inlet
        self.exhaust = FluidState(fluid=self.fluid, pressure=hot.pressure, enthalpy=hot.enth_mass)
        self.cooled = FluidState(
            fluid=self.fluid, saturation=self.exhaust.saturation, enthalpy=self.cooled_enthalpy
        )
        add_outlet(self, "hot_outlet", hot.flow_mass, self.cooled_enthalpy, hot.pressure)

    @unknown("J/kg", nominal=1e5)
    def cooled_enthalpy(self, t: Time) -> Expr:
        return self.hot_inlet.enth_mass[t]

    @equation
    def effectiveness(self, t: Time) -> Expr:
        exhaust, corner = self.exhaust.at(t), _CORNER * u("K")
        floor = smooth_max(self.inlet_temperature[t], exhaust.saturation.temperature, corner)
        most = positive_part(exhaust.vapour_temperature - floor, corner)
        cooling = exhaust.vapour_temperature - self.cooled.at(t).vapour_temperature
        return cooling == self.p.recuperator_effectiveness * most

    @quantity
    def heat(self, t: Time) -> Expr:
        hot = self.hot_inlet
        return hot.flow_mass[t] * (hot.enth_mass[t] - self.cooled_enthalpy[t])

    @quantity
    def exergy_destroyed(self, t: Time) -> Expr:
        fall = self.exhaust.at(t).entropy - self.cooled.at(t).entropy
        return self.weather.ambient[t] * (self.entropy_gain[t] - self.hot_inlet.flow_mass[t] * fall)


Recuperator: Any = block_class(RecuperatorData)
