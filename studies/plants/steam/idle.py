"""Marching a year without solving its idle steps again for each design."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from heliosize.solvers.marching import Cycle, March, Trajectory


class IdleSparingMarch(March):
    """For a model with no states, whose last input is zero where the design has no effect."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._idle: dict[bytes, Trajectory] = {}
        self._parameters: list[float] = []

    def run(
        self,
        inputs: ArrayLike,
        initial: ArrayLike = (),
        gradients: bool = False,
        cycle: Cycle | None = None,
    ) -> Trajectory:
        table = np.asarray(inputs, float)
        is_idle = table[:, -1] == 0
        busy = super().run(table[~is_idle], gradients=gradients)
        if (parameters := self.parameter_values()) != self._parameters:
            self._idle, self._parameters = {}, parameters
        if (key := table[is_idle].tobytes()) not in self._idle:
            self._idle[key] = super().run(table[is_idle], gradients=gradients)
        idle = self._idle[key]

        def merged(of_busy: Any, of_idle: Any) -> Any:
            rows = np.empty((len(table), *of_busy.shape[1:]))
            rows[~is_idle], rows[is_idle] = of_busy, of_idle
            return rows

        return Trajectory(
            table,
            merged(busy.states, idle.states),
            merged(busy.unknowns, idle.unknowns),
            merged(busy.errors, idle.errors),
            {name: merged(rows, idle.outputs[name]) for name, rows in busy.outputs.items()},
            {name: merged(rows, 0.0) for name, rows in busy.gradients.items()},
        )
