"""Heat transfer and friction in a rectangular mini-channel, for liquid, boiling and vapour."""

from pyomo.environ import log, sqrt

from heliosize.models.block import Expr
from heliosize.models.correlations import turbulent_nusselt
from heliosize.models.smooth import smooth_abs, smooth_max, smooth_step

# Kandlikar and Balasubramanian (2004) interpolate between these two Reynolds numbers.
_LAMINAR_UP_TO, _TURBULENT_FROM = 1600.0, 3000.0
_REYNOLDS_SMOOTHING = 50.0
_DRY_OUT, _DRY_OUT_WIDTH = 0.9, 0.02  # vapour fraction


def aspect_ratio(width: Expr, height: Expr) -> Expr:
    """The shorter side over the longer."""
    difference = smooth_abs((width - height) / (width + height), 1e-4)
    return (1 - difference) / (1 + difference)


def nusselt(reynolds: Expr, prandtl: Expr, aspect: Expr) -> Expr:
    """Developed flow: Shah and London's for four heated walls, and then Gnielinski's."""
    laminar = 8.235 * _series(aspect, -2.0421, 3.0853, -2.4765, 1.0578, -0.1861)
    share, fast = _turbulence(reynolds)
    return laminar + share * (turbulent_nusselt(fast, prandtl) - laminar)


def friction_factor(reynolds: Expr, aspect: Expr) -> Expr:
    """Darcy's, for smooth walls: Shah and London's, and then Petukhov's."""
    laminar = 96 * _series(aspect, -1.3553, 1.9467, -1.7012, 0.9564, -0.2537) / reynolds
    share, fast = _turbulence(reynolds)
    return laminar + share * ((0.79 * log(fast) - 1.64) ** -2 - laminar)


def boiling_enhancement(fraction: Expr, density_ratio: Expr, boiling_number: Expr) -> Expr:
    """Kandlikar and Balasubramanian's h_TP/h_LO for water.

    ``fraction`` is the vapour's, strictly inside 0 to 1, and ``density_ratio`` is vapour over
    liquid. The correlation falls below 1 as the vapour vanishes, where the liquid's value holds.
    """
    wetted = (1 - fraction) ** 0.8
    convection_number = wetted / fraction**0.8 * sqrt(density_ratio)
    nucleation = boiling_number**0.7
    nucleate = 0.6683 * convection_number**-0.2 + 1058.0 * nucleation
    convective = 1.136 * convection_number**-0.9 + 667.2 * nucleation
    return smooth_max(wetted * smooth_max(nucleate, convective, 0.01), 1, 0.01)


def dry_share(fraction: Expr) -> Expr:
    """How far the wall has dried: exactly 0 in liquid and 1 in vapour, and a half near 0.9."""
    none, now, full = (smooth_step(x - _DRY_OUT, _DRY_OUT_WIDTH) for x in (0.0, fraction, 1.0))
    return ((now - none) / (full - none)) ** 2


def _turbulence(reynolds: Expr) -> tuple[Expr, Expr]:
    """The turbulent value's weight, and the Reynolds number to take it at."""
    start, end = (
        smooth_abs(reynolds - edge, _REYNOLDS_SMOOTHING)
        for edge in (_LAMINAR_UP_TO, _TURBULENT_FROM)
    )
    share = (1 + (start - end) / (_TURBULENT_FROM - _LAMINAR_UP_TO)) / 2
    return share, (reynolds + _TURBULENT_FROM + end) / 2


def _series(x: Expr, *coefficients: float) -> Expr:
    """1 + c₁·x + c₂·x² + ..."""
    return 1 + sum(coefficient * x**power for power, coefficient in enumerate(coefficients, 1))
