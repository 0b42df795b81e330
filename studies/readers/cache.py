"""Reading each file once, for as long as it is unchanged."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def cached(read: Callable[..., T], path: Path, *arguments: Hashable) -> T:
    """``read(path, *arguments)``, kept until the file's size or time changes."""
    try:
        status = path.stat()
    except OSError:
        return read(path, *arguments)  # which says what is wrong
    found: T = _kept(read, path, (status.st_size, status.st_mtime_ns), arguments)
    return found


@lru_cache(maxsize=16)
def _kept(read: Callable[..., Any], path: Path, version: Any, arguments: Any) -> Any:
    return read(path, *arguments)
