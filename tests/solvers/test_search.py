"""Branch and bound, against enumeration."""

import itertools
import math

import numpy as np
import pytest
from pyomo.environ import ConcreteModel, Constraint, Integers, Objective, Var, maximize

from heliosize.solvers.backend import Backend, Outcome
from heliosize.solvers.errors import SolverError
from heliosize.solvers.search import Elastic, Settings, branch_and_bound, diagnose, marginals

SPAN = range(1, 21)


def hall(seats, row_cost=0.0, aisle_cost=0.0):
    """Rows × columns is bilinear, as series × lines is."""
    model = ConcreteModel()
    model.rows, model.columns = (Var(domain=Integers, bounds=(1, 20), initialize=9) for _ in "ab")
    model.seats = Constraint(expr=model.rows * model.columns / seats >= 1)
    model.cost = Objective(expr=cost(model.rows, model.columns, row_cost, aisle_cost))
    return model


def cost(rows, columns, row_cost, aisle_cost):
    return rows * columns + row_cost * rows**1.5 + aisle_cost * columns**2


def softened(model, nlp=None):
    limits = {row.name: [row] for row in model.component_data_objects(Constraint)}
    return Elastic(model, limits, nlp or Backend(), start=lambda: None)


def enumerated(seats, *prices):
    layouts = (each for each in itertools.product(SPAN, SPAN) if math.prod(each) >= seats)
    return sorted((cost(*layout, *prices), layout) for layout in layouts)


@pytest.mark.parametrize("seed", range(8))
def test_the_best_layout_is_that_of_enumeration(seed):
    draw = np.random.default_rng(seed)
    problem = (draw.uniform(20, 350), draw.uniform(0, 2), draw.uniform(0, 0.5))
    with softened(hall(*problem)) as elastic:
        elastic.aim_at_goal(problem[0])
        found = branch_and_bound(elastic, Settings())
    best, layout = enumerated(*problem)[0]
    assert (found.leaves[0].integers, found.is_closed) == (layout, True)
    assert found.root.value <= found.bound == pytest.approx(best)


def test_every_layout_near_the_best_is_found():
    with softened(hall(100.5, 0.3, 0.05)) as elastic:
        leaves = branch_and_bound(elastic, Settings(within=0.05)).leaves
    ranked = enumerated(100.5, 0.3, 0.05)
    near = [layout for value, layout in ranked if value <= 1.05 * ranked[0][0]]
    assert len(near) > 3
    assert [leaf.integers for leaf in leaves][: len(near)] == near


def test_a_maximum_is_found_and_the_model_is_left_as_it_was():
    model = hall(1)
    model.walls = Constraint(expr=-(3 * model.rows + 2 * model.columns) / 47 >= -1)
    model.cost.sense = maximize
    before = [component.name for component in model.component_objects(active=True)]
    with softened(model) as elastic:
        best = branch_and_bound(elastic, Settings()).leaves[0]
    assert -best.value == pytest.approx(max(r * ((47 - 3 * r) // 2) for r in range(3, 16)))
    assert [component.name for component in model.component_objects(active=True)] == before
    assert model.rows.is_integer() and model.rows.bounds == (1, 20)


def test_a_limit_out_of_reach_is_approached_as_far_as_can_be():
    with softened(hall(500)) as elastic:
        found = branch_and_bound(elastic, Settings())
        (fault,) = diagnose(elastic, found.root)
    assert not found.leaves
    assert (fault.name, fault.point.value) == ("seats", pytest.approx(1 - 400 / 500))


def test_the_marginal_is_the_slope_with_one_number_fractional():
    with softened(hall(100.5, 0.3, 0.05)) as elastic:
        leaf = branch_and_bound(elastic, Settings()).leaves[0]
        (dual,) = marginals(elastic, leaf).rows["seats"]
    rows = leaf.integers[0]
    assert dual == pytest.approx(100.5 + 2 * 0.05 * (100.5 / rows) ** 2, rel=1e-5)


class Unreliable:
    """Fails wherever ``fails`` says so."""

    def __init__(self, fails):
        self.fails, self.backend = fails, Backend()

    def solve(self, model):
        return Outcome.FAILED if self.fails(model) else self.backend.solve(model)


def test_a_layout_that_does_not_converge_keeps_the_proof_open():
    best, (rows, _) = enumerated(100.5, 0.3, 0.05)[0]
    nlp = Unreliable(lambda model: model.rows.bounds == (rows, rows))
    with softened(hall(100.5, 0.3, 0.05), nlp) as elastic:
        found = branch_and_bound(elastic, Settings())
    assert found.failures and not found.is_closed
    assert found.bound <= best < found.leaves[0].value


def test_a_relaxation_that_never_converges_is_an_error():
    with (
        softened(hall(100), Unreliable(lambda _: True)) as elastic,
        pytest.raises(SolverError, match="did not converge"),
    ):
        branch_and_bound(elastic, Settings())
