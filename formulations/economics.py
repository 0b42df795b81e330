"""Economic goals and limits, on the block that `add_economics` gives."""

from typing import Any

from pyomo.environ import value

from heliosize.formulations.problem import Goal, Problem
from heliosize.models.costing.cash_flow import payback_years
from heliosize.models.quantities import KWH

_TYPICAL_RETURN = 0.1


def economic_goal(name: str, economics: Any) -> Goal:
    """``name`` is "payback", "lcoh" or "npv".

    Payback falls as the first year's return rises. That is smooth, and exists also for a plant
    that never pays back, so it is what is sought.
    """
    currency = economics.spec.currency
    if name == "npv":
        return Goal(name, economics.npv, currency, maximize=True, nominal=economics.capital)
    if name == "lcoh":
        return Goal(name, economics.lcoh * KWH, f"{currency}/kWh")
    return Goal(
        name,
        economics.first_return,
        "years",
        maximize=True,
        report=lambda first_return: payback_within_life(economics, first_return),
        nominal=_TYPICAL_RETURN,
    )


def payback_within_life(economics: Any, first_return: float) -> float | None:
    p = economics.p
    years = payback_years(first_return, value(p.interest), value(p.escalation))
    return years if years <= value(economics.years) else None


def limit_budget(problem: Problem, economics: Any, budget: float) -> None:
    problem.at_most("limits.budget", economics.capital, budget)
