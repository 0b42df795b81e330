"""A day's curve as numbers and as an expression, against SciPy."""

import numpy as np
import pytest
from pyomo.environ import Var, value
from scipy.interpolate import PchipInterpolator

from heliosize.models.conditions.curves import Curve

TIMES = np.arange(6, 19) * 3600.0


@pytest.mark.parametrize("seed", range(3))
def test_the_expression_follows_the_monotone_cubic(seed):
    draw = np.random.default_rng(seed)
    light = draw.uniform(0, 1000, len(TIMES))
    curve, reference = Curve(TIMES, light), PchipInterpolator(TIMES, light)
    since, until = Var(), Var()
    for variable in (since, until):
        variable.construct()
    at, (mean,) = curve.at(until), curve.means([since, until])
    for start, end in np.sort(draw.uniform(TIMES[0], TIMES[-1], (20, 2))):
        since.value, until.value = start, end
        assert value(at) == pytest.approx(reference(end), abs=1e-6)
        assert value(mean) == pytest.approx(reference.integrate(start, end) / (end - start))
