"""Keeping the last plant, so that a loop over designs builds and compiles its model once."""

import threading

from heliosize.studies.cases.case import Case
from heliosize.studies.plants.plant import Plant
from heliosize.studies.results.provenance import file_hash

_kept = threading.local()


def plant_for(case: Case) -> Plant:
    stamps = [file_hash(path) for path in case.files() if path.is_file()]
    plant: Plant | None = getattr(_kept, "plant", None)
    if plant is None or _kept.stamps != stamps or not plant.adopt(case):
        forget_plant()
        plant = case.build()
        _kept.plant, _kept.stamps = plant, stamps
    return plant


def forget_plant() -> None:
    """After an error, which may have left the model half changed."""
    _kept.plant = None


def last_plant() -> Plant | None:
    """The kept plant, as its last study left it."""
    plant: Plant | None = getattr(_kept, "plant", None)
    return plant
