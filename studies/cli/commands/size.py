"""``heliosize size``."""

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
    """Find the best design: optimise every design value that is a range."""
    with working("Sizing"):
        loaded = options.case_from(case, settings, weather)
        startup.share_units()
        result = studies.size(loaded, solver=solver, time_limit=time_limit)
    present(result, out, as_json)
