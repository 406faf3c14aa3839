"""The kernels and the reduction, against one scenario and one plan at a time."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from pertly.solvers import CrashProblem, Discrete, Pert, SampleSizes
from pertly.solvers.crash.curves import curve_of
from pertly.solvers.crash.events import Arc
from pertly.solvers.crash.options import Loss
from pertly.solvers.crash.sample import Sample
from pertly.solvers.kernels.longest_paths import OPEN
from tests.crashes import allowed_plans, any_loss, chain, crash_projects, is_allowed, loss_of, search_of
from tests.projects import any_durations, project_of
from tests.twins import finish_time

problems = st.builds(
    CrashProblem, crash_projects(any_durations), st.sampled_from([SampleSizes(fit=n) for n in (3, 140)])
)


def slow_finish(search, plan, scenario):
    problem, count = search.problem, len(search.problem.project.activities)
    durations = search.durations[:count, scenario].tolist()
    for column, (m, j) in enumerate(problem.changes, count):
        if plan[m]:
            durations[j] = search.durations[column, scenario]
    return finish_time(problem.project, durations)[0]


@settings(max_examples=60)
@given(problems)
def test_losses_under_shared_and_own_plans(problem):
    search = search_of(problem)
    plans, sample, loss = allowed_plans(search), search.sample, problem.project.sections["crash"]["loss"]
    losses = sample.losses(plans)
    for (number, plan), scenario in itertools.product(enumerate(plans), {0, sample.size // 2, sample.size - 1}):
        assert losses[number, scenario] == pytest.approx(loss_of(loss, slow_finish(search, plan, scenario)), abs=1e-9)
    if len(plans):
        own = np.arange(sample.width) % len(plans)
        plans = plans[own].T.copy()
        assert sample.own_losses(plans, np.array([-1]))[0] == pytest.approx(losses[own, np.arange(sample.width)])
        [flipped] = sample.own_losses(plans, np.array([0]))
        plans[0] ^= 1
        assert flipped == pytest.approx(np.diag(sample.losses(plans.T)))


@settings(max_examples=100)
@given(problems, st.data())
def test_ranges_and_planes_hold_for_every_completion(problem, data):
    search = search_of(problem)
    plans = allowed_plans(search)
    if not len(plans):
        return
    partial = np.array([data.draw(st.sampled_from([OPEN, OPEN, choice])) for choice in plans[-1]], np.int8)
    plans, sample = plans[((plans == partial) | (partial == OPEN)).all(axis=1)], search.sample
    (ends, least), losses = sample.finish_range(partial), sample.losses(plans)
    assert (least <= losses + 1e-9).all()
    assert all(ends[0, 0, 0] - 1e-9 <= slow_finish(search, plan, 0) <= ends[1, 0, 0] + 1e-9 for plan in plans)
    for point in (plans.mean(axis=0), 1.0 * plans[0]):
        intercept, slopes = sample.plane(ends, point)
        assert (intercept + plans @ slopes <= sample.expected(losses) + 1e-9).all()
    if problem.options.loss is None:
        assert intercept + plans[0] @ slopes == pytest.approx(sample.expected(losses[0]))


@settings(max_examples=60)
@given(any_loss, st.floats(0, 1))
def test_a_plane_is_the_highest_rising_line_under_the_loss(loss, share):
    low, high = 1.5, 10.5
    sample = Sample(
        [Arc(0, 1, np.array([low]), {0: np.array([high - low])})], np.ones(1), curve_of(loss and Loss.parse(loss))
    )
    intercept, slopes = sample.plane(sample.finish_range(np.array([OPEN], np.int8))[0], np.array([share]))
    times = np.array([low, high, *range(2, 11), *(np.arange(2, 11) + 1e-8)])
    rows = np.column_stack([np.ones(len(times)), (times - low) / (high - low)])
    best = optimize.linprog(
        [-1, -share], rows, [loss_of(loss, time) for time in times], bounds=[(None, None), (0, None)]
    )
    assert intercept + share * slopes[0] == pytest.approx(-best.fun, abs=1e-5)


@settings(max_examples=100)
@given(problems)
def test_the_reduction_changes_no_value(problem):
    whole, reduced = search_of(problem), search_of(problem, reduce=True)
    plans = allowed_plans(whole)
    assert reduced.values(plans) == pytest.approx(whole.values(plans), abs=1e-9)


def test_the_reduction_drops_what_cannot_matter():
    project = project_of({"A": Pert(8, 9, 12), "B": Pert(1, 2, 3), "C": Pert(1, 2, 3), "D": 1}, ["AC", "BC", "CD"])
    measures = [{"id": name, "durations": {name: duration}} for name, duration in (("A", 6), ("B", 0))]
    sample = search_of(CrashProblem(project, measures=measures, loss={"steps": [[13, 1]]}), reduce=True).sample
    assert (len(sample.graph.head), sample.graph.measure.tolist()) == (2, [0])
    assert 0 < sample.size < 400


@settings(max_examples=60)
@given(crash_projects(), st.integers(1, 9))
def test_completions_are_the_allowed_plans(project, batch):
    rules, section = search_of(CrashProblem(project)).rules, project.sections["crash"]
    every = itertools.product((0, 1), repeat=rules.count)
    allowed = [plan for plan in every if is_allowed(section, list(itertools.compress(section["measures"], plan)))]
    assert [tuple(plan) for plans in rules.completions(rules.undecided(), batch) for plan in plans] == allowed


def test_a_measure_meets_the_same_random_numbers():
    problem = CrashProblem(chain(2))
    scenarios = problem.stream("fit", 0)
    own, _, changed, _ = scenarios.durations(0, 500).T
    assert stats.beta.cdf(own, 1 + 8 / 7, 5 - 8 / 7, 2, 7) == pytest.approx(
        stats.beta.cdf(changed, 2, 4, 2, 4), abs=1e-3
    )
    assert not np.isin(own, problem.stream("test", 0).durations(0, 500)).any()


def test_quantiles_at_given_levels():
    problem = CrashProblem(project_of({"A": Pert(2, 3, 6), "B": Discrete([(1, 0.25), (4, 0.5), (9, 0.25)])}))
    levels = np.array([0, 0.2, 0.3, 0.7, 0.8, 0.999999])
    smooth, stepped = problem.stream("fit", 0).quantiles(np.array([levels, levels]))
    assert smooth == pytest.approx(stats.beta.ppf(levels, 2, 4, 2, 4), abs=1e-3)
    assert stepped.tolist() == [1, 1, 4, 4, 9, 9]
