"""What each limit and each variable's bound costs, from Ipopt's multipliers."""

from dataclasses import dataclass
from typing import Any

from pyomo.common.collections import ComponentMap

from heliosize.solvers.search.elastic import Elastic
from heliosize.solvers.search.tree import Leaf


@dataclass(frozen=True)
class Marginals:
    """Changes in the minimised objective per unit of a row's or a variable's bound."""

    rows: dict[str, list[float]]
    bounds: Any  # by variable


def marginals(elastic: Elastic, leaf: Leaf) -> Marginals | None:
    """With whole numbers a small change often does nothing, and then much. So these are taken near
    ``leaf`` with one integer fractional: the last that is not at an end of its range."""
    box = list(leaf.box)
    spans = list(enumerate(zip(elastic.box, leaf.integers, strict=True)))
    inside = [index for index, ((low, high), whole) in spans if low < whole < high]
    for index in inside[-1:] or range(len(box)):
        box[index] = elastic.box[index]
    elastic.aim_at_goal(leaf.value if abs(leaf.value) > 1e-3 * elastic.size else None)
    if not elastic.solve(tuple(box), leaf.point, refine=False).is_feasible:
        return None
    bounds = ComponentMap()
    for side in (elastic.model.ipopt_zL_out, elastic.model.ipopt_zU_out):
        for variable, dual in side.items():
            bounds[variable] = bounds.get(variable, 0.0) + elastic.size * dual
    return Marginals({name: elastic.row_duals(name) for name in elastic.limits}, bounds)
