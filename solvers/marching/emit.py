"""The marching loop as LLVM assembly, with a step's CasADi functions written into it."""

import enum
import struct
from typing import Any, TypeAlias

import casadi as ca

from heliosize.solvers.errors import SolverError
from heliosize.solvers.marching.newton import StepFunctions

_MOST_ITERATIONS = 200


class _Place(enum.IntEnum):
    """Where an instruction stands. It goes to the first place that has its operands."""

    ONCE = 0
    EACH_STEP = 1
    EACH_ITERATION = 2
    AFTER_ITERATING = 3


_Value: TypeAlias = tuple[str, _Place]

_PLAIN = {
    ca.OP_ADD: "fadd double {0}, {1}",
    ca.OP_SUB: "fsub double {0}, {1}",
    ca.OP_MUL: "fmul double {0}, {1}",
    ca.OP_NEG: "fneg double {0}",
    ca.OP_SQ: "fmul double {0}, {0}",
    ca.OP_TWICE: "fadd double {0}, {0}",
    ca.OP_INV: "fdiv double 1.0, {0}",
    ca.OP_SQRT: "call double @llvm.sqrt.f64(double {0})",
    ca.OP_FABS: "call double @llvm.fabs.f64(double {0})",
    ca.OP_POW: "call double @pow(double {0}, double {1})",
    ca.OP_CONSTPOW: "call double @pow(double {0}, double {1})",
}
_LIBRARY = (
    *("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"),
    *("asinh", "acosh", "atanh", "floor", "ceil"),
)
_PLAIN |= {getattr(ca, f"OP_{f.upper()}"): f"call double @{f}(double {{0}})" for f in _LIBRARY}
_COMPARISONS = {ca.OP_LT: "olt", ca.OP_LE: "ole", ca.OP_EQ: "oeq", ca.OP_NE: "une"}
_DECLARATIONS = [
    *(f"declare double @{f}(double)" for f in (*_LIBRARY, "llvm.sqrt.f64", "llvm.fabs.f64")),
    "declare double @pow(double, double)",
]


class _Body:
    """Instructions by place. One that is already there is not written again."""

    def __init__(self) -> None:
        self.lines: dict[_Place, list[str]] = {place: [] for place in _Place}
        self._written: dict[str, _Value] = {}
        self.is_finishing = False

    def write(self, template: str, *operands: _Value, earliest: _Place = _Place.ONCE) -> _Value:
        text = template.format(*(name for name, _ in operands))
        if text not in self._written:
            place = max([earliest, *(place for _, place in operands)])
            if self.is_finishing and place == _Place.EACH_ITERATION:
                place = _Place.AFTER_ITERATING
            self._written[text] = f"%v{len(self._written)}", place
            self.lines[place].append(f"{self._written[text][0]} = {text}")
        return self._written[text]

    def load(self, array: str, count: int, place: _Place) -> list[_Value]:
        addresses = (self._address(array, index, place) for index in range(count))
        return [self.write("load double, ptr {0}", address) for address in addresses]

    def store(self, array: str, values: list[_Value]) -> None:
        for index, (name, _) in enumerate(values):
            address, _ = self._address(array, index, _Place.AFTER_ITERATING)
            self.lines[_Place.AFTER_ITERATING].append(f"store double {name}, ptr {address}")

    def _address(self, array: str, index: int, place: _Place) -> _Value:
        return self.write(f"getelementptr double, ptr {array}, i64 {index}", earliest=place)

    def inline(self, function: Any, arguments: list[list[_Value]]) -> list[list[_Value]]:
        results = [[_constant(0.0)] * function.nnz_out(i) for i in range(function.n_out())]
        work: dict[int, _Value] = {}
        for k in range(function.n_instructions()):
            operation = function.instruction_id(k)
            sources, target = function.instruction_input(k), function.instruction_output(k)
            if operation == ca.OP_CONST:
                work[target[0]] = _constant(function.instruction_constant(k))
            elif operation == ca.OP_INPUT:
                work[target[0]] = arguments[sources[0]][sources[1]]
            elif operation == ca.OP_OUTPUT:
                results[target[0]][target[1]] = work[sources[0]]
            else:
                work[target[0]] = self._apply(operation, *(work[source] for source in sources))
        return results

    def _apply(self, operation: int, *x: _Value) -> _Value:
        zero, one = _constant(0.0), _constant(1.0)
        if operation in _PLAIN:
            return self.write(_PLAIN[operation], *x)
        if operation in _COMPARISONS:
            return self._choose(_COMPARISONS[operation], x[0], x[1], one, zero)
        match operation:
            case ca.OP_ASSIGN:
                return x[0]
            case ca.OP_DIV:  # division is slow, and a reciprocal can be shared or hoisted
                return self._apply(ca.OP_MUL, x[0], self._apply(ca.OP_INV, x[1]))
            case ca.OP_FMIN:
                return self._choose("olt", x[0], x[1], x[0], x[1])
            case ca.OP_FMAX:
                return self._choose("ogt", x[0], x[1], x[0], x[1])
            case ca.OP_IF_ELSE_ZERO:
                return self._choose("une", x[0], zero, x[1], zero)
            case ca.OP_NOT:
                return self._choose("oeq", x[0], zero, one, zero)
            case ca.OP_AND:
                return self._choose("une", x[0], zero, self._apply(ca.OP_NE, x[1], zero), zero)
            case ca.OP_OR:
                return self._choose("une", x[0], zero, one, self._apply(ca.OP_NE, x[1], zero))
            case ca.OP_SIGN:
                negative = self._choose("olt", x[0], zero, _constant(-1.0), zero)
                return self._choose("ogt", x[0], zero, one, negative)
        raise SolverError(f"marching cannot compile CasADi's operation {operation}")

    def _choose(self, test: str, a: _Value, b: _Value, yes: _Value, no: _Value) -> _Value:
        holds = self.write(f"fcmp {test} double {{0}}, {{1}}", a, b)
        return self.write("select i1 {0}, double {1}, double {2}", holds, yes, no)


def _constant(number: float) -> _Value:
    return f"0x{struct.pack('>d', number).hex()}", _Place.ONCE


def assembly(step: StepFunctions) -> str:
    """``march(steps, parameters, inputs, carry, records)``, with a row of each table per step."""
    body = _Body()
    given = [
        body.load("%parameters", step.begin.nnz_in(0), _Place.ONCE),
        body.load("%input", step.begin.nnz_in(1), _Place.EACH_STEP),
        body.load("%carry", step.begin.nnz_in(2), _Place.EACH_STEP),
    ]
    (first,) = body.inline(step.begin, given)
    iterate = [(f"%z{index}", _Place.EACH_ITERATION) for index in range(len(first))]
    (converged,), following = body.inline(step.iterate, [*given, iterate])
    body.is_finishing = True
    carry, record = body.inline(step.finish, [*given, iterate])
    body.store("%carry", carry)
    body.store("%record", record)
    joins = [
        f"{name} = phi double [{start}, %step], [{later}, %newton]"
        for (name, _), (start, _), (later, _) in zip(iterate, first, following, strict=True)
    ]
    return "\n".join(
        [
            *_DECLARATIONS,
            "define void @march(",
            "i64 %steps, ptr %parameters, ptr %inputs, ptr %carry, ptr %records) {",
            "once:",
            *body.lines[_Place.ONCE],
            "br label %step",
            "step:",
            "%t = phi i64 [0, %once], [%next_t, %finish]",
            f"%input = getelementptr [{len(given[1])} x double], ptr %inputs, i64 %t",
            f"%record = getelementptr [{len(record)} x double], ptr %records, i64 %t",
            *body.lines[_Place.EACH_STEP],
            "br label %newton",
            "newton:",
            "%k = phi i64 [0, %step], [%next_k, %newton]",
            *joins,
            *body.lines[_Place.EACH_ITERATION],
            "%next_k = add i64 %k, 1",
            f"%is_converged = fcmp one double {converged[0]}, 0.0",
            f"%is_spent = icmp eq i64 %next_k, {_MOST_ITERATIONS}",
            "%stop = or i1 %is_converged, %is_spent",
            "br i1 %stop, label %finish, label %newton",
            "finish:",
            *body.lines[_Place.AFTER_ITERATING],
            "%next_t = add i64 %t, 1",
            "%more = icmp slt i64 %next_t, %steps",
            "br i1 %more, label %step, label %done",
            "done:",
            "ret void",
            "}",
        ]
    )
