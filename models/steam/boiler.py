"""The backup boiler."""

from typing import Any

from heliosize.models.block import Expr, Time, UnitData, block_class, quantity
from heliosize.models.streams import add_inlet, add_outlet


class BoilerData(UnitData):
    """Boils the water at its ``inlet`` to the state of the ``solar_steam``, and joins the two."""

    def assemble(self) -> None:
        add_inlet(self)
        add_inlet(self, "solar_steam")
        add_outlet(self, "outlet", self.flow, self.solar_steam.enth_mass, self.solar_steam.pressure)

    @quantity
    def flow(self, t: Time) -> Expr:
        return self.inlet.flow_mass[t] + self.solar_steam.flow_mass[t]

    @quantity
    def heat(self, t: Time) -> Expr:
        """Into the water. The boiler's efficiency belongs to the costs."""
        return self.inlet.flow_mass[t] * (self.solar_steam.enth_mass[t] - self.inlet.enth_mass[t])


Boiler: Any = block_class(BoilerData)
