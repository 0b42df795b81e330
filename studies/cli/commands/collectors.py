"""``heliosize collectors``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from heliosize.models.errors import InputError
from heliosize.studies.cli import options
from heliosize.studies.cli.console import show, show_json

if TYPE_CHECKING:
    from heliosize.studies.readers.collector_library import Entry


def command(
    library: Annotated[
        Path | None,
        typer.Argument(metavar="[LIBRARY]", help="SAM's SRCC list, or your own CSV, xlsx or TOML."),
    ] = None,
    search: Annotated[
        str, typer.Option("--search", metavar="WORDS", help="List only those with these words.")
    ] = "",
    name: Annotated[
        str | None, typer.Option("--show", metavar="NAME", help="Print one as a [collector] table.")
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """List the bundled collectors, or those of a library file."""
    import tomli_w

    from heliosize.models.collectors.spec import read_collector
    from heliosize.studies.cases.collector import catalogue
    from heliosize.studies.readers.collector_library import Entry, pick, read_library

    bundled = (Entry(key, keys) for key, keys in catalogue().items())
    entries = read_library(library) if library else tuple(bundled)
    if name is not None:
        entry = pick(entries, name, str(library) if library else "the catalogue")
        table = read_collector(entry.table({})).as_table()
        return show_json(table) if as_json else print(tomli_w.dumps({"collector": table}), end="")
    rows = [_row(entry) for entry in entries if entry.mentions(search)]
    if as_json:
        return show_json({"collectors": rows})
    if not rows:
        return show(f"No collector mentions {search!r}.")
    doubtful = sum(bool(row["warnings"]) for row in rows)
    ending = f"! marks the {doubtful} with a warning. " if doubtful else ""
    return show(_listing(rows), f"\n{ending}--show NAME prints one in full.")


def _row(entry: "Entry") -> dict[str, Any]:
    from heliosize.models.collectors.spec import read_collector

    row: dict[str, Any] = {"name": entry.name} | ({"number": entry.number} if entry.number else {})
    try:
        spec = read_collector(entry.table({}))
    except InputError as error:
        return row | {"description": f"Unusable: {error}", "warnings": str(error).splitlines()}
    facts = {"type": spec.type, "area_m2": spec.area, "description": spec.description or ""}
    return row | facts | {"warnings": list(spec.notes)}


def _listing(rows: list[dict[str, Any]]) -> Any:
    from rich.table import Column, Table

    names = Column("Name", overflow="fold", no_wrap=max(len(row["name"]) for row in rows) < 35)
    table = Table(
        names, "", "Type", Column("m²", justify="right"), "Description", box=None, pad_edge=False
    )
    for row in rows:
        area = f"{row['area_m2']:.2f}" if "area_m2" in row else ""
        table.add_row(
            row["name"], "!" * bool(row["warnings"]), row.get("type", ""), area, row["description"]
        )
    return table
