"""One stretch of the receiver: the balances of Castillo et al., section 3.2."""

from typing import Any

from heliosize.models.block import (
    Expr,
    Time,
    UnitData,
    block_class,
    computed,
    equation,
    quantity,
    u,
    unknown,
)
from heliosize.models.collectors.fresnel import channel
from heliosize.models.correlations import STEFAN_BOLTZMANN
from heliosize.models.properties.real.block import FluidState
from heliosize.models.smooth import positive_part


class ReceiverCellData(UnitData):
    """Takes time-indexed components: the ``flow``, its ``pressure`` and ``enthalpy`` on entry,
    and the ``sunlight`` that the absorber takes up per metre.

    The water has the pressure of the cell's entry and the enthalpy of its middle.
    """

    LINKS = ("flow", "pressure", "enthalpy", "sunlight")

    def assemble(self) -> None:
        self.link("weather", self.flowsheet().weather)
        self.water = FluidState(
            fluid=self.fluid, pressure=self.config.pressure, enthalpy=self.mean_enthalpy
        )

    @property
    def length(self) -> Expr:
        return self.p.length / self.spec.cells

    @property
    def perimeter(self) -> Expr:
        """Of all the ports together."""
        return 2 * self.spec.ports * (self.p.port_width + self.p.port_height)

    @property
    def flow_area(self) -> Expr:
        return self.spec.ports * self.p.port_width * self.p.port_height

    @property
    def diameter(self) -> Expr:
        return 4 * self.flow_area / self.perimeter

    # The water (eqs. 9 and 11)

    @unknown("W/m", nominal=1000)
    def gain(self, t: Time) -> Expr:
        """Heat into the water, per metre."""
        return 0.8 * self.config.sunlight[t]

    @quantity
    def heat(self, t: Time) -> Expr:
        return self.gain[t] * self.length

    @computed("J/kg", nominal=1e6)
    def mean_enthalpy(self, t: Time) -> Expr:
        return self.config.enthalpy[t] + self.heat[t] / (2 * self.config.flow[t])

    @quantity
    def outlet_enthalpy(self, t: Time) -> Expr:
        return self.config.enthalpy[t] + self.heat[t] / self.config.flow[t]

    @quantity
    def mass_flux(self, t: Time) -> Expr:
        return self.config.flow[t] / self.flow_area

    @quantity
    def vapour_fraction(self, t: Time) -> Expr:
        """Not a variable, which a Newton step at the onset of boiling would take below zero."""
        return self.water.at(t).vapour_fraction

    @computed("dimensionless", nominal=1e4)
    def liquid_reynolds(self, t: Time) -> Expr:
        """As if all the flow were liquid."""
        return self.mass_flux[t] * self.diameter / self.water.at(t).liquid.viscosity

    @computed("dimensionless", nominal=1e4)
    def vapour_reynolds(self, t: Time) -> Expr:
        return self.mass_flux[t] * self.diameter / self.water.at(t).vapour.viscosity

    @computed("dimensionless", nominal=0.01)
    def density_ratio(self, t: Time) -> Expr:
        return self.water.at(t).vapour.density / self.water.at(t).liquid.density

    @quantity
    def boiling_number(self, t: Time) -> Expr:
        flux = positive_part(self.gain[t], 10 * u("W/m")) / self.perimeter
        return flux / (self.mass_flux[t] * self.water.at(t).saturation.latent_heat)

    @computed("W/m**2/K", nominal=1e4)
    def film_coefficient(self, t: Time) -> Expr:
        """h_f and h_tp in one: it passes from liquid to boiling, and to vapour at dry-out."""
        water, fraction = self.water.at(t), self.vapour_fraction[t]
        wet = self._single_phase(water.liquid, self.liquid_reynolds[t])
        wet *= channel.boiling_enhancement(fraction, self.density_ratio[t], self.boiling_number[t])
        dry = self._single_phase(water.vapour, self.vapour_reynolds[t])
        return wet + channel.dry_share(fraction) * (dry - wet)

    def _single_phase(self, phase: Any, reynolds: Expr) -> Expr:
        aspect = channel.aspect_ratio(self.p.port_width, self.p.port_height)
        return channel.nusselt(reynolds, phase.prandtl, aspect) * phase.conductivity / self.diameter

    @computed("Pa", nominal=1e4)
    def pressure_drop(self, t: Time) -> Expr:
        """Friction of a homogeneous mixture, with McAdams's mean viscosity."""
        fraction = self.vapour_fraction[t]
        reynolds = (1 - fraction) * self.liquid_reynolds[t] + fraction * self.vapour_reynolds[t]
        aspect = channel.aspect_ratio(self.p.port_width, self.p.port_height)
        head = self.mass_flux[t] ** 2 / (2 * self.water.at(t).density)
        return channel.friction_factor(reynolds, aspect) * self.length / self.diameter * head

    @quantity
    def outlet_pressure(self, t: Time) -> Expr:
        return self.config.pressure[t] - self.pressure_drop[t]

    # The absorber (eqs. 7, 8 and 10)

    @quantity
    def inner_temperature(self, t: Time) -> Expr:
        film = self.film_coefficient[t] * self.perimeter
        return self.water.at(t).temperature + self.gain[t] / film

    @computed("K", nominal=500)
    def outer_temperature(self, t: Time) -> Expr:
        wall = self.p.wall_conductivity * self.perimeter / self.p.wall_thickness
        return self.inner_temperature[t] + self.gain[t] / wall

    @quantity
    def cavity_loss(self, t: Time) -> Expr:
        """From the absorber to the glass, per metre."""
        absorber, glass = self.outer_temperature[t], self.glass_temperature[t]
        emissivity = 1 / (1 / self.p.glass_emissivity + 1 / self.p.absorber_emissivity - 1)
        radiation = emissivity * STEFAN_BOLTZMANN * (absorber**4 - glass**4)
        return self.p.absorber_width * (radiation + self.p.cavity_coefficient * (absorber - glass))

    @equation
    def absorber_balance(self, t: Time) -> Expr:
        return self.gain[t] + self.cavity_loss[t] == self.config.sunlight[t]

    # The glass (eq. 6)

    @unknown("K", nominal=400, bounds=(150, None))
    def glass_temperature(self, t: Time) -> Expr:
        return self.weather.ambient[t] + 50 * u("K")

    @quantity
    def glass_sunlight(self, t: Time) -> Expr:
        """What the glass absorbs of the light on its way in, per metre."""
        absorbed = 1 - self.p.glass_transmissivity - self.p.glass_reflectivity
        passed = self.p.glass_transmissivity * self.p.absorptivity
        returned = (1 - self.p.absorptivity) * self.p.glass_reflectivity
        return self.config.sunlight[t] * absorbed * (1 - returned) / passed

    @quantity
    def outer_loss(self, t: Time) -> Expr:
        """From the glass to the air and the sky, per metre."""
        glass, air = self.glass_temperature[t], self.weather.ambient[t]
        wind = 5.7 * u("W/m**2/K") + 3.8 * u("J/m**3/K") * self.weather.wind[t]
        sky = air - self.p.sky_depression
        radiation = self.p.glass_emissivity * STEFAN_BOLTZMANN * (glass**4 - sky**4)
        return self.p.glass_width * (wind * (glass - air) + radiation)

    @equation
    def glass_balance(self, t: Time) -> Expr:
        return self.glass_sunlight[t] + self.cavity_loss[t] == self.outer_loss[t]


ReceiverCell: Any = block_class(ReceiverCellData)
