"""A table's rows on a clock that has no daylight saving."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from heliosize.models.conditions.exposure import Array
from heliosize.models.conditions.place import offset_in
from heliosize.studies.readers.column import Column
from heliosize.studies.readers.options import FileOptions
from heliosize.studies.readers.stamps import Stamps, require_stamps
from heliosize.studies.readers.summer_time import (
    changed_hours,
    summer_shift,
    usual_step,
    zone_shift,
)
from heliosize.studies.readers.table import Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Times:
    """Each row's stamp, in the file's order."""

    clock: Array  # s after 1970 began, in standard time
    utc_offset: float | None  # of that clock, where the file or the options say
    columns: tuple[Column, ...]  # that hold the stamps
    notes: tuple[str, ...] = ()

    @property
    def step(self) -> float:
        """The usual seconds between rows."""
        return usual_step(self.clock)

    def local(self, utc_offset: float | None = None) -> "pd.DatetimeIndex":
        """In the standard time at ``utc_offset``. Stamps with no zone are taken to be in it."""
        import pandas as pd

        ahead = (
            0.0 if utc_offset is None or self.utc_offset is None else utc_offset - self.utc_offset
        )
        return pd.DatetimeIndex((self.clock + ahead).astype("datetime64[s]"))


def read_times(table: Table, options: FileOptions | None = None) -> Times:
    """The time of each row. Raises `InputError` if there is none, or if it is ambiguous."""
    options = options or FileOptions()
    return standard_times(require_stamps(table, options.date_order), options.time_zone)


def standard_times(stamps: Stamps, zone: str | None) -> Times:
    clock, notes = stamps.clock, list(stamps.notes)
    order = slice(None, None, -1 if clock[0] > clock[-1] else 1)  # newest first, in some exports
    offset = offset_in(zone) if zone else stamps.stated_offset
    if stamps.offsets is not None:
        offset = float(stamps.offsets.min())
        shift = stamps.offsets - offset
    elif zone and offset is None:
        shift, offset = zone_shift(clock[order], zone)
        shift = shift[order]
    else:
        shift = summer_shift(clock[order])[order]
        if shift.any():
            notes.append("the clock keeps daylight saving, and was put back to standard time")
        elif not zone:
            notes += _unproven_summer(clock)
    return Times(clock - shift, offset, stamps.columns, tuple(notes))


def write_time(clock: float) -> str:
    return str(np.datetime64(round(clock), "s"))[:16].replace("T", " ")


def _unproven_summer(clock: Array) -> list[str]:
    advice = 'if the clock keeps daylight saving, set time_zone, for example to "Europe/Madrid"'
    found = changed_hours(clock)[:1]
    return [f"the hour from {write_time(hour)} is missing or repeated; {advice}" for hour in found]
