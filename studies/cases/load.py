"""The ``[process]`` table of an annual hot-water plant: how much water, how hot, and when."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from heliosize.models.conditions.exposure import Array
from heliosize.models.conditions.schedule import (
    ONE_OR_TWELVE,
    Schedule,
    Scheduled,
    by_month,
    listed,
)
from heliosize.models.conditions.weather_series import WeatherSeries
from heliosize.models.errors import InputError
from heliosize.models.quantities import MASS_FLOW, POWER, Rate, Temperature, Unit

Duty = Annotated[Rate, Scheduled(POWER, Unit("W", "15.85 GJ/day"))]
Flow = Annotated[Rate, Scheduled(MASS_FLOW, Unit("kg/s", "25000 kg/day", also=MASS_FLOW.also))]
MonthlyTemperature = Annotated[tuple[Temperature, ...], BeforeValidator(listed), ONE_OR_TWELVE]


@dataclass(frozen=True, eq=False)
class LoadProfile:
    """The demand at each step of a weather series."""

    flow: Array  # kg/s, the mean over the step
    makeup: Array  # K, at which that flow arrives
    warnings: tuple[str, ...] = ()


class LoadSpec(Schedule):
    """``[process]``: water that is to be heated from `makeup` to `temperature`."""

    temperature: Temperature
    """The temperature that the process needs."""
    makeup: MonthlyTemperature | None = None
    """The temperature of fresh water: one value, or twelve from January."""
    return_temperature: MonthlyTemperature | None = None
    """The temperature at which a closed loop comes back, in place of `makeup`."""
    flow: Flow | None = None
    """The water drawn: a rate while the process runs, or a total per day, week or year."""
    duty: Duty | None = None
    """The heat needed, in place of `flow`: a power, or a total per day, week or year."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if problems := [*self._feed_problems(), *self._demand_problems()]:
            raise InputError.together(problems)
        return self

    def _feed_problems(self) -> list[tuple[str, str]]:
        if self.makeup and self.return_temperature:
            return [("return_temperature", "replaces makeup; give one or the other")]
        if not self._feed:
            return [("makeup", 'is missing; an example is "20 degC". Or give return_temperature')]
        if max(self._feed) >= self.temperature:
            key = "makeup" if self.makeup else "return_temperature"
            return [(key, "must be below the process's temperature")]
        return []

    def _demand_problems(self) -> list[tuple[str, str]]:
        if self.flow and self.duty:
            return [("duty", "replaces flow; give one or the other")]
        if not (self.flow or self.duty):
            return [("flow", 'is missing; an example is "0.6 kg/s". Or give duty, or a file')]
        return []

    @property
    def _feed(self) -> tuple[float, ...]:
        return self.makeup or self.return_temperature or ()

    def files(self) -> list[Path]:
        """The files that the demand is read from."""
        return []

    def profile(self, series: WeatherSeries, heat_capacity: float, density: float) -> LoadProfile:
        """The demand over ``series``, for a liquid of this J/(kg K) and kg/m³."""
        makeup = by_month(self._feed, series.times)
        demand = self.flow or self.duty
        assert demand is not None
        flow = self.spread(demand, series)
        if self.duty:
            flow = flow / (heat_capacity * (self.temperature - makeup))
        if not np.any(flow):
            raise InputError("process", "never runs: its shutdowns and factors leave no demand")
        return LoadProfile(flow, makeup)
