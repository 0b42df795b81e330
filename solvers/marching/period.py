"""One period of a model as CasADi expressions: its guesses, its residuals and what follows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import casadi as ca
import numpy as np

from heliosize.solvers.errors import SolverError
from heliosize.solvers.structure import plan, suffix_entries
from heliosize.solvers.translate import Translator, column


@dataclass(frozen=True)
class State:
    """The variable ``start`` takes the value that the expression ``end`` had one step before."""

    start: Any
    end: Any


class Period:
    """Substitution settles what it can, so only the ``unknowns`` need Newton's method."""

    def __init__(
        self,
        model: Any,
        inputs: Sequence[Any],
        states: Sequence[State],
        outputs: Sequence[Any],
        design: Sequence[Any],
    ) -> None:
        self.translate = translate = Translator()
        starts = [state.start for state in states]
        self.inputs = self._symbols("u", inputs)
        self.states = self._symbols("x", starts)
        self.design = self._symbols("d", design)
        order = plan(model, known=[*inputs, *starts, *design])
        self.iterated = [step.variable for step in order.steps if step.is_guess]
        self.equations = order.residuals
        if len(self.iterated) != len(self.equations):
            raise SolverError(
                f"a period must be square, but {len(self.equations)} equations are left for "
                f"{len(self.iterated)}: {', '.join(variable.name for variable in self.iterated)}"
            )
        self.unknowns = self._symbols("z", self.iterated)
        self.steps = order.steps
        guesses = []
        for step in order.steps:
            if step.is_guess:
                guesses.append(translate(step.expression))
            else:
                translate.define(step.variable, translate(step.expression))
        self.residuals = column(
            translate(row.body) - translate(row.upper) for row in self.equations
        )
        self.ends = column(translate(state.end) for state in states)
        self.outputs = column(translate(output) for output in outputs)
        if loose := [p.name for p in translate.parameters if not p.is_fixed()]:
            raise SolverError(f"no equation determines {', '.join(loose)}")
        self.parameters = translate.parameter_symbols

        factors = suffix_entries(model, "scaling_factor")
        self.nominal = ca.DM([1 / factors.get(variable, 1.0) for variable in self.iterated])
        self.low = ca.DM([-np.inf if v.lb is None else v.lb for v in self.iterated])
        self.high = ca.DM([np.inf if v.ub is None else v.ub for v in self.iterated])
        self.guess = self._chained(guesses)

    def _symbols(self, name: str, variables: Sequence[Any]) -> Any:
        symbols = ca.SX.sym(name, len(variables))
        for index, variable in enumerate(variables):
            self.translate.define(variable, symbols[index])
        return symbols

    def _chained(self, guesses: list[Any]) -> Any:
        """Each guess with the earlier guesses put in for the unknowns that it refers to."""
        if not guesses:
            return column([])
        bounded = self.within_bounds(column(guesses))
        chained, _ = ca.substitute_inplace(
            ca.vertsplit(self.unknowns), ca.vertsplit(bounded), [], False
        )
        return column(chained)

    def within_bounds(self, unknowns: Any) -> Any:
        return ca.fmin(ca.fmax(unknowns, self.low), self.high)
