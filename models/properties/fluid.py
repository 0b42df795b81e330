"""What a block may ask of the fluid that passes through it."""

from typing import Any, Protocol


class Fluid(Protocol):
    """Smooth properties of the state (pressure, specific enthalpy), as Pyomo expressions in SI.

    Arguments carry units, and so do results. ``pyomo.environ.value`` turns a result into a number.
    """

    @property
    def name(self) -> str: ...

    def temperature(self, pressure: Any, enthalpy: Any) -> Any: ...

    def liquid_enthalpy(self, pressure: Any, temperature: Any) -> Any: ...

    def heat_capacity(self, pressure: Any, enthalpy: Any) -> Any:
        """Finite also while the fluid boils, where it lies between the two saturated values."""

    def density(self, pressure: Any, enthalpy: Any) -> Any: ...

    def viscosity(self, pressure: Any, enthalpy: Any) -> Any: ...

    def conductivity(self, pressure: Any, enthalpy: Any) -> Any: ...

    def check_range(self, pressure: Any, enthalpy: Any) -> None:
        """Raise `InputError` if a solved state (numbers or arrays) lies where the fit does not."""
