"""Stochastic branch-and-bound (Gutjahr, Strauss and Wagner, sections 2 to 4).

A subset of plans is estimated by the mean, over scenarios, of each scenario's own least cost in it. The lowest
subset is split until it is a single plan; then the sample grows, and all subsets are estimated again.
"""

import heapq
import itertools
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from ..context import Context
from ..contract import Outcome
from ..kernels.arrays import Array
from ..kernels.longest_paths import OPEN
from ..kernels.randomness import key_of
from ..model.schema import Count, Schema
from .importance import overrun_shift, tilted_sample
from .problem import CrashPlan, CrashProblem
from .sample import Sample
from .search import LimitReached, Search, run_search
from .subproblems import Subproblems
from .subsamples import growing_sizes, subsample

_FIRST_SIZE, _GROWTH = 8, 4


class Params(Schema):
    subproblem: Literal["enumerate", "branch_bound", "local_search"] = "local_search"
    sampling: Literal["plain", "importance"] = "plain"
    #: Descents of the local search for each scenario.
    starts: Count = 2


class _Subset(NamedTuple):
    estimate: float
    #: Falls as subsets are made, so that a tie goes to the newest.
    rank: int
    partial: Array
    #: One allowed plan in it.
    member: Array


def solve(problem: CrashProblem, params: Params, context: Context) -> Outcome[CrashPlan]:
    search = Search(problem, problem.stream("fit", context.seed), context)
    return run_search(search, lambda search: _Partition(search, params).run())


class _Partition:
    def __init__(self, search: Search, params: Params) -> None:
        self._search, self._params, self._ranks = search, params, itertools.count(0, -1)
        self._rng = np.random.default_rng(key_of("sbb", search.context.seed))
        self._subsets = [_Subset(0.0, next(self._ranks), search.rules.undecided(), search.plan)]
        self._shifts: dict[bytes, Array | None] = {}

    def run(self) -> None:
        search = self._search
        for size in growing_sizes(_FIRST_SIZE, search.scenarios.size, _GROWTH):
            sample, ratios = self._draw(size)
            try:
                self._round(self._estimator(sample, ratios))
            except LimitReached:
                # The plan of a finished round stands. Before the first, any plan in the lowest subset must do.
                if "sample_size" not in search.counters:
                    search.adopt(self._subsets[0].member)
                raise
            search.adopt(self._subsets[0].member)
            search.counters["sample_size"] = size
            if sample is search.sample and self._params.subproblem != "local_search":
                search.raise_bound(self._subsets[0].estimate)

    def _draw(self, size: int) -> tuple[Sample, Array]:
        """Every plan that has led keeps its shift. Without it, its risk would vanish and it would lead again."""
        search = self._search
        if self._params.sampling == "importance":
            if search.plan.tobytes() not in self._shifts:
                self._shifts[search.plan.tobytes()] = overrun_shift(search, search.plan, self._rng)
            shifts = [shift for shift in self._shifts.values() if shift is not None]
            search.message = "" if shifts else "The samples were plain: there was no rare overrun to aim at."
            if shifts:
                return tilted_sample(search, shifts, size, self._rng)
        return subsample(search, size), np.ones(size)

    def _estimator(self, sample: Sample, ratios: Array) -> Callable[[Array, Array], _Subset]:
        subproblems = Subproblems(self._search, sample, ratios, self._rng, self._params.starts)
        least_costs = getattr(subproblems, self._params.subproblem)

        def estimated(partial: Array, member: Array) -> _Subset:
            return _Subset(float(sample.expected(least_costs(partial, member))), next(self._ranks), partial, member)

        return estimated

    def _round(self, estimated: Callable[[Array, Array], _Subset]) -> None:
        search = self._search
        if self._subsets[0].rank < 0:  # the root is split whatever its estimate
            self._subsets = sorted(estimated(subset.partial, subset.member) for subset in self._subsets)
        while (undecided := np.flatnonzero(self._subsets[0].partial == OPEN)).size:
            halves = []
            for choice in (1, 0):
                partial = self._subsets[0].partial.copy()
                partial[undecided[0]] = choice
                if (member := search.completion(partial)) is not None:
                    halves.append(estimated(partial, member))
            heapq.heappop(self._subsets)
            for half in halves:
                heapq.heappush(self._subsets, half)
            search.count("nodes")
