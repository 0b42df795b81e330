"""The economics of a once-through plant, from its design days and the days that they stand for."""

from typing import Any

from pyomo.environ import Constraint, Var, value

from heliosize.formulations.economics import economic_goal, limit_budget
from heliosize.formulations.once_through.brief import Brief
from heliosize.formulations.problem import Problem
from heliosize.models.block import Expr, u
from heliosize.models.costing.economics import add_economics
from heliosize.models.costing.header import add_header
from heliosize.models.errors import InputError
from heliosize.models.smooth import largest

ECONOMIC_GOALS = ("payback", "lcoh", "npv")
_HEADER_TEMPERATURE = 333.15  # K


def add_costs(problem: Problem, brief: Brief) -> None:
    """The model gains ``economics``, and with pipe prices ``header`` and its ``header_flow``."""
    model, costs = problem.model, brief.costs
    assert costs is not None
    days, counts = list(model.day.values()), _counts(brief)
    if costs.pipes:
        liquid = brief.setup.liquid
        state = (0.0, liquid.enthalpy_at(_HEADER_TEMPERATURE))
        properties = value(liquid.density(*state)), value(liquid.viscosity(*state))
        model.header_flow = Var(units=u("kg/s"))
        greatest = largest([day.flow for day in days])
        model.header_carries = Constraint(expr=model.header_flow == greatest)
        bound_header_flow(model)
        add_header(model, costs.pipes, model.lines, model.header_flow, *properties)

    def yearly(energies: list[Expr]) -> Expr:
        return sum(count * energy for count, energy in zip(counts, energies, strict=True))

    economics = add_economics(
        model,
        costs,
        collectors=model.collectors,
        area=model.area,
        heat=yearly([day.saved * day.window.duration for day in days]),
        tank_volume=getattr(model, "tank_volume", 0 * u("m**3")),
        pipe_cost=model.header.cost if costs.pipes else 0.0,
        pump_electricity=yearly([_pumping(day) for day in days]),
        generated_electricity=yearly([_generated(day) for day in days]),
    )
    if brief.limits.budget:
        limit_budget(problem, economics, brief.limits.budget)
    if brief.objective in ECONOMIC_GOALS:
        problem.aim(economic_goal(brief.objective, economics))


def bound_header_flow(model: Any) -> None:
    """The header is sized for the greatest of the days' flows, whose ranges may have changed."""
    flows = [day.flow for day in model.day.values()]
    low, high = max(flow.lb for flow in flows), max(flow.ub for flow in flows)
    model.header_flow.bounds = (0.99 * low, 1.02 * high)  # clear of the flows' own bounds
    model.scaling_factor[model.header_flow] = 1 / high


def _counts(brief: Brief) -> list[float]:
    advice = "is missing; costs need the number of days a year that each design day stands for"
    if missing := [n for n, day in enumerate(brief.days) if day.stands_for is None]:
        raise InputError.together((f"weather.days.{n}.stands_for", advice) for n in missing)
    counts = [day.stands_for or 0.0 for day in brief.days]
    if sum(counts) > 366 + 1e-6:
        raise InputError("weather.days", f"stand for {sum(counts):g} days, more than a year")
    return counts


def _runs(day: Any) -> list[tuple[Any, float, Expr]]:
    """Each field and time of the day, with how long its pump runs."""
    slices = len(day.window.slices)
    runs = [(day.fs.field, float(t), day.window.duration / slices) for t in range(slices)]
    if day.component("store") is not None:
        tank, field = day.store.charging.tank, day.store.charging.field
        runs += [
            (field, t, tank.running[t] * tank.accepted_share[t] * tank.duration[t])
            for t in tank.time
        ]
    return runs


def _pumping(day: Any) -> Expr:
    model, in_header = day.model(), 0 * u("Pa")
    if model.component("header") is not None:
        in_header = model.header.pressure_drop * (day.flow / model.header_flow) ** 2
    return sum(
        field.pump_power_per_pascal[t] * (field.pressure_drop[t] + in_header) * seconds
        for field, t, seconds in _runs(day)
    )


def _generated(day: Any) -> Expr:
    return sum(field.electric_power[t] * seconds for field, t, seconds in _runs(day))
