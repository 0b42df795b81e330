"""Changing keys of a case before it is checked."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from heliosize.models.errors import InputError

# Where a table lacks one of these keys, the new value stands for the whole table.
_REPLACE_TABLE = {
    "weather.file",
    "collector.file",
    "collector.name",
    "objective.minimize",
    "objective.maximize",
}


def read_value(text: str) -> Any:
    """A value typed on the command line: TOML, or else a string."""
    try:
        parsed = tomllib.loads(f"value = {text}")
    except (tomllib.TOMLDecodeError, RecursionError):
        return text.strip()
    return parsed["value"] if len(parsed) == 1 else text


def read_settings(settings: list[str]) -> dict[str, Any]:
    """Keys and values from texts such as ``design.series=5``."""
    pairs = [setting.partition("=") for setting in settings]
    if bad := [key + sign + text for key, sign, text in pairs if not (key.strip() and sign)]:
        raise InputError("--set", f"{bad[0]!r} is not KEY=VALUE, such as design.series=5")
    return {key.strip(): read_value(text) for key, _, text in pairs}


def overridden(source: dict[str, Any], values: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A copy of ``source`` with ``values`` set. Tables that do not change stay the same objects.

    A number in a key picks from a list of tables, counting from 0; without one, all of them change.
    """
    for key, given in values.items():
        path = re.sub(r"\[(\d+)\]", r".\1", key).split(".")
        value = _located(given, folder) if path[-1] in ("file", "library") else _plain(given)
        table = source.get(path[0])
        is_new = isinstance(table, dict) and path[-1] not in table
        if key in _REPLACE_TABLE and is_new and value is not None:
            path, value = path[:1], {path[1]: value}
        source = _with(source, path, value, key)
    return source


def _with(holder: Any, path: list[str], value: Any, key: str) -> Any:
    if not path:
        return value
    name, *rest = path
    if isinstance(holder, list | tuple):
        if not name.isdecimal():
            return [_with(entry, path, value, key) for entry in holder]
        if int(name) >= len(holder):
            raise InputError(key, f"there is no entry {name}: {len(holder)} are counted from 0")
        return [_with(x, rest, value, key) if i == int(name) else x for i, x in enumerate(holder)]
    if not isinstance(holder, dict):
        raise InputError(key, f"goes into a value, which has no key {name!r}")
    if value is None and (not rest or name not in holder):
        return {other: entry for other, entry in holder.items() if other != name}
    return holder | {name: _with(holder.get(name, {}), rest, value, key)}


def _plain(value: Any) -> Any:
    """NumPy's numbers, which scripts pass without noticing, as Python's."""
    return value.tolist() if type(value).__module__ == "numpy" else value


def _located(given: Any, folder: Path) -> Any:
    """A path is relative to the case file, or else to where it was typed."""
    if not isinstance(given, str | os.PathLike):
        return given
    is_only_here = os.path.exists(given) and not os.path.exists(folder / given)  # noqa: PTH110
    return str(Path(given).resolve()) if is_only_here else os.fspath(given)
