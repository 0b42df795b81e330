"""What a result was computed from."""

import hashlib
import platform
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from heliosize.studies.cases.case import Case

_PACKAGES = ("heliosize", "pyomo", "idaes-pse", "casadi", "pvlib", "numpy", "scipy", "pandas")
_SCRIPTED = (
    "The stored result came from a model that a script built. Whatever that script added to the "
    "model is not in the case, and is left out here."
)


def provenance_of(case: "Case", solver: str) -> dict[str, Any]:
    return {
        "case": case.as_table(),
        "inputs": {str(path): file_hash(path) for path in case.files()},
        "versions": dict(versions()),
        "solver": solver,
    }


@cache
def versions() -> dict[str, str]:
    installed = {package: metadata.version(package) for package in _PACKAGES}
    return installed | {"python": platform.python_version()}


def file_hash(path: Path) -> str:
    """SHA-256 of the file's bytes."""
    stat = path.stat()
    return _hash(path, stat.st_size, stat.st_mtime_ns)


@lru_cache(maxsize=64)
def _hash(path: Path, size: int, modified: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def can_be_rebuilt(provenance: dict[str, Any]) -> bool:
    """Whether the stored case still gives the model that was solved."""
    are_there = all(Path(name).is_file() for name in provenance.get("inputs") or ())
    return are_there and not changed_inputs(provenance)


def changed_inputs(provenance: dict[str, Any]) -> list[str]:
    """A warning for each input that is no longer what a stored result was computed from."""
    return [_SCRIPTED] * bool(provenance.get("scripted")) + [
        f"{name} has changed since the stored result was computed."
        for name, stored in dict(provenance.get("inputs") or {}).items()
        if Path(name).is_file() and file_hash(Path(name)) != stored
    ]
