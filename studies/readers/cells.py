"""The rows of a text file or a workbook, as cells of text."""

import csv
import datetime
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

from heliosize.models.errors import InputError
from heliosize.models.spec import did_you_mean
from heliosize.studies.readers.text import decode, read_bytes

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000
_MAX_COLUMNS = 2_000
_MAX_UNPACKED = 5 * MAX_BYTES
_TITLE_ROWS = 1_000  # allowed on top of the limit, until the header is known
_SAMPLE = 400

Row: TypeAlias = tuple[int, list[str]]
"""A row's number, as an editor or a spreadsheet shows it, and its cells."""


@dataclass(frozen=True)
class Cells:
    """``rows`` leaves out blank rows and trailing blank cells, and can be read once."""

    source: str
    rows: Iterator[Row]
    delimiter: str | None  # None in a workbook
    notes: tuple[str, ...] = ()
    may_be_cut: bool = False  # the text stops with no newline, in a row that lacks cells
    length: int = 0  # a text's rows, counted ahead so that too many are refused unread


def load(path: Path | str) -> str | bytes:
    """A file's text, or a workbook's bytes."""
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(b"PK\x03\x04"):
        return content
    if content.count(b"\n") > 2 * (MAX_ROWS + _TITLE_ROWS):  # even with a blank line after each
        raise too_many_rows(str(path))
    return decode(content, str(path))


def cells_of(content: str | bytes, source: str, sheet: str | None = None) -> Cells:
    if isinstance(content, bytes):
        return _workbook_cells(content, source, sheet)
    stated = re.match(r'"?sep=(.)"?[,;\t]*\n', content, re.IGNORECASE)
    if stated:
        content = content[stated.end() - 1 :]
    delimiter = stated[1] if stated else _delimiter(content)
    ending = [line.count(delimiter) for line in content[-20_000:].split("\n")[-5:] if line]
    is_cut = not content.endswith("\n") and len(set(ending[:-1])) == 1 and ending[-1] < ending[0]
    blanks = sum(1 for _ in re.finditer(r"\n[ \t,;|]*(?=\n|\Z)", content))
    rows, length = _text_rows(content, delimiter, source), content.count("\n") + 1 - blanks
    return Cells(source, rows, delimiter, may_be_cut=is_cut, length=length)


def too_many_rows(source: str) -> InputError:
    return InputError(source, f"is over the limit of {MAX_ROWS / 1e6:.0f} million rows")


def lines_of(text: str) -> Iterator[str]:
    """Each line with its newline, without a second copy of the whole text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 1_000_000) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _delimiter(text: str) -> str:
    """The mark between cells; a NUL, which no text holds, for a single column."""
    lines = list(islice((line.strip(" \n") for line in lines_of(text) if line.strip()), _SAMPLE))
    bare = [re.sub(r'"[^"]*"', "q", line) for line in lines]
    body = bare[len(bare) // 2 :]
    for mark in "\t;|":
        if 2 * sum(mark in line for line in body) >= len(body) + (len(body) > 2):
            return mark
    if _is_one_column_with_commas(bare, body):
        return "\0"
    if 2 * sum("," in line for line in body) >= len(body):
        return ","
    widths = Counter(len(_words(line)) for line in body)
    width = widths.most_common(1)[0][0]
    named = any(len(_words(line)) == width and line[0].isalpha() for line in bare[:20])
    aligned = all(re.fullmatch(r"[-+.\d:/eET ]+", line) for line in body)
    return " " if width > 1 and len(widths) == 1 and named and aligned else "\0"


def _is_one_column_with_commas(lines: list[str], body: list[str]) -> bool:
    """Whether "12,5" is a number, and not two cells. The header, or else a counter, tells."""
    number = re.compile(r"[-+]?[\d. ]*\d(,\d+)?([eE][-+]?\d+)?|[-+]?\d{1,3}(,\d{3})+(\.\d+)?")
    if not all(number.fullmatch(line) for line in body):
        return False
    first = next(row for row, line in enumerate(lines) if number.fullmatch(line))
    if first:
        return "," not in lines[first - 1]
    starts = [line.partition(",")[0] for line in lines[:20]]
    return starts not in ([str(n + origin) for n in range(len(starts))] for origin in (0, 1))


def _words(line: str) -> list[str]:
    """Cells between spaces. A unit stays with its name, and a time with its date."""
    return re.findall(r"[\d./-]{8,10} \d\d?:\S+|\S+(?: ?[(\[][^)\]]*[)\]])?", line)


def _text_rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    lines = lines_of(text)
    if delimiter == " ":
        lines, delimiter = ("\t".join(_words(line)) for line in lines), "\t"
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for cells in reader:
            if reader.line_num > number + 20:
                raise csv.Error
            if _trim(cells, source):
                yield number + 1, cells
            number = reader.line_num
    except csv.Error:
        cause = "a quotation mark is never closed, or this is not a table"
        raise InputError(source, f"row {number + 1}: {cause}") from None


def _trim(cells: list[str], source: str) -> list[str]:
    while cells and not cells[-1].strip():
        cells.pop()
    if len(cells) > _MAX_COLUMNS:
        raise InputError(source, f"is over the limit of {_MAX_COLUMNS} columns")
    return cells


def _workbook_cells(content: bytes, source: str, sheet: str | None) -> Cells:
    import openpyxl

    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if not any(part.filename.startswith("xl/") for part in parts):
            raise InputError(source, "is a zip archive, not an .xlsx workbook; unpack it first")
        if sum(part.file_size for part in parts) > _MAX_UNPACKED:
            raise InputError(source, f"unpacks to over the limit of {_MAX_UNPACKED / 1e6:.0f} MB")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {page.title.strip().casefold(): page for page in book.worksheets}
        lengths = {key: _length(page) for key, page in sheets.items()}
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in many ways
        raise InputError(source, "is a damaged or truncated workbook") from None
    key = sheet.strip().casefold() if sheet else max(lengths, key=lengths.__getitem__)
    if key not in sheets:
        raise InputError(source, f"has no sheet {sheet!r}; {did_you_mean(key, sheets)}")
    notes: tuple[str, ...] = ()
    if not sheet and sum(length > lengths[key] / 2 for length in lengths.values()) > 1:
        notes = (f"sheet {sheets[key].title!r} was read; set sheet to read another",)
    return Cells(source, _sheet_rows(sheets[key], source), None, notes)


def _length(page: Any) -> int:
    """How many of a visible sheet's first rows are in use."""
    page.reset_dimensions()  # some programs state them wrongly
    rows = islice(page.iter_rows(values_only=True), _SAMPLE)
    used = sum(any(cell is not None for cell in row) for row in rows)
    return used if page.sheet_state == "visible" else 0


def _sheet_rows(page: Any, source: str) -> Iterator[Row]:
    try:
        for number, values in enumerate(page.iter_rows(values_only=True), 1):
            if cells := _trim([_as_text(value) for value in values], source):
                yield number, cells
    except InputError:
        raise
    except Exception:
        raise InputError(source, "is a damaged or truncated workbook") from None


def _as_text(value: Any) -> str:
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.datetime) and value.date() == datetime.date(1900, 1, 1):
        value -= datetime.datetime(1899, 12, 31)  # how a spreadsheet holds 24:00
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime):  # dragged-down times drift by milliseconds
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return "" if value is None else str(value)
