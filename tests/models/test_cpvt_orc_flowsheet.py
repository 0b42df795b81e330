"""The whole loop, against CoolProp and the two laws."""

import numpy as np
import pytest
from pyomo.environ import value

from heliosize.models.collectors.cpvt.spec import CpvtSpec
from heliosize.models.conditions.exposure import Exposure
from heliosize.models.flowsheets.cpvt_orc import cpvt_orc_flowsheet, cycle_units
from heliosize.models.orc.spec import OrcSpec
from heliosize.solvers.backend import Backend
from heliosize.solvers.structure import initialize
from support.orc import AMBIENT, CYCLES, climb_ladder, coolprop_efficiency


def plant(name, cpvt=None, design=(), **keys):
    low, high, kelvin = CYCLES[name]
    table = {"fluid": name, "condenser_pressure": f"{low} Pa", "source_temperature": "473 K"}
    sizes = {"flow": 0.5, "lines": 1, "evaporator_pressure": high, **dict(design)}
    if "superheat" not in sizes:
        sizes["turbine_inlet_temperature"] = kelvin
    model = cpvt_orc_flowsheet(OrcSpec.read(table | keys), cpvt, sizes)
    model.fs.weather.expose(Exposure.on_plane(964, 0, AMBIENT, 1))
    return model


@pytest.mark.parametrize("name", CYCLES)
def test_the_plain_cycle_agrees_with_coolprop(name):
    climb_ladder(model := plant(name))
    expected = coolprop_efficiency(name, *CYCLES[name])
    assert value(model.fs.plant.thermal_efficiency[0]) == pytest.approx(expected, abs=2e-4)


def test_modules_in_series_are_one_long_channel():
    powers = []
    for size in ({"series": 3}, {"pv_area": 2 * 3 * 4.95}):
        climb_ladder(
            model := plant("R123", CpvtSpec.read({}), {"concentration": 3, "lines": 2} | size)
        )
        powers.append(value(model.fs.plant.net_power[0]))
        assert value(model.fs.turbine.flow[0]) == pytest.approx(1.0)
        assert value(model.fs.evaporator.inlet.pressure[0]) == pytest.approx(18e5, abs=1e-3)
    assert powers[0] == pytest.approx(powers[1])


@pytest.mark.parametrize("name", CYCLES)
def test_both_laws_close_from_cold_starts_across_the_range(name):
    design = {"concentration": 1, "pv_area": 1, "superheat": 0}
    keys = {"recuperator_effectiveness": 0.7, "generator_efficiency": 0.9}
    climb_ladder(
        model := plant(name, CpvtSpec.read({}), design, source_temperature="650 K", **keys)
    )
    fs, random, backend = model.fs, np.random.default_rng(0), Backend()
    highest = fs.pump.fluid.fit.pressures[1]
    for _ in range(12):
        model.design.evaporator_pressure.fix(random.uniform(2 * CYCLES[name][0], highest))
        model.design.superheat.fix(random.choice([0, 5, 40]))
        model.design.concentration.fix(random.uniform(1, 20))
        model.design.pv_area.fix(random.uniform(0.5, 8))
        model.design.flow.fix(10 ** random.uniform(-1, 0.5))
        fs.weather.beam.fix(random.choice([0, 300, 1000]))
        initialize(model)
        backend.converge(model)
        totals = fs.plant
        supplied, power = value(totals.energy_input[0]), value(totals.net_power[0])
        assert power + value(totals.energy_lost[0]) == pytest.approx(supplied, rel=1e-8)
        destroyed = [value(unit.exergy_destroyed[0]) for unit in cycle_units(fs).values()]
        assert power + sum(destroyed) == pytest.approx(value(totals.exergy_input[0]), rel=1e-8)
        if value(fs.preheater.subcooling[0]) > 0:
            assert min(destroyed) > -1e-6 * supplied
