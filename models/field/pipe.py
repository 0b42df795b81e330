"""A pipe in the open air."""

import math
from typing import Any

from pyomo.environ import exp, log

from heliosize.models import correlations
from heliosize.models.block import Expr, Time, block_class, quantity, u
from heliosize.models.streams import FlowThroughData

_SURFACE_COEFFICIENT = 15 * u("W/m**2/K")  # convection in a light wind, and radiation


class PipeData(FlowThroughData):
    """Loses heat through its insulation and pressure to friction; ``spec`` is an interconnect's."""

    @quantity
    def loss_conductance(self, t: Time) -> Expr:
        p = self.p
        if self.spec.loss_coefficient is not None:
            return p.loss_coefficient * p.length
        outer = p.diameter + 2 * p.insulation if self.spec.insulation else p.diameter
        wall = log(outer / p.diameter) / (2 * math.pi * p.insulation_conductivity)
        return p.length / (wall + 1 / (_SURFACE_COEFFICIENT * math.pi * outer))

    @quantity
    def heat(self, t: Time) -> Expr:
        above_air = self.inlet_temperature[t] - self.flowsheet().weather.ambient[t]
        rate = self.capacity_rate[t]
        return -rate * above_air * (1 - exp(-self.loss_conductance[t] / rate))

    @quantity
    def pressure_drop(self, t: Time) -> Expr:
        p, flow, state = self.p, self.flow[t], self.inlet_state(t)
        reynolds = correlations.pipe_reynolds(flow, p.diameter, self.fluid.viscosity(*state))
        heads = correlations.darcy_friction(reynolds) * p.length / p.diameter + p.fittings
        return heads * correlations.velocity_head(flow, p.diameter, self.fluid.density(*state))


Pipe: Any = block_class(PipeData)
