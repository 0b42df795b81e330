"""What tells a stratified tank, at the start of a step, which of its water the field can warm."""

from collections.abc import Sequence
from typing import Any

from pyomo.environ import exp, tanh

from heliosize.models.block import Expr, Time, u
from heliosize.models.field.setup import FieldSetup
from heliosize.models.flowsheets.assembly import tie
from heliosize.models.properties.liquids import WATER
from heliosize.models.smooth import smooth_max, smooth_min
from heliosize.models.storage.shares import STARTING_GAIN

_LEAST_LOSS = 0.01 * u("W/m**2/K")
_WIDTH = 1 * u("K")


def add_pump_sensor(
    fs: Any, setup: FieldSetup, series: Expr, lines: Expr, flow: Expr, mains: Sequence[Any]
) -> None:
    """Two more collectors take two of Newton's steps toward the inlet that would gain nothing.

    One would do for a linear loss. With a curved one it errs high, and stirs the tank at night.
    """
    tank, spec = fs.tank, setup.collector
    area = spec.area * u("m**2")
    fs.sensor = spec.block()(range(2), spec=spec, fluid=setup.fluid, tilt=setup.tilt, series=series)
    joints = [stage.interconnect for stage in fs.field.line.stages.values() if setup.interconnect]

    def water(t: Time, enthalpy: Expr) -> Expr:
        return WATER.temperature(tank.pressure[t], enthalpy)

    def no_gain(t: Time, sensor: Any) -> Expr:
        """The mean temperature of a field that gains just enough to start its pump."""
        pipes = sum(main.loss_conductance[t] for main in mains) / (series * lines)
        pipes += sum(joint.loss_conductance[t] for joint in joints[:1]) * (1 - 1 / series)
        mean = (sensor.inlet_temperature[t] + sensor.outlet_temperature[t]) / 2
        spare = sensor.heat[t] - pipes * (mean - fs.weather.ambient[t]) - STARTING_GAIN * area
        return mean + spare / (sensor.loss_conductance[t] + pipes + _LEAST_LOSS * area)

    def second_try(t: Time) -> Expr:
        within_tank = smooth_min(no_gain(t, fs.sensor[0]), water(t, tank.layer_start[t, 0]), _WIDTH)
        return smooth_max(within_tank, fs.feed.temperature[t], _WIDTH)

    def break_even(t: Time) -> Expr:
        temperature = no_gain(t, fs.sensor[1])
        if spec.a5:
            reached = fs.warm_up.left_idle(t, temperature, fs.sensor[1].loss_conductance[t])
            temperature = smooth_min(temperature, reached, _WIDTH)
            # A field that is merely still warm starts the pump only if it beats the tank's top.
            is_hotter = (1 + tanh((reached - water(t, top(t))) / _WIDTH)) / 2
            temperature += is_hotter * (reached - temperature)
        return WATER.liquid_enthalpy(tank.pressure[t], temperature)

    def top(t: Time) -> Expr:
        """Its enthalpy on average, were the load to flush a mixed tank."""
        turnovers = tank.turnovers(t, tank.draw_flow[t]) + 1e-3
        feed = fs.feed.enthalpy[t]
        return feed + (tank.layer_start[t, 0] - feed) * (1 - exp(-turnovers)) / turnovers

    def refill(t: Time) -> Expr:
        return top(t) - fs.exchanger.rise_from(t, top(t))

    _feed(fs, 0, setup, flow, lambda t: water(t, tank.start_enthalpy[t]))
    _feed(fs, 1, setup, flow, second_try)
    tie(fs, "useful_water", tank.break_even, break_even)
    tie(fs, "returning_water", tank.expected_refill, refill)


def _feed(fs: Any, index: int, setup: FieldSetup, flow: Expr, temperature: Any) -> None:
    sensor, pressure = fs.sensor[index], fs.loop.pressure

    def enthalpy(t: Time) -> Expr:
        return setup.fluid.liquid_enthalpy(pressure[t], temperature(t))

    tie(fs, f"sensor_{index}_flow", sensor.flow, lambda _: flow)
    tie(fs, f"sensor_{index}_pressure", sensor.inlet.pressure, lambda t: pressure[t])
    tie(fs, f"sensor_{index}_enthalpy", sensor.inlet.enth_mass, enthalpy)
