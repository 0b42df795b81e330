"""A simulated year of the plant with storage."""

import numpy as np
import pytest

from heliosize.studies import InputError, build, load_case, simulate
from support.shared import shared_file
from support.storage import CP, GREENSBORO, delicias, design, paper_s_plant, simulated

MAY = slice(120 * 24, 151 * 24)


@pytest.mark.parametrize(("series", "lines", "fraction"), [(1, 160, 0.728), (5, 32, 0.711)])
def test_el_paso_agrees_with_a_separate_prototype(series, lines, fraction):
    case = load_case(shared_file("cases/delicias.toml"), design(series, lines))
    assert simulate(case).performance.solar_fraction == pytest.approx(fraction, abs=0.003)


@pytest.mark.parametrize(
    ("numbers", "loop"),
    [
        ((5, 32, 0.1, 25), 1),
        ((7, 22, 0.15, 7.5), 0.6),
        ((10, 30, 0.05, 10), 1),
        ((5, 32, 0.1, 0.5), 1),
    ],
)
def test_hourly_steps_follow_the_paper_s_equations_in_steps_of_a_minute(numbers, loop):
    case = delicias(weather=GREENSBORO, collector_exchanger={"effectiveness": loop})
    plant = build(case.with_values(design(*numbers)))
    hourly, weather = simulate(plant).tables["hourly"], plant.timeline.weather
    columns = [weather["beam"] + weather["diffuse"], weather["ambient"], plant.demand / CP / 70]
    start = hourly.tank_c[MAY.start - 1] + 273.15
    hours = np.column_stack(columns)[MAY].tolist()
    delivered, dumped = paper_s_plant(hours, start, *numbers, 383.15, loop)
    assert 3.6e6 * hourly.delivered_kw[MAY].sum() == pytest.approx(delivered, rel=2e-3)
    assert 3.6e6 * hourly.dumped_kw[MAY].sum() == pytest.approx(dumped, abs=2e-3 * delivered)


@pytest.mark.parametrize("volume", [0.001, 0.5, 25])
@pytest.mark.parametrize("weather", ["greensboro", "barrow"])
def test_every_step_balances_from_the_hourly_table_alone(weather, volume):
    barrow = weather == "barrow" and shared_file("data/weather/epw_700260_barrow.epw")
    result = simulated(5, 32, 0.1, volume, weather={"file": str(barrow)} if barrow else GREENSBORO)
    t = result.tables["hourly"]
    stored = volume * 998.49 * CP * t.tank_c.diff() / 3.6e6
    imbalance = t.field_heat_kw - t.delivered_kw - t.tank_loss_kw - stored
    assert imbalance.abs().max() < 1e-6 * t.demand_kw.max()
    assert result.performance.balance_error < 1e-6
    assert (t.delivered_kw <= t.demand_kw).all() and (t.delivered_kw >= 0).all()
    assert t.ambient_c.min() - 1e-6 <= t.tank_c.min() and t.tank_c.max() <= 110 + 1e-6
    assert abs(t.stored_kw.sum()) < 1e-6 * t.demand_kw.sum()  # the year is a cycle


def test_a_tank_too_small_to_matter_dumps_nothing_below_its_limit():
    far, none = ({"limits__max_tank_temperature": limit} for limit in ("200 degC", None))
    fractions = [simulated(5, 32, 0.1, 0.001, **c).performance.solar_fraction for c in (far, none)]
    assert fractions[0] == pytest.approx(fractions[1], rel=1e-4)


def test_twice_the_plant_meets_twice_the_load_equally_well():
    lossless = {"tank__loss_coefficient": "0 W/m^2/K", "costs__pipes": None}
    one = simulated(5, 40, 0.1, 10, **lossless).performance
    two = simulated(5, 80, 0.1, 20, **lossless, process__flow="1.2628 kg/s").performance
    assert one["dumped_gj"] > 1
    assert two.solar_fraction == pytest.approx(one.solar_fraction, rel=1e-8)
    assert two["dumped_gj"] == pytest.approx(2 * one["dumped_gj"], rel=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"collector": {"name": "generic-flat-plate"}, "interconnect": {"length": "1 m"}},
        {"collector_exchanger": {"ua": "30 kW/K"}, "heat_exchanger": {"ua": "12 kW/K"}},
    ],
)
def test_gradients_of_a_year_match_finite_differences(changes):
    runner, at = build(delicias(**changes)).runner, np.array([6.3, 30.4, 0.11, 9.0])
    exact = runner.run(at, gradients=True)
    for axis, step in enumerate(np.diag(1e-5 * at)):
        change = runner.run(at + step).totals - runner.run(at - step).totals
        error = change / 2e-5 - exact.gradients[:, axis] * at[axis]
        assert np.abs(error / exact.totals).max() < 2e-5


def test_a_marched_step_satisfies_the_pyomo_blocks():
    plant = build(delicias().with_values(design()))
    hourly, runner = simulate(plant).tables["hourly"], plant.runner
    run = runner.march.run(runner.table, plant.year().states[0])
    for step in (3, 4000, int(hourly.tank_c.idxmax())):
        runner.march.load(run, step)  # raises unless every constraint holds
        found = plant.fs.tank.end_enthalpy[0].value / CP
        assert found == pytest.approx(hourly.tank_c[step], abs=1e-6)


def test_months_and_hours_add_up_to_the_year():
    result = simulated()
    hourly, monthly, year = result.tables["hourly"], result.tables["monthly"], result.performance
    assert (len(hourly), len(monthly)) == (8760, 12)
    by_month = hourly.groupby(hourly.time.dt.month).sum(numeric_only=True)
    for name in ("demand", "delivered", "auxiliary", "field_heat", "dumped", "tank_loss"):
        assert monthly[f"{name}_gj"].to_numpy() == pytest.approx(3.6e-3 * by_month[f"{name}_kw"])
        assert monthly[f"{name}_gj"].sum() == pytest.approx(year[f"{name}_gj"])
    assert year["demand_gj"] == pytest.approx(0.6314 * CP * 70 * 11 * 3600 * 365 / 1e9)


def test_pump_energy_is_volume_times_head_over_efficiency():
    result = simulated(8, 20, 0.14)
    year = result.performance
    assert year["line_pressure_drop_kpa"] == pytest.approx(8 * 0.7 * 1.4**2)
    kilowatts = 20 * 0.14 / 998.49 * (8 * 0.7 * 1.4**2 + year["header_pressure_drop_kpa"]) / 0.6
    assert year["pump_electricity_kwh"] == pytest.approx(kilowatts * year["pump_running_hours"])
    assert result.economics.pumping_cost == pytest.approx(0.1846 * year["pump_electricity_kwh"])


def test_the_detailed_flat_plate_s_year_agrees_with_its_own_steady_points():
    plate = {"name": "guanajuato-fitted"}
    result = simulated(10, 30, 0.05, 100, collector=plate)
    hourly = result.tables["hourly"]
    row = hourly.loc[hourly.irradiance_w_m2.idxmax()]
    plant = build(delicias(collector=plate).with_values(design()))
    point = {"beam": f"{row.irradiance_w_m2} W/m^2", "ambient": f"{row.ambient_c} degC"}
    point["wind"] = f"{plant.timeline.weather['wind'][row.name]} m/s"
    inlet = hourly.tank_c[[row.name - 1, row.name]].mean()
    sizes = {"series": 10, "lines": 30, "flow": "0.05 kg/s"}
    steady = {
        "plant": "once-through",
        "weather": {"point": point},
        "collector": plate,
        "field": {"tilt": "28.18 deg"},
        "design": sizes | {"inlet_temperature": f"{inlet} degC"},
    }
    assert row.field_heat_kw == pytest.approx(simulate(steady).performance.field_power_kw, 1e-3)
    assert result.performance.balance_error < 1e-6


def test_a_plant_that_never_pays_back_says_so():
    result = simulated(costs__fuel="1 /GJ")
    assert "payback_years" not in result.as_dict()["economics"]
    assert any("never pays back" in warning for warning in result.warnings)


def test_what_a_case_leaves_out_is_said():
    result = simulated(costs__pipes=None)
    assert result.economics.pipe_cost == 0
    assert all(key in " ".join(result.assumptions) for key in ("[costs.pipes]", "[interconnect]"))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"design__tank_volume": "0.1 L"}, "design.tank_volume"),
        ({"limits__max_tank_temperature": "15 degC"}, "limits.max_tank_temperature"),
        ({"costs": None}, "costs"),
        ({"weather": {"point": {"beam": "800 W/m^2", "ambient": "20 degC"}}}, "weather.point"),
        ({"limits__max_land_area": "900 m^2"}, "field.row_pitch"),
    ],
)
def test_keys_that_do_not_fit_together_are_named(changes, key):
    with pytest.raises(InputError, match=key):
        delicias(**changes)
