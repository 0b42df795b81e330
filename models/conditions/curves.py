"""A day's weather between its given times: smooth, and never beyond the neighbouring values."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from heliosize.models.conditions.exposure import Array

_TOLERANCE = 2e-5  # of a column's largest value: 0.02 W/m² in full sun


class Curve:
    """The monotone cubic of Fritsch and Butland, less the knots that it can do without.

    A time is a number or an array, where the curve stays level past its ends; or it is a Pyomo
    expression in seconds, without units, which must stay between them.
    """

    def __init__(self, times: Array, values: Array) -> None:
        from scipy.interpolate import CubicHermiteSpline, PchipInterpolator

        slopes = PchipInterpolator(times, values).derivative()(times)
        kept = np.zeros(len(times), bool)
        kept[[0, -1, int(np.argmin(values)), int(np.argmax(values))]] = True
        while True:
            self._cubic = CubicHermiteSpline(times[kept], values[kept], slopes[kept])
            misfit = np.abs(self._cubic(times) - values)
            if misfit.max() <= _TOLERANCE * np.abs(values).max():
                break
            stretches = np.split(np.arange(len(times)), np.flatnonzero(kept)[1:-1])
            worst = np.array([rows[np.argmax(misfit[rows])] for rows in stretches])
            kept[worst[misfit[worst] > _TOLERANCE * np.abs(values).max()]] = True
        self._area = self._cubic.antiderivative()
        self.is_level = bool(np.ptp(values) == 0)

    def at(self, time: Any) -> Any:
        if isinstance(time, int | float | np.ndarray):
            return self._cubic(self._within(time))[()]
        return float(self._cubic.c[-1, 0]) if self.is_level else _powers(self._cubic, time)

    def means(self, edges: list[Any]) -> list[Any]:
        """Between each two of ``edges``."""
        if self.is_level:
            return [float(self._cubic.c[-1, 0])] * (len(edges) - 1)
        areas = [self._integral(edge) for edge in edges]
        return [
            (areas[i + 1] - areas[i]) / (edges[i + 1] - edges[i]) for i in range(len(edges) - 1)
        ]

    def _integral(self, time: Any) -> Any:
        if isinstance(time, int | float):
            inside = self._within(time)
            return float(self._area(inside) + (time - inside) * self._cubic(inside))
        return _powers(self._area, time)

    def _within(self, time: Any) -> Any:
        return np.clip(time, self._cubic.x[0], self._cubic.x[-1])


def _powers(pieces: Any, time: Any) -> Any:
    """A piecewise polynomial as the first piece, and what each knot adds to its two top powers."""
    degree, knots, (top, second) = len(pieces.c) - 1, pieces.x[:-1], pieces.c[:2]
    since, total = time - float(knots[0]), 0
    for coefficient in pieces.c[:, 0].tolist():
        total = total * since + coefficient
    jumps = second[1:] - (second[:-1] + degree * top[:-1] * np.diff(knots))
    terms = [total]
    for knot, high, low in zip(
        *(x.tolist() for x in (knots[1:], np.diff(top), jumps)), strict=True
    ):
        beyond = time - knot
        past = (beyond + abs(beyond)) / 2
        terms.append(past ** (degree - 1) * (high * past + low))
    return sum(terms)


class Curves:
    """A `Curve` for each column of a weather block."""

    def __init__(self, times: Array, columns: Mapping[str, Array]) -> None:
        self.times, self.columns = times, dict(columns)
        self._curves = {name: Curve(times, values) for name, values in columns.items()}

    def at(self, time: Any) -> dict[str, Any]:
        return {name: curve.at(time) for name, curve in self._curves.items()}

    def means(self, edges: list[Any]) -> list[dict[str, Any]]:
        by_name = {name: curve.means(edges) for name, curve in self._curves.items()}
        return [dict(zip(by_name, row, strict=True)) for row in zip(*by_name.values(), strict=True)]

    @property
    def daylight(self) -> tuple[float, float]:
        """From the last dark time before the sun to the first after it."""
        lit = np.flatnonzero(self.columns["plane_irradiance"] > 0)
        first, last = (lit[0] - 1, lit[-1] + 1) if len(lit) else (0, len(self.times))
        return float(self.times[max(first, 0)]), float(self.times[min(last, len(self.times) - 1)])
