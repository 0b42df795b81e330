"""The cpvt-orc plant, against TESPy, CoolProp, grids of its own model and sums over a year."""

import contextlib
import itertools
import subprocess
import sys

import pytest

from heliosize.studies import InputError, load_case, simulate, size
from support.orc import CYCLES, coolprop_efficiency, kursun, plain_cycle, tespy_cycle
from support.weather import GREENSBORO


def efficiency(result):
    return result.performance.thermal_efficiency


def test_the_papers_case_with_its_printed_efficiencies():
    figures = simulate(kursun()).performance
    assert figures.thermal_efficiency == pytest.approx(0.176, abs=0.003)
    assert figures.pv_power_kw == pytest.approx(8.06, rel=0.03)
    assert figures.balance_error < 1e-6
    plain = simulate(kursun({"design.concentration": 0}))
    assert efficiency(plain) == pytest.approx(0.1468, abs=5e-4)


@pytest.mark.parametrize("name", ["R123", "R245fa", "n-Pentane"])
def test_the_plain_cycle_agrees_with_both_peers(name):
    found = efficiency(simulate(plain_cycle(name)))
    assert found == pytest.approx(coolprop_efficiency(name, *CYCLES[name]), abs=5e-4)
    pytest.importorskip("tespy")
    assert found == pytest.approx(tespy_cycle(name)(CYCLES[name][1]), abs=5e-4)


def test_a_recuperator_saves_source_heat_and_no_unit_makes_exergy():
    plain, recuperated = (
        simulate(kursun({"orc.recuperator_effectiveness": share})) for share in (0, 0.8)
    )
    assert recuperated.performance.source_heat_kw < plain.performance.source_heat_kw
    exergy = recuperated.tables["exergy"]
    assert "recuperator" in set(exergy.unit) and (exergy.destroyed_kw > 0).all()
    assert exergy.share_of_input.sum() == pytest.approx(
        1 - recuperated.performance.exergy_efficiency
    )


def test_no_point_of_a_grid_beats_the_optimum():
    axes = {
        "design.concentration": [1, 5, 10, 20, 30],
        "design.flow": [f"{flow} kg/s" for flow in (0.2, 0.5, 1)],
        "design.evaporator_pressure": [f"{bar} bar" for bar in (8, 15, 22, 30)],
        "design.turbine_inlet_temperature": [f"{celsius} degC" for celsius in (150, 170, 190)],
    }
    case, reached = kursun({"limits.cell_temperature": "150 degC"}), []
    for point in itertools.product(*axes.values()):
        with contextlib.suppress(InputError):
            result = simulate(case.with_values(dict(zip(axes, point, strict=True))))
            reached += [result.performance] * all(limit.met for limit in result.limits)
    assert len(reached) > 20
    free = case.with_values({key: [values[0], values[-1]] for key, values in axes.items()})
    for key in ("thermal_efficiency", "exergy_efficiency", "net_power_kw"):
        best = size(free.with_values({"objective.maximize": key.removesuffix("_kw")}))
        assert best.status == "optimal" and all(limit.met for limit in best.limits)
        on_grid = max(figures[key] for figures in reached)
        assert 0.9 * best.objective.value < on_grid <= best.objective.value * (1 + 1e-6)


def test_the_example_needs_no_less_area_in_any_other_layout():
    best = size("cpvt-orc")
    assert best.performance.net_power_kw == pytest.approx(22, rel=1e-4)
    assert best.performance.cell_max_c <= 85
    for series, lines in [(1, 1), (3, 1), (6, 1), (2, 2), (6, 4)]:
        other = size(load_case("cpvt-orc", {"design.series": series, "design.lines": lines}))
        assert other.status == "infeasible" or other.design.area_m2 >= best.design.area_m2 - 1e-3


def test_payback_is_the_capital_over_the_years_net_income():
    result = size(load_case("cpvt-orc", {"objective.minimize": "payback"}))
    design, figures, economics = result.design, result.performance, result.economics
    capital = 180 * design.area_m2 + 900 * design.pv_area_m2 + 2500 * figures.turbine_power_kw
    capital += 15000
    income = 0.18 * 2500 * figures.net_power_kw - 0.02 * capital
    assert economics.capital == pytest.approx(capital)
    parts = ("collector_cost", "cell_cost", "cycle_cost", "fixed_cost")
    assert sum(economics[part] for part in parts) == pytest.approx(capital)
    assert result.objective.value == pytest.approx(economics.payback_years)
    assert economics.payback_years == pytest.approx(capital / income)


def test_a_year_is_the_sum_of_its_hours_as_points():
    case = kursun({"design.concentration": 5, "orc.sink_temperature": "25 degC"})
    year = simulate(load_case(case, {"operation.least_beam": "200 W/m^2"}, weather=GREENSBORO))
    hourly, figures = year.tables["hourly"], year.performance
    assert figures.running_hours == (hourly.beam_w_m2 >= 200).sum()
    assert figures.net_electricity_mwh == pytest.approx(hourly.net_power_kw.sum() / 1e3)
    assert figures.net_electricity_mwh == pytest.approx(
        year.tables["monthly"].net_electricity_mwh.sum()
    )
    wind = load_case(case, weather=GREENSBORO).weather.series().wind
    for row in hourly.index[hourly.beam_w_m2 >= 200][::700]:
        point = {
            "beam": f"{hourly.beam_w_m2[row]} W/m^2",
            "ambient": f"{hourly.ambient_c[row]} degC",
            "wind": f"{wind[row]} m/s",
        }
        alone = simulate(case.with_values({"weather.point": point})).performance
        assert hourly.net_power_kw[row] == pytest.approx(alone.net_power_kw, rel=1e-6)


def test_sizing_over_a_year_keeps_the_limits_in_every_hour():
    changes = {"design.series": 3, "design.lines": 1, "limits.net_power": "20 kW"}
    result = size(load_case("cpvt-orc", changes | {"orc.sink_temperature": "25 degC"}, GREENSBORO))
    hourly = result.tables["hourly"]
    running = hourly[hourly.beam_w_m2 >= 200]
    assert running.net_power_kw.mean() == pytest.approx(20, rel=1e-4)
    assert running.cell_max_c.max() <= 85 + 1e-3
    assert running.source_heat_kw.max() <= 150 * (1 + 1e-5)


def test_among_designs_of_the_least_area_the_most_powerful_is_taken():
    asked = ({"limits.net_power": f"{kw} kW", "operation.hours": "8700 h"} for kw in (10, 18))
    modest, greedy = (size(load_case("cpvt-orc", changes)) for changes in asked)
    assert modest.design.area_m2 == pytest.approx(greedy.design.area_m2, rel=1e-5)
    assert modest.performance.net_power_kw == pytest.approx(greedy.performance.net_power_kw, 1e-3)
    assert any("7,830 kWh/m²" in warning for warning in modest.warnings)


def test_a_power_out_of_reach_is_named():
    result = size(load_case("cpvt-orc", {"limits.net_power": "500 kW", "design.lines": 1}))
    assert result.status == "infeasible"
    assert "limits.net_power" in [unmet.name for unmet in result.unmet]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"orc.fluid": "R1234567"}, "orc.fluid.*R1234567"),
        ({"design.evaporator_pressure": "40 bar"}, "design.evaporator_pressure.*critical"),
        ({"design.concentration": 30}, "R123 boils in the module"),
        ({"cpvt.cell": "cdte"}, "cpvt.cell.*efficiency would be negative"),
        ({"design.turbine_inlet_temperature": "120 degC"}, "turbine would get liquid"),
        ({"orc.source_temperature": "170 degC"}, "source would be 12.0 K colder"),
    ],
)
def test_an_impossible_plant_gets_its_cause(changes, words):
    with pytest.raises(InputError, match=words):
        simulate(kursun(changes))


def test_a_bundled_fluid_needs_no_coolprop():
    script = (
        "import sys; from heliosize.studies import build; build('cpvt-orc');"
        "sys.exit('CoolProp' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_water_cooled_module_earns_its_electricity_in_a_heat_plant():
    design = {"series": 2, "lines": 2, "flow": "0.3 kg/s", "tank_volume": "20 m^3"}
    case = load_case("delicias", {"collector": {"name": "generic-cpvt"}, "design": design})
    result = simulate(case)
    sold, price = result.performance.pv_electricity_kwh, case.costs.electricity * 3.6e6
    sunlight = result.performance.irradiation_kwh_m2 * result.design.area_m2
    assert 0.05 * sunlight < sold < 0.25 * sunlight
    assert result.economics.electricity_value == pytest.approx(price * sold)
