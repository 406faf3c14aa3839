"""Three ways to find each scenario's own least cost over the completions of a partial plan.

These are the deterministic subproblems of Gutjahr, Strauss and Wagner (sections 2.2 and 4). Each is solved for all
the scenarios of a sample in step, so that the longest-path passes stay vectorised.
"""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.longest_paths import OPEN
from .sample import Sample
from .search import Search, batch_size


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
        undecided, width = np.flatnonzero(partial == OPEN), self._sample.width
        if not len(undecided):
            return self._costs(allowed[None])
        plans = np.repeat(allowed[:, None], width, axis=1)
        least = self._descend(plans.copy(), undecided)
        for _ in range(self._starts - 1):
            self._scatter(plans, undecided)
            least = np.minimum(least, self._descend(plans.copy(), undecided))
        return least

    def _scatter(self, plans: Array, undecided: Array) -> None:
        """In each scenario's plan, flip each of `undecided` with the chance 1/2 if the rules allow."""
        rules, flips = self._search.rules, self._rng.integers(2, size=plans.shape, dtype=np.int8)
        if not len(rules.limits):
            plans[undecided] ^= flips[undecided]
            return
        for m in self._rng.permutation(undecided):
            self._search.spend(1e-9 * plans.size)
            plans[m] ^= flips[m]
            plans[m] ^= flips[m] & ~rules.allow(plans.T)

    def _descend(self, plans: Array, undecided: Array) -> Array:
        search, sample = self._search, self._sample
        [losses] = sample.own_losses(plans, np.array([-1]))
        costs, size = self._ratios * losses + search.costs @ plans, batch_size(sample.work)
        while True:
            parts = (undecided[first : first + size] for first in range(0, len(undecided), size))
            trials = np.vstack([self._neighbours(plans, flips) for flips in parts])
            least = trials.min(axis=0)
            moving = np.flatnonzero(least < costs - 1e-12 * np.abs(costs))
            if not len(moving):
                return costs
            plans[undecided[trials.argmin(axis=0)[moving]], moving] ^= 1
            costs = np.minimum(costs, least)

    def _neighbours(self, plans: Array, flips: Array) -> Array:
        """Flips by scenarios: the cost of each scenario's plan with one measure flipped, if that is allowed."""
        search, sample, signs = self._search, self._sample, 1 - 2 * plans[flips]
        passes = len(flips) * (sample.work + 3e-9 * sample.width * (1 + len(search.rules.limits)))
        search.spend(passes, len(flips) * sample.size)
        costs = (
            self._ratios * sample.own_losses(plans, flips) + search.costs @ plans + search.costs[flips, None] * signs
        )
        for row, limit in zip(search.rules.matrix, search.rules.limits, strict=True):
            costs[row @ plans + row[flips, None] * signs > limit] = np.inf
        return costs

    def _costs(self, plans: Array) -> Array:
        losses = self._search.losses(self._sample, plans)
        return (self._ratios * losses + (plans @ self._search.costs)[:, None]).min(axis=0)
