"""Feedwater → drum → boiler → process, with the field in a pumped loop around the drum."""

from typing import Any

from heliosize.models.block import Expr, u
from heliosize.models.ends import Feed, Product
from heliosize.models.field.field import Field
from heliosize.models.field.setup import FieldSetup
from heliosize.models.flowsheets.assembly import add_flowsheet, connect, tie
from heliosize.models.steam.boiler import Boiler
from heliosize.models.steam.drum import Drum
from heliosize.models.steam.pump import RecirculationPump
from heliosize.models.steam.spec import DrumSpec


def add_steam(
    parent: Any,
    setup: FieldSetup,
    drum: DrumSpec,
    series: Expr,
    lines: Expr,
    flow: Expr,
    times: int = 1,
    name: str = "fs",
) -> Any:
    """``flow`` is per line. ``setup`` has real water, and the drum's pressure.

    The caller sets ``weather``, ``feed.temperature``, and ``feed.flow``: the steam demand.
    """
    fluid = setup.fluid
    fs = add_flowsheet(parent, name, setup.collector, times)
    fs.feed = Feed(fluid=fluid)
    fs.drum = Drum(spec=drum, fluid=fluid, area=lines * series * setup.collector.area * u("m**2"))
    fs.pump = RecirculationPump(fluid=fluid)
    fs.field = Field(fluid=fluid, setup=setup, series=series, lines=lines)
    fs.boiler = Boiler(fluid=fluid)
    fs.process = Product(fluid=fluid)
    connect(
        fs,
        feedwater=(fs.feed.outlet, fs.drum.feed),
        downcomer=(fs.drum.downcomer, fs.pump.inlet),
        supply=(fs.pump.outlet, fs.field.inlet),
        riser=(fs.field.outlet, fs.drum.riser),
        spare_water=(fs.drum.spare_water, fs.boiler.inlet),
        solar_steam=(fs.drum.steam, fs.boiler.solar_steam),
        delivery=(fs.boiler.outlet, fs.process.inlet),
    )
    tie(fs, "recirculation", fs.drum.circulation, lambda _: lines * flow)
    fs.feed.pressure.fix(setup.pressure)
    return fs
