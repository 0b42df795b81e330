"""Sizing on one design day, against brute force and closed forms."""

import math
import shutil

import numpy as np
import pytest
from pyomo.environ import Constraint, SolverFactory, value
from pyomo.util.check_units import assert_units_consistent

from heliosize.studies import InputError, build, load_case, simulate, size
from support.once_through import CP, LINEAR, dairy, fewest_collectors, fixed_at, quick


def limit(result, name):
    return next(entry for entry in result.limits if entry.name == name)


@pytest.fixture(scope="module")
def sized():
    return size(quick())


@pytest.mark.parametrize(
    ("preheat", "rule", "fish", "milk"),
    [
        ("external", "mean", 493, 1320),
        ("external", "always", 572, 1534),
        ("none", "mean", 814, 2183),
        ("none", "always", 897, 2394),
    ],
)
def test_the_papers_plants_need_what_a_separate_brute_force_found(preheat, rule, fish, milk):
    plant = build(dairy(process__preheat=preheat, process__temperature_rule=rule))
    for daily_gj, collectors in ((15.85, milk), (5.91, fish)):
        plant.problem.limits["process.duty"].bound.set_value(daily_gj * 1e9 / 86400)
        result = size(plant)
        assert result.status == "optimal"
        assert result.design.collectors == pytest.approx(collectors, rel=0.03)
        assert result.performance.delivered_gj >= daily_gj
        assert result.performance.balance_error < 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_the_search_equals_brute_force(seed):
    draw = np.random.default_rng(seed)
    curved = {"type": "iso9806", "gross_area": "2.5 m^2", "eta0_beam": 0.75}
    curved |= {"a1": "3.2 W/m^2/K", "a2": "0.015 W/m^2/K^2", "pressure_drop": "0.5 kPa"}
    collector = [LINEAR, curved, LINEAR, LINEAR, LINEAR, {"name": "guanajuato-fitted"}][seed % 6]
    least_flow, preheat = draw.uniform(0.02, 0.06), draw.choice(["none", "external"])
    warmest = 19 if preheat == "none" else draw.uniform(25, 55)
    case = dairy(
        collector=collector,
        interconnect={"length": "0.5 m"} if seed % 4 == 2 else None,
        process__duty=f"{10 ** draw.uniform(-0.7, 1.2)} GJ/day",
        process__temperature=f"{draw.uniform(65, 95)} degC",
        process__temperature_rule=draw.choice(["always", "mean"]),
        process__preheat=preheat,
        process__window=[f"{draw.integers(10, 12)}:30", f"{draw.integers(13, 15)}:45"],
        design__series=[1, draw.integers(15, 50)],
        design__flow=[f"{least_flow} kg/s", f"{least_flow * draw.uniform(1.05, 2.5)} kg/s"],
        design__inlet_temperature=["19 degC", f"{warmest} degC"],
        limits__max_pressure_drop=f"{draw.uniform(8, 25)} kPa" if seed % 3 == 0 else None,
    )
    result = size(case)
    assert (result.design and result.design.collectors) == fewest_collectors(case)


def test_the_result_says_what_was_proved(sized):
    goal = sized.objective
    assert (goal.name, goal.gap) == ("area", 0)
    assert goal.value == goal.bound == pytest.approx(2 * sized.design.collectors)
    assert "series 1–60 and lines 1–200" in goal.proof
    assert "local" in goal.proof


def test_borrowed_heat_is_reported_and_the_accounts_add_up(sized):
    design, figures = sized.design, sized.performance
    water = design.lines * design.flow_kg_s * 195 * 60
    borrowed = water * CP * (design.inlet_temperature_c - 19) / 1e9
    assert figures.external_preheat_gj == pytest.approx(borrowed)
    assert figures.field_heat_gj + borrowed == pytest.approx(figures.delivered_gj)
    assert figures.delivered_gj == pytest.approx(water * CP * (figures.outlet_mean_c - 19) / 1e9)
    assert any(f"{100 * borrowed / figures.delivered_gj:.0f} %" in w for w in sized.warnings)


def test_the_loop_pressure_keeps_the_hottest_outlet_liquid(sized):
    from CoolProp.CoolProp import PropsSI

    figures = sized.performance
    boiling = PropsSI("P", "T", figures.outlet_max_c + 273.15, "Q", 0, "Water") / 1e3
    assert figures.loop_pressure_kpa == pytest.approx(boiling + figures.pressure_drop_kpa, rel=2e-3)


def test_simulating_the_optimum_gives_its_figures_again(sized):
    again = simulate(fixed_at(quick(), sized))
    assert again.status == "simulated"
    assert all(entry.met for entry in again.limits)
    assert again.performance.delivered_gj == pytest.approx(sized.performance.delivered_gj)
    assert again.performance.outlet_min_c == pytest.approx(sized.performance.outlet_min_c)


def test_a_simulated_design_that_falls_short_says_so(sized):
    result = simulate(fixed_at(quick(), sized).with_values({"design.lines": 2}))
    assert not limit(result, "process.duty").met
    assert "misses process.duty" in result.warnings[0]
    assert result.performance.solar_fraction == pytest.approx(result.performance.field_heat_gj / 3)


def test_a_steady_point_matches_the_closed_form():
    point = {"beam": "900 W/m^2", "ambient": "20 degC"}
    process = {"duty": "100 kW", "temperature": "80 degC", "makeup": "20 degC"}
    design = {"series": [1, 40], "lines": [1, 50], "flow": "0.05 kg/s"}
    result = size(quick(weather={"point": point}, process=process, design=design))
    kept, stagnation = 1 - 4 * 2 / (0.05 * CP), 0.7 * 900 / 4
    rises = {n: stagnation * (1 - kept**n) for n in range(1, 41)}
    counts = [n * math.ceil(1e5 / (0.05 * CP * rise)) for n, rise in rises.items() if rise >= 60]
    assert result.design.collectors == min(counts)
    assert result.performance.outlet_mean_c == pytest.approx(20 + rises[result.design.series])


def test_a_volume_of_water_may_stand_for_the_duty():
    result = size(load_case("nixtamalization", {"collector": LINEAR}))
    assert result.performance.water_m3 == pytest.approx(18, rel=0.05)
    assert result.performance.water_m3 >= 18
    assert result.performance.outlet_min_c >= 85


def test_marginals_match_the_relaxed_problem_solved_twice():
    """With many lines, whole numbers hardly matter, so a finite difference can judge them."""
    large = {"design__series": 16, "design__lines": [1, 100_000], "process__duty": "3000 GJ/day"}
    result, hotter = (size(quick(**large, process__temperature=f"{t} degC")) for t in (95, 95.2))
    slope = (hotter.objective.value - result.objective.value) / 0.2
    assert limit(result, "process.temperature").marginal == pytest.approx(slope, rel=0.02)
    per_gj = result.objective.value / 3000
    assert limit(result, "process.duty").marginal == pytest.approx(per_gj, rel=1e-3)
    assert limit(result, "design.inlet_temperature").marginal < 0


@pytest.mark.parametrize(
    ("key", "given", "figure", "most"),
    [
        ("max_pressure_drop", "6 kPa", "pressure_drop_kpa", 6),
        ("max_outlet_temperature", "101.5 degC", "outlet_max_c", 101.5),
    ],
)
def test_an_optional_limit_is_kept(key, given, figure, most):
    wide = {"design__flow": ["0.02 kg/s", "0.1 kg/s"], "process__temperature_rule": "mean"}
    if key == "max_outlet_temperature":
        wide |= {"design__series": 30, "design__flow": ["0.02 kg/s", "0.3 kg/s"]}
        wide |= {"process__duty": "0.1 GJ/day", "design__inlet_temperature": "60 degC"}
    free, held = size(quick(**wide)), size(quick(**wide, **{f"limits__{key}": given}))
    assert held.performance[figure] <= most + 1e-3 < free.performance[figure]
    assert held.design.collectors >= free.design.collectors


def test_a_target_out_of_reach_names_the_best_that_can_be_had():
    result = size(quick(process__temperature="160 degC"))
    (unmet,) = result.unmet
    assert (result.status, result.design) == ("infeasible", None)
    assert (unmet.name, unmet.limit) == ("process.temperature", 160)
    assert size(quick(process__temperature=f"{unmet.best - 0.01} degC")).status == "optimal"
    assert size(quick(process__temperature=f"{unmet.best + 0.01} degC")).status == "infeasible"


def test_too_few_lines_name_the_duty_and_the_range_that_holds_it():
    result = size(quick(design__lines=[1, 3]))
    (unmet,) = result.unmet
    assert unmet.name == "process.duty"
    assert "design.lines" in unmet.held_by
    nearly = quick(design__lines=[1, 3], process__duty=f"{unmet.best * 0.999} GJ/day")
    assert size(nearly).status == "optimal"


def test_limits_in_conflict_are_each_named(sized):
    result = size(quick(limits__max_area=f"{sized.design.area_m2 - 1} m^2"))
    best = {unmet.name: unmet.best for unmet in result.unmet}
    assert best["limits.max_area"] == pytest.approx(sized.design.area_m2)
    assert 2.9 < best["process.duty"] < 3
    assert any("max_area" in u.message.partition("reached too")[2] for u in result.unmet)


def test_a_window_at_night_is_said_to_have_no_sun():
    result = size(quick(process__window=["20:00", "23:00"]))
    assert result.status == "infeasible" and "No sun reaches" in result.warnings[0]


def test_a_time_limit_gives_the_design_so_far_and_its_bound(sized):
    result = size(quick(), time_limit=0)
    assert result.status == "feasible"
    assert result.objective.bound <= sized.objective.value <= result.objective.value
    assert "stopped" in result.objective.proof


def test_a_user_can_add_a_constraint(sized):
    plant = build(quick())
    plant.model.roof = Constraint(expr=plant.model.lines <= sized.design.lines - 2)
    result = size(plant)
    assert result.design.lines <= sized.design.lines - 2
    assert result.design.collectors >= sized.design.collectors


def test_the_relaxed_nlp_is_public_and_bounds_the_minlp(sized):
    plant = build(quick())
    plant.problem.relax()
    plant.start()
    SolverFactory("heliosize.ipopt").solve(plant.model)
    assert 0.9 * sized.design.area_m2 < value(plant.model.area) <= sized.design.area_m2


def test_the_whole_problem_has_consistent_units():
    case = quick(process__preheat="storage", process__min_duration="2 h", limits__max_area="1 ha")
    assert_units_consistent(build(case).model)


@pytest.mark.skipif(not shutil.which("pounce"), reason="needs the peers extra")
def test_an_executable_finds_the_same_design(sized):
    near = quick(design__series=[sized.design.series, sized.design.series + 1])
    assert size(near, solver="pounce").design.collectors == sized.design.collectors


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"design__inlet_temperature": ["10 degC", "60 degC"]}, "design.inlet_temperature"),
        ({"design__inlet_temperature": "96 degC"}, "design.inlet_temperature"),
        ({"process__window": None}, "process.window"),
        ({"process__makeup": "95 degC"}, "process.makeup"),
        ({"objective__minimize": "payback"}, "costs"),
        ({"limits__max_land_area": "1 ha"}, "field.row_pitch"),
        ({"design__days__winer__flow": "0.05 kg/s"}, "design.days.winer"),
    ],
)
def test_keys_that_do_not_fit_together_are_named(changes, key):
    with pytest.raises(InputError) as error:
        size(quick(**changes))
    assert error.value.problems[0][0] == key
