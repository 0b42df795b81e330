"""The paper's plant, and its cash flow for a given solar fraction."""

from typing import Any

from pyomo.environ import ConcreteModel

from heliosize.models.block import u
from heliosize.models.costing.economics import add_economics
from heliosize.studies.cases.loading import load_case
from heliosize.studies.results.economics import economics_findings

FLOW, VOLUME = 0.1, 25.0  # kg/s and m³, Tables 2 and 1
COLLECTORS = 160


def delicias() -> Any:
    """The bundled example, with the paper's flow and tank, and no limits."""
    fixed = {"design.flow": f"{FLOW} kg/s", "design.tank_volume": f"{VOLUME} m^3"}
    return load_case("delicias", fixed | {"limits": None})


def cash_flow(
    case: Any, collectors: int, heat_gj: float, pumping_cost: float, pipe_cost: float
) -> dict[str, Any]:
    """The keys of a result's ``economics``, where pumping and pipes are priced already."""
    economics = add_economics(
        ConcreteModel(),
        case.costs,
        collectors=collectors,
        area=collectors * case.collector.area * u("m**2"),
        heat=1e9 * heat_gj * u("J"),
        tank_volume=VOLUME * u("m**3"),
        pipe_cost=pipe_cost,
        pump_electricity=pumping_cost / case.costs.electricity * u("J"),
    )
    return economics_findings(economics)[0]
