"""``heliosize two-step``."""

from heliosize import studies
from heliosize.studies.cli import options
from heliosize.studies.cli.console import working
from heliosize.studies.cli.present import present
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
    from heliosize.studies.plants.storage.two_step import compared, for_least_payback

    with working("Sizing"):
        loaded = for_least_payback(options.case_from(case, settings, weather))
        optimum = studies.size(loaded, solver=solver)
    if optimum.status == "infeasible":
        present(optimum, out, as_json)
    with working("Taking the two steps"):
        result = compared(loaded, optimum, solver)
    present_study(result, out, as_json)
