"""The mixed tank and its exchangers, against closed forms and `ht`."""

import math

import ht
import pytest
from idaes.core.util.model_statistics import degrees_of_freedom
from pyomo.environ import ConcreteModel
from pyomo.util.check_units import assert_units_consistent

from heliosize.models.block import u
from heliosize.models.conditions.exposure import Exposure
from heliosize.models.flowsheets.storage import StorageSetup, add_storage
from heliosize.models.properties.liquids import WATER
from heliosize.models.storage.spec import HeatExchangerSpec, TankSpec
from heliosize.solvers.evaluate import evaluate
from heliosize.studies import InputError
from support.field import AIR, SRCC, setup_of, solved
from support.storage import CP, RHO, line_factor

TARGET, MAKEUP, HOUR = 363.15, 293.15, 3600
TESTED = SRCC | {"test_flow": "0.05 kg/s"}


def hour(start=340.0, sun=0, draw=0.0, volume=2.0, limit=None, load=None, loop=None, **tank):
    """One step of ten lines of two collectors."""
    exchangers = (spec and HeatExchangerSpec.read(spec) for spec in (load, loop))
    storage = StorageSetup(TankSpec.read(tank), TARGET, limit, *exchangers)
    model = ConcreteModel()
    fs = add_storage(model, setup_of(TESTED), storage, 2, 10, 0.05 * u("kg/s"), volume * u("m**3"))
    fs.weather.expose(Exposure.on_plane(sun, 0, AIR, 2))
    fs.feed.flow.fix(draw)
    fs.feed.temperature.fix(MAKEUP)
    fs.tank.start_enthalpy.fix(WATER.enthalpy_at(start))
    return model


def after(**conditions):
    return solved(hour(**conditions))


def surface(volume, shape=2):
    diameter = (4 * volume / math.pi / shape) ** (1 / 3)
    return math.pi * diameter * shape * diameter + 2 * math.pi / 4 * diameter**2


def test_the_flowsheet_is_square_with_consistent_units():
    model = hour(limit=380, load={"ua": "5 kW/K"}, loop={"effectiveness": 0.7})
    assert degrees_of_freedom(model) == 0
    assert_units_consistent(model)


@pytest.mark.parametrize(("room", "air"), [({}, AIR), ({"surroundings": "300 K"}, 300)])
def test_an_idle_tank_cools_exponentially(room, air):
    fs = after(loss_coefficient="30 W/m^2/K", height_to_diameter=3, **room)
    kept = math.exp(-30 * surface(2, 3) * HOUR / (2 * RHO * CP))
    assert evaluate(fs.tank.end_temperature[0]) == pytest.approx(air + (340 - air) * kept, abs=0.05)


@pytest.mark.parametrize("volume", [0.01, 0.5, 50])
def test_a_charged_and_drawn_tank_follows_equation_1(volume):
    area = 2 * 10 * line_factor(2, 0.05, 2, 4, 0.05)
    to_air, to_feed = 4 * area + surface(volume), 0.85 * 0.2 * CP
    settled = (0.7 * 800 * area + to_air * AIR + to_feed * MAKEUP) / (to_air + to_feed)
    kept = math.exp(-(to_air + to_feed) * HOUR / (volume * RHO * CP))
    fs = after(sun=800, draw=0.2, volume=volume, load={"effectiveness": 0.85})
    expected = settled + (340 - settled) * kept
    assert evaluate(fs.tank.end_temperature[0]) == pytest.approx(expected, abs=0.01)


def test_the_pump_rests_when_the_field_would_cool_the_tank():
    fs = after(start=360, sun=200)
    assert evaluate(fs.field.heat[0]) < -1000
    assert evaluate(fs.pumping[0]) < 1e-9
    assert evaluate(fs.tank.collected[0]) == pytest.approx(0, abs=1e-6)


def test_heat_past_the_limit_is_dumped():
    fs = after(start=348, sun=1000, limit=350)
    assert 349.99 < evaluate(fs.tank.end_temperature[0]) <= 350
    room = 2 * RHO * CP * 2 / HOUR + surface(2) * (349 - AIR)
    assert evaluate(fs.tank.dumped[0]) == pytest.approx(evaluate(fs.field.heat[0]) - room, 1e-3)


def test_ua_gives_the_effectiveness_of_counterflow():
    fs = after(draw=0.3, volume=1e4, load={"ua": "2 kW/K"})
    effectiveness = ht.effectiveness_from_NTU(2000 / (0.3 * CP), 1, "counterflow")
    expected = effectiveness * 0.3 * CP * (340 - MAKEUP)
    assert evaluate(fs.exchanger.heat[0]) == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize("start", [280, 330, 375.5, 420])
def test_delivery_lies_between_nothing_and_the_demand(start):
    fs = after(start=start, draw=0.3, volume=1e4, load={"effectiveness": 0.85})
    demand, delivered = 0.3 * CP * (TARGET - MAKEUP), evaluate(fs.exchanger.heat[0])
    assert 0 <= delivered <= demand
    sharp = min(max(0.85 * 0.3 * CP * (start - MAKEUP), 0), demand)
    assert delivered == pytest.approx(sharp, abs=0.0051 * demand)
    assert delivered + evaluate(fs.heater.heat[0]) == pytest.approx(demand)


@pytest.mark.parametrize("loop", [{"effectiveness": 0.5}, {"ua": f"{0.5 * CP} W/K"}])
def test_a_collector_exchanger_costs_de_winter_s_factor(loop):
    direct, through = (after(sun=800, volume=1e5, loop=spec) for spec in (None, loop))
    losses = 4 * 2 * 10 * line_factor(2, 0.05, 2, 4, 0.05)
    ratio = evaluate(through.tank.collected[0]) / evaluate(direct.tank.collected[0])
    assert ratio == pytest.approx(1 / (1 + losses / (0.5 * CP) * (1 / 0.5 - 1)), rel=1e-5)


@pytest.mark.parametrize("table", [{}, {"effectiveness": 0.8, "ua": "1 kW/K"}])
def test_an_exchanger_needs_one_rating(table):
    with pytest.raises(InputError, match="one of effectiveness"):
        HeatExchangerSpec.read(table)
