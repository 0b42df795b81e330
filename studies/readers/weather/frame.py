"""A DataFrame as weather. It is saved as a table, so that a result's case can be run again."""

import hashlib
import os
import tempfile
from pathlib import Path
from typing import Any

import platformdirs

from heliosize.models.errors import InputError
from heliosize.studies.readers.cells import MAX_ROWS, too_many_rows

_SITE = ("latitude", "longitude", "elevation", "altitude", "tz")


def saved_frame(frame: Any) -> Path:
    """A file in the user's cache, named after its content. ``frame.attrs`` may hold the site."""
    import pandas as pd

    if len(frame) > MAX_ROWS:
        raise too_many_rows("")
    if frame.empty:
        raise InputError("", "the DataFrame is empty")
    titles = [f"{key}: {x}\n" for key, x in frame.attrs.items() if str(key).lower() in _SITE]
    is_timed = isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex)
    table = frame.to_csv(index=is_timed, index_label="time", lineterminator="\n")
    content = "".join([*titles, table]).encode()
    name = f"frame-{hashlib.sha256(content).hexdigest()[:16]}.csv"
    try:
        return _write(platformdirs.user_cache_path("heliosize") / "weather" / name, content)
    except OSError:
        return _write(Path(tempfile.mkdtemp(prefix="heliosize-")) / name, content)


def _write(path: Path, content: bytes) -> Path:
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}")
        partial.write_bytes(content)
        partial.replace(path)
    return path
