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


def changed_inputs(provenance: dict[str, Any]) -> list[str]:
    """A warning for each input file that is no longer what a stored result was computed from."""
    return [
        f"{name} has changed since the stored result was computed."
        for name, stored in dict(provenance.get("inputs") or {}).items()
        if Path(name).is_file() and file_hash(Path(name)) != stored
    ]
