"""What a first year's saving, growing at a steady rate, is worth against the capital.

Savings come at the end of each year. A lifetime that ends within a year takes its share of it.
"""

import math
from collections.abc import Iterator
from itertools import islice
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


def repayments(
    first_return: float, interest: float, escalation: float
) -> Iterator[tuple[float, float]]:
    """Each year's net saving and the balance left unpaid, as shares of the capital.

    Venegas-Reyes et al. (2019), eqs. 6 to 9. ``first_return`` is the first year's share.
    """
    balance, saving = 1.0, first_return
    while True:
        balance = balance * (1 + interest) - saving
        yield saving, balance
        saving *= 1 + escalation


def payback_years(first_return: float, interest: float, escalation: float) -> float:
    """When the unpaid balance reaches zero, or infinity. The last year is interpolated."""
    balance, years = 1.0, islice(repayments(first_return, interest, escalation), _LONGEST_PAYBACK)
    for year, (_, following) in enumerate(years):
        if following <= 0:
            return year + balance / (balance - following)
        balance = following
    return math.inf


def internal_rate(first_return: float, escalation: float, years: float) -> float | None:
    """The discount rate at which the net present value is zero, if there is one."""
    from scipy.optimize import brentq

    def surplus(rate: float) -> float:
        return float(first_return * present_worth(escalation, rate, years) - 1)

    low, high = _RATES_SEARCHED
    return float(brentq(surplus, low, high)) if surplus(low) > 0 > surplus(high) else None
