"""Sizing the plant with storage, against brute force on the same model."""

import json

import pytest

from heliosize.studies import InputError, simulate, size, two_step
from heliosize.studies.cli.app import run
from support.once_through import season
from support.storage import (
    GREENSBORO,
    SAND_POINT,
    delicias,
    design,
    layouts_near,
    simulated_grid,
)

NO_FLOOR = {"limits__min_solar_fraction": None}
# A problem small enough for a grid to cover all of it.
SMALL = {"design__series": [3, 6], "design__lines": [1, 12], "process__flow": "0.15 kg/s"}
SMALL |= {"design__flow": "0.12 kg/s", "design__tank_volume": ["2 m^3", "8 m^3"]}
SCORES = {
    "area": lambda result: result.design.area_m2,
    "payback": lambda result: result.economics.payback_years,
    "lcoh": lambda result: result.economics.lcoh_per_kwh,
    "npv": lambda result: -result.economics.npv,
    "solar_fraction": lambda result: -result.performance.solar_fraction,
}


def again(case, result):
    d = result.design
    return simulate(case.with_values(design(d.series, d.lines, d.flow_kg_s, d.tank_volume_m3)))


@pytest.mark.parametrize(
    "climate",
    [
        {},
        {"weather": GREENSBORO, "limits__min_solar_fraction": 0.55},
        {"weather": SAND_POINT, "limits__min_solar_fraction": 0.3, "costs__fuel": "40 /GJ"},
    ],
    ids=["chihuahua", "greensboro", "sand point"],
)
def test_no_design_on_a_grid_beats_the_optimum(climate):
    case = delicias(**climate)
    best = size(case)
    assert best.status == "optimal" and all(limit.met for limit in best.limits)
    assert again(case, best).economics.as_dict() == pytest.approx(best.economics.as_dict())
    layouts = layouts_near(best.design.collectors, 0.04, range(3, 13))
    volumes = [max(5, share * best.design.tank_volume_m3) for share in (0.7, 1, 1.1, 1.6)]
    grid = simulated_grid(case, layouts, (0.09, 0.13, 0.138, 0.148), volumes)
    least = min(result.economics.payback_years for result in grid)
    assert best.objective.value * (1 - 3e-4) <= least <= best.objective.value * 1.005


def test_no_narrower_range_of_flow_finds_a_better_set_of_pipes():
    def payback(highest):
        flow = ["0.05 kg/s", f"{highest} kg/s"]
        return size(delicias(design__series=5, design__lines=28, design__flow=flow)).objective.value

    assert payback(0.15) <= min(map(payback, (0.125, 0.135, 0.14, 0.145))) * (1 + 1e-6)


@pytest.fixture(scope="module")
def small_grid():
    layouts = [(series, lines) for series in range(3, 7) for lines in range(1, 13)]
    case = delicias(**SMALL, **NO_FLOOR)
    return list(simulated_grid(case, layouts, [0.12], (2, 2.5, 3, 4, 5, 6.5, 8)))


@pytest.mark.parametrize(
    ("name", "key", "bound"),
    [
        ("area", "min_solar_fraction", 0.6),
        ("payback", "min_solar_fraction", 0.75),
        ("payback", "min_monthly_solar_fraction", 0.6),
        ("lcoh", "min_solar_fraction", 0.75),
        ("npv", "min_solar_fraction", 0.1),
        ("npv", "budget", 30_000),
        ("npv", "max_area", "130 m^2"),
        ("solar_fraction", "budget", 40_000),
    ],
)
def test_each_objective_and_limit_against_a_whole_grid(small_grid, name, key, bound):
    def meets(result):
        return {
            "min_solar_fraction": lambda: result.performance.solar_fraction >= bound,
            "min_monthly_solar_fraction": lambda: (
                result.tables["monthly"].solar_fraction.min() >= bound
            ),
            "budget": lambda: result.economics.capital <= bound,
            "max_area": lambda: result.design.area_m2 <= 130,
        }[key]()

    sense = "maximize" if name in ("npv", "solar_fraction") else "minimize"
    limits = {"max_tank_temperature": "110 degC", key: bound}
    best, score = size(delicias(**SMALL, objective={sense: name}, limits=limits)), SCORES[name]
    least = min(score(result) for result in small_grid if meets(result))
    assert best.status == "optimal" and meets(best)
    assert best.objective.value == pytest.approx(abs(score(best)))
    assert -3e-4 <= (least - score(best)) / abs(least) < 0.02


def test_payback_with_no_floor_is_warned_of():
    result = size(delicias(**SMALL, **NO_FLOOR))
    assert result.performance.solar_fraction < 0.5
    assert any("min_solar_fraction" in warning for warning in result.warnings)


def test_where_no_design_saves_money_the_result_says_so():
    result = size(delicias(**SMALL, costs__fuel="0 /GJ"))
    assert result.objective.value is None
    assert any("No design saves money" in warning for warning in result.warnings)


def test_a_fraction_out_of_reach_names_the_best_there_is(small_grid):
    result = size(delicias(**SMALL, limits__min_solar_fraction=0.99))
    (unmet,) = result.unmet
    assert (result.status, unmet.name) == ("infeasible", "limits.min_solar_fraction")
    most = max(each.performance.solar_fraction for each in small_grid)
    assert unmet.best == pytest.approx(most, abs=1e-4)


def test_payback_on_design_days_weighs_each_by_its_days():
    days = [season("winter", stands_for=100), season("summer", stands_for=200)]
    result = size(delicias(**SMALL, weather={"days": days}))
    delivered = sum(day["stands_for"] * day["delivered_gj"] for day in result.days)
    assert result.economics["fuel_saving"] == pytest.approx(16.9 * delivered)
    assert result.performance["demand_gj"] == pytest.approx(300 * 0.15 * 4182 * 70 * 39600 / 1e9)
    assert result.objective.value == result.economics.payback_years
    with pytest.raises(InputError, match="stands_for"):
        delicias(weather={"days": [season("winter")]})


def test_the_two_steps_follow_the_paper_and_lose_to_the_joint_optimum():
    study = two_step("delicias")
    designs, layouts = study.tables["comparison"].set_index("design"), study.tables["layouts"]
    first, second, joint = (designs.loc[n] for n in ("step 1", "step 2", "joint, equal fraction"))
    assert (first.series, first.flow_kg_s, first.pipe_cost) == (1, 0.1, 0)
    assert first.tank_volume_m3 == pytest.approx(25, abs=0.05)
    assert list(layouts.series) == list(range(1, 16))
    assert ((layouts.collectors - first.collectors).abs() <= layouts.series / 2).all()
    assert second.payback_years == layouts.payback_years.min()
    assert joint.solar_fraction >= second.solar_fraction - 1e-6
    assert (
        0
        < study.summary["above_optimum_percent"]
        == pytest.approx(100 * (second.payback_years / joint.payback_years - 1))
    )
    assert study.figures["steps"]().axes


@pytest.mark.parametrize(
    ("setting", "status", "told"),
    [
        ("costs.fuel=1 /GJ", 0, "never pays back"),
        ("limits.min_solar_fraction=0.9999", 3, "min_solar_fraction"),
    ],
)
def test_the_two_step_command(capsys, tmp_path, setting, status, told):
    narrow = ["--set", "design.series=[4, 6]", "--set", setting]
    assert run(["two-step", "delicias", *narrow, "--json", "--out", str(tmp_path)]) == status
    assert told in json.dumps(json.loads(capsys.readouterr().out))
    assert (tmp_path / "result.json").exists() == (status == 0)


def test_the_two_steps_are_for_a_plant_with_storage():
    with pytest.raises(InputError, match='must be "storage"'):
        two_step("dairy")
