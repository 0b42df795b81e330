"""``heliosize weather``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from heliosize.models.errors import InputError
from heliosize.studies.cli import options
from heliosize.studies.cli.console import show, show_json, working


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A weather file of any format.")],
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="A key of [weather]: weather.latitude=28.6N. Repeats.",
        ),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Check a weather file, and show what was understood and what was repaired."""
    from heliosize.studies.cases.overrides import overridden, read_settings
    from heliosize.studies.cases.weather import WeatherSpec
    from heliosize.studies.readers.weather.summary import summarise

    given = {key.removeprefix("weather."): x for key, x in read_settings(settings or []).items()}
    try:
        weather = WeatherSpec.read(overridden({"file": str(file)}, given, Path.cwd()))
    except InputError as error:
        raise InputError.together(
            (f"weather.{k}".strip("."), text) for k, text in error.problems
        ) from None
    with working("Reading"):
        found = summarise(weather.series())
    if as_json:
        show_json(found)
    else:
        show(
            _overview(file, found),
            "",
            _months(found),
            *(f"\nWarning: {w}" for w in found["warnings"]),
        )


def _overview(file: Path, found: dict[str, Any]) -> Any:
    from rich.table import Table

    def mark(variable: str) -> str:
        return "  (estimated)" if variable in found["estimated"] else ""

    north, east, years = found["latitude"], found["longitude"], found["years"]
    place = f"{abs(north):.3f}° {'NS'[north < 0]}, {abs(east):.3f}° {'EW'[east < 0]}"
    steps = f"{found['steps']:,} steps of {found['step_min']:g} min"
    extremes = f"from {found['min_temperature_c']:.1f} to {found['max_temperature_c']:.1f}"
    table = Table.grid(padding=(0, 2))
    table.add_row("File", f"{file.name} ({found['source']})")
    table.add_row("Site", f"{place}, {found['elevation_m']:g} m, UTC{found['utc_offset_h']:+g}")
    table.add_row("Period", f"{years:g} year{'s' * (years > 1)} in {steps}")
    table.add_row("First step", f"around {found['first_step_middle']}, local standard time")
    for name in ("ghi", "dni", "dhi"):
        table.add_row(name.upper(), f"{found[f'{name}_kwh_m2']:,.0f} kWh/m² a year{mark(name)}")
    table.add_row("Air", f"{found['mean_temperature_c']:.1f} °C, {extremes}{mark('ambient')}")
    table.add_row("Wind", f"{found['mean_wind_m_s']:.1f} m/s{mark('wind')}")
    return table


def _months(found: dict[str, Any]) -> Any:
    from rich.table import Column, Table

    months = found["months"]
    headers = (Column(month["month"], justify="right") for month in months)
    table = Table("kWh/m²/day", *headers, box=None, pad_edge=False, padding=(0, 0, 0, 1))
    for name in ("ghi", "dni", "dhi"):
        table.add_row(name.upper(), *(f"{month[f'{name}_kwh_m2_day']:.2f}" for month in months))
    table.add_row("Air, °C", *(f"{month['temperature_c']:.1f}" for month in months))
    return table
