"""Telling weather formats apart by their content, and what each says of its site and its clock."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

import numpy as np

from heliosize.models.conditions.place import HOUR
from heliosize.models.errors import InputError
from heliosize.studies.readers.cells import Cells, Row, cells_of, lines_of, load
from heliosize.studies.readers.column import plain
from heliosize.studies.readers.grid import Grid, by_count, whole_years
from heliosize.studies.readers.stamps import find_stamps
from heliosize.studies.readers.table import Table, table_of
from heliosize.studies.readers.weather.options import WeatherOptions
from heliosize.studies.readers.weather.site import facts_in, number_in

_WHEN = ("year", "month", "day", "hour")
_EPW = (
    *(*_WHEN, "minute", "flags", "dry bulb (C)", "dew point", "humidity", "pressure"),
    *("ETR", "ETRN", "infrared", "GHI", "DNI", "DHI", *(f"light {n}" for n in range(4))),
    *("wind direction", "wind speed (m/s)"),
)
_TMY2_HEADER = re.compile(
    r"\s*\d{5} .*? ([-+]?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +(-?\d+) *\n"
)
# Each field's first and last character, and its exponent: temperature and wind are in tenths.
_TMY2 = {
    **{name: (2 * n + 2, 2 * n + 3, "") for n, name in enumerate(_WHEN)},
    "GHI": (18, 21, ""),
    "DNI": (24, 27, ""),
    "DHI": (30, 33, ""),
    "dry bulb (C)": (68, 71, "e-1"),
    "wind speed (m/s)": (96, 98, "e-1"),
}
_TMY2_WIDTH = 142


@dataclass(frozen=True)
class WeatherFile:
    """``facts`` are in degrees, metres and hours; see `site.facts_in` for their names."""

    kind: str
    table: Table
    facts: dict[str, float] = field(default_factory=dict)
    stamps: str | None = None  # the moment of its step that a stamp marks, by the format's rule
    is_plain: bool = False  # with no fixed units

    def grid(self, options: WeatherOptions) -> Grid:
        stamps = find_stamps(self.table, options.date_order)
        if stamps is None:
            return by_count(self.table, options, HOUR)
        if self.kind.endswith("EPW"):  # hour 1, minute 15 is a quarter past midnight
            hour, minute = (self.table.column(name).numbers() for name in ("hour", "minute"))
            within = minute * 60 - HOUR if np.ptp(minute) else 0
            stamps = replace(stamps, seconds=hour * HOUR + within)
        return whole_years(stamps, options, HOUR)


def not_weather(table: Table, lack: str) -> InputError:
    shown = ", ".join(repr(header[:25]) for header in table.headers[:8])
    kinds = "TMY2, TMY3, EPW, NSRDB, SAM, PVGIS, or a table of time, GHI and air temperature"
    return InputError(table.source, f"is not a weather file ({kinds}): it has {lack} among {shown}")


def open_weather(path: Path, options: WeatherOptions) -> WeatherFile:
    content, source = load(path), str(path)
    if isinstance(content, str):
        if re.match(r"\s*(\{|\[\s*\{)", content):
            return _pvgis_json(content, source)
        if re.match(r"\s*<", content):
            raise InputError(source, "is a web page or XML, not a weather file; download it again")
        if header := _TMY2_HEADER.match(content[:200]):
            return _tmy2(content, source, header)
    cells = cells_of(content, source, options.sheet)
    first = next(cells.rows, None)
    cells = replace(cells, rows=chain([first] if first else [], cells.rows))
    if first and plain(first[1][0]) == "location" and len(first[1]) >= 10:
        return _epw(cells, first[1], options)
    return _headed(table_of(cells, options.decimal))


def _headed(table: Table) -> WeatherFile:
    facts = facts_in(table)
    if table.find("ETRN") and table.titles and len(table.titles[-1]) >= 7:
        return WeatherFile(
            "TMY3",
            table,
            _numbered(table.titles[-1][-4:], "zone", "latitude", "longitude", "elevation"),
            "end",
        )
    if table.find("time(UTC)", "time") and table.find("G(h)", "G(i)", "Gb(i)"):
        return _pvgis("PVGIS CSV", table, facts)
    if (
        table.find("year")
        and "zone" in facts
        and any(plain(row[0]) == "source" for row in table.titles)
    ):
        return WeatherFile(
            "NSRDB/SAM CSV", table, facts, "middle" if table.find("minute") else "start"
        )
    if facts.get("zone") == 0:  # services export in UTC by default, wherever the site is
        facts["utc"] = facts.pop("zone")
    return WeatherFile("plain table", table, facts, is_plain=True)


def _numbered(cells: list[str], *names: str) -> dict[str, float]:
    values = dict(zip(names, map(number_in, cells), strict=True))
    return {name: value for name, value in values.items() if value is not None}


def _epw(cells: Cells, location: list[str], options: WeatherOptions) -> WeatherFile:
    table = table_of(cells, options.decimal, lambda row: plain(row[0]) == "dataperiods", _EPW)
    facts = _numbered(location[-4:], "latitude", "longitude", "zone", "elevation")
    delay = facts_in(table).get("delay")
    if delay is None and location[1:6] != ["unknown", "-", "unknown", "ECMWF/ERA", "unknown"]:
        return WeatherFile("EPW", table, facts, "end")
    facts.pop("zone", None)  # PVGIS writes UTC, whatever zone its header names
    if delay is None:
        return WeatherFile("PVGIS EPW", table, facts | {"utc": 1})
    return WeatherFile("PVGIS EPW", table, facts | {"utc": 1, "delay": delay}, "middle")


def _pvgis(kind: str, table: Table, facts: dict[str, float]) -> WeatherFile:
    if not table.find("G(h)") and facts.get("slope") != 0:
        cause = "holds irradiance on a tilted or tracking plane"
        raise InputError(table.source, f"{cause}; download a typical year, or set the slope to 0")
    is_timed = "delay" in facts or not table.find("G(h)")
    return WeatherFile(kind, table, facts | {"utc": 1}, "middle" if is_timed else None)


def _pvgis_json(text: str, source: str) -> WeatherFile:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(source, f"is damaged or truncated JSON: {error}") from None
    try:
        inputs, outputs = content["inputs"], content["outputs"]
        records = outputs.get("tmy_hourly") or outputs["hourly"]
        headers = list(records[0])
        rows = [(n, [str(row.get(key, "")) for key in headers]) for n, row in enumerate(records, 1)]
        stated = {
            key.replace("irradiance_time_offset", "delay"): value
            for key, value in inputs["location"].items()
        }
        stated["slope"] = (
            inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
        )
    except (KeyError, TypeError, IndexError, AttributeError):
        raise InputError(source, "is JSON, but not a weather file from PVGIS") from None
    facts = _numbered([str(value) for value in stated.values()], *stated)
    return _pvgis("PVGIS JSON", table_of(Cells(source, iter([(0, headers), *rows]), ",")), facts)


def _tmy2(text: str, source: str, header: re.Match[str]) -> WeatherFile:
    def rows() -> Iterator[Row]:
        yield 1, list(_TMY2)
        lines = ((n, line.strip()) for n, line in enumerate(lines_of(text), 1) if line.strip())
        next(lines)
        for number, line in lines:
            if len(line) != _TMY2_WIDTH - 1:
                cause = f"has {len(line) + 1} characters, not {_TMY2_WIDTH}; is the file cut short?"
                raise InputError(source, f"row {number} {cause}")
            yield number, [line[a - 2 : b - 1].strip() + power for a, b, power in _TMY2.values()]

    zone, north, *_ = header.groups()
    latitude, longitude = (int(header[n]) + int(header[n + 1]) / 60 for n in (3, 6))
    facts = {
        "zone": float(zone),
        "latitude": latitude if north == "N" else -latitude,
        "longitude": longitude if header[5] == "E" else -longitude,
        "elevation": float(header[8]),
    }
    return WeatherFile("TMY2", table_of(Cells(source, rows(), ","), "."), facts, "end")
