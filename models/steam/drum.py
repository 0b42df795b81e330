"""A steam drum at constant pressure and level."""

from typing import Any

from heliosize.models.block import (
    Expr,
    Time,
    UnitData,
    block_class,
    computed,
    equation,
    given,
    quantity,
    u,
)
from heliosize.models.storage.shares import running_share, share_allowed
from heliosize.models.streams import add_inlet, add_outlet

_TRACE = 1e-3 * u("W")


class DrumData(UnitData):
    """Boils what it can of the water at ``feed``, whose pressure it has, and passes on the rest.

    Saturated water leaves by the ``downcomer`` and returns, partly boiled, by the ``riser``.
    ``steam`` and ``spare_water`` go on to the boiler. The steam's flow is negative while the
    boiler keeps the drum hot. Each time is a step, and ``area`` is the field's.
    """

    LINKS = ("area",)

    def assemble(self) -> None:
        add_inlet(self, "feed")
        add_inlet(self, "riser")
        self.link("pressure", self.feed.pressure)
        add_outlet(self, "downcomer", self.circulation, self.water_enthalpy, self.pressure)
        add_outlet(self, "steam", self.steam_flow, self.steam_enthalpy, self.pressure)
        add_outlet(self, "spare_water", self.spare_flow, self.feed.enth_mass, self.pressure)

    @given("kg/s", nominal=1)
    def circulation(self, t: Time) -> float:
        """Through the field, while its pump runs."""
        return 1.0

    @given("dimensionless", nominal=1)
    def open_share(self, t: Time) -> float:
        """The share of the step in which the field may run. All the feed passes within it."""
        return 1.0

    @equation
    def riser_at_drum_pressure(self, t: Time) -> Expr:
        return self.riser.pressure[t] == self.pressure[t]

    @computed("K", nominal=100)
    def temperature(self, t: Time) -> Expr:
        return self.fluid.saturation(self.pressure[t]).temperature

    @computed("J/kg", nominal=1e6)
    def water_enthalpy(self, t: Time) -> Expr:
        return self.fluid.saturation(self.pressure[t]).liquid_enthalpy

    @computed("J/kg", nominal=1e6)
    def steam_enthalpy(self, t: Time) -> Expr:
        return self.fluid.saturation(self.pressure[t]).vapour_enthalpy

    @quantity
    def riser_quality(self, t: Time) -> Expr:
        """With every mirror in focus. Above 1, the field would run dry."""
        boiled = self.riser.enth_mass[t] - self.water_enthalpy[t]
        return boiled / (self.steam_enthalpy[t] - self.water_enthalpy[t])

    @computed("W", nominal=1e5)
    def offered(self, t: Time) -> Expr:
        """What the field would bring, with its pump on and every mirror in focus."""
        return self.riser.flow_mass[t] * (self.riser.enth_mass[t] - self.water_enthalpy[t])

    @computed("dimensionless", nominal=1)
    def pumping(self, t: Time) -> Expr:
        """The share of the step in which the pump runs: none unless the field gains heat."""
        return self.open_share[t] * running_share(self.offered[t], self.config.area)

    @quantity
    def collectable(self, t: Time) -> Expr:
        return self.pumping[t] * self.offered[t]

    @quantity
    def loss(self, t: Time) -> Expr:
        return self.p.heat_loss * (self.temperature[t] - self.flowsheet().weather.ambient[t])

    @quantity
    def demand(self, t: Time) -> Expr:
        """The heat that would boil all the feed."""
        return self.feed.flow_mass[t] * (self.steam_enthalpy[t] - self.feed.enth_mass[t])

    @computed("W", nominal=1e5)
    def collected(self, t: Time) -> Expr:
        """Mirrors turn away rather than raise more steam than the process takes."""
        usable = self.demand[t] + self.open_share[t] * self.loss[t]
        return self.collectable[t] * share_allowed(self.collectable[t], usable, _TRACE)

    @quantity
    def dumped(self, t: Time) -> Expr:
        return self.collectable[t] - self.collected[t]

    @quantity
    def delivered(self, t: Time) -> Expr:
        return self.collected[t] - self.loss[t]

    @quantity
    def steam_flow(self, t: Time) -> Expr:
        return self.delivered[t] / (self.steam_enthalpy[t] - self.feed.enth_mass[t])

    @quantity
    def spare_flow(self, t: Time) -> Expr:
        return self.feed.flow_mass[t] - self.steam_flow[t]


Drum: Any = block_class(DrumData)
