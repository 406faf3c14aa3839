import itertools

import numpy as np
import pytest
from scipy import optimize

from pertly.solvers import Context, Limits
from pertly.solvers.linear import Program, solve_integer, solve_relaxation


def random_program(seed):
    rng = np.random.default_rng(seed)
    return Program(rng.normal(size=6), rng.normal(size=(4, 6)), rng.normal(size=4), np.zeros(6), np.ones(6))


@pytest.mark.parametrize("seed", range(12))
def test_a_relaxation_against_scipy(seed):
    program = random_program(seed)
    ours, theirs = solve_relaxation(program, Context(Limits())), optimize.linprog(*program[:3], bounds=(0, 1))
    assert (ours and ours.bound) == pytest.approx(theirs.fun)


@pytest.mark.parametrize("seed", range(12))
def test_an_integer_program_against_every_point(seed):
    program, points = random_program(seed), np.array(list(itertools.product((0, 1), repeat=6)))
    allowed = points[(points @ program.matrix.T <= program.limits).all(axis=1)]
    status, values = solve_integer(program, 6, Context(Limits(work=1)))
    assert status == ("optimal" if len(allowed) else "infeasible")
    assert values == pytest.approx(min(allowed, key=program.costs.dot, default=[]))
