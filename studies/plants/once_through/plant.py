"""The once-through plant, as the studies use it."""

from collections import Counter
from functools import cached_property
from typing import Any

import numpy as np

from heliosize.formulations.once_through.brief import Brief
from heliosize.formulations.once_through.sizing import formulate
from heliosize.models.conditions.day import Day
from heliosize.models.errors import InputError
from heliosize.models.field.setup import FieldSetup
from heliosize.models.spec import did_you_mean
from heliosize.solvers.backend import Backend
from heliosize.solvers.evaluate import evaluate
from heliosize.solvers.structure import Plan, plan
from heliosize.studies.plants.once_through.case import OnceThroughCase
from heliosize.studies.plants.once_through.findings import findings
from heliosize.studies.plants.plant import Findings, Plant
from heliosize.studies.targeting.line import LineEvaluator


class OnceThroughPlant(Plant):
    """``model.day[i].fs`` is the flowsheet of each design day, or of the steady point."""

    def __init__(self, case: OnceThroughCase) -> None:
        super().__init__(case)
        self.brief = brief_of(case)
        formulate(self.problem, self.brief)
        self.cooler_feeds: dict[int, float] = {}  # by day, the inlet that a simulation asked for

    @property
    def days(self) -> list[Any]:
        return list(self.model.day.values())

    @cached_property
    def line(self) -> LineEvaluator:
        return LineEvaluator(self.brief.setup)

    @cached_property
    def _order(self) -> Plan:
        decisions = [decision.variable for decision in self.problem.decisions]
        return plan(self.model, known=decisions)

    def start(self) -> None:
        for day in self.days if self.case.process else ():
            day.falls_short = 0
        self.cooler_feeds = {}
        self._order.start()

    def _place(self, share: float) -> None:
        super()._place(share)
        for day in self.days:
            if guesses := day.window.guesses:
                for end, time in zip((day.start, day.end), guesses[share > 0.5], strict=True):
                    end.set_value(min(max(time, end.lb), end.ub))

    def simulate(self, backend: Backend) -> None:
        """A feed that the tank cannot warm as far as asked enters as warm as the tank is."""
        if any(day.window.guesses for day in self.days):
            key = "process.min_duration" if self.case.process.min_duration else "objective.maximize"
            advice = "give only process.window, or use size, which may keep the design fixed"
            raise InputError(key, f"leaves the window free, and simulate needs it fixed; {advice}")
        super().simulate(backend)
        cooler = {}
        for index, day in enumerate(self.days if self.brief.preheat == "storage" else ()):
            if (reached := evaluate(day.store.temperature)) < day.inlet_temperature.value:
                cooler[index] = day.inlet_temperature.value
                day.inlet_temperature.setlb(reached)
                day.inlet_temperature.fix(reached)
        if cooler:
            super().simulate(backend)
        self.cooler_feeds = cooler

    def findings(self) -> Findings:
        for day in self.days if self.case.process else ():
            day.falls_short = int(evaluate(day.delivered) < evaluate(day.demand))
        return findings(self)


def brief_of(case: OnceThroughCase) -> Brief:
    site = case.weather.site
    setup = FieldSetup.resolve(
        case.collector,
        case.field,
        case.interconnect,
        site.latitude if site else None,
        case.design.series.high,
    )
    if case.weather.point:
        days = [Day("point", np.zeros(1), case.weather.point.exposure())]
    else:
        days = case.weather.design_days(setup.tilt, setup.azimuth, case.field.albedo)
    _check_names(case, [day.name for day in days])
    objective = case.objective.name if case.objective else None
    ranges = case.design_ranges()
    return Brief(setup, days, ranges, case.process, objective, case.limits, case.tank, case.costs)


def _check_names(case: OnceThroughCase, names: list[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError("weather.days", f"two days are named {repeated[0]!r}")
    for name in case.design.days or ():
        if name not in names:
            advice = did_you_mean(name, names)
            raise InputError(f"design.days.{name}", f"is not a design day; {advice}")
