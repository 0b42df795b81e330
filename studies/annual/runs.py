"""A period's model, marched through a table for one design at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from heliosize.models.conditions.exposure import Array
from heliosize.solvers.marching import Cycle, March

Total: TypeAlias = tuple[str, Array | None]


@dataclass(frozen=True)
class Run:
    """``outputs`` and ``states`` have a row for each step, and ``gradients`` one for each total."""

    design: tuple[float, ...]
    outputs: dict[str, Array]
    states: Array
    totals: Array
    gradients: Array | None


@dataclass
class Runner:
    """A total is an output of ``march``, summed over the rows of ``table`` with its weights.
    With no weights, it is the output's peak.

    Each of ``parts`` is marched by itself: from ``initial``, round its cycle if it has one.
    """

    march: March
    table: Array
    totals: Mapping[str, Total]
    parts: Sequence[tuple[slice, Cycle | None]] = ((slice(None), None),)
    initial: Sequence[float] = ()
    _last: tuple[Any, Run] | None = field(default=None, init=False)

    def run(self, design: Sequence[float], gradients: bool = False) -> Run:
        """The last run is kept, and given again while nothing has changed."""
        design = tuple(map(float, design))
        stamp = design, self.march.parameter_values()
        if self._last and self._last[0] == stamp:
            last = self._last[1]
            if not gradients or last.gradients is not None:
                return last
        for variable, value in zip(self.march.design, design, strict=True):
            variable.fix(value)
        marched = [
            self.march.run(self.table[rows], self.initial, gradients, cycle)
            for rows, cycle in self.parts
        ]
        outputs = _joined([each.outputs for each in marched])
        slopes = _joined([each.gradients for each in marched])
        sums = [
            (name, _at_peak(outputs[name]) if weights is None else weights)
            for name, weights in self.totals.values()
        ]
        run = Run(
            design,
            outputs,
            np.concatenate([each.states for each in marched]),
            np.array([weights @ outputs[name] for name, weights in sums]),
            np.array([weights @ slopes[name] for name, weights in sums]) if gradients else None,
        )
        self._last = stamp, run
        return run

    def with_gradients(self, design: Sequence[float]) -> tuple[Array, Array | None]:
        """What a `Surrogate` asks for."""
        run = self.run(design, gradients=True)
        return run.totals, run.gradients


def _at_peak(column: Array) -> Array:
    return np.asarray(np.arange(len(column)) == column.argmax(), float)


def _joined(tables: list[dict[str, Array]]) -> dict[str, Array]:
    if len(tables) == 1:
        return tables[0]
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
