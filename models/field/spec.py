"""How collectors are mounted and joined."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from heliosize.models.quantities import (
    Angle,
    Conductivity,
    Count,
    Efficiency,
    Length,
    Number,
    Pressure,
    Share,
    Unit,
)
from heliosize.models.spec import Spec, default


class FieldSpec(Spec):
    """``[field]``."""

    tilt: Annotated[Angle, Field(ge=0, le=math.pi / 2)] | None = None
    """From the horizontal. Default: the latitude; 30° with no site; 0° for tracking mirrors."""
    azimuth: Annotated[Angle, Field(ge=0, le=2 * math.pi)] | None = None
    """Where the collectors face, or a level field's axis points, clockwise from north. Default:
    the equator."""
    albedo: Share = 0.2
    """Reflectance of the ground."""
    pressure: Pressure | None = None
    """Absolute, at the field's inlet. A collector that models boiling needs it."""
    pump_efficiency: Efficiency = 0.6
    """Hydraulic power over electric power."""
    stages: Annotated[Count, Field(le=199)] | None = None
    """Blocks that stand for the collectors after a line's first. `series` − 1 gives each its own.
    Default: what the collector needs."""


class InterconnectSpec(Spec):
    """``[interconnect]``: the pipe between one collector and the next in a line."""

    length: Length
    """Of one interconnect."""
    diameter: Length = default("20 mm")
    """Inner diameter."""
    loss_coefficient: Annotated[float, Field(ge=0), Unit("W/m/K", "0.3 W/m/K")] | None = None
    """Heat loss per length and kelvin. Default: from the insulation."""
    insulation: Length | None = None
    """Thickness. With neither this nor `loss_coefficient`, the pipe is bare."""
    insulation_conductivity: Conductivity = default("0.04 W/m/K")
    """Of the insulation."""
    fittings: Annotated[Number, Field(ge=0)] = 0.0
    """Velocity heads lost in bends and unions."""

    @model_validator(mode="after")
    def _one_heat_loss(self) -> Self:
        if self.loss_coefficient is not None and self.insulation is not None:
            raise ValueError("give loss_coefficient or insulation, not both")
        return self
