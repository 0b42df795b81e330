"""Real fluids, as smooth fits to CoolProp. Importing this loads neither Pyomo nor CoolProp."""

from functools import cache
from typing import Any

from heliosize.models.properties.real.fluid import RealFluid
from heliosize.models.properties.real.library import find_fit

__all__ = ["RealFluid", "real_fluid", "saturation_pressure"]


@cache
def real_fluid(name: str) -> RealFluid:
    """The pure fluid that CoolProp calls ``name``, in any case. Raises `InputError` if unknown."""
    return RealFluid(find_fit(name))


def saturation_pressure(temperature: Any) -> Any:
    """The pressure (Pa) at which water boils at ``temperature`` (K, a number or an array).

    Above the critical temperature it is the critical pressure.
    """
    return real_fluid("water").numeric.saturation_pressure(temperature)
