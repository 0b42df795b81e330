"""Pyomo expressions as CasADi ones, which can be differentiated and compiled."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import casadi as ca
from pyomo.common.numeric_types import native_types
from pyomo.core.expr import numeric_expr as numeric
from pyomo.core.expr import relational_expr as relational
from pyomo.environ import value

from heliosize.solvers.errors import SolverError

_FUNCTIONS = {"abs": (ca.OP_FABS, abs)} | {
    name: (getattr(ca, f"OP_{name.upper()}"), getattr(math, name))
    for name in (
        *("exp", "log", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan"),
        *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "ceil", "floor"),
    )
}


def _binary(code: int, on_numbers: Callable[[float, float], float]) -> Callable[[Any, Any], Any]:
    """``SX.binary`` is ten times quicker than CasADi's operators, and numbers quicker still."""

    def apply(a: Any, b: Any) -> Any:
        are_numbers = type(a) is float and type(b) is float
        return on_numbers(a, b) if are_numbers else ca.SX.binary(code, a, b)

    return apply


_plus, _times = _binary(ca.OP_ADD, operator.add), _binary(ca.OP_MUL, operator.mul)
_over, _power = _binary(ca.OP_DIV, operator.truediv), _binary(ca.OP_POW, math.pow)
_most, _least = _binary(ca.OP_FMAX, max), _binary(ca.OP_FMIN, min)
minus = _binary(ca.OP_SUB, operator.sub)


def _function(name: str, a: Any) -> Any:
    if name == "log10":
        return _over(_function("log", a), math.log(10))
    code, on_number = _FUNCTIONS[name]
    return float(on_number(a)) if type(a) is float else ca.SX.unary(code, a)


def _inequality(left: Any, right: Any, strict: bool) -> Any:
    return ca.SX(left) < right if strict else ca.SX(left) <= right


def _ranged(node: Any, low: Any, body: Any, high: Any) -> Any:
    return _inequality(low, body, node.strict[0]) * _inequality(body, high, node.strict[1])


_OPERATIONS: dict[type, Any] = {
    numeric.SumExpression: lambda node, *terms: reduce(_plus, terms or [0.0]),
    numeric.ProductExpression: lambda node, a, b: _times(a, b),
    numeric.DivisionExpression: lambda node, a, b: _over(a, b),
    numeric.PowExpression: lambda node, a, b: _power(a, b),
    numeric.NegationExpression: lambda node, a: minus(0.0, a),
    numeric.UnaryFunctionExpression: lambda node, a: _function(node.getname(), a),
    numeric.MaxExpression: lambda node, *terms: reduce(_most, terms),
    numeric.MinExpression: lambda node, *terms: reduce(_least, terms),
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


class Translator:
    """Call it with an expression. What two expressions share in Pyomo, they share in CasADi.

    A variable or mutable parameter that was not `define`d becomes a new symbol in `parameters`.
    """

    def __init__(self) -> None:
        # Each entry holds its node, so that the node's id is not reused.
        self._done: dict[int, tuple[Any, Any]] = {}
        self.parameters: list[Any] = []
        self.named: list[tuple[Any, Any]] = []
        self._symbols: list[Any] = []

    def __call__(self, expression: Any) -> Any:
        if type(expression) in native_types:
            return ca.SX(float(expression))
        done, pending = self._done, [expression]
        while pending:
            node = pending[-1]
            if id(node) in done:
                pending.pop()
            elif not node.is_expression_type():
                self.define(node, self._leaf(node))
            else:
                args = node.args
                if unseen := [a for a in args if type(a) not in native_types and id(a) not in done]:
                    pending += reversed(unseen)
                else:
                    parts = [float(a) if type(a) in native_types else done[id(a)][1] for a in args]
                    self.define(node, self._combined(node, parts))
        return ca.SX(done[id(expression)][1])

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

    def _leaf(self, node: Any) -> Any:
        if node.is_variable_type() or (node.is_parameter_type() and not node.is_constant()):
            self.parameters.append(node)
            self._symbols.append(ca.SX.sym("p"))
            return self._symbols[-1]
        return float(value(node))  # a constant, or a unit

    def _combined(self, node: Any, parts: list[Any]) -> Any:
        if node.is_named_expression_type():
            self.named.append((node, node.expr))
            return parts[0]
        return (_OPERATIONS.get(type(node)) or _operation(node))(node, *parts)


def column(entries: Any) -> Any:
    """A dense CasADi column, also when ``entries`` is empty."""
    return ca.densify(ca.vertcat(ca.SX(0, 1), *entries))
