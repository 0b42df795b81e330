"""Solving a small sparse linear system symbolically, with no branches."""

from typing import Any

import casadi as ca


def solve_linear(matrix: Any, right: Any) -> Any:
    """``matrix⁻¹ · right`` by Givens rotations.

    Rotations are stable without pivoting, which straight-line code could not do. Taking the column
    with the fewest entries first keeps the fill small.
    """
    size = matrix.size1()
    rows: list[dict[int, Any]] = [{} for _ in range(size)]
    for part, first in ((matrix, 0), (right, size)):
        for i, j, entry in zip(*part.sparsity().get_triplet(), part.nonzeros(), strict=True):
            rows[i][first + j] = entry
    pivots = []
    remaining = set(range(size))
    while remaining:
        chosen = min(remaining, key=lambda j: (_work(rows, j, size), j))
        pivot, *others = (row for row in rows if chosen in row)
        for other in others:
            _rotate(pivot, other, chosen)
        pivots.append((chosen, pivot))
        rows = [row for row in rows if row is not pivot]
        remaining.remove(chosen)

    solution = ca.SX(size, right.size2())
    for k in range(right.size2()):
        found: dict[int, Any] = {}
        for j, row in reversed(pivots):
            known = sum(entry * found[i] for i, entry in row.items() if i in found)
            found[j] = (row.get(size + k, 0) - known) * (1 / row[j])
            solution[j, k] = found[j]
    return solution


def _work(rows: list[dict[int, Any]], column: int, size: int) -> int:
    touched = [row for row in rows if column in row]
    return (len(touched) - 1) * len({j for row in touched for j in row if j < size})


def _rotate(pivot: dict[int, Any], other: dict[int, Any], column: int) -> None:
    a, b = pivot[column], other.pop(column)
    a = a + (a * a + b * b == 0) * 1e-150  # both may vanish, as when a pump is off
    pivot[column] = length = ca.sqrt(a * a + b * b)
    cosine, sine = a / length, b / length
    for j in sorted((pivot.keys() | other.keys()) - {column}):
        upper, lower = pivot.get(j, 0), other.get(j, 0)
        pivot[j], other[j] = cosine * upper + sine * lower, cosine * lower - sine * upper
