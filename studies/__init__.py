"""What a person runs. These names are the public surface; each is imported on first use."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from heliosize.models.errors import InputError as InputError
    from heliosize.solvers.errors import SolverError as SolverError
    from heliosize.studies.calibration.request import calibrate as calibrate
    from heliosize.studies.cases.case import Case as Case
    from heliosize.studies.cases.loading import load_case as load_case
    from heliosize.studies.errors import NoDesign as NoDesign
    from heliosize.studies.papers.reproduction import reproduce as reproduce
    from heliosize.studies.plants.storage.two_step import two_step as two_step
    from heliosize.studies.replaying.request import replay as replay
    from heliosize.studies.results.result import Result as Result
    from heliosize.studies.results.storing import load_result as load_result
    from heliosize.studies.sensitivities.verb import sensitivity as sensitivity
    from heliosize.studies.sizing.verbs import build as build
    from heliosize.studies.sizing.verbs import simulate as simulate
    from heliosize.studies.sizing.verbs import size as size
    from heliosize.studies.sweeping.verb import sweep as sweep
    from heliosize.studies.targeting.procedure import stepwise as stepwise
    from heliosize.studies.targeting.request import target as target
    from heliosize.studies.tradeoffs.verbs import layouts as layouts
    from heliosize.studies.tradeoffs.verbs import pareto as pareto
    from heliosize.studies.uncertain.verbs import robust as robust
    from heliosize.studies.uncertain.verbs import uncertainty as uncertainty

# A name must differ from every subpackage's, which would take its place once imported.
_HOMES = {
    "Case": "studies.cases.case",
    "InputError": "models.errors",
    "NoDesign": "studies.errors",
    "Result": "studies.results.result",
    "SolverError": "solvers.errors",
    "build": "studies.sizing.verbs",
    "layouts": "studies.tradeoffs.verbs",
    "calibrate": "studies.calibration.request",
    "load_case": "studies.cases.loading",
    "load_result": "studies.results.storing",
    "pareto": "studies.tradeoffs.verbs",
    "replay": "studies.replaying.request",
    "reproduce": "studies.papers.reproduction",
    "robust": "studies.uncertain.verbs",
    "sensitivity": "studies.sensitivities.verb",
    "simulate": "studies.sizing.verbs",
    "size": "studies.sizing.verbs",
    "stepwise": "studies.targeting.procedure",
    "sweep": "studies.sweeping.verb",
    "target": "studies.targeting.request",
    "two_step": "studies.plants.storage.two_step",
    "uncertainty": "studies.uncertain.verbs",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"heliosize.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
