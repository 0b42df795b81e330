"""``heliosize stepwise``."""

from heliosize import studies
from heliosize.studies.cli import options
from heliosize.studies.cli.console import working
from heliosize.studies.cli.present_study import present_study


def command(
    case: options.CaseArgument,
    settings: options.SetOption = None,
    weather: options.WeatherOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
    solver: options.SolverOption = None,
) -> None:
    """Design step by step, with a warmer feed and then a higher flow, beside the optimum."""
    with working("Sizing"):
        result = studies.stepwise(options.case_from(case, settings, weather), solver=solver)
    present_study(result, out, as_json)
