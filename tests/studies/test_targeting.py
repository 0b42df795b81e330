"""Design curves and windows, against closed forms and the paper's collector-by-collector rule."""

import json
import math

import numpy as np
import pytest

from heliosize.studies import InputError, simulate, stepwise, target
from heliosize.studies.cli.app import run
from support.dairy import WINTER, dairy
from support.flat_plate import CP, by_the_paper, guanajuato

# At its test flow, each of these closes the same share of the gap to stagnation.
AREA, GAIN, LOSS, FLOW = 2.0, 0.7, 5.0, 0.04
LINEAR = {
    "type": "srcc",
    "gross_area": f"{AREA} m^2",
    "fr_ta": GAIN,
    "fr_ul": f"{LOSS} W/m^2/K",
    "test_flow": f"{FLOW} kg/s",
}
LEFT = 1 - LOSS * AREA / (FLOW * CP)
CLOUDY = {
    "times": ["06:00", "09:00", "10:00", "10:30", "11:00", "14:00", "18:00"],
    "irradiance": [f"{light} W/m^2" for light in (0, 900, 900, 100, 900, 900, 0)],
    "ambient": "19 degC",
}


def linear(values=None, **options):
    case = dairy({"collector": LINEAR} | (values or {}))
    return target(case, **{"inlet": "19 degC", "flow": f"{FLOW} kg/s"} | options)


@pytest.fixture(scope="module")
def linear_targets():
    return linear(series=[20, 2], dt_min="0.5 K")


def test_a_linear_collectors_curve_has_its_closed_form(linear_targets):
    curve = linear_targets.tables["curves"].query("irradiance_w_m2 > 100")
    gap = GAIN * curve.irradiance_w_m2 / LOSS
    series = np.floor(np.log(0.5 / (gap * (1 - LEFT))) / math.log(LEFT)) + 2
    assert curve.series.tolist() == series.tolist()
    assert curve.outlet_c.to_numpy() == pytest.approx(19 + gap * (1 - LEFT**series), abs=1e-3)
    assert curve.limiting_c.to_numpy() == pytest.approx(19 + gap, abs=1e-3)


def test_a_windows_ends_are_where_the_half_sine_gives_just_enough(linear_targets):
    enough = (95 - 19) * LOSS / GAIN / (1 - LEFT**20)
    daylight = math.pi / 2 * 18.87e6 / 808.37
    minutes = 2 * daylight / math.pi * math.acos(enough / 808.37) / 60
    long, short = linear_targets.tables["windows"].itertuples()
    assert long.window_min == pytest.approx(minutes, abs=0.05)
    assert long.line_heat_mj == pytest.approx(
        FLOW * CP * (long.outlet_mean_c - 19) * long.window_min * 60 / 1e6
    )
    assert short.window_min == 0


def test_a_cloud_splits_the_day_and_the_window_is_the_longer_spell():
    (window,) = linear({"weather.days": [CLOUDY]}, series=20).tables["windows"].itertuples()
    assert "10:30" < window.window_start < "11:00" and window.window_end > "14:00"
    assert window.all_spells_min > window.window_min + 60


def test_the_flat_plates_target_is_that_of_the_papers_procedure():
    point = {"beam": "700 W/m^2", "ambient": "17 degC"}
    case = dairy({"weather": {"point": point}})
    result = target(case, inlet="68 degF", flow="108 kg/h")
    outlets = [293.15]
    while len(outlets) < 2 or outlets[-1] - outlets[-2] >= 1:
        outlets.append(by_the_paper(guanajuato(), 700, outlets[-1], 0.03)[0])
    found = result.tables["along_line"].outlet_c.to_numpy() + 273.15
    assert found == pytest.approx(outlets[1:], abs=0.1)
    assert result.summary["series"] == len(outlets) - 1


def test_ranges_give_their_ends_and_the_shortest_line_agrees_with_simulate():
    windows = target(dairy()).tables["windows"]
    assert sorted(zip(windows.inlet_c, windows.flow_kg_s, strict=True)) == [
        (inlet, flow) for inlet in (19, 60) for flow in (0.05, 0.075)
    ]
    shortest = int(windows.series[0])
    fixed = {"design.lines": 1, "design.flow": "0.05 kg/s", "design.inlet_temperature": "19 degC"}
    enough, too_few = (
        simulate(dairy(fixed | {"design.series": series})).performance.outlet_min_c
        for series in (shortest, shortest - 1)
    )
    assert too_few < 95 <= enough


def test_interconnects_lower_the_limit_and_an_unreachable_need_is_named():
    pipe = {"length": "1 m", "loss_coefficient": "10 W/m/K"}
    result = linear({"interconnect": pipe, "design.series": 1})
    assert result.tables["peaks"].limiting_c[0] < 19 + 0.6 * GAIN * 808.37 / LOSS
    assert any("No line of any length reaches 95 °C" in warning for warning in result.warnings)


def test_a_feed_hotter_than_stagnation_has_no_target():
    result = linear(inlet="150 degC")
    assert result.headline.startswith("No collector gains")
    assert result.as_dict()["peaks"][0]["outlet_c"] is None
    assert "None" not in str(result) and "nan" not in str(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"inlet": 60}, "inlet.0: 60 needs a unit"),
        ({"flow": "0,05 kg/s"}, "flow: .*decimal comma"),
        ({"series": "23,201"}, "series.1: must be at most 200"),
        ({"dt_min": "0 K"}, "dt_min: must be above"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        target(dairy(), **options)


def test_the_command_takes_lists_and_spares_a_sized_result_in_its_folder(tmp_path, capsys):
    (tmp_path / "result.json").write_text('{"status": "optimal"}')
    options = ["--inlet", "19,40 degC", "--inlet", "60 °C", "--flow", "3 L/min", "--series", "28"]
    assert run(["target", "nixtamalization", *options, "--json", "--out", str(tmp_path)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [row["inlet_c"] for row in printed["windows"]] == [19, 40, 60]
    assert printed == json.loads((tmp_path / "target.json").read_text())
    assert (tmp_path / "result.json").read_text() == '{"status": "optimal"}'
    assert {"target-curves.csv", "target-curves.png"} <= {path.name for path in tmp_path.iterdir()}


def closed_form_step(inlet, flow):
    """Series and lines of the linear collector, by the paper's procedure."""
    shape = np.cos(2 * 808.37 / 18.87e6 * np.linspace(-5850, 5850, 201))
    stagnation = 19 + GAIN * 808.37 * shape / LOSS
    left = LEFT ** (FLOW / flow)
    series = math.ceil(math.log((stagnation[0] - 95) / (stagnation[0] - inlet)) / math.log(left))
    mean = np.trapezoid(stagnation - (stagnation - inlet) * left**series) / 200
    return [series, math.ceil(15.85e9 / (flow * CP * (mean - 19) * 11_700))]


def test_the_stepwise_procedure_follows_its_closed_form_and_never_beats_the_optimum():
    result = stepwise(dairy({"collector": LINEAR}))
    steps = result.tables["steps"]
    expected = [closed_form_step(*each) for each in ((19, 0.05), (60, 0.05), (60, 0.075))]
    assert steps[["series", "lines"]][:3].to_numpy().tolist() == expected
    assert steps.collectors.iloc[-1] == steps.collectors.min()
    assert result.figures["steps"]().axes and "optimum" in str(result)


def test_a_step_that_cannot_be_met_backs_off_or_says_why():
    limited = {"collector": LINEAR, "design.series": [1, 24], "weather.days": [WINTER]}
    result = stepwise(dairy(limited))
    base, warmer, faster, _ = result.as_dict()["steps"]
    assert base["collectors"] is None and "base: " in result.warnings[0]
    assert warmer["kept"] and faster["series"] <= 24 and 0.05 < faster["flow_kg_s"] < 0.075
