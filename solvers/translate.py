"""Pyomo expressions as CasADi ones, which can be differentiated and compiled."""

import operator
from functools import reduce
from typing import Any

import casadi as ca
from pyomo.common.numeric_types import native_types
from pyomo.core.expr import numeric_expr as numeric
from pyomo.core.expr import relational_expr as relational
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor
from pyomo.environ import value

from heliosize.solvers.errors import SolverError

_FUNCTIONS = {"abs": ca.fabs} | {
    name: getattr(ca, name)
    for name in (
        *("exp", "log", "log10", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan"),
        *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "ceil", "floor"),
    )
}


def _inequality(left: Any, right: Any, strict: bool) -> Any:
    return ca.SX(left) < right if strict else ca.SX(left) <= right


def _ranged(node: Any, low: Any, body: Any, high: Any) -> Any:
    return _inequality(low, body, node.strict[0]) * _inequality(body, high, node.strict[1])


_OPERATIONS: dict[type, Any] = {
    numeric.SumExpression: lambda node, *terms: reduce(operator.add, terms, 0.0),
    numeric.ProductExpression: lambda node, a, b: a * b,
    numeric.DivisionExpression: lambda node, a, b: a / b,
    numeric.PowExpression: lambda node, a, b: a**b,
    numeric.NegationExpression: lambda node, a: -a,
    numeric.UnaryFunctionExpression: lambda node, a: _FUNCTIONS[node.getname()](a),
    numeric.MaxExpression: lambda node, *terms: reduce(ca.fmax, terms),
    numeric.MinExpression: lambda node, *terms: reduce(ca.fmin, terms),
    numeric.Expr_ifExpression: lambda node, *parts: ca.if_else(*map(ca.SX, parts)),
    relational.InequalityExpression: lambda node, a, b: _inequality(a, b, node.strict),
    relational.EqualityExpression: lambda node, a, b: ca.eq(ca.SX(a), b),
    relational.RangedExpression: _ranged,
}


def _operation(node: Any) -> Any:
    for kind in type(node).__mro__:
        if kind in _OPERATIONS:
            return _OPERATIONS.setdefault(type(node), _OPERATIONS[kind])
    raise SolverError(f"the built-in solver cannot evaluate {node.getname()}; use solver 'ipopt'")


class Translator(StreamBasedExpressionVisitor):  # type: ignore[misc]
    """Call it with an expression. What two expressions share in Pyomo, they share in CasADi.

    A variable or mutable parameter that was not `define`d becomes a new symbol in `parameters`.
    """

    def __init__(self) -> None:
        super().__init__()
        # Each entry holds its node, so that the node's id is not reused.
        self._done: dict[int, tuple[Any, Any]] = {}
        self.parameters: list[Any] = []
        self.named: list[tuple[Any, Any]] = []
        self._symbols: list[Any] = []

    def __call__(self, expression: Any) -> Any:
        return ca.SX(self.walk_expression(expression))

    def define(self, component: Any, meaning: Any) -> None:
        self._done[id(component)] = component, meaning

    @property
    def parameter_symbols(self) -> Any:
        return column(self._symbols)

    def parameter_values(self) -> list[float]:
        values = [parameter.value for parameter in self.parameters]
        if None in values:
            raise SolverError(f"{self.parameters[values.index(None)].name} has no value")
        return values

    def initializeWalker(self, expression: Any) -> tuple[bool, Any]:
        return self.beforeChild(None, expression, 0)

    def beforeChild(self, node: Any, child: Any, index: int) -> tuple[bool, Any]:
        if type(child) in native_types:
            return False, float(child)
        if id(child) in self._done:
            return False, self._done[id(child)][1]
        if child.is_expression_type():
            return True, None
        if child.is_variable_type() or (child.is_parameter_type() and not child.is_constant()):
            meaning = ca.SX.sym("p")
            self.parameters.append(child)
            self._symbols.append(meaning)
        else:
            meaning = float(value(child))  # a constant, or a unit
        self.define(child, meaning)
        return False, meaning

    def exitNode(self, node: Any, data: list[Any]) -> Any:
        if node.is_named_expression_type():
            self.named.append((node, node.expr))
            meaning = data[0]
        else:
            meaning = _operation(node)(node, *data)
        self.define(node, meaning)
        return meaning


def column(entries: Any) -> Any:
    """A dense CasADi column, also when ``entries`` is empty."""
    return ca.densify(ca.vertcat(ca.SX(0, 1), *entries))
