"""Every allowed plan, judged by modified PNET (Gutjahr, Strauss and Wagner, section 5.2, approach 2).

The major paths are the longest on average. One that is strongly correlated with a longer one is dropped, and the
rest are taken to be independent and normal.
"""

import heapq
import math
from collections.abc import Sequence
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from ..context import Context
from ..contract import Outcome, Unsupported
from ..kernels.normal_paths import Paths, expected_losses, new_paths
from ..model.schema import Count, Schema, Share
from .events import Arc, arcs_of
from .problem import CrashPlan, CrashProblem
from .search import Search, run_search


class Params(Schema):
    #: Major paths are taken without any measure and with all of them: this many each time.
    paths: Annotated[Count, Field(le=200)] = 20
    #: A path that is correlated more than this with a longer one is represented by it.
    correlation: Share = 0.5


class _Route(NamedTuple):
    """A path, as its last arc and the path before that."""

    length: float
    arc: int
    before: "_Route | None"

    def arcs(self) -> tuple[int, ...]:
        route, arcs = self, []
        while route.before:
            arcs.append(route.arc)
            route = route.before
        return tuple(arcs)


def solve(problem: CrashProblem, params: Params, context: Context) -> Outcome[CrashPlan]:
    if len(problem.project.scenarios) > 1:
        raise Unsupported("Solver pnet takes durations to be independent, unlike joint scenarios. Use solver=auto.")
    search = Search(problem, problem.stream("fit", context.seed), context)
    return run_search(search, lambda search: _enumerate(search, params))


def _enumerate(search: Search, params: Params) -> None:
    paths = major_paths(search, params.paths)
    work = 1e-6 + 2e-10 * paths.covariance[0].size * (search.rules.count + 10)
    best, least = search.plan, math.inf
    try:
        for plans in search.completions(search.rules.undecided(), work):
            search.spend(len(plans) * work, len(plans))
            search.count("plans", len(plans))
            values = np.empty(len(plans))
            expected_losses(paths, search.curve, params.correlation, plans, values)
            values += plans @ search.costs
            if values.min() < least:
                best, least = plans[values.argmin()], values.min()
                search.counters["estimate"] = float(least)
    finally:
        search.adopt(best)


def major_paths(search: Search, count: int) -> Paths:
    """The moments of the durations are those of the fit scenarios."""
    problem, activities = search.problem, len(search.problem.project.activities)
    means = search.durations @ search.weights
    variances = (search.durations - means[:, None]) ** 2 @ search.weights
    arcs = arcs_of(problem, means[:, None])
    routes: set[tuple[int, ...]] = set()
    for crashed in (False, True):
        search.spend(5e-7 * count * len(arcs))
        saved = [min([0.0, *(change[0] for change in arc.changes.values())]) if crashed else 0.0 for arc in arcs]
        routes.update(_longest(arcs, [arc.length[0] + more for arc, more in zip(arcs, saved, strict=True)], count))

    signs = np.zeros((len(routes), activities))
    mean = np.zeros((1 + search.rules.count, len(routes)))
    for number, route in enumerate(sorted(routes)):
        for arc in (arcs[position] for position in route):
            signs[number, arc.activity] += arc.sign
            mean[0, number] += arc.length[0]
    covariance = np.zeros((len(mean), len(routes), len(routes)))
    covariance[0] = signs * variances[:activities] @ signs.T
    for column, (m, j) in enumerate(problem.changes, activities):
        mean[1 + m] += signs[:, j] * (means[column] - means[j])
        covariance[1 + m] += np.outer(signs[:, j], signs[:, j]) * (variances[column] - variances[j])
    return new_paths(mean, covariance)


def _longest(arcs: Sequence[Arc], lengths: Sequence[float], count: int) -> list[tuple[int, ...]]:
    """The `count` longest paths from the start to the finish, as positions in `arcs`."""
    routes = {0: [_Route(0.0, -1, None)]}
    for position, (arc, length) in enumerate(zip(arcs, lengths, strict=True)):
        extended = [_Route(route.length + length, position, route) for route in routes[arc.tail]]
        routes[arc.head] = heapq.nlargest(count, routes.get(arc.head, []) + extended, lambda route: route.length)
    return [route.arcs() for route in routes[arcs[-1].head]]
