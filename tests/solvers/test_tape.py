"""A replayed tape against Pyomo's own `value`."""

import numpy as np
import pytest
from pyomo.environ import ConcreteModel, Constraint, Expression, Param, Var, exp, log, units, value

from heliosize.solvers.errors import SolverError
from heliosize.solvers.tape import Tape
from heliosize.solvers.verify import verify


@pytest.fixture
def m():
    model = ConcreteModel()
    model.x, model.y = Var(initialize=1.0), Var(initialize=2.0)
    model.on = Param(initialize=1.0, mutable=True)
    model.shared = Expression(expr=exp(model.x) / model.y)
    return model


def recorded(expressions):
    tape = Tape()
    for _ in range(5):
        list(tape(expressions))
    return tape


def test_a_replay_follows_variables_and_parameters(m):
    expressions = [m.shared**2 - m.on * m.x, 3, m.y, -m.shared * units.m + 2 * m.x * m.x]
    tape = recorded(expressions)
    for m.x.value, m.y.value, m.on.value in np.random.default_rng(1).uniform(1, 3, (5, 3)):
        assert list(tape(expressions)) == [value(each) for each in expressions]


def test_other_expressions_and_a_changed_named_one_are_not_replayed(m):
    expressions = [2 * m.shared]
    tape = recorded(expressions)
    m.shared.set_value(m.y + 5)
    assert [list(tape(expressions)) for _ in range(6)] == [[14.0]] * 6
    assert list(tape([m.x + 1])) == [2.0]


def test_a_variable_may_be_set_between_two_values(m):
    expressions = [m.x + 1, m.y**2]
    values = recorded(expressions)(expressions)
    m.y.value = next(values) + 1
    assert next(values) == 9


def test_a_fault_is_raised_unless_its_branch_is_switched_off(m):
    expressions = [m.on * log(m.x) + 1, m.y]
    tape = recorded(expressions)
    m.x.value, m.on.value = -1.0, 0.0
    assert list(tape(expressions)) == [1.0, 2.0]
    m.on.value = 1.0
    with pytest.raises(ValueError, match=r"domain|positive"):
        list(tape(expressions))


def test_a_kept_tape_hides_neither_a_wrong_value_nor_a_new_constraint(m):
    m.first, tape = Constraint(expr=m.y == 2 * m.x), Tape()
    for _ in range(6):
        verify(m, tape=tape)
    m.x.value = 1.5
    with pytest.raises(SolverError, match="first"):
        verify(m, tape=tape)
    m.x.value = 1.0
    m.second = Constraint(expr=m.y <= 1)
    with pytest.raises(SolverError, match="second"):
        verify(m, tape=tape)
