"""Smooth stand-ins for kinks and switches, so that Newton's method and Ipopt see derivatives.

Unlike in IDAES's versions, a ``width`` may be any expression, with the units of the value that it
smooths. A smooth minimum or maximum is off by half the width at the kink, and by
width²/(4·distance) away from it.
"""

from collections.abc import Sequence

from pyomo.environ import exp, sqrt

from heliosize.models.block import Expr


def smooth_abs(x: Expr, width: Expr) -> Expr:
    return sqrt(x**2 + width**2)


def smooth_max(a: Expr, b: Expr, width: Expr) -> Expr:
    """Never below the true maximum."""
    return (a + b + smooth_abs(a - b, width)) / 2


def largest(values: Sequence[Expr]) -> Expr:
    """Of positive values: never below the true largest, and 0.1 % above it where two are equal."""
    if len(values) == 1:
        return values[0]
    a, b = largest(values[::2]), largest(values[1::2])
    return smooth_max(a, b, 1e-3 * (a + b))


def smooth_min(a: Expr, b: Expr, width: Expr) -> Expr:
    """Never above the true minimum."""
    return (a + b - smooth_abs(a - b, width)) / 2


def positive_part(x: Expr, width: Expr) -> Expr:
    return (x + smooth_abs(x, width)) / 2


def smooth_step(x: Expr, width: Expr) -> Expr:
    """0 well below zero and 1 well above; 0.85 at ``x = width``."""
    return (1 + x / smooth_abs(x, width)) / 2


def mean_weight(decay: Expr) -> Expr:
    """Where the mean of an exponential approach lies between its start (0) and its end (1).

    ``decay`` is the number of time constants, or transfer units. The weight is 1/2 with none, as
    in the trapezoidal rule, and tends to 1 with many, as in the implicit Euler rule.
    """
    x = smooth_abs(decay, 1e-3)  # 0/0 at zero, where the weight has no effect
    return 1 / (1 - exp(-x)) - 1 / x
