"""What a plant costs, and what it saves."""

from typing import Any

from pyomo.environ import Block, Expression

from heliosize.models.block import Expr, parameters_of, u
from heliosize.models.costing.cash_flow import present_worth
from heliosize.models.costing.spec import CostsSpec, PerArea
from heliosize.models.quantities import YEAR


def add_economics(
    parent: Any,
    costs: CostsSpec,
    *,
    collectors: Expr,
    area: Expr,
    heat: Expr,
    tank_volume: Expr = 0.0,
    pipe_cost: Expr = 0.0,
    other_cost: Expr = 0.0,
    pump_electricity: Expr = 0.0,
    generated_electricity: Expr = 0.0,
    name: str = "economics",
) -> Any:
    """A block of named expressions. Energies are in J a year, and ``heat`` is that delivered.

    Payback and the internal rate of return follow from ``first_return`` alone, by `cash_flow`.
    """
    p = parameters_of(parent, costs)
    block = Block()
    parent.add_component(name, block)
    block.spec = costs
    object.__setattr__(block, "p", p)

    def named(key: str, expression: Expr) -> Expr:
        block.add_component(key, Expression(expr=expression))
        return block.component(key)

    bought = area / u("m**2") if isinstance(costs.collector, PerArea) else collectors
    equipment = (
        named("collector_cost", p.collector * bought)
        + named("installation_cost", p.installation * block.collector_cost)
        + named("tank_cost", p.tank * tank_volume)
        + named("pipe_cost", pipe_cost)
        + named("other_cost", other_cost)
        + named("fixed_cost", p.fixed)
    )
    capital = named("capital", equipment + named("sales_tax", p.sales_tax * equipment))

    fuel = named("fuel_saved", named("heat", heat) / p.boiler_efficiency)
    running = (
        named("pumping_cost", p.electricity * pump_electricity)
        + named("maintenance_cost", p.maintenance * equipment)
        - named("electricity_value", p.electricity * generated_electricity)
    )
    saving = named("net_saving", named("fuel_saving", p.fuel * fuel) - running)
    net_electricity = generated_electricity - pump_electricity
    named("co2_saved", p.fuel_co2 * fuel + p.electricity_co2 * net_electricity)

    years = named("years", p.lifetime / (YEAR * u("s")))
    growing = present_worth(p.escalation, p.discount, years)
    named("first_return", saving / capital)
    named("npv", saving * growing - capital)
    levelised = named(
        "levelised_cost", (capital + running * growing) / present_worth(0, p.discount, years)
    )
    named("lcoh", levelised / block.heat)  # per J
    return block
