"""The options and the ending of commands that run many cases."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from heliosize.studies.cli.console import complain
from heliosize.studies.cli.present_study import present_study

if TYPE_CHECKING:
    from heliosize.studies.results.study import StudyResult


def option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


JobsOption = Annotated[int | None, option("--jobs", "N", "Cores to use. Default: all.")]
SchedulerOption = Annotated[
    str | None, option("--scheduler", "ADDRESS", "Run on this Dask scheduler's workers.")
]
YearOption = Annotated[
    list[Path] | None, option("--year", "FILE", "Weather of one year or several. Repeats.")
]
OutputOption = Annotated[
    list[str] | None, option("--output", "KEY", "A result to show, such as npv. Repeats.")
]
SeedOption = Annotated[int | None, option("--seed", "N", "Of the samples. Default: 0.")]


@contextlib.contextmanager
def studying(out: Path | None = None) -> Iterator[None]:
    """Keep standard output for the result. ``out`` is the folder that keeps finished cases."""
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    except KeyboardInterrupt:
        if out:
            complain(f"The finished cases are kept in {out}. Give the same command to go on.")
        raise


def present_saved(result: "StudyResult", out: Path | None, as_json: bool) -> None:
    """For a study that has written ``out`` itself."""
    present_study(result, None, as_json)
    if out:
        complain(f"Written to {out}")
