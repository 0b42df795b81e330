"""Photovoltaic cells: an efficiency that falls linearly with temperature."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from heliosize.models.quantities import Number, Unit
from heliosize.models.spec import Spec, did_you_mean

REFERENCE_TEMPERATURE = 298.15  # K


class CellSpec(Spec):
    """A cell of your own, in place of a named one."""

    efficiency: Annotated[Number, Field(gt=0, le=0.6)]
    """Electrical efficiency at 25 °C."""
    temperature_coefficient: Annotated[
        float, Field(ge=0, le=0.02), Unit("1/K", "0.004 /K", difference=True)
    ]
    """The share of that efficiency lost for each kelvin: a datasheet's −0.4 %/K is 0.004 /K."""

    @property
    def dead_temperature(self) -> float:
        """Where the efficiency reaches zero, K."""
        return REFERENCE_TEMPERATURE + 1 / max(self.temperature_coefficient, 1e-6)


# Efficiency, and its fall per kelvin.
PRINTED_CELLS = {  # Kurşun (2020), Table 3
    "m-si": (0.25, 9.03e-4),
    "p-si": (0.195, 9.03e-4),
    "ge": (0.078, 4.76e-3),
    "cdte": (0.173, 9.26e-3),
}
MARKET_CELLS = {  # medians of the California Energy Commission's module list of March 2019
    "m-si-typical": (0.157, 4.5e-3),
    "m-si-premium": (0.205, 3.6e-3),  # modules above 20 %
    "p-si-typical": (0.150, 4.5e-3),
    "cdte-typical": (0.165, 2.5e-3),
}
CELLS = PRINTED_CELLS | MARKET_CELLS


def named_cell(name: str) -> CellSpec:
    efficiency, coefficient = CELLS[name]
    return CellSpec.read({"efficiency": efficiency, "temperature_coefficient": f"{coefficient} /K"})


def _name_or_table(given: Any) -> Any:
    if not isinstance(given, str):
        return CellSpec.read(given)
    if given.strip().lower() not in CELLS:
        raise ValueError(f"{given!r} is not a known cell; {did_you_mean(given, CELLS)}")
    return given.strip().lower()


Cell = Annotated[str | CellSpec, BeforeValidator(_name_or_table)]
