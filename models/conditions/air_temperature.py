"""Air temperature through a year, where only its monthly means are known, or not even those."""

import math
from typing import Any

import numpy as np

from heliosize.models.conditions.exposure import Array
from heliosize.models.conditions.schedule import by_month
from heliosize.models.conditions.sun import Site
from heliosize.models.unit_text import ZERO_CELSIUS

# The mean day of Erbs, Klein and Beckman (1983): each harmonic's share of the swing, and its phase.
_HARMONICS = ((0.4632, 3.805), (0.0984, 0.360), (0.0168, 0.822), (0.0138, 3.513))


def through_the_year(
    means: tuple[float, ...], swings: tuple[float, ...], times: Any, hour_angle: Array
) -> Array:
    """A smooth season with a daily cycle on it, which keeps each of one or twelve monthly means."""
    month = np.asarray(times.month) - 1
    wanted = np.broadcast_to(np.array(means), 12)
    since_one = hour_angle + math.pi - math.pi / 12
    cycle = sum(a * np.cos(n * since_one - phase) for n, (a, phase) in enumerate(_HARMONICS, 1))
    cycle = cycle * by_month(swings, times)
    elapsed = month + (np.asarray(times.day + times.hour / 24) - 1) / np.asarray(
        times.days_in_month
    )
    mid_month = wanted.copy()
    for _ in range(30):  # each pass halves what the interpolation takes off the months' means
        air = np.interp(elapsed, np.arange(12) + 0.5, mid_month, period=12) + cycle
        mid_month += wanted - np.bincount(month, air) / np.bincount(month)
    return np.asarray(air)


def guessed_means(site: Site) -> tuple[float, ...]:
    """Twelve rough means from the latitude and elevation alone; a month can be 10 K off."""
    latitude = math.degrees(site.latitude)
    mean = ZERO_CELSIUS + 27 - 0.0072 * latitude**2 - 0.003 * site.elevation
    return tuple(mean - 0.25 * latitude * np.cos(2 * np.pi * np.arange(12) / 12))
