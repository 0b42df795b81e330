"""``heliosize init``."""

from pathlib import Path
from typing import Annotated

import typer

from heliosize.models.errors import InputError
from heliosize.studies.cases.examples import example_names, example_text
from heliosize.studies.cli.console import complain


def command(
    example: Annotated[str, typer.Argument(help=f"One of {', '.join(example_names())}.")],
    file: Annotated[Path | None, typer.Argument(help="Default: EXAMPLE.toml here.")] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="The folder to write into.")
    ] = None,
) -> None:
    """Write a commented case file to start from. An existing file is never replaced."""
    text = example_text(example)
    path = (out or Path()) / (file or f"{example}.toml")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as case:
            case.write(text)
    except FileExistsError:
        advice = f"give another name, as in: heliosize init {example} mine.toml"
        raise InputError(str(path), f"exists already; {advice}") from None
    complain(f"Wrote {path}. Edit it, then run: heliosize size {path}")
