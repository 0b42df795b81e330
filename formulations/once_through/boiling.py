"""Keeping water liquid in a field whose model would let it boil."""

from collections.abc import Mapping
from typing import Any

from heliosize.formulations.once_through.brief import Brief
from heliosize.formulations.once_through.duty import TEMPERATURE_SCALE
from heliosize.formulations.problem import Problem
from heliosize.models.errors import InputError
from heliosize.models.quantities import Range, Unit
from heliosize.models.unit_text import ZERO_CELSIUS

KELVIN = Unit("K", "2 K", difference=True)
NEEDS_REAL_WATER = "needs water that can boil: a tracking collector, and field.pressure"
_USUAL_SUBCOOLING = 2.0  # K


def limit_boiling(problem: Problem, days: list[Any], brief: Brief) -> None:
    """At the outlet, which has the lowest pressure, at every condition of every day."""
    least = brief.limits.min_subcooling
    if not brief.setup.fluid_can_boil:
        if least is not None:
            raise InputError("limits.min_subcooling", NEEDS_REAL_WATER)
        return
    check_liquid(brief, brief.ranges)
    fluid: Any = brief.setup.fluid
    rows = [
        (fluid.state(*_outlet(day, t)).subcooling, day.title) for day in days for t in day.fs.time
    ]
    margins, places = zip(*rows, strict=True)
    least = _USUAL_SUBCOOLING if least is None else least
    how = {"nominal": TEMPERATURE_SCALE, "places": places}
    problem.at_least("limits.min_subcooling", margins, least, KELVIN, **how)


def _outlet(day: Any, t: float) -> tuple[Any, Any]:
    return day.fs.process.inlet.pressure[t], day.fs.process.inlet.enth_mass[t]


def check_liquid(brief: Brief, ranges: Mapping[str, Range]) -> None:
    """Refuse a feed, or a process, that would be steam at the field's pressure."""
    if not brief.setup.fluid_can_boil:
        return
    fluid: Any = brief.setup.fluid
    boiling = float(fluid.numeric.saturation_temperature(brief.setup.pressure))
    coolest = {key: span.low for key, span in ranges.items() if key.endswith("inlet_temperature")}
    if brief.process:
        coolest["process.temperature"] = brief.process.temperature
    text = (
        f"must be below {boiling - ZERO_CELSIUS:.1f} degC, where water boils at field.pressure; "
        'raise that pressure, or use plant = "steam"'
    )
    if problems := [(key, text) for key, kelvin in coolest.items() if kelvin >= boiling]:
        raise InputError.together(problems)
    for key, kelvin in coolest.items():
        fluid.check_temperature(kelvin, key)
