"""Three ways to find each scenario's own least cost over the completions of a partial plan.

These are the deterministic subproblems of Gutjahr, Strauss and Wagner (sections 2.2 and 4). Each is solved for all
the scenarios of a sample in step, so that the longest-path passes stay vectorised.
"""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.longest_paths import OPEN
from .sample import Sample
from .search import Search


class Subproblems:
    """A scenario's cost is that of the measures, plus its loss times its likelihood ratio."""

    def __init__(self, search: Search, sample: Sample, ratios: Array, rng: np.random.Generator, starts: int) -> None:
        self._search, self._sample, self._rng, self._starts = search, sample, rng, starts
        self._ratios = np.pad(ratios, (0, sample.width - sample.size), mode="edge")

    def enumerate(self, partial: Array, allowed: Array) -> Array:
        least = self._costs(allowed[None])
        for plans in self._search.completions(partial, self._sample.work):
            least = np.minimum(least, self._costs(plans))
        return least

    def branch_bound(self, partial: Array, allowed: Array) -> Array:
        """Depth first. A branch ends when it can improve on no scenario's best."""
        search, sample = self._search, self._sample
        least, stack = self._costs(allowed[None]), [partial]
        while stack:
            if (node := search.rules.tightened(stack.pop())) is None:
                continue
            undecided, bought = np.flatnonzero(node == OPEN), np.maximum(node, 0)
            if search.rules.allow(bought):
                least = np.minimum(least, self._costs(bought[None]))
            search.spend(2 * sample.work, 2 * sample.size)
            cost = search.costs @ bought + np.minimum(search.costs[undecided], 0).sum()
            # Any other completion buys one more measure at least.
            cost += max(search.costs[undecided].min(initial=np.inf), 0)
            if (cost + self._ratios * sample.finish_range(node)[1] < least).any():
                for choice in (0, 1):
                    stack.append(node.copy())
                    stack[-1][undecided[0]] = choice
        return least

    def local_search(self, partial: Array, allowed: Array) -> Array:
        """Steepest descent by single flips: from the plan `allowed`, and then from random ones."""
        undecided, least = np.flatnonzero(partial == OPEN), np.inf
        for start in range(self._starts if len(undecided) else 1):
            plans = np.repeat(allowed[:, None], self._sample.width, axis=1)
            for m in self._rng.permutation(undecided) if start else ():
                flips = self._rng.integers(2, size=self._sample.width, dtype=np.int8)
                plans[m] ^= flips
                plans[m] ^= flips & ~self._search.rules.allow(plans.T)
            least = np.minimum(least, self._descend(plans, undecided))
        return np.asarray(least)

    def _descend(self, plans: Array, undecided: Array) -> Array:
        costs = self._own_costs(plans)
        while True:
            best = np.full(len(costs), -1)
            for m in undecided:
                plans[m] ^= 1
                trial = self._own_costs(plans)
                plans[m] ^= 1
                best[trial < costs], costs = m, np.minimum(trial, costs)
            moving = np.flatnonzero(best >= 0)
            if not len(moving):
                return costs
            plans[best[moving], moving] ^= 1

    def _costs(self, plans: Array) -> Array:
        losses = self._search.losses(self._sample, plans)
        return (self._ratios * losses + (plans @ self._search.costs)[:, None]).min(axis=0)

    def _own_costs(self, plans: Array) -> Array:
        search, sample = self._search, self._sample
        search.spend(sample.work + 1e-9 * plans.size, sample.size)
        costs = self._ratios * sample.own_losses(plans) + search.costs @ plans
        return np.where(search.rules.allow(plans.T), costs, np.inf)
