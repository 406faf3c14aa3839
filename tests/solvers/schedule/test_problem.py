import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pertly.solvers import Mode, Pert, Resource, Schedule, ScheduleProblem
from pertly.solvers.contract import CheckFailed
from tests import twins
from tests.projects import project_of, projects


def passes(project, starts, modes):
    try:
        return ScheduleProblem(project).score(Schedule(starts, modes), 0) is not None
    except CheckFailed:
        return False


@settings(max_examples=500)
@given(projects(most=4), st.randoms())
def test_the_checker_agrees_with_a_count_of_every_period(project, random):
    starts = {name: random.randint(0, 8) for name in project.index}
    numbers = [random.randint(1, len(each.modes)) for each in project.activities]
    modes = {each.id: each.modes[number - 1] for each, number in zip(project.activities, numbers, strict=True)}
    budgets = [each for each in project.resources if each.kind == "nonrenewable"]
    affordable = all(sum(mode.demand[each.id] for mode in modes.values()) <= each.capacity for each in budgets)
    assert passes(project, list(starts.values()), numbers) == (affordable and twins.fits(project, modes, starts))


@pytest.mark.parametrize(("starts", "modes"), [([], []), ([0], [0]), ([0], [2]), ([-1], [1]), ([math.nan], [1])])
def test_a_malformed_schedule_fails(starts, modes):
    assert not passes(project_of({"A": 1}), starts, modes)


def test_a_small_overlap_is_an_overlap():
    project = project_of({name: [Mode(1, {"r": 1})] for name in "AB"}, resources=[Resource("r", 1)])
    assert passes(project, [0, 1], [1, 1])
    assert not passes(project, [0, 0.9999], [1, 1])


def test_uncertainty_is_left_out_openly():
    problem = ScheduleProblem(project_of({"A": Pert(1, 2, 9)}))
    assert problem.score(Schedule([0], [1]), 0).objective == 2
    assert "planned duration" in problem.notes()[0]
