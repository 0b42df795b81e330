"""A field at one steady point, and a year of real weather, for the tests of the field."""

from functools import cache

from pyomo.environ import ConcreteModel

from heliosize.models.collectors.spec import read_collector
from heliosize.models.conditions.exposure import Exposure
from heliosize.models.field.setup import FieldSetup
from heliosize.models.field.spec import FieldSpec, InterconnectSpec
from heliosize.models.flowsheets.once_through import add_once_through
from heliosize.solvers.backend import Backend
from heliosize.solvers.structure import initialize
from heliosize.studies.cases.weather import WeatherSpec
from support.weather import GREENSBORO

AIR = 290.0
SRCC = {"type": "srcc", "gross_area": "2 m^2", "fr_ta": 0.7, "fr_ul": "4 W/m^2/K"}
ISO = {
    "type": "iso9806",
    "gross_area": "2 m^2",
    "eta0_beam": 0.75,
    "a1": "3.5 W/m^2/K",
    "a2": "0.015 W/m^2/K^2",
}


def setup_of(collector=SRCC, interconnect=None, **field):
    pipe = interconnect and InterconnectSpec.read(interconnect)
    return FieldSetup.resolve(read_collector(collector), FieldSpec.read(field), pipe)


def field_model(setup, series, lines=1, flow=0.05, inlet=300.0, sun=800):
    """``flow`` is a line's."""
    model = ConcreteModel()
    fs = add_once_through(model, setup, series, lines)
    fs.weather.expose(Exposure.on_plane(sun, 0, AIR, 2))
    fs.feed.flow.fix(flow * lines)
    fs.feed.temperature.fix(inlet)
    return model


def solved(model):
    initialize(model)
    Backend().converge(model)
    return model.fs


@cache
def greensboro():
    return WeatherSpec.read({"file": str(GREENSBORO)}).series()
