"""What can be asked of the preheated organic Rankine cycle: its limits, economics and goals."""

from collections.abc import Mapping, Sequence
from typing import Any

from pyomo.environ import Expression

from heliosize.formulations.economics import economic_goal
from heliosize.formulations.problem import Goal, Problem
from heliosize.models.block import Expr, parameters_of, u
from heliosize.models.collectors.cpvt.spec import CpvtSpec
from heliosize.models.costing.cash_flow import present_worth
from heliosize.models.costing.economics import add_economics
from heliosize.models.orc.costs import CycleCosts
from heliosize.models.orc.limits import CycleLimits
from heliosize.models.quantities import AREA, KWH, POWER, TEMPERATURE, Unit

CEILINGS = ("cell_temperature", "source_heat")
"""The flowsheet's `margins` whose worst value is their greatest."""

_KELVIN = Unit("K", "5 K", difference=True)
_TYPICAL_MARGIN = 20.0  # K


def aperture(fs: Any) -> Expr:
    if fs.plant.preheater is None:
        return 0 * u("m**2")
    return fs.plant.design.concentration * fs.preheater.pv_area


def add_limits(
    problem: Problem,
    limits: CycleLimits,
    cpvt: CpvtSpec | None,
    net_power: Expr,
    margins: Mapping[str, list[Expr]],
    places: Mapping[str, Sequence[str]],
) -> None:
    """``margins`` are the flowsheet's, each at its worst time, which ``places`` may name."""

    def hold(name: str, bound: float, unit: Unit | None, key: str = "", **how: Any) -> None:
        add = problem.at_most if name in CEILINGS else problem.at_least
        add(key or f"limits.{name}", margins[name], bound, unit, places=places.get(name), **how)

    if limits.net_power is not None:
        problem.at_least("limits.net_power", net_power, limits.net_power, POWER)
    if limits.source_heat is not None:
        hold("source_heat", limits.source_heat, POWER)
    if cpvt is not None:
        if limits.area is not None:
            area = aperture(problem.model.fs)
            problem.at_most("limits.area", area, limits.area, AREA, exact=True)
        dead = cpvt.cell_spec.dead_temperature
        hottest = min(dead, limits.cell_temperature or dead)
        key = "cpvt.cell" if hottest == dead else ""
        hold("cell_temperature", hottest, TEMPERATURE, key, nominal=100)
        hold("subcooling", limits.subcooling, _KELVIN, nominal=_TYPICAL_MARGIN)
    # A case's fixed values alone can meet these to the last digit, so they leave no margin.
    for name in ("superheat", "evaporator_pinch", "condenser_pinch"):
        hold(name, getattr(limits, name), _KELVIN, nominal=_TYPICAL_MARGIN, exact=True)
    hold("quality", limits.quality, None)


def add_cycle_economics(
    model: Any, costs: CycleCosts, means: Mapping[str, Expr], running: float
) -> Any:
    """``means`` are the flowsheet's `rates` over the ``running`` seconds of a year."""
    fs, p, year = model.fs, parameters_of(model, costs), running * u("s")
    cells, modules = 0 * u("m**2"), 0.0
    if (preheater := fs.plant.preheater) is not None:
        cells = preheater.pv_area
        modules = cells / (preheater.p.length * preheater.p.cell_width)
    cycle_cost, cell_cost = p.cycle * fs.turbine.power[0], p.cells * cells
    electricity = means["net_power"] * year
    block = add_economics(
        model,
        costs,
        collectors=modules,
        area=aperture(fs),
        heat=-means["source_heat"] * year,  # it burns fuel, where a heat plant saves some
        other_cost=cycle_cost + cell_cost,
        generated_electricity=electricity,
    )
    block.cycle_cost, block.cell_cost = Expression(expr=cycle_cost), Expression(expr=cell_cost)
    spent = block.maintenance_cost - block.fuel_saving
    worth = block.capital + spent * present_worth(p.escalation, p.discount, block.years)
    block.lcoe = Expression(expr=worth / present_worth(0, p.discount, block.years) / electricity)
    return block


def efficiencies(means: Mapping[str, Expr]) -> dict[str, Expr]:
    """Kurşun's eqs. 21 and 24, from the flowsheet's `rates` or their means over any time."""
    power = means["net_power"]
    return {
        "thermal_efficiency": power / (means["solar_input"] + means["source_heat"]),
        "exergy_efficiency": power / means["exergy_input"],
    }


def cycle_goal(name: str, model: Any, means: Mapping[str, Expr]) -> Goal:
    if name == "net_power":
        return Goal(name, means[name], "kW", maximize=True, report=lambda watts: watts / 1e3)
    if name == "area":
        return Goal(name, area := aperture(model.fs), "m^2", nominal=area)
    if name.endswith("efficiency"):
        return Goal(name, efficiencies(means)[name], maximize=True)
    if name == "lcoe":
        return Goal(name, model.economics.lcoe * KWH, f"{model.economics.spec.currency}/kWh")
    return economic_goal(name, model.economics)
