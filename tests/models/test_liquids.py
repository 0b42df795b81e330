"""Glycols and oil against CoolProp, and the warnings about a loop."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from heliosize.models.block import u
from heliosize.models.errors import InputError
from heliosize.solvers.evaluate import evaluate
from support.field import ISO, SRCC, setup_of

LIQUIDS = [
    ({"fluid": "propylene-glycol", "glycol_share": share}, f"MPG[{share}]", (5, 100))
    for share in (0.1, 0.25, 0.4, 0.55)
]
LIQUIDS += [({"fluid": "ethylene-glycol", "glycol_share": 0.35}, "MEG[0.35]", (5, 100))]
LIQUIDS += [({"fluid": "thermal-oil"}, "T66", (20, 340))]
ERRORS = {"density": 0.003, "heat_capacity": 0.01, "viscosity": 0.04, "conductivity": 0.005}


@pytest.mark.parametrize(("keys", "name", "span"), LIQUIDS)
def test_properties_agree_with_coolprop(keys, name, span):
    liquid, pressure = setup_of(**keys).fluid, 2e6 * u("Pa")
    for kelvin in (np.linspace(*span, 12) + 273.15).tolist():
        enthalpy = liquid.liquid_enthalpy(pressure, kelvin * u("K"))
        assert evaluate(liquid.temperature(pressure, enthalpy)) == pytest.approx(kelvin, abs=1e-9)
        for (method, error), key in zip(ERRORS.items(), "DCVL", strict=True):
            expected = PropsSI(key, "T", kelvin, "P", 2e6, f"INCOMP::{name}")
            found = evaluate(getattr(liquid, method)(pressure, enthalpy))
            assert found == pytest.approx(expected, rel=error), (method, kelvin)


@pytest.mark.parametrize(("keys", "name", "span"), LIQUIDS[:-1])
def test_glycols_freeze_where_coolprop_says(keys, name, span):
    expected = PropsSI("T_freeze", f"INCOMP::{name}")
    assert setup_of(**keys).fluid.freezing_point == pytest.approx(expected, abs=0.3)


def test_the_oil_s_vapour_pressure_agrees_with_coolprop():
    oil = setup_of(fluid="thermal-oil").fluid
    for kelvin in (523.15, 573.15, 618.15):
        expected = PropsSI("P", "T", kelvin, "Q", 0, "INCOMP::T66")
        assert oil.vapour_pressure(kelvin) == pytest.approx(expected, rel=0.02)


def test_a_datasheet_replaces_only_what_it_gives():
    table = {"temperatures": ["20 degC", "80 degC"], "heat_capacity": ["3.6 kJ/kgK", "3.9 kJ/kgK"]}
    own = setup_of(fluid="propylene-glycol", fluid_table=table).fluid
    assert own.enthalpy_at(353.15) - own.enthalpy_at(293.15) == pytest.approx(60 * 3750)
    assert own.rho == setup_of(fluid="propylene-glycol").fluid.rho


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"glycol_share": 0.3}, "needs a glycol"),
        ({"fluid": "propylene-glycol", "glycol_share": 40}, "at most 0.6"),
        ({"fluid_table": {"temperatures": ["20 degC"]}}, "nearest glycol or oil"),
        (
            {"fluid": "thermal-oil", "fluid_table": {"temperatures": ["20 degC"], "density": []}},
            "a value for each",
        ),
    ],
)
def test_inconsistent_fluids_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        setup_of(**keys)


def warned(collector=SRCC, field=None, **numbers):
    usual = {"flow": 0.04, "hottest": 350.0, "coldest_air": 280.0}
    return " ".join(setup_of(collector, **field or {}).cautions(**usual | numbers))


def test_a_mild_loop_has_no_warnings():
    assert warned() == ""


def test_freezing_depends_on_the_fluid():
    assert "water freezes at 0 °C" in warned(coldest_air=263.0)
    assert warned(field={"fluid": "propylene-glycol"}, coldest_air=263.0) == ""
    assert "raise field.glycol_share" in warned(
        field={"fluid": "propylene-glycol"}, coldest_air=245
    )


def test_water_boils_sooner_at_altitude_and_the_pressure_needed_is_given():
    needed = PropsSI("P", "T", 368.15, "Q", 0, "Water") + 50e3
    assert setup_of().loop_pressure(368.15, 50e3) == pytest.approx(needed, rel=2e-3)
    assert warned(hottest=368.15) == ""
    assert "above 135 kPa absolute" in warned(hottest=368.15, elevation=2010, pressure_drop=50e3)


def test_a_given_pressure_must_cover_the_drop():
    assert warned(field={"pressure": "2 bar"}, hottest=383.15) == ""
    assert "would boil" in warned(field={"pressure": "2 bar"}, hottest=383.15, pressure_drop=8e4)


def test_hot_glycol_ages_and_oil_does_not():
    assert "degrades" in warned(field={"fluid": "propylene-glycol"}, hottest=410.0)
    assert warned(field={"fluid": "thermal-oil"}, hottest=410.0) == ""


def test_stagnation_is_named_with_its_temperature():
    assert "300 hours a year" in warned(stopped_hours=300)
    assert "205 °C" in warned(stopped_hours=300)  # 30 + 0.7 × 1000 / 4
    assert warned(ISO | {"tracking": "trough"}, stopped_hours=300) == ""


@pytest.mark.parametrize("flow", [0.005, 0.2])
def test_a_flow_far_from_the_test_s_is_named(flow):
    assert "test flow" in warned(flow=flow)
