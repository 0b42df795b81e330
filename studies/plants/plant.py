"""What the studies need from a plant. A new plant subclasses `Plant` and `Case`."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, ClassVar

from heliosize.formulations.problem import Problem
from heliosize.models.errors import InputError
from heliosize.solvers.backend import Backend
from heliosize.solvers.search import Nlp
from heliosize.solvers.verify import verify
from heliosize.studies.cases.case import Case


@dataclass
class Findings:
    """A solved design in a result's keys and units. None stands for a key that does not apply.

    A table is a dict of columns, or a DataFrame. ``assumptions`` say what the case leaves out.
    """

    design: dict[str, Any]
    performance: dict[str, Any]
    economics: dict[str, Any] | None = None
    days: list[dict[str, Any]] | None = None
    tables: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


class Plant:
    """A case's Pyomo model, with its `problem`. Add constraints to `model`, then size the plant."""

    gap: ClassVar[float] = 1e-6
    """The share of the objective below which the search does not look for a better design."""
    scope: ClassVar[str] = ""
    """A sentence for the proof, on what the plant's optimum rests on."""

    def __init__(self, case: Case) -> None:
        self.case: Any = case
        self.problem = Problem()
        self.kept: dict[str, Any] = {}  # what a study has compiled for this model
        self._backends: dict[tuple[str | None, str], Backend] = {}

    @property
    def model(self) -> Any:
        return self.problem.model

    def start(self) -> None:
        """Give every variable a value from physics, for the decisions' present values."""
        raise NotImplementedError

    def findings(self) -> Findings:
        """Describe the solved model. Raise `InputError` if it lies outside the model's range."""
        raise NotImplementedError

    def guesses(self) -> list[Callable[[], None]]:
        """Each sets the decisions for one start of the search."""
        return [partial(self._place, share) for share in (0.5, 0.85)]

    def _place(self, share: float) -> None:
        for decision in self.problem.decisions:
            decision.place(share)

    def nlps(self, backend: Backend) -> tuple[Nlp, Nlp]:
        """What solves a relaxation, and what solves a design with whole numbers."""
        return backend, backend

    def simulate(self, backend: Backend) -> None:
        """Solve the model with every decision fixed, whether or not it meets its limits."""
        self.start()
        with self.without_limits():
            backend.converge(self.model)
            verify(self.model)

    @contextlib.contextmanager
    def without_limits(self) -> Iterator[None]:
        """The model's equations alone, with no limit and no goal."""
        parts = [limit.rows for limit in self.problem.limits.values()]
        parts += [self.model.goal] if self.problem.goal else []
        for part in parts:
            part.deactivate()
        try:
            yield
        finally:
            for part in parts:
                part.activate()

    def adopt(self, case: Case) -> bool:
        """Take on ``case`` if it differs only in what this model holds as numbers, and say so."""
        if type(case) is not type(self.case) or self.structure(case) != self.structure(self.case):
            return False
        self.case = case
        self.problem.set_ranges(case.design.ranges())
        return True

    def structure(self, case: Any) -> Any:
        """All of ``case`` that `adopt` cannot change. Extend it if the design shapes the model."""
        tables = {key: table for key, table in case if key not in ("design", "title")}
        series = case.design.ranges().get("design.series")
        return tables, list(case.design.ranges()), series and series.high == 1

    def backend(self, name: str | None, purpose: str) -> Backend:
        """One solver for each purpose, since each keeps its own translation of the model."""
        if (name, purpose) not in self._backends:
            try:
                self._backends[name, purpose] = Backend(name)
            except LookupError as error:
                raise InputError("solver", str(error)) from None
        return self._backends[name, purpose]
