"""Field ⇄ tank ⇄ exchanger, which warms the feed on its way to the heater and the process."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pyomo.environ import Expression, Var

from heliosize.models.block import Expr, Time, u
from heliosize.models.ends import Feed, Product
from heliosize.models.field.field import Field
from heliosize.models.field.pipe import Pipe
from heliosize.models.field.setup import FieldSetup
from heliosize.models.field.spec import MainsSpec
from heliosize.models.field.warm_up import WarmUp
from heliosize.models.flowsheets.assembly import add_flowsheet, connect, tie
from heliosize.models.flowsheets.pump_sensor import add_pump_sensor
from heliosize.models.properties.liquids import WATER
from heliosize.models.storage.exchangers import Heater, LoadExchanger, LoopExchanger
from heliosize.models.storage.shares import running_share
from heliosize.models.storage.spec import HeatExchangerSpec, TankSpec
from heliosize.models.storage.stratified import StratifiedTank
from heliosize.models.storage.tank import Tank


@dataclass(frozen=True)
class StorageSetup:
    """All but the field that is settled before the size is chosen. Temperatures are in K."""

    tank: TankSpec
    process_temperature: float
    tank_limit: float | None = None
    load_exchanger: HeatExchangerSpec | None = None
    loop_exchanger: HeatExchangerSpec | None = None
    mains: MainsSpec | None = None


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
    what is `carried`. The field is solved with its pump on; ``pumping`` says for how long.
    """
    fs = add_flowsheet(parent, name, setup.collector, times)
    target = _setting(fs, "process_temperature", storage.process_temperature)
    limit = _setting(fs, "tank_limit", storage.tank_limit) if storage.tank_limit else None
    fs.field = Field(fluid=setup.fluid, setup=setup, series=series, lines=lines)
    in_loop = _add_around_field(fs, setup, storage.mains, lines * series)
    fs.loop = LoopExchanger(spec=storage.loop_exchanger, fluid=setup.fluid, tank_fluid=WATER)
    is_stratified = storage.tank.nodes > 1
    tank = StratifiedTank if is_stratified else Tank
    fs.tank = tank(spec=storage.tank, fluid=WATER, volume=volume, limit=limit)
    fs.feed = Feed(fluid=WATER)
    fs.exchanger = LoadExchanger(spec=storage.load_exchanger, fluid=WATER, target=target)
    fs.heater = Heater(fluid=WATER, target=target)
    fs.process = Product(fluid=WATER)
    connect(
        fs,
        to_field=(fs.loop.hot_outlet, in_loop[0].inlet),
        **{f"to_{b.local_name}_inlet": (a.outlet, b.inlet) for a, b in pairwise(in_loop)},
        from_field=(in_loop[-1].outlet, fs.loop.hot_inlet),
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
        return sum(unit.loss_conductance[t] for unit in in_loop) + fs.exchanger.conductance[t]

    def matching_flow(t: Time) -> Expr:
        return fs.loop.capacity_rate[t] / (WATER.cp * u("J/kg/K"))

    def gain(t: Time) -> Expr:
        return sum(unit.heat[t] for unit in in_loop)

    def running(t: Time) -> Expr:
        return running_share(gain(t), area) * (fs.tank.stirring[t] if is_stratified else 1)

    tie(fs, "loop_flow", fs.loop.flow, lambda _: lines * flow)
    tie(fs, "charging_flow", fs.tank.circulation, matching_flow)
    tie(fs, "drawing_flow", fs.tank.draw_flow, lambda t: fs.feed.flow[t])
    tie(fs, "pump_control", fs.tank.running, running)
    tie(fs, "tank_response", fs.tank.stream_conductance, conductance)
    fs.pumping = Expression(
        fs.time, rule=lambda _, t: fs.tank.running[t] * fs.tank.accepted_share[t]
    )
    fs.loop_pressure_drop = Expression(
        fs.time, rule=lambda _, t: sum(unit.pressure_drop[t] for unit in in_loop)
    )
    if is_stratified:
        mains = [fs.supply_main, fs.return_main] if storage.mains else []
        add_pump_sensor(fs, setup, series, lines, flow, mains)
    if setup.collector.a5:
        tie(fs, "warming_time", fs.warm_up.duration, lambda t: fs.tank.duration[t])
        tie(fs, "warming_pump", fs.warm_up.running, running)
    return fs


def carried(fs: Any, t: Time) -> list[tuple[Expr, Expr]]:
    """What one step hands to the next: each variable at the start, and its value at the end."""
    pairs: list[tuple[Expr, Expr]] = fs.tank.contents(t)
    if (mass := fs.component("warm_up")) is not None:
        pairs.append((mass.start_temperature[t], mass.end_temperature[t]))
    return pairs


def carried_at(fs: Any, kelvin: float) -> list[float]:
    """The values of `carried` for a plant at one temperature throughout."""
    tank = [WATER.enthalpy_at(kelvin)] * fs.tank.spec.nodes
    return tank if fs.component("warm_up") is None else [*tank, kelvin]


def _add_around_field(
    fs: Any, setup: FieldSetup, mains: MainsSpec | None, collectors: Expr
) -> list[Any]:
    """The units that the loop's fluid passes, in order, from the exchanger back to it."""
    units = [fs.field]
    if setup.collector.a5:
        spec = setup.collector
        fs.warm_up = WarmUp(spec=spec, fluid=setup.fluid, field=fs.field, collectors=collectors)
        units.append(fs.warm_up)
    if mains:
        fs.supply_main = Pipe(spec=mains, fluid=setup.fluid)
        fs.return_main = Pipe(spec=mains, fluid=setup.fluid)
        units = [fs.supply_main, *units, fs.return_main]
    return units


def _setting(fs: Any, name: str, kelvin: float) -> Any:
    fs.add_component(name, Var(units=u("K")))
    fs.component(name).fix(kelvin)
    return fs.component(name)
