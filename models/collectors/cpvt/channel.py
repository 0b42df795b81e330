"""Heat transfer and friction in the rectangular channel: Kurşun's (2020) equations 12 to 15."""

from pyomo.environ import log10, sqrt, tanh

from heliosize.models.block import Expr
from heliosize.models.smooth import smooth_max

_TRANSITION = 2300.0
_TRANSITION_WIDTH = 200.0  # the turbulent share is 2 % at Re = 1,900 and 98 % at 2,700


def nusselt(reynolds: Expr, prandtl: Expr, diameter_over_length: Expr) -> Expr:
    """Developing laminar flow, blended into Petukhov's turbulent correlation."""
    graetz = reynolds * prandtl * diameter_over_length
    laminar = 3.66 + (0.49 + 0.02 / prandtl) * graetz**1.12 / (1 + 0.065 * graetz**0.7)
    f = _turbulent_friction(reynolds)
    k1, k2 = 1 + 3.4 * f, 11.7 + 1.8 * prandtl ** (-1 / 3)
    turbulent = f / 8 * reynolds * prandtl / (k1 + k2 * sqrt(f / 8) * (prandtl ** (2 / 3) - 1))
    return _blend(reynolds, laminar, turbulent)


def friction(reynolds: Expr) -> Expr:
    """Darcy's factor, on the hydraulic diameter."""
    return _blend(reynolds, 64 / reynolds, _turbulent_friction(reynolds))


def _turbulent_friction(reynolds: Expr) -> Expr:
    beyond_pole = smooth_max(reynolds, 1000, 10)  # the formula is singular at Re = 8
    return (1.82 * log10(beyond_pole) - 1.64) ** -2


def _blend(reynolds: Expr, laminar: Expr, turbulent: Expr) -> Expr:
    share = (1 + tanh((reynolds - _TRANSITION) / _TRANSITION_WIDTH)) / 2
    return (1 - share) * laminar + share * turbulent
