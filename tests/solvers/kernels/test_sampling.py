import math

import numba
import numpy as np
import pytest
from scipy import stats

from pertly.solvers import Beta, Discrete, Exponential, Gamma, Lognormal, Normal, Pert, Scenario, Triangular, Uniform
from pertly.solvers.kernels.quantiles import quantile_table
from pertly.solvers.kernels.sampling import interpolate, locate
from pertly.solvers.scenarios import scenarios_of
from tests.projects import project_of

SIGMA = math.sqrt(math.log(1 + 1.5**2))
LAWS = [
    (Pert(8, 10, 14), stats.beta(7 / 3, 11 / 3, 8, 6)),
    (Pert(8, 8, 14), stats.beta(1, 5, 8, 6)),
    (Triangular(1, 2, 9), stats.triang(1 / 8, 1, 8)),
    (Triangular(1, 9, 9), stats.triang(1, 1, 8)),
    (Uniform(2, 5), stats.uniform(2, 3)),
    (Beta(0, 6, 1 / 6, 1 / 3), stats.beta(1 / 6, 1 / 3, 0, 6)),
    (Gamma(1, math.sqrt(3)), stats.gamma(1 / 3, scale=3)),
    (Gamma(100, 2), stats.gamma(2500, scale=0.04)),
    (Normal(50, 4), stats.norm(50, 4)),
    (Lognormal(4, 6), stats.lognorm(SIGMA, scale=4 * math.exp(-(SIGMA**2) / 2))),
    (Exponential(7), stats.expon(scale=7)),
]
each_law = pytest.mark.parametrize(("law", "exact"), LAWS, ids=[repr(law) for law, _ in LAWS])


@numba.njit
def looked_up(table, bits):
    values = np.empty(len(bits))
    for position, each in enumerate(bits):
        cell, place = locate(each)
        values[position] = interpolate(table[cell], place)
    return values


def draws(durations, size, seed=0, stream="test", **parts):
    return scenarios_of(project_of(durations, **parts), size, seed, stream).durations(0, size)


@each_law
def test_quantiles_match_scipy_out_to_the_last_bit(law, exact):
    tail = np.unique(np.geomspace(1, 2**31, 20_000).astype(np.int64)) - 1
    form, chance = law.form(), (tail + 0.5) / 2**32
    for bits, expected in ((tail, exact.ppf(chance)), (2**32 - 1 - tail, exact.isf(chance))):
        found = form.location + form.scale * looked_up(quantile_table(form.family, form.shape), bits.astype(np.uint32))
        assert np.all(np.abs(found - expected) <= 5e-4 * exact.std() + 2e-5 * expected)


@each_law
def test_draws_follow_the_law_and_its_tails(law, exact):
    sample = draws({"A": law}, 400_000)[:, 0]
    assert abs(sample.mean() - exact.mean()) < 4 * exact.std() / math.sqrt(len(sample))
    edges = exact.ppf([0, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1])
    expected = np.diff(exact.cdf(edges)) * len(sample)
    assert stats.chisquare(np.histogram(sample, edges)[0], expected, sum_check=False).pvalue > 1e-4


def test_a_negative_draw_counts_as_zero():
    sample = draws({"A": Normal(1, 2)}, 200_000)
    assert sample.min() == 0
    assert np.mean(sample == 0) == pytest.approx(stats.norm.cdf(-0.5), abs=0.004)


def test_discrete_values_and_joint_outcomes_come_with_their_probabilities():
    joint = [Scenario(0.3, {"B": 7, "C": 8}), Scenario(0.7, {"B": 1})]
    laws = {"A": Discrete([(9, 0.2), (2, 0.5), (4, 0.3)]), "B": 5, "C": Uniform(0, 1)}
    a, b, c = draws(laws, 200_000, scenarios=joint).T
    assert [np.mean(a == value) for value in (2, 4, 9)] == pytest.approx([0.5, 0.3, 0.2], abs=0.004)
    assert np.mean(b == 7) == pytest.approx(0.3, abs=0.004)
    assert np.array_equal(b == 7, c == 8)
    assert np.array_equal(b == 1, c <= 1)


def test_a_scenario_is_the_same_in_any_chunk():
    scenarios = scenarios_of(project_of({"A": Pert(1, 2, 4), "B": Exponential(3)}), 1000, 5, "fit")
    whole = scenarios.durations(0, 1000)
    for first, count in ((0, 1), (127, 2), (300, 517), (999, 1)):
        assert np.array_equal(scenarios.durations(first, count), whole[first : first + count])


def test_activities_scenarios_seeds_and_streams_are_independent():
    laws, size = {str(j): Uniform(0, 1) for j in range(12)}, 100_000
    base = draws(laws, size)
    columns = np.hstack([base, np.roll(base, 1, axis=0), draws(laws, size, seed=1), draws(laws, size, stream="fit")])
    assert np.abs(np.corrcoef(columns.T) - np.eye(48)).max() < 4.8 / math.sqrt(size)
    cells = (base[:, :4] * 6).astype(int) @ 6 ** np.arange(4)
    assert stats.chisquare(np.bincount(cells)).pvalue > 1e-4


def test_a_changed_law_meets_the_same_random_numbers():
    before = draws({"A": Pert(8, 10, 14), "B": Uniform(0, 1)}, 2000)
    after = draws({"A": Exponential(3), "B": Uniform(0, 1)}, 2000)
    assert np.array_equal(before[:, 1], after[:, 1])
    assert stats.expon(scale=3).cdf(after[:, 0]) == pytest.approx(LAWS[0][1].cdf(before[:, 0]), abs=1e-4)
