"""The arguments and options that commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from heliosize.studies.results.folder import check_writable

if TYPE_CHECKING:
    from heliosize.studies.cases.case import Case


def _writable(folder: Path | None) -> Path | None:
    if folder is not None:
        check_writable(folder)
    return folder


CaseArgument = Annotated[
    str,
    typer.Argument(metavar="CASE", help="A TOML file, a bundled example's name or a result.json."),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key: design.series=5. Repeats."),
]
WeatherOption = Annotated[
    Path | None,
    typer.Option("--weather", metavar="FILE", help="Replace [weather], site included."),
]
OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write the results here.", callback=_writable),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print only the result, as JSON.")]
SolverOption = Annotated[
    str | None,
    typer.Option(
        "--solver",
        metavar="NAME",
        help="ipopt for IDAES's executable, or another's path. Default: the built-in Ipopt.",
    ),
]
TimeLimitOption = Annotated[
    float | None,
    typer.Option(
        "--time-limit", metavar="SECONDS", min=0, help="Stop with the best design so far."
    ),
]


def case_from(case: str, settings: list[str] | None, weather: Path | None) -> "Case":
    from heliosize.studies.cases.loading import load_case
    from heliosize.studies.cases.overrides import read_settings

    return load_case(case, read_settings(settings or []), weather)
