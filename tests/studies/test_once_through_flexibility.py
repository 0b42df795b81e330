"""Free windows, seasons, the preheat tank and economics."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import PchipInterpolator

from heliosize.models.quantities import read_clock
from heliosize.studies import InputError, simulate, size
from support.once_through import CP, SEASONS, dairy, fixed_at, half_sine, quick, season

FREE = {"process__window": None, "process__min_duration": "195 min"}
STORED = {"process__preheat": "storage"}
LOSSLESS = STORED | {"tank__loss_coefficient": "0 W/m^2/K"}
HOURS = np.arange(7, 19)
LOPSIDED = [0, 300, 620, 830, 900, 880, 820, 640, 380, 200, 80, 0]
CLOUDED = [0, 300, 620, 830, 350, 880, 900, 860, 780, 500, 200, 0]
COSTS = {"collector": 150, "tank": "200 /m^3", "fuel": "17 /GJ", "electricity": "0.18 /kWh"}
PIPES = {
    "length_per_line": "6 m",
    "diameters": ["20 mm", "32 mm", "50 mm", "80 mm"],
    "prices": [3, 6, 11, 20],
}


def measured(irradiance):
    times, light = [f"{hour}:00" for hour in HOURS], [f"{g} W/m^2" for g in irradiance]
    return [{"times": times, "irradiance": light, "ambient": "19 degC"}]


def count(**changes):
    return size(quick(**changes)).design.collectors


def test_a_lossless_tank_gives_the_papers_saving_with_nothing_borrowed():
    result = size(dairy(**LOSSLESS))
    figures = result.performance
    assert result.design.collectors == pytest.approx(1534, rel=0.03)
    assert figures.external_preheat_gj == 0
    assert figures.tank_max_c == pytest.approx(64, abs=1)
    assert figures.balance_error < 1e-6
    harvest = figures.field_heat_gj + figures.tank_charge_gj
    assert harvest == pytest.approx(figures.delivered_gj + figures.tank_surplus_gj, rel=1e-6)
    assert result.design.tank_volume_m3 == pytest.approx(figures.water_m3)


def test_a_tank_lies_between_borrowing_and_going_without():
    leaky = [count(**STORED, tank__loss_coefficient=f"{loss} W/m^2/K") for loss in (0, 2, 30)]
    counts = [count(), *leaky, count(process__preheat="none")]
    assert counts == sorted(counts)
    assert counts[0] < leaky[-1] < counts[-1]


def test_the_tanks_cycle_matches_its_differential_equation():
    series, lines, flow, loss = 14, 10, 0.06, 3.0
    design = {"series": series, "lines": lines, "flow": f"{flow} kg/s"}
    case = quick(
        **STORED,
        design=design | {"inlet_temperature": "94 degC"},
        tank__loss_coefficient=f"{loss} W/m^2/K",
    )
    result = simulate(case)
    (day,), (start, end) = case.weather.days, case.process.window
    mass, rate = lines * flow * (end - start), flow * CP
    diameter = (4 * mass / 998.49 / (2 * np.pi)) ** (1 / 3)
    conductance = -0.05 * CP * np.log(1 - 8 / (0.05 * CP))

    def warming(time, tank):
        stagnation = 19 + 0.7 * half_sine(day, time % 86400) / 4
        gain = lines * rate * (1 - np.exp(-series * conductance / rate)) * (stagnation - tank)
        lost = loss * 2.5 * np.pi * diameter**2 * (tank - 19)
        return (np.maximum(gain, 0) * (time < start + 86400) - lost) / (mass * CP)

    reached = solve_ivp(warming, (end, end + 86400), [19.0], max_step=60).y[0, -1]
    assert result.design.inlet_temperature_c == pytest.approx(reached, abs=0.3)
    assert any("warms the feed only to" in warning for warning in result.warnings)


@pytest.mark.parametrize(("rule", "longest"), [("always", 360), ("mean", 580)])
def test_a_free_window_is_no_worse_and_a_longer_one_no_better(rule, longest):
    how = {"process__temperature_rule": rule}
    lengths = [FREE | {"process__min_duration": f"{least} min"} for least in (195, 300, longest)]
    counts = [count(**how, **length) for length in lengths]
    assert counts[0] <= count(**how)
    assert counts == sorted(counts)
    assert counts[0] < counts[-1]


@pytest.mark.parametrize("irradiance", [LOPSIDED, CLOUDED])
def test_the_window_finds_its_place_on_a_measured_day(irradiance):
    free = FREE | {"process__min_duration": "150 min"}
    case = quick(**free, weather__days=measured(irradiance))
    result = size(case)
    start, end = (read_clock(result.performance[f"window_{side}"]) for side in ("start", "end"))
    light = PchipInterpolator(HOURS * 3600, irradiance)(np.linspace(start, end, 200))
    assert light[0] == pytest.approx(light[-1], abs=1)
    assert light.min() > light[0] - 1
    assert start % 300 and end % 300
    for window in (["10:00", "12:30"], ["10:30", "13:15"], ["12:00", "15:00"]):
        other = size(quick(weather__days=measured(irradiance), process__window=window))
        assert other.status == "infeasible" or other.design.collectors >= result.design.collectors
    again = simulate(fixed_at(case, result)).performance
    assert again.outlet_min_c == pytest.approx(95, abs=0.1)
    assert again.delivered_gj == pytest.approx(result.performance.delivered_gj, rel=1e-3)


def test_a_cloud_inside_a_fixed_window_is_not_missed():
    window = {"process__window": ["10:00", "14:00"], "process__temperature": "70 degC"}
    result = size(quick(**window, weather__days=measured(CLOUDED)))
    profile = result.tables["profile"]
    assert profile.outlet_c.min() == pytest.approx(70, abs=0.02)
    assert profile.time_hours[profile.outlet_c.idxmin()] == 11


def test_the_longest_operating_time_is_the_inverse_of_the_least_area():
    least = size(quick(**FREE | {"process__min_duration": "330 min"}))
    longest = size(
        quick(
            process__window=None,
            objective__maximize="operating_time",
            limits__max_area=f"{least.design.area_m2} m^2",
        )
    )
    assert longest.objective.value == pytest.approx(longest.performance.window_min)
    assert 330 - 1e-3 <= longest.objective.value < 335
    assert longest.design.area_m2 <= least.design.area_m2


def test_four_seasons_share_one_structure_that_winter_sets():
    result = size(quick(**STORED, weather__days=[season(name) for name in SEASONS]))
    alone = [count(**STORED, weather__days=[season(name)]) for name in SEASONS]
    assert result.design.collectors >= max(alone) > min(alone)
    assert [day.name for day in result.days if day.sets_size] == ["winter"]
    assert all(day.outlet_min_c >= 95 and day.delivered_gj >= 3 for day in result.days)
    winter, _, summer, _ = result.days
    assert summer.inlet_temperature_c < winter.inlet_temperature_c - 10
    assert result.design.tank_volume_m3 >= max(day.water_m3 for day in result.days)


def test_each_day_can_be_run_in_its_own_way():
    design = {"series": 14, "lines": 12, "flow": "0.06 kg/s", "inlet_temperature": "60 degC"}
    design["days"] = {"summer": {"flow": "0.07 kg/s", "inlet_temperature": "30 degC"}}
    days = [season("winter"), season("summer", window=["10:00", "15:00"])]
    winter, summer = simulate(quick(weather__days=days, design=design)).days
    assert (winter.flow_kg_s, winter.window_min) == (0.06, 195)
    assert (summer.flow_kg_s, summer.window_min) == (0.07, 300)
    assert summer.excess_heat_gj == pytest.approx(summer.delivered_gj - 3)


def test_payback_counts_only_the_suns_heat_on_the_days_given():
    days = [season("winter", stands_for=100), season("summer", stands_for=150)]
    result = size(quick(weather__days=days, costs=COSTS, objective__minimize="payback"))
    economics = result.economics
    saved = sum(n * 3 * day.solar_fraction for n, day in zip((100, 150), result.days, strict=True))
    own = [day.field_heat_gj / day.delivered_gj for day in result.days]
    assert [day.solar_fraction for day in result.days] == pytest.approx(own)
    assert economics.capital == pytest.approx(150 * result.design.collectors)
    simple = economics.capital / (17 * saved - economics.pumping_cost)
    assert result.objective.value == economics.payback_years == pytest.approx(simple)


def test_the_tank_and_real_pipes_are_paid_for():
    days = [season("winter", stands_for=300)]
    priced = STORED | {"weather__days": days, "costs": COSTS | {"pipes": PIPES}}
    best, smallest = (size(quick(**priced, objective__minimize=g)) for g in ("payback", "area"))
    economics, header = best.economics, best.tables["header"]
    prices = header.diameter_mm.map({20: 3, 32: 6, 50: 11, 80: 20})
    assert economics.pipe_cost == pytest.approx(6 * (prices * header.stretches).sum())
    assert economics.tank_cost == pytest.approx(200 * best.design.tank_volume_m3)
    assert best.objective.value == pytest.approx(economics.payback_years, rel=1e-6)
    assert economics.payback_years <= smallest.economics.payback_years * (1 + 1e-6)
    duty = next(limit for limit in best.limits if limit.name == "process.duty")
    assert abs(duty.marginal) < 0.05 * best.objective.value / 3  # cost and saving grow together


def test_a_plant_that_saves_too_little_never_pays_back():
    days, cheap = [season("winter", stands_for=20)], COSTS | {"fuel": "1 /GJ"}
    result = size(quick(weather__days=days, costs=cheap, objective__minimize="payback"))
    assert result.economics.payback_years is None
    assert any("never pays back" in warning for warning in result.warnings)


def test_costs_need_the_days_that_a_day_stands_for():
    with pytest.raises(InputError, match=r"weather.days.0.stands_for"):
        size(quick(costs=COSTS))


def test_a_window_beyond_a_measured_days_times_is_refused():
    day = {"times": ["11:30", "12:00", "15:00"], "irradiance": ["800 W/m^2"] * 3}
    with pytest.raises(InputError, match=r"process.window.*11:30 to 15:00"):
        size(quick(weather__days=[day | {"ambient": "19 degC"}]))
