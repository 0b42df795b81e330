"""Field ⇄ tank ⇄ exchanger, which warms the feed on its way to the heater and the process."""

from dataclasses import dataclass
from typing import Any

from pyomo.environ import Expression, Var

from heliosize.models.block import Expr, Time, u
from heliosize.models.ends import Feed, Product
from heliosize.models.field.field import Field
from heliosize.models.field.setup import FieldSetup
from heliosize.models.flowsheets.assembly import add_flowsheet, connect, tie
from heliosize.models.properties.liquids import WATER
from heliosize.models.storage.exchangers import Heater, LoadExchanger, LoopExchanger
from heliosize.models.storage.shares import running_share
from heliosize.models.storage.spec import HeatExchangerSpec, TankSpec
from heliosize.models.storage.tank import Tank


@dataclass(frozen=True)
class StorageSetup:
    """All but the field that is settled before the size is chosen. Temperatures are in K."""

    tank: TankSpec
    process_temperature: float
    tank_limit: float | None = None
    load_exchanger: HeatExchangerSpec | None = None
    loop_exchanger: HeatExchangerSpec | None = None


def add_storage(
    parent: Any,
    setup: FieldSetup,
    storage: StorageSetup,
    series: Expr,
    lines: Expr,
    flow: Expr,
    volume: Expr,
    times: int = 1,
    name: str = "fs",
) -> Any:
    """``flow`` is per line. The tank and the process hold water, whatever the field holds.

    The caller sets ``weather``, ``feed.flow``, ``feed.temperature``, ``tank.duration`` and
    ``tank.start_enthalpy``. The field is solved with its pump on; ``pumping`` says for how long.
    """
    fs = add_flowsheet(parent, name, setup.collector, times)
    target = _setting(fs, "process_temperature", storage.process_temperature)
    limit = _setting(fs, "tank_limit", storage.tank_limit) if storage.tank_limit else None
    fs.field = Field(fluid=setup.fluid, setup=setup, series=series, lines=lines)
    fs.loop = LoopExchanger(spec=storage.loop_exchanger, fluid=setup.fluid, tank_fluid=WATER)
    fs.tank = Tank(spec=storage.tank, fluid=WATER, volume=volume, limit=limit)
    fs.feed = Feed(fluid=WATER)
    fs.exchanger = LoadExchanger(spec=storage.load_exchanger, fluid=WATER, target=target)
    fs.heater = Heater(fluid=WATER, target=target)
    fs.process = Product(fluid=WATER)
    connect(
        fs,
        to_field=(fs.loop.hot_outlet, fs.field.inlet),
        from_field=(fs.field.outlet, fs.loop.hot_inlet),
        supply=(fs.tank.supply, fs.loop.cold_inlet),
        charge=(fs.loop.cold_outlet, fs.tank.charge),
        draw=(fs.tank.draw, fs.exchanger.hot_inlet),
        refill=(fs.exchanger.hot_outlet, fs.tank.refill),
        makeup=(fs.feed.outlet, fs.exchanger.cold_inlet),
        preheated=(fs.exchanger.cold_outlet, fs.heater.inlet),
        delivery=(fs.heater.outlet, fs.process.inlet),
    )
    fs.loop.pressure.fix(setup.pressure)
    area = lines * series * setup.collector.area * u("m**2")

    def conductance(t: Time) -> Expr:
        return fs.field.loss_conductance[t] + fs.exchanger.conductance[t]

    def matching_flow(t: Time) -> Expr:
        return fs.loop.capacity_rate[t] / (WATER.cp * u("J/kg/K"))

    tie(fs, "loop_flow", fs.loop.flow, lambda _: lines * flow)
    tie(fs, "charging_flow", fs.tank.circulation, matching_flow)
    tie(fs, "drawing_flow", fs.tank.draw_flow, lambda t: fs.feed.flow[t])
    tie(fs, "pump_control", fs.tank.running, lambda t: running_share(fs.field.heat[t], area))
    tie(fs, "tank_response", fs.tank.stream_conductance, conductance)
    fs.pumping = Expression(
        fs.time, rule=lambda _, t: fs.tank.running[t] * fs.tank.accepted_share[t]
    )
    return fs


def _setting(fs: Any, name: str, kelvin: float) -> Any:
    fs.add_component(name, Var(units=u("K")))
    fs.component(name).fix(kelvin)
    return fs.component(name)
