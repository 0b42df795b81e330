"""``heliosize two-step``."""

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
    """Choose a storage plant's collector count, then its layout, beside the joint optimum."""
    with working("Sizing"):
        result = studies.two_step(options.case_from(case, settings, weather), solver=solver)
    present_study(result, out, as_json)
