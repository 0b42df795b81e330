"""Writing a folder of results so that a failure leaves the earlier ones whole."""

import contextlib
import io
import json
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from heliosize.models.errors import InputError

_MANIFEST = ".heliosize.json"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def check_writable(folder: Path) -> None:
    """Refuse an ``--out`` that cannot be written, before any time is spent on its contents."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(str(folder), f"cannot hold results: {nearest} is a file")
        with tempfile.TemporaryFile(dir=nearest):
            pass
    except OSError as error:
        raise _unwritable(folder, error) from None


def write_folder(folder: Path, files: Mapping[str, Any], replaces: str | None = None) -> Path:
    """Write text, bytes, DataFrames (as CSV) and figures (by suffix) under their relative names.

    All are staged first and then moved in. Files that an earlier call with the same ``replaces``
    wrote, and this one does not, are removed; a user's own files stay.
    """
    contents = {name: _as_bytes(name, content) for name, content in files.items()}
    check_writable(folder)
    stale: set[str] = set()
    if replaces:
        manifest = _manifest(folder)
        stale = set(manifest.get(replaces, ())) - set(contents)
        contents[_MANIFEST] = json.dumps(manifest | {replaces: sorted(contents)}).encode()
    if taken := [name for name in contents if (folder / name).is_dir()]:
        raise InputError(str(folder / taken[0]), "is a folder, where a file must be written")
    is_new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".writing-", dir=folder))
        try:
            _stage_and_move(contents, staging, folder, stale)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        if is_new:
            with contextlib.suppress(OSError):
                folder.rmdir()
        raise _unwritable(folder, error) from None
    return folder


def _stage_and_move(files: dict[str, bytes], staging: Path, folder: Path, stale: set[str]) -> None:
    for number, content in enumerate(files.values()):
        with (staging / str(number)).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
    with _interrupts_deferred():
        for number, name in enumerate(files):
            (staging / str(number)).replace(folder / name)
        for path in (folder / name for name in stale):
            if path.is_file() and path.resolve().is_relative_to(folder.resolve()):
                path.unlink()


def _manifest(folder: Path) -> dict[str, list[str]]:
    try:
        stored = json.loads((folder / _MANIFEST).read_text(encoding="utf-8"))
        return {kind: [str(name) for name in names] for kind, names in stored.items()}
    except (OSError, ValueError, AttributeError, TypeError):
        return {}


def _unwritable(folder: Path, error: OSError) -> InputError:
    cause = (error.strerror or str(error)).lower()
    return InputError(str(folder), f"cannot be written ({cause}); what it held is unchanged")


@contextlib.contextmanager
def _interrupts_deferred() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    previous = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if caught:
        raise KeyboardInterrupt


def _as_bytes(name: str, content: Any) -> bytes:
    if isinstance(content, bytes):
        return content
    if isinstance(content, str):
        return content.encode()
    if hasattr(content, "savefig"):
        image = io.BytesIO()
        content.savefig(image, format=Path(name).suffix[1:], dpi=200)
        return image.getvalue()
    return csv_text(content).encode()


def csv_text(table: Any) -> str:
    """A DataFrame as CSV in which no cell is a formula. A named index becomes the first column."""
    safe = table.reset_index() if any(table.index.names) else table.copy()
    for column in safe.columns:
        if safe[column].dtype.kind not in "biufM":
            safe[column] = safe[column].astype(object).map(as_text_cell)
    text = safe.rename(columns=as_text_cell).to_csv(index=False, lineterminator="\n")
    return str(text if text.isascii() else "\ufeff" + text)  # Excel needs the mark to see UTF-8


def as_text_cell(cell: Any) -> Any:
    """A spreadsheet shows text after an apostrophe as it is."""
    is_formula = isinstance(cell, str) and cell.lstrip(" \n").startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell


def from_text_cell(cell: Any) -> Any:
    """What `as_text_cell` was given."""
    return cell[1:] if isinstance(cell, str) and as_text_cell(cell[1:]) == cell else cell
