"""Test rigs for the CPVT module and the units of the cycle, and CoolProp's plain cycle."""

from itertools import pairwise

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
from heliosize.studies import load_case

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


def kursun(values=None):
    """The plant of Kurşun (2020), Table 5, with the printed efficiencies."""
    table = {
        "plant": "cpvt-orc",
        "weather": {"point": {"beam": "964 W/m^2", "ambient": f"{AMBIENT} K", "wind": "1 m/s"}},
        "cpvt": {"cell": "m-si"},
        "orc": {"fluid": "R123", "condenser_pressure": "200 kPa", "source_temperature": "473 K"},
        "design": {
            "concentration": 10,
            "pv_area": "4.95 m^2",
            "flow": "0.5 kg/s",
            "evaporator_pressure": "1800 kPa",
            "turbine_inlet_temperature": "182 degC",
        },
    }
    return load_case(table, values)


def plain_cycle(name):
    low, high, kelvin = CYCLES[name]
    design = {"evaporator_pressure": f"{high} Pa", "turbine_inlet_temperature": f"{kelvin} K"}
    design |= {"concentration": 0, "flow": "0.5 kg/s"}
    return kursun({"orc.fluid": name, "orc.condenser_pressure": f"{low} Pa", "design": design})


def tespy_cycle(name):
    """A function from the evaporator's pressure to TESPy's efficiency, which solves warm."""
    from tespy.components import CycleCloser, Pump, SimpleHeatExchanger, Turbine
    from tespy.connections import Connection
    from tespy.networks import Network

    low, _, kelvin = CYCLES[name]
    pump, turbine = Pump("pump", eta_s=0.8), Turbine("turbine", eta_s=0.85)
    boiler, condenser = (SimpleHeatExchanger(label, pr=1) for label in ("boiler", "condenser"))
    ring = [CycleCloser("closer"), pump, boiler, turbine, condenser]
    pipes = [Connection(a, "out1", b, "in1") for a, b in pairwise([*ring, ring[0]])]
    network = Network(iterinfo=False)
    network.add_conns(*pipes)
    pipes[0].set_attr(fluid={name: 1}, m=0.5, p=low, x=0)

    def efficiency(pressure):
        pipes[2].set_attr(p=pressure, T=kelvin)
        network.solve("design")
        network.assert_convergence()
        return -(turbine.P.val_SI + pump.P.val_SI) / boiler.Q.val_SI

    return efficiency
