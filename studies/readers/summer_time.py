"""Taking daylight saving out of a clock. Times are seconds after 1970 began on that clock."""

import datetime
import zoneinfo

import numpy as np
from numpy.typing import NDArray

from heliosize.models.conditions.exposure import Array
from heliosize.models.conditions.place import HOUR
from heliosize.models.quantities import DAY

_CHANGE_MONTHS = (2, 3, 4, 9, 10, 11)
_SUMMER = (100 * DAY, 250 * DAY)  # the shortest and longest that a country keeps


def usual_step(clock: Array) -> float:
    """The commonest time between neighbouring stamps; zero if they are all the same."""
    steps = np.diff(np.unique(clock))
    if not steps.size:
        return 0.0
    steps = (
        np.round(steps / 60) * 60 if np.median(steps) > 50 else steps
    )  # loggers drift by seconds
    values, counts = np.unique(steps[steps > 0], return_counts=True)
    return float(values[counts.argmax()])


def is_repeat(clock: Array) -> NDArray[np.bool_]:
    """Which stamps have been seen in an earlier row."""
    repeats = np.ones(len(clock), bool)
    repeats[np.unique(clock, return_index=True)[1]] = False
    return repeats


def _skipped_hours(clock: Array) -> Array:
    """The first stamp after each gap of one hour, at night, in a month when clocks change."""
    times = np.unique(clock)
    after = times[1:][np.abs(np.diff(times) - usual_step(clock) - HOUR) < 30]
    return np.asarray(after[_could_change(after - HOUR)])


def changed_hours(clock: Array) -> Array:
    """The hours that are skipped or repeated on a Sunday night in a month when clocks change."""
    again = clock[is_repeat(clock)]
    again = again[_could_change(again)] if len(again) < 0.01 * len(clock) else again[:0]
    hours = np.sort(np.concatenate([_skipped_hours(clock) - HOUR, again]))
    return np.asarray(hours[_is_sunday(hours)])


def summer_shift(clock: Array) -> Array:
    """How far each stamp is ahead of standard time, from the skipped and repeated hours."""
    shift, step, repeats = np.zeros(len(clock)), usual_step(clock), is_repeat(clock)
    if not 0 < step <= HOUR:
        return shift
    springs, again = _skipped_hours(clock), np.sort(clock[repeats])
    runs = np.split(again, np.flatnonzero(np.diff(again) > HOUR) + 1)
    autumns = [run for run in runs if len(run) * step == HOUR and _could_change(run[:1]).all()]
    for run in autumns:
        length = run[0] - springs
        starts = springs[(length > _SUMMER[0]) & (length < _SUMMER[1])]
        if starts.size or run[0] - clock.min() < _SUMMER[1]:
            start = _likeliest(starts) if starts.size else -np.inf
            shift[(clock >= start) & (clock <= run[-1]) & ~(repeats & (clock >= run[0]))] = HOUR
    if shift.any():
        last = springs[
            (springs > autumns[-1][0] + _SUMMER[0]) & (clock.max() - springs < _SUMMER[1])
        ]
        shift[clock >= (_likeliest(last) if last.size else np.inf)] = HOUR
    return shift


def zone_shift(clock: Array, zone: str) -> tuple[Array, float]:
    """How far each stamp is ahead of ``zone``'s standard time, and that time's offset from UTC."""
    place = zoneinfo.ZoneInfo(zone)

    def offsets(times: Array, folds: NDArray[np.bool_]) -> Array:
        keys, inverse = np.unique(times // 1800 * 2 + folds, return_inverse=True)
        epoch = datetime.datetime(1970, 1, 1)
        walls = (epoch + datetime.timedelta(seconds=key // 2 * 1800) for key in keys)
        found = (
            place.utcoffset(w.replace(fold=int(k % 2))) for w, k in zip(walls, keys, strict=True)
        )
        return np.array([offset.total_seconds() if offset else 0.0 for offset in found])[inverse]

    # A stamp at the end of its step shows the clock as it was just before the change.
    readings = [offsets(clock - early, is_repeat(clock)) for early in (0, 1)]
    best = min(readings, key=lambda offset: int(is_repeat(clock - offset).sum()))
    year = clock.max() - np.arange(12) * 30 * DAY
    standard = float(offsets(year, np.zeros(12, bool)).min())
    return best - standard, standard


def _could_change(clock: Array) -> NDArray[np.bool_]:
    month = clock.astype("datetime64[s]").astype("datetime64[M]").astype(int) % 12 + 1
    return np.asarray(np.isin(month, _CHANGE_MONTHS) & ((clock + HOUR) % DAY <= 5 * HOUR))


def _likeliest(springs: Array) -> float:
    """The first that falls on a Sunday, as nearly all changes do."""
    return float(springs[np.argmax(_is_sunday(springs))])


def _is_sunday(clock: Array) -> NDArray[np.bool_]:
    return np.asarray(clock // DAY % 7 == 3)  # 1970 began on a Thursday
