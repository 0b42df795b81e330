"""A new kind of collector: a plate with one loss coefficient that grows with the wind.

Import this module before loading a case, and ``type = "windy-plate"`` works in every heat plant.
"""

from typing import Annotated

from heliosize.models.block import block_class, quantity
from heliosize.models.collectors.block import CollectorData
from heliosize.models.collectors.spec import CollectorSpec
from heliosize.models.quantities import Area, Efficiency, HeatTransferCoefficient, Unit


class WindyPlateData(CollectorData):
    @quantity
    def loss_conductance(self, t):
        return self.p.gross_area * (self.p.still_loss + self.p.wind_loss * self.weather.wind[t])

    @quantity
    def heat(self, t):
        light = self.weather.beam[t] + self.weather.diffuse[t]
        above_air = self.inlet_temperature[t] - self.weather.ambient[t]
        return self.p.gross_area * self.p.peak * light - self.loss_conductance[t] * above_air


WindyPlate = block_class(WindyPlateData)


class WindyPlateSpec(CollectorSpec):
    type: str = "windy-plate"
    gross_area: Area
    peak: Efficiency
    still_loss: HeatTransferCoefficient
    wind_loss: Annotated[float, Unit("J/m**3/K", "0.3 J/m^3/K")]

    @property
    def area(self):
        return self.gross_area

    def block(self):
        return WindyPlate


EXAMPLE = {
    "type": "windy-plate",
    "gross_area": "2.5 m^2",
    "peak": 0.75,
    "still_loss": "3.2 W/m^2/K",
    "wind_loss": "0.3 J/m^3/K",
}

if __name__ == "__main__":
    from heliosize.studies import load_case, size

    print(size(load_case("delicias", {"collector": EXAMPLE})))
