"""Land, shade, dirt and the loop's fluid, as a case gives them."""

import pytest
from CoolProp.CoolProp import PropsSI

from heliosize.studies import load_case, simulate, size
from support.once_through import quick
from support.storage import SAND_POINT, delicias, design, simulated

ROWS = {"field__row_pitch": "5 m", "field__row_width": "2 m"}
GLYCOL = PropsSI("D", "T", 293.15, "P", 1e5, "INCOMP::MPG[0.4]")


def test_rows_and_dirt_cost_heat_and_rows_take_land():
    results = [simulated(), simulated(**ROWS), simulated(field__soiling="5 %", **ROWS)]
    open_field, shaded, dirty = (r.as_dict() for r in results)
    assert "land_area_m2" not in open_field["design"]
    assert shaded["design"]["land_area_m2"] == pytest.approx(160 * 4.158 * 2.5)
    light = [r["performance"]["irradiation_kwh_m2"] for r in (open_field, shaded, dirty)]
    assert light[1] < light[0] and light[2] == pytest.approx(0.95 * light[1])
    heat = [r.performance.solar_fraction for r in results]
    assert heat[0] > heat[1] > heat[2]


def test_the_land_limits_a_plant_with_storage():
    keys = {"objective": {"maximize": "solar_fraction"}, "limits__min_solar_fraction": None}
    best = size(delicias(limits__max_land_area="0.1 ha", design__series=4, **ROWS, **keys))
    assert best.design.collectors == 1000 // (4.158 * 2.5) == 96


def test_too_little_land_is_named_in_a_once_through_plant():
    case = quick(design__series=15, **ROWS)
    needed = size(case).as_dict()["design"]["land_area_m2"]
    short = size(case.with_values({"limits.max_land_area": f"{0.8 * needed} m^2"}))
    assert short.status == "infeasible"
    assert "limits.max_land_area" in [unmet.name for unmet in short.unmet]


def test_a_volume_of_flow_is_of_the_loop_s_fluid_however_the_case_came_about():
    water = delicias(design__flow=["3 L/min", "0.2 kg/s"], process__flow="30 L/min")
    glycol = water.with_values({"field.fluid": "propylene-glycol"})
    assert glycol.design.flow.low == pytest.approx(GLYCOL * 3 / 60_000, rel=1e-3)
    assert glycol.design.flow.high == 0.2 and glycol.process == water.process
    assert glycol.with_values({"title": "again"}).design == glycol.design
    assert load_case(glycol.as_table()).design.flow.low == pytest.approx(glycol.design.flow.low)
    assert glycol.with_values({"field.fluid": None}).design == water.design


def test_a_once_through_process_takes_the_loop_s_fluid():
    keys = {"field.fluid": "propylene-glycol", "process.duty": None, "process.flow": "9 m^3/day"}
    flow = load_case("dairy", keys).process.flow
    assert flow.is_daily_total and flow.per_second == pytest.approx(9 * GLYCOL / 86_400, rel=1e-3)


def test_a_year_warns_of_frost_until_the_loop_holds_glycol():
    case = delicias(weather=SAND_POINT).with_values(design())
    assert any("freezes" in text for text in simulate(case).warnings)
    safe = simulate(case.with_values({"field.fluid": "propylene-glycol", "tank.nodes": 2}))
    assert not any("freezes" in text for text in safe.warnings)
