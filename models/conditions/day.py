"""One design day, as the plants see it."""

from dataclasses import dataclass

from heliosize.models.conditions.exposure import Array, Exposure


@dataclass(frozen=True)
class Day:
    """``exposure`` at ``times``, in rising seconds after midnight; between them it is interpolated.

    The times cover the daylight, and the first and last have no sun where the day has a night.
    """

    name: str
    times: Array
    exposure: Exposure
    stands_for: float | None = None  # days a year
    window: tuple[float, float] | None = None  # replaces the process's on this day
    night_ambient: float | None = None  # K; None takes the mean of the first and last values
