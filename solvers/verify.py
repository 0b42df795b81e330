"""Checking a solution with Pyomo's own arithmetic, apart from any solver or translation."""

from collections.abc import Iterator
from typing import Any

from pyomo.core.expr.calculus.derivatives import differentiate
from pyomo.environ import Constraint, Var

from heliosize.solvers.errors import SolverError
from heliosize.solvers.structure import FreeVariables, active_members
from heliosize.solvers.tape import Tape

TOLERANCE = 1e-6


def verify(model: Any, tolerance: float = TOLERANCE, tape: Tape | None = None) -> None:
    """Raise `SolverError` unless every active constraint, bound and integer domain holds.

    A ``tape`` that is kept with the model makes later checks quicker.
    """
    constraints, variables = active_members(model, Constraint, Var)
    values = (tape or Tape())([side for each in constraints for side in each.expr.args])
    for constraint in constraints:
        if not (error := _relative_error(constraint, values, tolerance)) <= tolerance:
            raise SolverError(f"the solution violates {constraint.name} by {error:.1e}")
    for variable in variables:
        if (found := variable.value) is None:
            continue
        slack = tolerance * max(1, abs(found))
        if not _excess(variable.lb, found, variable.ub) <= slack or (
            variable.is_integer() and abs(found - round(found)) > tolerance
        ):
            raise SolverError(f"the solution has {variable.name} = {found:g}, outside its domain")


def _relative_error(constraint: Any, values: Iterator[float], good_enough: float) -> float:
    """How far a constraint is from holding, relative to the size of its terms."""
    try:
        sides = [next(values) for _ in constraint.expr.args]
        if constraint.equality or len(sides) == 2:
            gap = sides[0] - sides[1]
            excess = abs(gap) if constraint.equality else _excess(None, gap, 0.0)
        else:
            excess = _excess(*sides)
        error = excess / max(1.0, *(abs(side) for side in sides if abs(side) < float("inf")))
        if error <= good_enough:
            return float(error)
        # Large terms may cancel within a side. Then it is a small change in a variable that counts.
        variables = list(FreeVariables()(constraint.body).values())
        slopes = differentiate(constraint.body, wrt_list=variables)
        terms = sum(abs(slope * v.value) for slope, v in zip(slopes, variables, strict=True))
        return float(min(error, excess / max(1.0, 0.01 * terms)))
    except (ValueError, ArithmeticError, TypeError):
        return float("inf")


def _excess(low: float | None, found: float, high: float | None) -> float:
    if found != found:
        return float("inf")
    return max(0.0, 0.0 if low is None else low - found, 0.0 if high is None else found - high)
