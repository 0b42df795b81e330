"""One module of the mini-channel linear Fresnel collector (Castillo et al.)."""

from typing import Any

from heliosize.models.block import Expr, Time, block_class, computed, quantity, u
from heliosize.models.collectors.block import CollectorData
from heliosize.models.collectors.fresnel.cell import ReceiverCell
from heliosize.models.collectors.fresnel.optics import without_end_loss
from heliosize.models.smooth import positive_part

_CAVITY_RADIATION = 2.0  # W/m²K, typical of a selective absorber at 200 °C
_GLASS_TO_AIR = 20.0  # W/m²K, wind and radiation together


class MinichannelFresnelData(CollectorData):
    """The traced sunlight, shared evenly along the line, heats a chain of `cells`."""

    def add_parts(self) -> None:
        pressure, enthalpy = self.inlet.pressure, self.inlet.enth_mass
        self.cells: list[Any] = []
        for number in range(1, self.spec.cells + 1):
            cell = ReceiverCell(
                spec=self.spec,
                fluid=self.fluid,
                flow=self.flow,
                pressure=pressure,
                enthalpy=enthalpy,
                sunlight=self.sunlight,
            )
            self.add_component(f"cell_{number}", cell)
            self.cells.append(cell)
            pressure, enthalpy = cell.outlet_pressure, cell.outlet_enthalpy

    @computed("W/m", nominal=1000)
    def sunlight(self, t: Time) -> Expr:
        """Absorbed per metre of receiver: eqs. 2, 4 and 5, with the length of the whole line."""
        beam = without_end_loss(
            self.weather.facing_beam[t],
            self.weather.slanting_beam[t],
            self.p.receiver_height,
            self.p.length * self.config.series,
        )
        return self.spec.mirrors * self.p.mirror_width * positive_part(beam, 0.01 * u("W/m**2"))

    @quantity
    def absorbed(self, t: Time) -> Expr:
        return self.sunlight[t] * self.p.length

    @quantity
    def heat(self, t: Time) -> Expr:
        return sum(cell.heat[t] for cell in self.cells)

    @quantity
    def heat_loss(self, t: Time) -> Expr:
        """From the absorber, W."""
        return sum(cell.cavity_loss[t] * cell.length for cell in self.cells)

    @quantity
    def pressure_drop(self, t: Time) -> Expr:
        return sum(cell.pressure_drop[t] for cell in self.cells)

    @quantity
    def loss_conductance(self, t: Time) -> Expr:
        unit = u("W/m**2/K")
        cavity = (self.p.cavity_coefficient + _CAVITY_RADIATION * unit) * self.p.absorber_width
        return self.p.length / (1 / cavity + 1 / (_GLASS_TO_AIR * unit * self.p.glass_width))


MinichannelFresnel: Any = block_class(MinichannelFresnelData)
