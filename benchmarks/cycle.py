"""Solving the plain Rankine cycle again at a new pressure, beside TESPy."""

import itertools
import sys
from collections.abc import Callable, Iterator

from benchmarks.harness import PROJECT, Row, seconds_in_turns
from heliosize.formulations.cpvt_orc import efficiencies
from heliosize.models.quantities import Range
from heliosize.solvers.evaluate import evaluate
from heliosize.studies import build, simulate


def measure() -> Iterator[Row]:
    sys.path.insert(0, str(PROJECT / "tests"))
    from support.orc import plain_cycle, tespy_cycle

    case, tespy = plain_cycle("R123"), tespy_cycle("R123")
    plant, ranges = build(case), case.design.ranges()
    efficiency = efficiencies(plant.model.fs.plant.rates(0))["thermal_efficiency"]

    def solve_again(pressure: float) -> float:
        """As TESPy's is used: set the pressure, solve, check, and read the efficiency."""
        plant.problem.set_ranges(ranges | {"design.evaporator_pressure": Range(pressure, pressure)})
        plant.simulate(plant.backend(None, "simulate"))
        return evaluate(efficiency)

    def whole_call(pressure: float) -> object:
        return simulate(case.with_values({"design.evaporator_pressure": f"{pressure} Pa"}))

    assert abs(solve_again(13e5) - tespy(13e5)) < 5e-4
    actions = [_at_rising_pressures(solve) for solve in (solve_again, whole_call, tespy)]
    own, whole, peer = seconds_in_turns(actions, 81)
    note = f"{1e3 * own:.1f} ms against {1e3 * peer:.1f} ms"
    yield Row("Cycle: solve again at a new pressure", own / peer, "× TESPy", at_most=1, note=note)
    note = "with checking the case, exergy and the T–s tables"
    yield Row("Cycle: the whole `simulate` call", whole / peer, "× TESPy", note=note)


def _at_rising_pressures(solve: Callable[[float], object]) -> Callable[[], object]:
    pressures = itertools.count(12e5, 1e4)
    return lambda: solve(next(pressures))
