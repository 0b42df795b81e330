"""Where a stream enters a flowsheet, and where it leaves."""

from typing import Any

from heliosize.models.block import Expr, Time, UnitData, block_class, given, quantity
from heliosize.models.streams import add_inlet, add_outlet


class FeedData(UnitData):
    """Liquid at a set flow, temperature and pressure."""

    def assemble(self) -> None:
        add_outlet(self, "outlet", self.flow, self.enthalpy, self.pressure)

    @given("kg/s", nominal=1)
    def flow(self, t: Time) -> float:
        return 1.0

    @given("K", nominal=100)
    def temperature(self, t: Time) -> float:
        return 293.15

    @given("Pa", nominal=1e5)
    def pressure(self, t: Time) -> float:
        return 1e5

    @quantity
    def enthalpy(self, t: Time) -> Expr:
        return self.fluid.liquid_enthalpy(self.pressure[t], self.temperature[t])


class ProductData(UnitData):
    """Receives a stream."""

    def assemble(self) -> None:
        add_inlet(self)

    @quantity
    def temperature(self, t: Time) -> Expr:
        return self.fluid.temperature(self.inlet.pressure[t], self.inlet.enth_mass[t])


Feed: Any = block_class(FeedData)
Product: Any = block_class(ProductData)
