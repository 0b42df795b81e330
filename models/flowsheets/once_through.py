"""Feed → field → process, with nothing returned."""

from typing import Any

from heliosize.models.block import Expr
from heliosize.models.ends import Feed, Product
from heliosize.models.field.field import Field
from heliosize.models.field.setup import FieldSetup
from heliosize.models.flowsheets.assembly import add_flowsheet, connect


def add_once_through(
    parent: Any, setup: FieldSetup, series: Expr, lines: Expr, times: int = 1, name: str = "fs"
) -> Any:
    """The caller sets ``weather``, and the whole field's ``feed.flow`` and ``feed.temperature``."""
    fs = add_flowsheet(parent, name, setup.collector, times)
    fs.feed = Feed(fluid=setup.fluid)
    fs.field = Field(fluid=setup.fluid, setup=setup, series=series, lines=lines)
    fs.process = Product(fluid=setup.fluid)
    connect(
        fs, supply=(fs.feed.outlet, fs.field.inlet), delivery=(fs.field.outlet, fs.process.inlet)
    )
    fs.feed.pressure.fix(setup.pressure)
    return fs
