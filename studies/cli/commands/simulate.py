"""``heliosize simulate``."""

from heliosize import studies
from heliosize.studies.cli import options, startup
from heliosize.studies.cli.console import working
from heliosize.studies.cli.present import present


def command(
    case: options.CaseArgument,
    settings: options.SetOption = None,
    weather: options.WeatherOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
    solver: options.SolverOption = None,
    time_limit: options.TimeLimitOption = None,
) -> None:
    """Run a design whose values are all fixed."""
    with working("Simulating"):
        loaded = options.case_from(case, settings, weather)
        startup.share_units()
        result = studies.simulate(loaded, solver=solver)
    present(result, out, as_json)
