"""The steps that every flowsheet is built with."""

from collections.abc import Callable
from typing import Any

from idaes.core import FlowsheetBlock
from pyomo.environ import Constraint, TransformationFactory
from pyomo.network import Arc

from heliosize.models.block import Expr, Time
from heliosize.models.collectors.spec import CollectorSpec
from heliosize.models.conditions.block import Weather


def add_flowsheet(parent: Any, name: str, collector: CollectorSpec, times: int = 1) -> Any:
    """A flowsheet with its weather, and ``times`` time points numbered from 0."""
    parent.add_component(name, FlowsheetBlock(dynamic=False, time_set=list(range(times))))
    flowsheet = parent.component(name)
    flowsheet.weather = Weather(collector=collector)
    return flowsheet


def connect(flowsheet: Any, **arcs: tuple[Any, Any]) -> None:
    """Add an Arc for each (source, destination), and expand all of the flowsheet's Arcs."""
    for name, (source, destination) in arcs.items():
        flowsheet.add_component(name, Arc(source=source, destination=destination))
    TransformationFactory("network.expand_arcs").apply_to(flowsheet)


def tie(flowsheet: Any, name: str, variable: Any, to: Callable[[Time], Expr]) -> None:
    """Free a time-indexed ``variable``, and make it equal ``to(t)``."""
    variable.unfix()
    ties = Constraint(variable.index_set(), rule=lambda _, t: variable[t] == to(t))
    flowsheet.add_component(name, ties)
