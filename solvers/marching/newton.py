"""One time step as three branch-free functions, for the loop in `native` to call."""

from dataclasses import dataclass
from typing import Any

import casadi as ca
import numpy as np

from heliosize.solvers.marching.linear import solve_linear
from heliosize.solvers.marching.period import Period
from heliosize.solvers.translate import column

TOLERANCE = 1e-10  # a residual, over what a relative change of 1 in the unknowns does to it
_SHORTEST_STEP = 1e-3


@dataclass(frozen=True)
class StepFunctions:
    """Each takes parameters, inputs and the carry from the step before. The last two also take the
    iterate, which `begin` gives first."""

    begin: Any  # -> iterate
    iterate: Any  # -> converged, next iterate
    finish: Any  # -> next carry, record


def step_functions(period: Period, differentiated: int | None) -> StepFunctions:
    """A record holds the error, outputs, states, unknowns, and gradients of the first
    ``differentiated`` outputs.

    The carry holds the states and, with gradients, their derivatives by the design.
    """
    z, residuals = period.unknowns, period.residuals
    size = z.numel()
    jacobian = ca.jacobian(residuals, z)
    weights = 1 / (ca.mtimes(ca.fabs(jacobian), ca.fmax(ca.fabs(z), period.nominal)) + 1e-300)
    error = ca.sumsqr(weights * residuals)

    # Newton's method, halving any step that does not lower the residual: kinks can make it cycle.
    base, direction, base_weights = (ca.SX.sym(name, size) for name in "bvw")
    base_error, length = ca.SX.sym("e"), ca.SX.sym("a")
    iterate = column([z, base, direction, base_weights, base_error, length])
    trial_error = ca.sumsqr(base_weights * residuals)
    is_better = ca.logic_or(
        trial_error < (1 - 0.1 * length) * base_error,
        ca.logic_and(length < _SHORTEST_STEP, trial_error < np.inf),
    )
    newton = -solve_linear(ca.mtimes(ca.diag(weights), jacobian), weights * residuals)
    # Steps are judged by the first iterate's weights, or two points could each beat the other.
    judged = ca.if_else(
        base_error < np.inf, column([base_weights, trial_error]), column([weights, error])
    )
    forward = [period.within_bounds(z + newton), z, newton, judged, 1]
    halved = period.within_bounds(base + direction * length / 2)
    back = [halved, base, direction, base_weights, base_error, length / 2]
    following = ca.if_else(is_better, column(forward), column(back))
    zeros = ca.SX.zeros(size)
    first = column([period.guess, period.guess, zeros, zeros, np.inf, 1])

    carry, carried = period.states, period.ends
    record = [ca.sqrt(error), period.outputs, period.states, z]
    if differentiated is not None:
        slopes = ca.SX.sym("s", period.states.numel(), period.design.numel())
        end_slopes, output_slopes = _sensitivities(
            period, jacobian, weights, slopes, differentiated
        )
        carry, carried = column([carry, ca.vec(slopes)]), column([carried, ca.vec(end_slopes)])
        record.append(ca.vec(output_slopes.T))

    given = [column([period.design, period.parameters]), period.inputs, carry]
    return StepFunctions(
        ca.Function("begin", given, [first]),
        ca.Function("iterate", [*given, iterate], [error < TOLERANCE**2, column([following])]),
        ca.Function("finish", [*given, iterate], [carried, column(record)]),
    )


def _sensitivities(
    period: Period, jacobian: Any, weights: Any, slopes: Any, differentiated: int
) -> tuple[Any, Any]:
    """Derivatives of the end states and outputs by the design, by the implicit function theorem."""

    def with_unknowns_held(values: Any) -> Any:
        through_states = ca.mtimes(ca.jacobian(values, period.states), slopes)
        return ca.jacobian(values, period.design) + through_states

    scale = ca.diag(weights)
    pushed = ca.mtimes(scale, with_unknowns_held(period.residuals))
    moved = -solve_linear(ca.mtimes(scale, jacobian), pushed)
    wanted = column([period.ends, period.outputs[:differentiated, :]])
    total = with_unknowns_held(wanted) + ca.mtimes(ca.jacobian(wanted, period.unknowns), moved)
    count = period.ends.numel()
    return total[:count, :], total[count:, :]
