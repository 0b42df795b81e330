"""The ``[collector]`` table: a name from the catalogue or a library file, or a complete table."""

import tomllib
from importlib import resources
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from heliosize.models.collectors.spec import CollectorSpec, read_collector
from heliosize.models.errors import InputError
from heliosize.models.spec import did_you_mean


def catalogue() -> dict[str, dict[str, Any]]:
    """The bundled collectors' tables, by name."""
    folder = resources.files("heliosize.models.collectors") / "catalogue"
    entries = sorted(folder.iterdir(), key=lambda entry: entry.name)
    return {
        entry.name.removesuffix(".toml"): tomllib.loads(entry.read_text(encoding="utf-8"))
        for entry in entries
        if entry.name.endswith(".toml")
    }


def _resolve(given: Any, info: ValidationInfo) -> CollectorSpec:
    if isinstance(given, CollectorSpec):
        return given
    if not isinstance(given, dict):
        raise ValueError("must be a table of keys")
    if "name" in given and "type" not in given:
        known = catalogue()
        if (name := str(given["name"])) not in known:
            raise InputError("name", f"{name!r} is unknown; {did_you_mean(name, known)}")
        given = known[name] | given
    return read_collector(given)


Collector = Annotated[
    CollectorSpec, PlainValidator(_resolve), PlainSerializer(lambda spec: spec.as_table())
]
