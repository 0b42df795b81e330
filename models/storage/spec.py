"""The tank and its heat exchangers."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from heliosize.models.quantities import (
    Conductance,
    Count,
    Efficiency,
    HeatTransferCoefficient,
    Number,
    Temperature,
)
from heliosize.models.spec import Spec, default


class TankSpec(Spec):
    """``[tank]``: an upright cylinder, always full."""

    loss_coefficient: HeatTransferCoefficient = default("1 W/m^2/K")
    """Heat loss through the wall, top and bottom."""
    height_to_diameter: Annotated[Number, Field(ge=0.05, le=20)] = 2.0
    """The tank's shape."""
    surroundings: Temperature | None = None
    """The temperature of the room that it stands in. Default: outdoors."""
    nodes: Annotated[Count, Field(le=30)] = 1
    """Layers of equal volume. One is a fully mixed tank, and 3 to 5 suit a well-built real one."""


class HeatExchangerSpec(Spec):
    """A counterflow exchanger with equal capacity rates on its two sides."""

    effectiveness: Efficiency | None = None
    """Heat passed over the most that could be, at any flow."""
    ua: Conductance | None = None
    """Conductance, in place of `effectiveness`, which then follows the flow."""

    @model_validator(mode="after")
    def _one_rating(self) -> Self:
        if (self.effectiveness is None) == (self.ua is None):
            raise ValueError('give one of effectiveness (such as 0.85) and ua ("15 kW/K")')
        return self
