"""Solving the plain Rankine cycle again at a new pressure, beside TESPy."""

import itertools
import sys
from collections.abc import Iterator

from benchmarks.harness import PROJECT, Row, median_seconds
from heliosize.studies import simulate


def measure() -> Iterator[Row]:
    sys.path.insert(0, str(PROJECT / "tests"))
    from support.orc import plain_cycle, tespy_cycle

    case, tespy = plain_cycle("R123"), tespy_cycle("R123")

    def ours(pressure: float) -> object:
        return simulate(case.with_values({"design.evaporator_pressure": f"{pressure} Pa"}))

    def warm(solve) -> float:
        solve(18e5)
        pressures = itertools.count(12e5, 2e4)
        return median_seconds(lambda: solve(next(pressures)), repeats=41)

    own, peer = warm(ours), warm(tespy)
    note = f"{1e3 * own:.1f} ms against {1e3 * peer:.1f} ms"
    yield Row("The plain cycle at a new pressure", own / peer, "× TESPy", at_most=1, note=note)
