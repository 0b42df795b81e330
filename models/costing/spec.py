"""Prices, and the terms on which a plant is paid for."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from heliosize.models.costing.currency import with_one_currency
from heliosize.models.errors import InputError
from heliosize.models.quantities import (
    YEAR,
    EnergyPrice,
    Length,
    Money,
    Number,
    Share,
    Speed,
    Unit,
    read_number,
)
from heliosize.models.spec import Spec, default

_PER_AREA = Unit("1/m**2", "150 /m^2")


class PerArea(float):
    """A price for each square metre of gross area."""


def _read_price(given: Any) -> float:
    try:
        price = PerArea(_PER_AREA.read(given)) if isinstance(given, str) else read_number(given)
    except ValueError:
        forms = f'a plain number for each collector, or a price such as "{_PER_AREA.example}"'
        raise ValueError(f"must be {forms}, not {given!r}") from None
    if price <= 0:
        raise ValueError(f"must be above zero, not {given}")
    return price


def _write_price(price: float) -> float | str:
    return _PER_AREA.write(price) if isinstance(price, PerArea) else price


CollectorPrice = Annotated[float, PlainValidator(_read_price), PlainSerializer(_write_price)]
EmissionFactor = Annotated[float, Field(ge=0), Unit("kg/J", "56.1 kg/GJ")]


class PipesSpec(Spec):
    """``[costs.pipes]``: the header, which narrows in steps from the pump to the last line."""

    length_per_line: Length
    """Header that each line adds, supply and return together."""
    section: Length = default("1 m")
    """The length that a price buys."""
    max_velocity: Annotated[Speed, Field(gt=0)] = default("2 m/s")
    """Each stretch has the smallest diameter that keeps to this speed."""
    diameters: Annotated[tuple[Length, ...], Field(min_length=1, max_length=50)]
    """The bores on offer, from the smallest. Past the largest, several run side by side."""
    prices: tuple[Money, ...]
    """Of one `section` of each diameter."""
    roughness: Annotated[float, Field(ge=0), Unit("m", "0.045 mm")] = default("0.045 mm")
    """Of the wall. The default is new steel's."""

    @model_validator(mode="after")
    def _is_a_price_list(self) -> Self:
        if len(self.prices) != len(self.diameters):
            raise InputError("prices", f"needs one for each of the {len(self.diameters)} diameters")
        if any(b <= a for a, b in pairwise(self.diameters)):
            raise InputError("diameters", "must rise from one to the next")
        if any(b < a for a, b in pairwise(self.prices)):
            raise InputError("prices", "must not fall as the diameter rises")
        return self


class CostsSpec(Spec):
    """``[costs]``. Money is a plain number, in `currency`; a share is 0.08 or "8 %"."""

    currency: Annotated[str, Field(max_length=20)] = "USD"
    """A label for sums of money. A price that names a currency must name this one."""
    collector: CollectorPrice
    """The price of one collector, or of its gross area: "150 /m^2"."""
    installation: Annotated[Number, Field(ge=0, le=5)] = 0.0
    """As a share of the collectors' cost."""
    tank: Annotated[float, Field(ge=0), Unit("1/m**3", "570 /m^3")] = default("0 /m^3")
    """The price of storage volume."""
    fixed: Money = 0.0
    """Capital that does not depend on the size: planning, controls, the connection."""
    sales_tax: Share = 0.0
    """On all capital."""
    maintenance: Share = 0.0
    """Each year, as a share of the capital before tax."""
    fuel: EnergyPrice
    """The price of the fuel that solar heat replaces."""
    boiler_efficiency: Annotated[Number, Field(gt=0, le=8)] = 1.0
    """Heat per unit of that fuel. For a heat pump, its coefficient of performance."""
    electricity: EnergyPrice = default("0 /kWh")
    """Paid for pumping, and saved by any that the collectors generate."""
    interest: Share = 0.0
    """On the unpaid balance, for the payback. With none, and no escalation, payback is simple."""
    escalation: Annotated[Number, Field(ge=-0.5, le=1)] = 0.0
    """Yearly growth of savings and running costs, from the second year."""
    discount: Share = 0.08
    """For the net present value and the levelised cost of heat."""
    lifetime: Annotated[float, Field(ge=YEAR, le=100 * YEAR), Unit("s", "25 year")] = default(
        "25 year"
    )
    """How long the plant saves fuel."""
    fuel_co2: EmissionFactor = default("56.1 kg/GJ")
    """CO2 per unit of fuel. The default is for natural gas (IPCC, 2006)."""
    electricity_co2: EmissionFactor = default("0 kg/kWh")
    """CO2 per unit of electricity, used or generated."""
    pipes: PipesSpec | None = None
    """The header. Without it, the header costs nothing and loses no pressure."""

    @model_validator(mode="before")
    @classmethod
    def _is_in_one_currency(cls, table: Any) -> Any:
        return with_one_currency(table) if isinstance(table, dict) else table
