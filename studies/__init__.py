"""What a person runs. These names are the public surface; each is imported on first use."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from heliosize.models.errors import InputError as InputError
    from heliosize.solvers.errors import SolverError as SolverError
    from heliosize.studies.cases.case import Case as Case
    from heliosize.studies.cases.loading import load_case as load_case
    from heliosize.studies.papers.reproduction import reproduce as reproduce
    from heliosize.studies.plants.storage.two_step import two_step as two_step
    from heliosize.studies.replaying.request import replay as replay
    from heliosize.studies.results.result import Result as Result
    from heliosize.studies.results.storing import load_result as load_result
    from heliosize.studies.sizing.verbs import build as build
    from heliosize.studies.sizing.verbs import simulate as simulate
    from heliosize.studies.sizing.verbs import size as size
    from heliosize.studies.targeting.procedure import stepwise as stepwise
    from heliosize.studies.targeting.request import target as target

# A name must differ from every subpackage's, which would take its place once imported.
_HOMES = {
    "Case": "studies.cases.case",
    "InputError": "models.errors",
    "Result": "studies.results.result",
    "SolverError": "solvers.errors",
    "build": "studies.sizing.verbs",
    "load_case": "studies.cases.loading",
    "load_result": "studies.results.storing",
    "replay": "studies.replaying.request",
    "reproduce": "studies.papers.reproduction",
    "simulate": "studies.sizing.verbs",
    "size": "studies.sizing.verbs",
    "stepwise": "studies.targeting.procedure",
    "target": "studies.targeting.request",
    "two_step": "studies.plants.storage.two_step",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"heliosize.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
