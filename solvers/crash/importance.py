"""Importance sampling of a rare overrun (Gutjahr, Strauss and Wagner, section 3).

The paper scales every duration, which takes a bounded law off its own support and biases the estimate. Here the
normal score of each activity's uniform number is shifted, so every draw stays possible, and one likelihood
ratio serves all plans.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from ..kernels.arrays import Array
from ..kernels.critical_path import new_passes, simulate
from ..kernels.network import network_of
from ..kernels.sampling import new_draws
from ..scenarios import scenarios_of
from .curves import curve_of
from .events import arcs_of
from .sample import Sample
from .search import Search

#: The share of scenarios that keep the original laws. No likelihood ratio is above its inverse.
_UNSHIFTED = 0.1
_PILOT = 256
#: The length of the shift, in standard deviations, is found by halving this range so many times.
_LONGEST_SHIFT, _HALVINGS = 8.0, 5


def tilted_sample(search: Search, shifts: Sequence[Array], size: int, rng: np.random.Generator) -> tuple[Sample, Array]:
    """Scenarios from a mixture of no shift and each of `shifts`, and their likelihood ratios."""
    centres = np.array([np.zeros_like(shifts[0]), *shifts])
    shares = np.array([_UNSHIFTED, *[(1 - _UNSHIFTED) / len(shifts)] * len(shifts)])
    scores = rng.standard_normal((centres.shape[1], size)) + rng.choice(centres, size, p=shares).T
    ratios = 1 / (shares @ np.exp(centres @ scores - (centres**2).sum(axis=1, keepdims=True) / 2))
    return Sample(arcs_of(search.problem, _durations(search, scores)), np.full(size, 1 / size), search.curve), ratios


def overrun_shift(search: Search, plan: Array, rng: np.random.Generator) -> Array | None:
    """The shift under which `plan` on average finishes when the loss first rises.

    None if `plan` is that late on average anyway, as the paper's factor would then be below 1.
    """
    loss = search.problem.options.loss
    if search.scenarios.exact or loss is None or loss.due is None:
        return None
    direction, size = _direction(search, plan), min(_PILOT, search.scenarios.size)
    scores, weights = rng.standard_normal((len(direction), size)), np.full(size, 1 / size)

    def mean_finish(length: float) -> float:
        arcs = arcs_of(search.problem, _durations(search, scores + length * direction[:, None]))
        sample = Sample(arcs, weights, curve_of(None))
        return float(sample.expected(sample.losses(plan[None])[0]))

    if not direction.any() or mean_finish(0) >= loss.due:
        return None
    short, long = 0.0, _LONGEST_SHIFT
    for _ in range(_HALVINGS):
        middle = (short + long) / 2
        short, long = (middle, long) if mean_finish(middle) < loss.due else (short, middle)
    return (short + long) / 2 * direction


def _direction(search: Search, plan: Array) -> Array:
    """Each activity's criticality times its standard deviation, scaled to length 1. Joint scenarios stay put."""
    problem = search.problem
    project = problem.crashed([problem.measures[m].id for m in np.flatnonzero(plan)])
    pilot = scenarios_of(project, _PILOT, search.context.seed, "fit")
    critical, finishes = np.zeros(len(project.activities)), np.empty(pilot.size)
    simulate(new_passes(network_of(project)), pilot.laws, new_draws(), 0, pilot.weights, finishes, critical)
    direction = critical * pilot.durations(0, pilot.size).std(axis=0)
    direction[search.scenarios.laws.joint_row[: len(direction)] >= 0] = 0
    return direction / max(np.linalg.norm(direction), 1e-300)


def _durations(search: Search, scores: Array) -> Array:
    """Columns by scenarios, from each activity's normal scores. What joint scenarios name keeps its fit draws."""
    search.spend(len(search.arcs) * (2e-5 + 2e-8 * scores.shape[1]))
    owners = [*range(len(scores)), *(j for _, j in search.problem.changes)]
    durations = search.scenarios.quantiles(special.ndtr(scores)[owners])
    joint = np.isin(owners, np.flatnonzero(search.scenarios.laws.joint_row >= 0))
    durations[joint] = search.durations[joint, : scores.shape[1]]
    return durations
