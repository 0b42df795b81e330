"""Marching a one-period Pyomo model through a table of inputs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyomo.environ import value

from heliosize.solvers.errors import SolverError
from heliosize.solvers.evaluate import Evaluator
from heliosize.solvers.marching import emit, native, newton
from heliosize.solvers.marching.period import Period, State
from heliosize.solvers.verify import verify

__all__ = ["Cycle", "March", "State", "Trajectory"]

_ACCEPTED_ERROR = 100 * newton.TOLERANCE  # rounding may keep a step from the tolerance itself


@dataclass(frozen=True)
class Trajectory:
    """One row per step. A gradient has one column per design variable."""

    inputs: NDArray[np.float64]
    states: NDArray[np.float64]  # at the start of each step
    unknowns: NDArray[np.float64]
    errors: NDArray[np.float64]  # each step's scaled residual
    outputs: dict[str, NDArray[np.float64]]
    gradients: dict[str, NDArray[np.float64]]


@dataclass(frozen=True)
class Cycle:
    """Inputs that repeat for ever. Their last ``lead_in`` rows are marched first, and then all of
    them, up to ``most_rounds`` times, until each state ends within ``tolerance`` of its start."""

    lead_in: int
    tolerance: float
    most_rounds: int


class March:
    """Solves ``model`` step by step. Given ``inputs``, states and ``design``, it must be square.

    Each run reads the design, other fixed variables and mutable parameters from the model, and
    leaves the model untouched. The outputs named in ``differentiate`` have gradients by ``design``.
    """

    def __init__(
        self,
        model: Any,
        inputs: Sequence[Any],
        outputs: Mapping[str, Any],
        states: Sequence[State] = (),
        design: Sequence[Any] = (),
        differentiate: Sequence[str] = (),
    ) -> None:
        self.model, self.inputs, self.states = model, list(inputs), list(states)
        self.design, self.differentiate = list(design), list(differentiate)
        self._names = [*differentiate, *(name for name in outputs if name not in differentiate)]
        self._outputs = [outputs[name] for name in self._names]
        self._period = Period(model, inputs, states, self._outputs, design)
        self._kernels: dict[bool, native.Kernel] = {}

    def run(
        self,
        inputs: ArrayLike,
        initial: ArrayLike = (),
        gradients: bool = False,
        cycle: Cycle | None = None,
    ) -> Trajectory:
        """March through the rows of ``inputs`` from the ``initial`` states, or round a ``cycle``.

        Raises `SolverError`, naming the step, unless every step's equations hold.
        """
        table, start = np.asarray(inputs, float), np.asarray(initial, float)
        if table.shape[1:] != (len(self.inputs),) or start.shape != (len(self.states),):
            raise ValueError("inputs need a column for each input, and initial a value per state")
        slopes = len(self.design) if gradients else 0
        widths = [1, len(self._names), len(self.states), len(self._period.iterated)]
        widths.append(slopes * len(self.differentiate))
        parameters = [value(v) for v in self.design] + self.parameter_values()
        carry = np.concatenate([start, np.zeros(len(start) * slopes)])
        march = partial(self._kernel(gradients).run, parameters, carry=carry, width=sum(widths))
        if cycle and self.states:
            records = _round_and_round(march, table, carry[: len(start)], cycle)
        else:
            records = march(table)
        errors, outputs, states, unknowns, tail = np.split(records, np.cumsum(widths[:-1]), axis=1)
        if not (errors.max(initial=0) <= _ACCEPTED_ERROR and np.isfinite(records.sum())):
            is_sound = (errors[:, 0] <= _ACCEPTED_ERROR) & np.isfinite(records).all(axis=1)
            step = int(np.argmin(is_sound))
            given = ", ".join(
                f"{v.name} = {x:g}" for v, x in zip(self.inputs, table[step], strict=True)
            )
            raise SolverError(f"step {step + 1} of {len(table)} did not converge, with {given}")
        by_name = {
            name: tail[:, index * slopes : (index + 1) * slopes]
            for index, name in enumerate(self.differentiate if gradients else ())
        }
        named = dict(zip(self._names, outputs.T, strict=True))
        return Trajectory(table, states, unknowns, errors[:, 0], named, by_name)

    def parameter_values(self) -> list[float]:
        """Every number that a run reads from the model, apart from the design."""
        return self._period.translate.parameter_values()

    def load(self, trajectory: Trajectory, step: int) -> None:
        """Put one step's solution into the Pyomo model, and check it there."""
        variables = [*self.inputs, *(state.start for state in self.states), *self._period.iterated]
        rows = (trajectory.inputs, trajectory.states, trajectory.unknowns)
        for variable, found in zip(variables, np.concatenate([r[step] for r in rows]), strict=True):
            variable.set_value(float(found), skip_validation=True)
        evaluate = Evaluator()
        for substitution in self._period.steps:
            if not substitution.is_guess:
                substitution.variable.set_value(evaluate(substitution.expression), True)
        verify(self.model)

    def _kernel(self, gradients: bool) -> native.Kernel:
        if gradients not in self._kernels:
            differentiated = len(self.differentiate) if gradients else None
            step = newton.step_functions(self._period, differentiated)
            self._kernels[gradients] = native.kernel(emit.assembly(step), for_search=gradients)
        return self._kernels[gradients]


def _round_and_round(march: Callable[[Any], Any], table: Any, states: Any, cycle: Cycle) -> Any:
    """``states`` is a view of the carry, which each march moves on."""
    first = states.copy()
    march(table.take(np.arange(-cycle.lead_in, 0), axis=0, mode="wrap"))
    if not np.isfinite(states).all():
        states[:] = first  # so that the step at fault is the one named
    for _ in range(cycle.most_rounds):
        first = states.copy()
        records = march(table)
        if not np.abs(states - first).max() > cycle.tolerance:
            break
    return records
