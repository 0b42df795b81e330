"""Blocks that hold a real fluid's shared terms as variables, which keeps expressions small."""

from typing import Any

from heliosize.models.block import Expr, Time, UnitData, block_class, computed
from heliosize.models.properties.real.state import Saturation, State


class SaturationStateData(UnitData):
    """The boiling ``fluid`` at ``pressure``, a time-indexed component. Read it through `at`."""

    LINKS: tuple[str, ...] = ("pressure",)

    def at(self, t: Time) -> Saturation:
        return self._holding(t, "reduced_pressure", "coordinate", "bubble", "dew")

    def _holding(self, t: Time, *names: str) -> Saturation:
        held = {name: getattr(self, name)[t] for name in names}
        saturation: Saturation = self.fluid.saturation(self.config.pressure[t], **held)
        return saturation

    @computed("dimensionless", nominal=0.1)
    def reduced_pressure(self, t: Time) -> Expr:
        return self._holding(t).reduced_pressure

    @computed("dimensionless", nominal=1)
    def coordinate(self, t: Time) -> Expr:
        return self._holding(t).coordinate  # not from the variable, which may stray below zero

    @computed("dimensionless", nominal=1e5)
    def bubble(self, t: Time) -> Expr:
        return self._holding(t, "coordinate").bubble

    @computed("dimensionless", nominal=1e5)
    def dew(self, t: Time) -> Expr:
        return self._holding(t, "coordinate").dew


SaturationState: Any = block_class(SaturationStateData)


class FluidStateData(UnitData):
    """The ``fluid`` at a time-indexed ``pressure`` and ``enthalpy``. Read it through `at`.

    States at one pressure may share a ``saturation`` block, given in place of the pressure.
    """

    LINKS = ("pressure", "enthalpy", "saturation")

    def assemble(self) -> None:
        if self.config.saturation is None:
            self.saturation = SaturationState(fluid=self.fluid, pressure=self.config.pressure)
        else:
            self.link("saturation", self.config.saturation)

    def at(self, t: Time) -> State:
        return self._holding(t, "liquid_coordinate", "vapour_coordinate")

    def _holding(self, t: Time, *names: str) -> State:
        held = {name: getattr(self, name)[t] for name in names}
        return State(self.saturation.at(t), self.config.enthalpy[t], **held)

    @computed("dimensionless", nominal=1)
    def liquid_coordinate(self, t: Time) -> Expr:
        return self._holding(t).liquid_coordinate

    @computed("dimensionless", nominal=1)
    def vapour_coordinate(self, t: Time) -> Expr:
        return self._holding(t).vapour_coordinate


FluidState: Any = block_class(FluidStateData)
