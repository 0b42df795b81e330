"""The plant with storage against SAM's solar water heater, in the three climates of pvlib's years.

SAM has no exchanger on the load's side, so it draws the effectiveness times the flow instead. It
drops all beam past 60°, so both models are also run on the irradiance that it transmits.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import Row

CLIMATES = {"Greensboro": "723170TYA.CSV", "Miami": "12839.tm2", "Sand Point": "703165TY.csv"}
_COLLECTORS, _AREA, _FR_TA, _FR_UL = 160, 4.158, 0.458, 1.579  # Venegas-Reyes et al. (2019)
_FLOW, _VOLUME, _EFFECTIVENESS, _TILT = 0.1, 25.0, 0.85, 30.0
_MAKEUP, _ROOM, _TARGET, _LIMIT = 20.0, 20.0, 90.0, 150.0  # °C


@dataclass(frozen=True)
class Comparison:
    """Heliosize over SAM, less one, in per cent. Heat is that collected less the tank's loss."""

    irradiation: float
    heat_in_the_same_light: float
    heat_in_its_own_light: float


def _case(weather: Path) -> dict[str, Any]:
    flow = f"{_FLOW} kg/s"
    collector = {"type": "srcc", "gross_area": f"{_AREA} m^2", "test_flow": flow}
    process = {"temperature": f"{_TARGET} degC", "makeup": f"{_MAKEUP} degC"}
    design = {"series": 1, "lines": _COLLECTORS, "flow": flow, "tank_volume": f"{_VOLUME} m^3"}
    return {
        "plant": "storage",
        "weather": {"file": str(weather)},
        "collector": collector | {"fr_ta": _FR_TA, "fr_ul": f"{_FR_UL} W/m^2/K"},
        "field": {"tilt": f"{_TILT} deg", "albedo": 0.2},
        "tank": {"surroundings": f"{_ROOM} degC"},
        "heat_exchanger": {"effectiveness": _EFFECTIVENESS},
        "process": process | {"flow": "0.6314 kg/s", "window": ["07:00", "18:00"]},
        "design": design,
        "limits": {"max_tank_temperature": f"{_LIMIT} degC"},
    }


def _sam(weather: Path, draw: Any) -> dict[str, Any]:
    """Its hourly outputs, for a ``draw`` in kg/s."""
    from PySAM import Swh

    model = Swh.default("SolarWaterHeatingNone")
    model.SolarResource.solar_resource_file = str(weather)
    inputs = {"ncoll": _COLLECTORS, "area_coll": _AREA, "FRta": _FR_TA, "FRUL": _FR_UL, "iam": 0}
    inputs |= {"test_flow": _FLOW, "mdot": _FLOW * _COLLECTORS, "fluid": 0, "test_fluid": 0}
    inputs |= {"tilt": _TILT, "azimuth": 180, "albedo": 0.2, "sky_model": 2, "irrad_mode": 0}
    inputs |= {"V_tank": _VOLUME, "U_tank": 1, "tank_h2d_ratio": 2, "T_room": _ROOM}
    inputs |= {"T_tank_max": _LIMIT, "T_set": _TARGET, "hx_eff": 1, "pipe_length": 1e-3}
    inputs |= {"use_custom_mains": 1, "custom_mains": [_MAKEUP] * len(draw)}
    model.SWH.assign(inputs | {"scaled_draw": (3600 * _EFFECTIVENESS * draw).tolist()})
    model.execute()
    names = ("I_incident", "I_transmitted", "Q_useful", "Q_loss")
    return {name: np.array(getattr(model.Outputs, name)) for name in names}


def compare(file: str) -> Comparison:
    import pvlib

    from heliosize.studies import build

    weather = Path(pvlib.__file__).parent / "data" / file
    plant: Any = build(_case(weather))
    runner, light = plant.runner, plant.fs.weather
    names = [variable.name for variable in runner.march.inputs]
    sam = _sam(weather, runner.table[:, names.index(plant.fs.feed.flow[0].name)])
    transmitted = runner.table.copy()
    transmitted[:, names.index(light.beam[0].name)] = sam["I_transmitted"]
    transmitted[:, names.index(light.diffuse[0].name)] = 0
    design = [span.low for span in plant.case.design.ranges().values()]

    def heat_against_sam(table: Any) -> float:
        ours = replace(runner, table=table).run(design).outputs
        kept = (ours["field_heat"] - ours["tank_loss"]).sum() / 1e3
        return _per_cent(kept, (sam["Q_useful"] - sam["Q_loss"]).sum())

    return Comparison(
        _per_cent(plant.timeline.weather["plane_irradiance"].sum(), sam["I_incident"].sum()),
        heat_against_sam(transmitted),
        heat_against_sam(runner.table),
    )


def _per_cent(ours: float, theirs: float) -> float:
    return float(100 * (ours / theirs - 1))


def measure() -> Iterator[Row]:
    for climate, file in CLIMATES.items():
        found = compare(file)
        for what, error, most in (
            ("plane irradiation", found.irradiation, 0.5),
            ("heat, in SAM's transmitted light", found.heat_in_the_same_light, 2),
            ("heat, each in its own light", found.heat_in_its_own_light, None),
        ):
            note = "above SAM" if error > 0 else "below SAM"
            yield Row(f"{climate}: {what}", abs(error), "%", most, note=note)
