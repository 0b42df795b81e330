"""Each unit of the cycle alone, against CoolProp."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pyomo.environ import value

from heliosize.models.block import u
from heliosize.models.collectors.cpvt.spec import CpvtSpec
from heliosize.models.errors import InputError
from heliosize.models.orc.exchangers import Condenser, Evaporator
from heliosize.models.orc.machines import Pump, Turbine
from heliosize.models.orc.preheater import Preheater
from heliosize.models.orc.recuperator import Recuperator
from heliosize.models.orc.spec import OrcSpec
from heliosize.models.properties.real import real_fluid
from support.orc import AMBIENT, after_machine, climb_ladder, feed, sunny_flowsheet

TABLE = {"fluid": "R123", "condenser_pressure": "200 kPa", "source_temperature": "473 K"}


def r123(key, pressure, other, number):
    return PropsSI(key, "P", pressure, other, number, "R123")


def rig(kind, pressure, enthalpy, **keys):
    spec, model = OrcSpec.read(TABLE | keys), sunny_flowsheet()
    model.fs.unit = kind(spec=spec, fluid=spec.working_fluid)
    feed(model.fs.unit.inlet, 0.5, pressure, enthalpy)
    return model, model.fs.unit


def lost_work(*changes):
    """Gouy–Stodola, from each stream's (pressure, enthalpy) before and after."""
    rises = (r123("S", q, "H", value(k)) - r123("S", p, "H", h) for p, h, q, k in changes)
    return AMBIENT * 0.5 * sum(rises)


def test_pump():
    h = r123("H", 2e5, "Q", 0)
    model, pump = rig(Pump, 2e5, h)
    pump.outlet_pressure.fix(18e5)
    climb_ladder(model)
    expected = after_machine("R123", 2e5, h, 18e5, 1 / 0.8)
    assert value(pump.power[0]) == pytest.approx(0.5 * (expected - h), rel=0.005)
    assert value(pump.power[0]) == pytest.approx(0.5 * (value(pump.outlet.enth_mass[0]) - h))
    lost = lost_work((2e5, h, 18e5, expected))
    assert value(pump.exergy_destroyed[0]) == pytest.approx(lost, rel=0.01)


def test_turbine():
    h = r123("H", 18e5, "T", 455.15)
    model, turbine = rig(Turbine, 18e5, h, generator_efficiency=0.9)
    turbine.outlet_pressure.fix(2e5)
    climb_ladder(model)
    expected = after_machine("R123", 18e5, h, 2e5, 0.85)
    shaft = 0.5 * (h - expected)
    assert value(turbine.power[0]) == pytest.approx(0.9 * shaft, rel=1e-3)
    assert value(turbine.power[0] + turbine.generator_loss[0]) == pytest.approx(shaft, rel=1e-3)
    lost = lost_work((18e5, h, 2e5, expected)) + 0.1 * shaft
    assert value(turbine.exergy_destroyed[0]) == pytest.approx(lost, rel=2e-3)


def test_a_turbine_sees_droplets_on_the_way_to_a_dry_exhaust():
    h = r123("H", 32.9e5, "Q", 1)
    model, turbine = rig(Turbine, 32.9e5, h, turbine_efficiency=1.0)
    turbine.outlet_pressure.fix(0.5e5)
    climb_ladder(model)
    *on_the_way, exhaust = (value(quality) for quality in turbine.qualities(0))
    wettest = r123("Q", np.linspace(24e5, 32e5, 50), "S", r123("S", 32.9e5, "Q", 1)).min()
    assert exhaust > 1 > wettest > 0
    assert min(on_the_way) == pytest.approx(wettest, abs=0.003)


@pytest.mark.parametrize(("pressure", "cooling"), [(18e5, 0), (18e5, 90), (32e5, 110)])
def test_evaporator(pressure, cooling):
    h = r123("H", pressure, "T", 325)
    model, unit = rig(Evaporator, pressure, h, source_cooling=f"{cooling} K")
    unit.target_temperature.fix(455.15)
    climb_ladder(model)
    path = np.linspace(h, r123("H", pressure, "T", 455.15), 2000)
    assert value(unit.heat[0]) == pytest.approx(0.5 * (path[-1] - h), rel=2e-4)
    source = np.linspace(473 - cooling, 473, 2000)
    pinch = (source - r123("T", pressure, "H", path)).min()
    assert min(value(gap) for gap in unit.approaches(0)) == pytest.approx(pinch, abs=0.3)
    from_source = AMBIENT * value(unit.heat[0]) * np.mean(1 / source)
    lost = lost_work((pressure, h, pressure, path[-1])) - from_source
    assert value(unit.exergy_destroyed[0]) == pytest.approx(lost, abs=15)


def test_condenser():
    h = r123("H", 2e5, "T", 390)
    model, unit = rig(Condenser, 2e5, h, sink_temperature="25 degC", sink_warming="10 K")
    climb_ladder(model)
    liquid, dew = r123("H", 2e5, "Q", 0), r123("H", 2e5, "Q", 1)
    assert value(unit.heat[0]) == pytest.approx(0.5 * (liquid - h), rel=1e-4)
    pinch = r123("T", 2e5, "Q", 1) - 298.15 - 10 * (dew - liquid) / (h - liquid)
    assert value(unit.pinch[0]) == pytest.approx(pinch, abs=0.01)
    # The coolant, colder than the air, gains entropy at its own temperature.
    lost = lost_work((2e5, h, 2e5, liquid)) + AMBIENT * 0.5 * (h - liquid) / 298.15
    assert value(unit.exergy_destroyed[0]) == pytest.approx(lost, rel=2e-3)


@pytest.mark.parametrize(("liquid", "cooled"), [(330, 342), (400, 390), (300, 334.96)])
def test_recuperator(liquid, cooled):
    """The last two: a liquid hotter than the exhaust, and one that would condense it."""
    cold, hot = r123("H", 18e5, "T", liquid), r123("H", 2e5, "T", 390)
    model, unit = rig(Recuperator, 18e5, cold, recuperator_effectiveness=0.8)
    feed(unit.hot_inlet, 0.5, 2e5, hot)
    climb_ladder(model)
    warmed, left = value(unit.outlet.enth_mass[0]), value(unit.hot_outlet.enth_mass[0])
    assert r123("T", 2e5, "H", left) == pytest.approx(cooled, abs=0.1)
    assert warmed - cold == pytest.approx(hot - left, abs=1e-6)
    lost = lost_work((18e5, cold, 18e5, warmed), (2e5, hot, 2e5, left))
    assert value(unit.exergy_destroyed[0]) == pytest.approx(lost, abs=10)


def preheater(lines, beam):
    model, fluid = sunny_flowsheet(beam), real_fluid("R123")
    model.fs.unit = Preheater(
        spec=CpvtSpec.read({}), fluid=fluid, lines=lines, length=30 * u("m"), concentration=10
    )
    feed(model.fs.unit.inlet, 0.5 * lines, 18e5, r123("H", 18e5, "T", 322))
    climb_ladder(model)
    return model, model.fs.unit


def test_the_preheaters_lines_share_the_flow():
    (_, one), (_, three) = preheater(1, 964), preheater(3, 964)
    leaving = value(three.outlet.enth_mass[0])
    assert leaving == pytest.approx(value(one.outlet.enth_mass[0]))
    assert value(three.power[0]) == pytest.approx(3 * value(one.power[0]))
    assert value(three.heat[0] + three.power[0] + three.losses[0]) == pytest.approx(3 * 964 * 49.5)
    subcooling = r123("T", 18e5, "Q", 0) - r123("T", 18e5, "H", leaving)
    assert value(three.subcooling[0]) == pytest.approx(subcooling, abs=0.02)


def test_the_preheater_is_bypassed_in_the_dark():
    _, unit = preheater(1, 0)
    assert value(unit.line.heat[0]) < -500
    assert value(unit.heat[0]) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fluid": "R1233"}, "fluid: 'R1233' is not a fluid that CoolProp knows"),
        ({"condenser_pressure": "5 MPa"}, "condenser_pressure: R123 at 5,000.0 kPa is supercrit"),
        ({"condenser_temperature": "40 degC"}, "give either"),
        ({"source_temperature": "40 degC"}, "source_temperature: .* above the 48.0 °C"),
        ({"source_cooling": "180 K"}, "source_cooling: the source must stay above"),
    ],
)
def test_bad_tables_name_the_cause(keys, words):
    with pytest.raises(InputError, match=words):
        OrcSpec.read(TABLE | keys)
