"""A meter's export with a row for each day and a column for each time of day."""

from dataclasses import replace

import numpy as np

from heliosize.studies.readers.column import SEPARATOR, Column
from heliosize.studies.readers.dates import read_time, split_stamp
from heliosize.studies.readers.table import Table

_PER_DAY = (24, 48, 96, 144, 288)


def one_row_a_step(table: Table) -> Table:
    """Such a table as columns of date, time and value; any other table as it is."""
    readings = [column for column in table.columns if _is_time(column.header)]
    if len(readings) not in _PER_DAY:
        return table
    rows = np.repeat(readings[0].rows, len(readings))

    def stacked(column: Column, cells: list[str]) -> Column:
        return replace(column, rows=rows, joined=SEPARATOR.join(cells))

    labels = [
        stacked(column, [cell for cell in column.text() for _ in readings])
        for column in table.columns
        if column not in readings and not _is_daily_figure(column)
    ]
    times = stacked(readings[0], [column.header for column in readings] * len(table))
    days = zip(*(column.text() for column in readings), strict=True)
    values = stacked(readings[0], [cell for day in days for cell in day])
    columns = (
        *labels,
        replace(times, header="time", name="time", unit=None),
        replace(values, header="readings", name="readings"),
    )
    return replace(table, columns=columns)


def _is_time(header: str) -> bool:
    date, time, zone = split_stamp(header)
    return bool(time) and not date and not zone and read_time(time) is not None


def _is_daily_figure(column: Column) -> bool:
    return column.holds_numbers() and column.name.lower() not in ("date", "year", "month", "day")
