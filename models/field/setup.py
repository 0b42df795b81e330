"""Everything about a field that is settled before its size is chosen."""

import math
from dataclasses import dataclass
from typing import Self

from heliosize.models.collectors.spec import CollectorSpec
from heliosize.models.errors import InputError
from heliosize.models.field.spec import FieldSpec, InterconnectSpec
from heliosize.models.properties.fluid import Fluid
from heliosize.models.properties.liquids import WATER

_TILT_WITHOUT_A_SITE = math.radians(30)
_NOMINAL_PRESSURE = 3e5  # Pa; a liquid's properties do not depend on it


@dataclass(frozen=True)
class FieldSetup:
    """The specs of a field, with their defaults resolved, in SI."""

    collector: CollectorSpec
    field: FieldSpec
    interconnect: InterconnectSpec | None
    fluid: Fluid
    tilt: float
    azimuth: float
    pressure: float
    stages: int

    @property
    def fluid_can_boil(self) -> bool:
        return hasattr(self.fluid, "saturation")

    @classmethod
    def resolve(
        cls,
        collector: CollectorSpec,
        field: FieldSpec | None = None,
        interconnect: InterconnectSpec | None = None,
        latitude: float | None = None,
        longest_line: float = math.inf,
    ) -> Self:
        """``latitude`` is in radians. A line of one collector needs no stages."""
        field = field or FieldSpec()
        own_fluid = collector.own_fluid()
        if own_fluid is not None and field.pressure is None:
            raise InputError("field.pressure", 'is needed by this collector; an example is "20 bar"')
        usual_tilt = _TILT_WITHOUT_A_SITE if latitude is None else abs(latitude)
        equator = 0.0 if (latitude or 0) < 0 else math.pi
        return cls(
            collector,
            field,
            interconnect,
            fluid=own_fluid or WATER,
            tilt=usual_tilt * (not collector.lies_level) if field.tilt is None else field.tilt,
            azimuth=equator if field.azimuth is None else field.azimuth,
            pressure=field.pressure or _NOMINAL_PRESSURE,
            stages=0 if longest_line == 1 else field.stages or collector.line_stages,
        )
