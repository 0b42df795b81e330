"""What a first year's saving, growing at a steady rate, is worth against the capital.

Savings come at the end of each year. A lifetime that ends within a year takes its share of it.
"""

import math
from typing import Any

from pyomo.environ import value

_LONGEST_PAYBACK = 1000  # years
_RATES_SEARCHED = (-0.99, 1e3)


def present_worth(growth: Any, discount: Any, years: Any) -> Any:
    """Of 1 in the first year. Takes numbers or expressions."""
    before_last = math.ceil(value(years) - 1e-9) - 1
    ratio = (1 + growth) / (1 + discount)
    worth = years - before_last
    for _ in range(before_last):
        worth = 1 + ratio * worth
    return worth / (1 + discount)


def payback_years(first_return: float, interest: float, escalation: float) -> float:
    """When the unpaid balance reaches zero, or infinity: Venegas-Reyes et al. (2019), eqs. 6 to 9.

    ``first_return`` is the first year's net saving over the capital. The last year is interpolated.
    """
    balance, saving = 1.0, first_return
    for year in range(_LONGEST_PAYBACK):
        following = balance * (1 + interest) - saving
        if following <= 0:
            return year + balance / (balance - following)
        balance, saving = following, saving * (1 + escalation)
    return math.inf


def internal_rate(first_return: float, escalation: float, years: float) -> float | None:
    """The discount rate at which the net present value is zero, if there is one."""
    from scipy.optimize import brentq

    def surplus(rate: float) -> float:
        return float(first_return * present_worth(escalation, rate, years) - 1)

    low, high = _RATES_SEARCHED
    return float(brentq(surplus, low, high)) if surplus(low) > 0 > surplus(high) else None
