"""The once-through problem: one structure, with flow and inlet temperature chosen for each day."""

from typing import Any

from pyomo.environ import Block, Expression

from heliosize.formulations.once_through.boiling import limit_boiling
from heliosize.formulations.once_through.brief import Brief
from heliosize.formulations.once_through.costs import add_costs
from heliosize.formulations.once_through.day import add_delivery, add_store
from heliosize.formulations.once_through.duty import (
    TEMPERATURE_SCALE,
    add_accounts,
    limit_to_process,
)
from heliosize.formulations.once_through.window import (
    Window,
    fixed_window,
    free_window,
    steady_window,
    sunlit_span,
)
from heliosize.formulations.problem import Goal, Problem
from heliosize.models.block import Expr, parameters_of, u
from heliosize.models.conditions.block import weather_columns
from heliosize.models.conditions.curves import Curves
from heliosize.models.conditions.day import Day
from heliosize.models.errors import InputError
from heliosize.models.quantities import (
    AREA,
    DAY,
    MASS_FLOW,
    PRESSURE,
    TEMPERATURE,
    VOLUME,
    write_clock,
)
from heliosize.models.smooth import largest

_SHORTEST_WINDOW = 900.0  # s; where the search starts when no least duration is given
_PREFERENCE_BESIDE_A_GOAL = 1e-4


def formulate(problem: Problem, brief: Brief) -> None:
    """Fill ``problem``. Its model gains ``series``, ``lines``, ``area``, and for each day a block
    ``day[i]`` with ``flow``, ``inlet_temperature`` and the flowsheet ``fs``."""
    model = problem.model
    series = problem.decide("design.series", brief.ranges["design.series"], whole=True)
    lines = problem.decide("design.lines", brief.ranges["design.lines"], whole=True)
    model.collectors = Expression(expr=series * lines)
    model.area = Expression(expr=model.collectors * brief.setup.collector.area * u("m**2"))
    model.day = Block(range(len(brief.days)))
    days = list(model.day.values())
    for block, day in zip(days, brief.days, strict=True):
        _add_day(problem, block, day, brief)
    if brief.process:
        limit_to_process(problem, days, brief)
    if brief.preheat == "storage":
        model.tank_volume = Expression(expr=largest([day.store.volume for day in days]))
    _add_limits(problem, days, brief)
    limit_boiling(problem, days, brief)
    if brief.costs:
        add_costs(problem, brief)
    _aim(problem, days, brief)


def _add_day(problem: Problem, block: Any, day: Day, brief: Brief) -> None:
    setup, limits = brief.setup, brief.limits
    block.title = day.name if len(brief.days) > 1 else None
    for name, unit in (("flow", MASS_FLOW), ("inlet_temperature", TEMPERATURE)):
        key = brief.key_for(day, name)
        problem.decide(key, brief.ranges[key], unit, where=block.title, on=block)
    columns = weather_columns(setup.collector, day.exposure)
    stated = day.window or (brief.process.window if brief.process else None)
    if len(day.times) == 1:
        condition = {name: float(values[0]) for name, values in columns.items()}
        start, end = stated or (0.0, DAY)
        block.curves, window = None, steady_window(condition, start, end)
    else:
        block.curves = Curves(day.times, columns)
        window = _window(problem, block, day, brief, stated)
    watch_hottest = bool(limits.max_outlet_temperature or setup.fluid_can_boil)
    add_delivery(block, setup, window, watch_hottest)
    if brief.process:
        add_accounts(block, brief)
    if brief.process and brief.preheat == "storage":
        process, cap = parameters_of(block, brief.process), limits.max_tank_temperature
        add_store(
            block,
            setup,
            brief.tank,
            block.curves,
            makeup=process.makeup,
            limit=parameters_of(block, limits).max_tank_temperature if cap else process.temperature,
            night_ambient=day.night_ambient,
        )


def _window(problem: Problem, block: Any, day: Day, brief: Brief, stated: Any) -> Window:
    curves, process = block.curves, brief.process
    light, times = curves.columns["plane_irradiance"], curves.times
    key = "weather.days.window" if day.window else "process.window"
    least = (process.min_duration if process else None) or _SHORTEST_WINDOW
    is_pinned = stated is not None and stated[1] - stated[0] <= least
    if process and brief.has_free_window and not is_pinned:
        span = sunlit_span(curves, stated)
        if span[1] - span[0] < _SHORTEST_WINDOW:
            raise InputError(key, f"leaves almost no daylight on the day {day.name!r}")
        return free_window(problem, block, curves, span, least, process.temperature_rule)
    start, end = stated or curves.daylight
    if (start < times[0] and light[0] > 0) or (end > times[-1] and light[-1] > 0):
        covered = f"{write_clock(times[0])} to {write_clock(times[-1])}"
        raise InputError(key, f"goes past the times of the day {day.name!r}, {covered}")
    return fixed_window(curves, float(start), float(end))


def _add_limits(problem: Problem, days: list[Any], brief: Brief) -> None:
    model, limits = problem.model, brief.limits
    each_day = {"places": [day.title for day in days]}
    if limits.max_area:
        problem.at_most("limits.max_area", model.area, limits.max_area, AREA, exact=True)
    if limits.max_land_area:
        land = brief.setup.land_area(model.collectors) * u("m**2")
        problem.at_most("limits.max_land_area", land, limits.max_land_area, AREA, exact=True)
    if most := limits.max_pressure_drop:
        drops = [day.pressure_drop for day in days]
        problem.at_most("limits.max_pressure_drop", drops, most, PRESSURE, **each_day)
    if most := limits.max_outlet_temperature:
        hottest = [day.fs.process.temperature[day.hottest_time] for day in days]
        how = each_day | {"nominal": TEMPERATURE_SCALE}
        problem.at_most("limits.max_outlet_temperature", hottest, most, TEMPERATURE, **how)
    if most := limits.max_tank_volume:
        problem.at_most("limits.max_tank_volume", model.tank_volume, most, VOLUME)


def _aim(problem: Problem, days: list[Any], brief: Brief) -> None:
    """Where the goal leaves a choice, the coolest feed is taken, then the least flow and the
    longest window."""
    if brief.objective == "area":
        problem.aim(Goal("area", problem.model.area, "m^2", step=brief.setup.collector.area))
    if brief.objective == "operating_time":
        weights = [day.stands_for or 1.0 for day in brief.days]
        total = sum(w * day.window.duration for w, day in zip(weights, days, strict=True))
        minutes = total / (60 * sum(weights) * u("s"))
        problem.aim(Goal("operating_time", minutes, "min", maximize=True))
    gentleness = sum(
        day.inlet_temperature / (TEMPERATURE_SCALE * u("K"))
        + 0.1 * day.flow / _flow_scale(day)
        - 0.1 * day.window.duration / (DAY * u("s"))
        for day in days
    )
    weight = 1.0 if brief.objective == "area" else _PREFERENCE_BESIDE_A_GOAL
    problem.preference = weight * gentleness


def _flow_scale(day: Any) -> Expr:
    return day.flow.ub * u("kg/s")
