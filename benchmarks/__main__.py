"""Runs each topic's ``measure()`` and prints a table. Exits with 1 if a target is missed."""

import importlib
import pkgutil
import sys

import benchmarks
from benchmarks.harness import Row, sam_year, weather_file


def _line(row: Row) -> str:
    target = f"≤ {row.at_most:g}" if row.at_most is not None else ""
    target = f"≥ {row.at_least:g}" if row.at_least is not None else target
    note = "; ".join(filter(None, ["" if row.is_met else "MISSED", row.note]))
    return f"| {row.what} | {float(f'{row.value:.3g}'):g} {row.unit} | {target} | {note} |"


def main(topics: list[str]) -> int:
    names = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    print(f"One SAM-year is {sam_year():.3f} s on {weather_file().name}.\n")
    print("| What | Measured | Target | Note |\n|---|---|---|---|")
    missed = 0
    for name in topics or [name for name in names if not name.startswith("_")]:
        module = importlib.import_module(f"benchmarks.{name}")
        for row in module.measure() if hasattr(module, "measure") else ():
            print(_line(row), flush=True)
            missed += not row.is_met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
