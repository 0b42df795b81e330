"""``heliosize doctor``."""

from dataclasses import asdict

import typer

from heliosize.studies.cli import options
from heliosize.studies.cli.console import Exit, show, show_json, working


def command(solver: options.SolverOption = None, as_json: options.JsonOption = False) -> None:
    """Check the installation: each solver solves a problem whose answer is known."""
    with working("Checking"):
        from heliosize.solvers.checks import check_solvers
        from heliosize.studies.results.provenance import versions

        checks = check_solvers(solver)
    if as_json:
        show_json({"versions": versions(), "checks": [asdict(check) for check in checks]})
    else:
        installed = ", ".join(f"{name} {version}" for name, version in versions().items())
        show(*(f"{c.status:<7} {c.name}: {c.detail}" for c in checks), f"\n{installed}")
    if any(check.status == "failed" for check in checks):
        raise typer.Exit(Exit.SOLVER_FAILED)
