"""Solving with a smooth header while whole numbers are open, and a real one once they are not."""

from collections.abc import Callable
from typing import Any

from pyomo.environ import Objective, Var

from heliosize.models.costing.header import relax, settle
from heliosize.solvers.backend import Outcome
from heliosize.solvers.evaluate import evaluate
from heliosize.solvers.search import Nlp

_MOST_TRIALS = 12  # on each side
# Prices jump from span to span, so a span this much worse may still have a better one behind it.
_RIPPLE = 1e-3


class SmoothPipes:
    def __init__(self, nlp: Nlp, header: Any) -> None:
        self.nlp, self.header = nlp, header

    def solve(self, model: Any) -> Outcome:
        relax(self.header)
        return self.nlp.solve(model)


class RealPipes:
    """A header keeps its sizes over a span of ``flow``. This solves within the span of the smooth
    optimum, and then in the spans on either side for as long as they are nearly as good.

    ``recentre`` brings the model's mutable parameters up to date with its variables.
    """

    def __init__(
        self, smooth: SmoothPipes, nlp: Nlp, flow: Any, recentre: Callable[[], Any]
    ) -> None:
        self.smooth, self.nlp, self.flow, self.recentre = smooth, nlp, flow, recentre

    def solve(self, model: Any) -> Outcome:
        if self.flow.fixed:
            settle(self.smooth.header)
            return self.nlp.solve(model)
        if (outcome := self.smooth.solve(model)) is not Outcome.CONVERGED:
            return outcome
        variables = list(model.component_data_objects(Var, active=True))
        best, home = self._within_span(model, self.flow.value)
        if best == float("inf"):
            return Outcome.FAILED
        values = [variable.value for variable in variables]
        for side, nudge in ((0, 1 - 1e-7), (1, 1 + 1e-7)):
            span = home
            for _ in range(_MOST_TRIALS):
                if not self.flow.lb < span[side] * nudge < self.flow.ub:
                    break
                reached, span = self._within_span(model, span[side] * nudge)
                if reached < best:
                    best, values = reached, [variable.value for variable in variables]
                elif not 1e-9 * abs(best) < reached - best < _RIPPLE * abs(best):
                    break  # clearly worse, or the objective does not see the pipes
        for variable, value in zip(variables, values, strict=True):
            variable.set_value(value, skip_validation=True)
        self.recentre()
        return Outcome.CONVERGED

    def _within_span(self, model: Any, flow: float) -> tuple[float, tuple[float, float]]:
        """The objective reached with the sizes for ``flow``, and the span that those hold over."""
        low, high = self.flow.bounds
        self.flow.set_value(flow, skip_validation=True)
        span = settle(self.smooth.header).flows
        self.flow.bounds = max(low, min(span[0], flow)), min(high, max(span[1], flow))
        try:
            if self.nlp.solve(model) is not Outcome.CONVERGED:
                return float("inf"), span
        finally:
            self.flow.bounds = low, high
        settle(self.smooth.header)  # friction, at the flow that was chosen
        (objective,) = model.component_data_objects(Objective, active=True)
        return int(objective.sense) * evaluate(objective.expr), span
