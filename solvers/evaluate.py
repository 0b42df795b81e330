"""Pyomo's own arithmetic, without working out a shared subexpression more than once."""

from typing import Any

from pyomo.common.numeric_types import native_types
from pyomo.core.expr import ProductExpression
from pyomo.environ import value


class Evaluator:
    """Call it like ``pyomo.environ.value``, which can be a thousand times slower on nested units.

    It remembers what it has worked out, so make a new one after any value changes.
    """

    def __init__(self) -> None:
        # Each entry holds its node, so that the node's id is not reused.
        self._done: dict[int, tuple[Any, Any]] = {}

    def __call__(self, expression: Any) -> float:
        try:
            return float(self._of(expression))
        except RecursionError:
            return float(value(expression))

    def _of(self, node: Any) -> Any:
        if type(node) in native_types:
            return node
        if done := self._done.get(id(node)):
            return done[1]
        if type(node) is ProductExpression and self._of(node.args[0]) == 0:
            result = 0.0  # a branch that is switched off
        elif node.is_expression_type():
            result = node._apply_operation([self._of(arg) for arg in node.args])
        else:
            result = value(node)
        self._done[id(node)] = node, result
        return result


def evaluate(expression: Any) -> float:
    """The value of one expression."""
    return Evaluator()(expression)
