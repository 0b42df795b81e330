"""The CPVT module, against a plain iteration of the paper's equations with CoolProp."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from ht import turbulent_Petukhov_Kirillov_Popov
from pyomo.environ import value
from scipy.optimize import brentq

from heliosize.models.collectors.cpvt import channel
from heliosize.models.collectors.cpvt.cells import MARKET_CELLS
from heliosize.models.collectors.cpvt.spec import CpvtSpec
from heliosize.models.conditions.exposure import Exposure
from heliosize.models.conditions.spec import DesignDay
from heliosize.models.errors import InputError
from heliosize.models.properties.liquids import WATER
from heliosize.models.properties.real import real_fluid
from support.orc import AMBIENT, climb_ladder, feed, sunny_flowsheet


def module(fluid, flow, pressure, kelvin, beam=964, **keys):
    spec = CpvtSpec.read({"cell": "m-si", **keys})
    model = sunny_flowsheet(beam)
    model.fs.unit = unit = spec.block()(spec=spec, fluid=fluid)
    liquid = fluid.numeric.liquid_enthalpy(pressure, kelvin) if fluid is not WATER else None
    feed(unit.inlet, flow, pressure, liquid or WATER.cp * (kelvin - 273.15))
    climb_ladder(model)
    return model, unit


def papers_iteration(name, flow, pressure, inlet):
    """Cell temperature, heat and power of the printed M-Si module, by eqs. 1 to 20."""

    def outside(emissivity, surface):
        return 5.8 + 5.67e-8 * emissivity * (surface**2 + AMBIENT**2) * (surface + AMBIENT)

    def through(hot, inner, emissivity, area):
        def miss(surface):
            lost = outside(emissivity, surface) * area * (surface - AMBIENT)
            return (hot - surface) / inner - lost

        return (hot - brentq(miss, 200, 900)) / inner

    absorbed, diameter, mean = 964 * 10 * 4.95 * 0.83, 2 * 0.177 * 0.067 / 0.244, inlet
    glue, wall = 1.27e-6 / (0.37 * 5.55), 4e-3 / (211 * 5.55)
    cell = inlet
    for _ in range(40):
        mu, k, pr = (PropsSI(key, "P", pressure, "T", mean, name) for key in ("V", "L", "Prandtl"))
        re = flow / (0.177 * 0.067) * diameter / mu
        f = (1.82 * np.log10(re) - 1.64) ** -2
        k2 = 11.7 + 1.8 / pr ** (1 / 3)
        h = (
            f
            / 8
            * re
            * pr
            / (1 + 3.4 * f + k2 * (f / 8) ** 0.5 * (pr ** (2 / 3) - 1))
            * k
            / diameter
        )
        efficiency = 0.25 * (1 - 9.03e-4 * (cell - 298.15))
        lost = through(cell, 3e-3 / (0.8 * 5.55) + glue, 0.9, 5.55)
        lost += 2 * through(mean, 1 / (h * 2.01) + 6 / 3.15, 0.5, 3.15)
        lost += through(mean, 1 / (h * 5.31) + wall + 6 / 7.35, 0.5, 7.35)
        heat = absorbed * (1 - efficiency) - lost
        cell = mean + heat * (glue + wall + 1 / (h * 5.31))
        leaving = PropsSI("H", "P", pressure, "T", inlet, name) + heat / flow
        mean = (inlet + PropsSI("T", "P", pressure, "H", leaving, name)) / 2
    return cell, heat, absorbed * efficiency * 0.9


@pytest.mark.parametrize(("name", "pressure"), [("R123", 18e5), ("Water", 3e5)])
def test_it_agrees_with_the_papers_iteration(name, pressure):
    _, unit = module(real_fluid(name), 0.5, pressure, 322.0)
    cell, heat, power = papers_iteration(name, 0.5, pressure, 322.0)
    assert value(unit.cell_temperature[0]) == pytest.approx(cell, abs=1.5)
    assert value(unit.heat[0]) == pytest.approx(heat, rel=0.005)
    assert value(unit.electric_power[0]) == pytest.approx(power, rel=0.002)


@pytest.mark.parametrize("flow", [1e-4, 0.02, 0.28, 5])
@pytest.mark.parametrize("beam", [0, 964])
def test_energy_is_conserved_from_stagnation_to_turbulence(flow, beam):
    _, unit = module(WATER, flow, 3e5, 330.0, beam, concentration=3)
    warming = value(unit.outlet_temperature[0]) - 330
    to_air = value(unit.top_loss[0] + 2 * unit.side_loss[0] + unit.bottom_loss[0])
    leaving = flow * WATER.cp * warming + to_air + value(unit.electric_power[0]) / 0.9
    assert leaving == pytest.approx(beam * 3 * 4.95 * 0.83, abs=1e-3)
    assert beam or AMBIENT - 330 - 1 < warming < 0  # without sun it cools, but not past the air


def test_laminar_pressure_drop_is_poiseuilles():
    _, unit = module(WATER, 0.02, 3e5, 330.0, beam=0)
    mean = value(unit.fluid_temperature[0])
    density, viscosity = (PropsSI(key, "P", 3e5, "T", mean, "Water") for key in "DV")
    speed, diameter = 0.02 / density / (0.177 * 0.067), 2 * 0.177 * 0.067 / 0.244
    expected = 32 * viscosity * speed * 30 / diameter**2
    assert value(unit.pressure_drop[0]) == pytest.approx(expected, rel=0.02)


def test_a_cell_that_is_too_hot_draws_no_power():
    _, unit = module(WATER, 0.5, 3e5, 420.0, cell="cdte")
    assert 0 <= value(unit.electric_power[0]) < 0.1


def test_the_nusselt_number_rises_smoothly_to_petukhovs():
    reynolds = np.geomspace(1, 1e5, 2000)
    nusselt = np.array([channel.nusselt(re, 4.0, 0.003) for re in reynolds])
    assert nusselt[0] == pytest.approx(3.66, abs=0.01)
    assert (np.diff(np.log(nusselt)) > 0).all() and np.diff(np.log(nusselt)).max() < 0.04
    peer = turbulent_Petukhov_Kirillov_Popov(1e5, 4.0, channel.friction(1e5))
    assert nusselt[-1] == pytest.approx(peer, rel=0.03)


def test_a_cell_of_ones_own_is_used():
    cell = {"efficiency": "30 %", "temperature_coefficient": "0.002 /K"}
    _, unit = module(WATER, 1.0, 3e5, 310.0, cell=cell)
    efficiency = 0.3 * (1 - 0.002 * (value(unit.cell_temperature[0]) - 298.15))
    assert value(unit.electric_power[0]) == pytest.approx(964 * 49.5 * 0.83 * 0.9 * efficiency)


def test_market_cells_are_the_medians_of_the_module_list():
    from pvlib.pvsystem import retrieve_sam

    modules = retrieve_sam("CECMod").T
    efficiency = modules.STC.astype(float) / modules.A_c.astype(float) / 1000
    mono = modules.Technology == "Mono-c-Si"
    for name, chosen in {
        "m-si-typical": mono,
        "m-si-premium": mono & (efficiency > 0.2),
        "p-si-typical": modules.Technology == "Multi-c-Si",
        "cdte-typical": modules.Technology == "CdTe",
    }.items():
        medians = efficiency[chosen].median(), -modules.gamma_r[chosen].median() / 100
        assert MARKET_CELLS[name] == pytest.approx(medians, rel=0.02)


def test_tracking_gains_on_a_real_sun_but_not_on_stated_irradiance():
    one, zero = np.ones(1), np.zeros(1)
    sun = Exposure(900 * one, zero, zero, 0.64 * one, 0.6 * one, 0.48 * one, 300 * one, one)
    assert CpvtSpec.read({}).optics(sun)["beam"] == pytest.approx(900)
    assert CpvtSpec.read({"tracking": "one-axis"}).optics(sun)["beam"] == pytest.approx(720)
    day = DesignDay.read({"irradiation": "29 MJ/m^2", "peak": "1000 W/m^2", "ambient": "20 degC"})
    stated = day.day("summer").exposure
    assert CpvtSpec.read({}).optics(stated)["beam"] == pytest.approx(stated.beam)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"cell": "msi"}, "cell: .*did you mean 'm-si'"),
        ({"cell": {"efficiency": 0.2}}, "cell.temperature_coefficient: is missing"),
        ({"cell": 3}, "cell: must be a table"),
        ({"cell_width": "20 cm"}, "cell_width: cannot exceed"),
        ({"wall_thickness": "10 cm"}, "wall_thickness: two walls"),
        ({"concentration": 500}, "concentration: must be at most 100"),
    ],
)
def test_bad_tables_name_the_key(table, words):
    with pytest.raises(InputError, match=words):
        CpvtSpec.read(table)
