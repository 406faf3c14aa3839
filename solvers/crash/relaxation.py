"""A lower bound on the plans that complete a partial one: a linear program over planes under the expected loss."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.longest_paths import OPEN
from ..linear import Program, Relaxation, solve_relaxation
from .search import Search

#: An intercept, and a slope for each measure.
Plane = tuple[float, Array]

#: The work of the loss's envelope in one scenario.
_ENVELOPE = 1e-8
#: Cutting ends once it could close no more than this share of the gap to the best plan.
_TAILING_OFF = 0.2


class Bound(NamedTuple):
    """`point` buys fractions of measures. Moving one away from it costs at least its `reduced_costs` entry."""

    value: float
    point: Array
    reduced_costs: Array
    planes: Sequence[Plane]


def bounds(search: Search, partial: Array, planes: Sequence[Plane], point: Array) -> Iterator[Bound]:
    """Kelley's cutting planes, from `planes` that hold already: a bound for each new one, until more would not pay.

    In each scenario, the finish lies between those with every open arc at its shortest and at its longest. On
    that range the loss is at least its convex envelope, and the finish is at least the length of any one path.
    """
    sample, undecided = search.sample, partial == OPEN
    effort = 3 * sample.work + _ENVELOPE * sample.width
    search.spend(effort, 2 * sample.size)
    ends, least = sample.finish_range(partial)
    floor, costs = float(sample.expected(least)), search.costs
    value = floor + costs @ (partial == 1) + np.minimum(costs, 0) @ undecided
    point = np.where(undecided, point, partial)
    bound = Bound(value, point, costs * undecided, planes)
    yield bound
    best_point, best_value = point, np.inf
    while bound.value < search.cutoff:
        search.spend(effort, sample.size)
        intercept, slopes = sample.plane(ends, point)
        planes = [*planes, (intercept, slopes)]
        # The very first point may lie outside the rules, so its value says nothing.
        if (reached := intercept + (slopes + costs) @ point) < best_value and len(planes) > 1:
            best_point, best_value = point, reached
        solved = _solve(search, partial, planes, floor)
        if solved is None:
            break
        optimum, reduced = partial.astype(float), np.zeros(len(partial))
        optimum[undecided], reduced[undecided] = solved.values[:-1], solved.reduced_costs[:-1]
        binding = [plane for plane, price in zip(planes, solved.prices, strict=False) if price > 0]
        bound = Bound(solved.bound + floor + costs @ (partial == 1), optimum, reduced, binding)
        yield bound
        if best_value < search.cutoff and best_value - bound.value <= _TAILING_OFF * (search.cutoff - bound.value):
            break
        # Cutting halfway to the best point damps the swings of the optimum.
        best_point = optimum if best_value == np.inf else best_point
        point = (optimum + best_point) / 2


def _solve(search: Search, partial: Array, planes: Sequence[Plane], floor: float) -> Relaxation | None:
    """The variables are the open measures, and the expected loss above `floor`."""
    rules, undecided, bought = search.rules, partial == OPEN, partial == 1
    slopes = np.array([slopes for _, slopes in planes])
    heights = np.array([intercept for intercept, _ in planes]) + slopes @ bought - floor
    rows = np.vstack([slopes, rules.matrix])[:, undecided]
    loss_column = np.append(np.full(len(planes), -1.0), np.zeros(len(rules.limits)))
    highest = max((heights + np.maximum(slopes, 0) @ undecided).max(), 0) + 1
    program = Program(
        costs=np.append(search.costs[undecided], 1),
        matrix=np.column_stack([rows, loss_column]),
        limits=np.append(-heights, rules.limits - rules.matrix @ bought),
        lower=np.zeros(rows.shape[1] + 1),
        upper=np.append(np.ones(rows.shape[1]), highest),
    )
    return solve_relaxation(program, search.context)
