"""Filling short gaps in a series, and refusing long ones."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heliosize.models.conditions.exposure import Array
from heliosize.models.errors import InputError
from heliosize.studies.readers.column import Column
from heliosize.studies.readers.grid import Grid, gap_advice, write_span
from heliosize.studies.readers.options import LONGEST_GAP

_MOST_FILLED = 0.1


@dataclass(frozen=True)
class Gaps:
    """The rule for one file. Each filled column adds a sentence to ``notes``."""

    grid: Grid
    max_gap: float | None
    notes: list[str]

    def fill(
        self, values: Array, column: Column, period: float, needed: NDArray[np.bool_] | None = None
    ) -> Array:
        """A straight line across a short gap; across a longer one, the same time of the
        neighbouring ``period``s. Steps that are not ``needed`` neither count nor serve as ends."""
        slots = np.arange(len(values)) if needed is None else np.flatnonzero(needed)
        is_missing = np.isnan(values[slots])
        if not is_missing.any():
            return values
        lengths = run_lengths(is_missing) * self.grid.step
        self._check(column, slots, lengths)
        filled, known = values.copy(), slots[~is_missing]
        filled[slots[is_missing]] = np.interp(slots[is_missing], known, values[known])
        stride, long = round(period / self.grid.step), slots[lengths > LONGEST_GAP]
        for phase in np.unique(long % stride):
            alike, wanted = known[known % stride == phase], long[long % stride == phase]
            if alike.size:
                filled[wanted] = np.interp(wanted, alike, values[alike])
        return filled

    def _check(self, column: Column, slots: NDArray[np.int64], lengths: Array) -> None:
        limit = LONGEST_GAP if self.max_gap is None else self.max_gap
        count, longest = np.count_nonzero(lengths), write_span(lengths.max())
        index = self.grid.row_near(slots[lengths.argmax()])
        if lengths.max() > limit:
            cause = f"{longest} of values are missing or impossible from here; {gap_advice(limit)}"
            raise column.error(index, cause)
        if count > _MOST_FILLED * len(slots):
            cause = f"{count / len(slots):.0%} of column {column.header!r} is missing or impossible"
            raise InputError(column.source, f"{cause}; at most {_MOST_FILLED:.0%} is filled")
        self.notes.append(
            f"gaps in {column.header!r} were filled: {write_span(count * self.grid.step)} in all, "
            f"and at most {longest} in one, at row {column.rows[index]}"
        )


def run_lengths(marks: NDArray[np.bool_]) -> Array:
    """For each True, how many are in its run; zero for each False."""
    runs = np.cumsum(~marks)
    return np.asarray(np.bincount(runs, marks)[runs] * marks)
