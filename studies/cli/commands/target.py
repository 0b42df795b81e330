"""``heliosize target``."""

from typing import Annotated, Any

import typer

from heliosize import studies
from heliosize.studies.cli import options
from heliosize.studies.cli.console import working
from heliosize.studies.cli.present_study import present_study


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


_ENDS = "Default: both ends of the case's range."


def command(
    case: options.CaseArgument,
    inlet: Annotated[
        list[str] | None, _option("--inlet", "LIST", f'Inlets, such as "19,40,60 degC". {_ENDS}')
    ] = None,
    flow: Annotated[
        list[str] | None, _option("--flow", "LIST", f'Per line, such as "4.3 L/min". {_ENDS}')
    ] = None,
    series: Annotated[
        list[str] | None, _option("--series", "LIST", "Lines to find windows for, such as 23,29.")
    ] = None,
    dt_min: Annotated[
        str, _option("--dt-min", "RISE", "The least rise that a collector must add.")
    ] = "1 K",
    temperature: Annotated[
        str | None, _option("--temperature", "VALUE", "For the windows. Default: the process's.")
    ] = None,
    step: Annotated[str, _option("--step", "TIME", "Between the times of a curve.")] = "15 min",
    settings: options.SetOption = None,
    weather: options.WeatherOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Design curves: the hottest practical outlet and the collectors in series, through the day."""
    with working("Targeting"):
        result = studies.target(
            options.case_from(case, settings, weather),
            inlet=inlet,
            flow=flow,
            series=series,
            dt_min=dt_min,
            temperature=temperature,
            step=step,
        )
    present_study(result, out, as_json)
