"""Test rigs for the CPVT module and the units of the cycle, and CoolProp's plain cycle."""

from CoolProp.CoolProp import PropsSI
from idaes.core import FlowsheetBlock
from idaes.core.util.model_statistics import degrees_of_freedom
from pyomo.environ import ConcreteModel
from pyomo.util.check_units import assert_units_consistent

from heliosize.models.collectors.cpvt.spec import CpvtSpec
from heliosize.models.conditions.block import Weather
from heliosize.models.conditions.exposure import Exposure
from heliosize.solvers.backend import Backend
from heliosize.solvers.structure import initialize
from heliosize.solvers.verify import verify

AMBIENT = 303.15

# Condenser and evaporator pressure in Pa, and turbine inlet temperature in K.
CYCLES = {
    "R123": (2e5, 18e5, 455.15),
    "R245fa": (2.5e5, 20e5, 405.0),
    "R1233zd(E)": (2e5, 25e5, 430.0),
    "n-Pentane": (1.2e5, 15e5, 440.0),
    "isobutane": (5.5e5, 28e5, 410.0),
    "toluene": (0.1e5, 5e5, 460.0),
}


def sunny_flowsheet(beam=964):
    model = ConcreteModel()
    model.fs = FlowsheetBlock(dynamic=False)
    model.fs.weather = Weather(collector=CpvtSpec.read({}))
    model.fs.weather.expose(Exposure.on_plane(beam, 0, AMBIENT, 1))
    return model


def feed(port, flow, pressure, enthalpy):
    port.flow_mass.fix(flow)
    port.pressure.fix(pressure)
    port.enth_mass.fix(float(enthalpy))


def climb_ladder(model):
    """Square, consistent in its units, and solved from a cold start."""
    assert degrees_of_freedom(model) == 0
    assert_units_consistent(model)
    initialize(model)
    Backend().converge(model)
    verify(model)


def after_machine(name, pressure, enthalpy, to_pressure, work_factor):
    entropy = PropsSI("S", "P", pressure, "H", enthalpy, name)
    return enthalpy + work_factor * (PropsSI("H", "P", to_pressure, "S", entropy, name) - enthalpy)


def coolprop_efficiency(name, low, high, kelvin):
    h1, h4 = PropsSI("H", "P", low, "Q", 0, name), PropsSI("H", "P", high, "T", kelvin, name)
    h2, h5 = after_machine(name, low, h1, high, 1 / 0.8), after_machine(name, high, h4, low, 0.85)
    return (h4 - h5 - (h2 - h1)) / (h4 - h2)
