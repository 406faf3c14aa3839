"""Branch-and-bound over the measures on one sample, lowest bound first."""

import heapq
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.longest_paths import OPEN
from .curves import never_falls
from .relaxation import Bound, Plane, bounds
from .search import Search, with_choice

#: Planes for the root and for any other node.
_ROOT_ROUNDS, _ROUNDS = 60, 8
#: A node's completions are all tried if that takes less work than this, or than a few bounds.
_ENUMERATED_WORK, _ENUMERATED_PLANS = 4e-3, 8
#: Bounds are given up once trying every plan that is left would take only this many times their work so far.
_PATIENCE = 8


class _Node(NamedTuple):
    bound: float
    number: int
    partial: Array
    planes: Sequence[Plane]
    point: Array

    @property
    def plans(self) -> int:
        return 2 ** int((self.partial == OPEN).sum())


class Tree:
    """The nodes that are left hold every plan that may be better than the search's best."""

    def __init__(self, search: Search) -> None:
        self._search, self._numbers = search, itertools.count()
        graph = search.sample.graph
        self._matters = np.isin(np.arange(search.rules.count), graph.measure)
        self._never_hurts = ~self._matters
        # Under an FF or SF link a shorter activity starts later, and that can delay the finish.
        if never_falls(search.curve) and not any(link.to_finish for link in search.problem.project.links):
            lengthening = graph.measure[(graph.change > 0).any(axis=(0, 2))]
            self._never_hurts = ~np.isin(np.arange(search.rules.count), lengthening)
        self._few = math.log2(max(_ENUMERATED_WORK / search.sample.work, _ENUMERATED_PLANS))
        root = self._settled(search.rules.undecided())
        assert root is not None, "the search has an allowed plan"
        self.root = root
        #: The last bound's fractional plan, rounded to an allowed one.
        self.guess = search.plan
        self._nodes = [_Node(-math.inf, 0, root, (), search.plan)]
        self._plans_left, self._work = self._nodes[0].plans, 0.0
        least = search.sample.expected(search.sample.finish_range(root)[1])
        search.raise_bound(least + search.costs @ (root == 1) + np.minimum(search.costs, 0) @ (root == OPEN))

    @property
    def nearly_done(self) -> bool:
        """Whether so few plans are left that all will be tried."""
        return self._few == math.inf

    def step(self) -> None:
        """Close or split the lowest node."""
        search, node, began = self._search, self._nodes[0], self._search.context.work
        children = self._children(node) if node.bound < search.cutoff else []
        heapq.heappop(self._nodes)
        for child in children:
            heapq.heappush(self._nodes, child)
        self._plans_left += sum(child.plans for child in children) - node.plans
        self._work += search.context.work - began
        if self._plans_left < _PATIENCE * self._work / search.sample.work:
            self._few = math.inf
        search.count("nodes")
        search.raise_bound(self._nodes[0].bound if self._nodes else math.inf)

    def _children(self, node: _Node) -> list[_Node]:
        search, partial = self._search, node.partial
        if (partial == OPEN).sum() <= self._few:
            self._enumerate(node)
            return []
        bound = self._bound(node)
        if bound.value < search.cutoff:
            self._round(partial, bound.point)
        if bound.value >= search.cutoff:
            return []
        too_dear = (partial == OPEN) & (bound.value + np.abs(bound.reduced_costs) >= search.cutoff)
        partial = np.where(too_dear, bound.reduced_costs < 0, partial).astype(np.int8)
        partials = [partial]
        if (partial == OPEN).sum() > self._few:
            m = self._branching_measure(partial, bound)
            partials = [with_choice(partial, m, choice) for choice in (0, 1)]
        return [
            _Node(max(bound.value, node.bound), -1 - next(self._numbers), settled, bound.planes, bound.point)
            for settled in map(self._settled, partials)
            if settled is not None
        ]

    def _bound(self, node: _Node) -> Bound:
        rising = bounds(self._search, node.partial, node.planes, node.point)
        bound = next(rising)
        for bound in itertools.islice(rising, _ROUNDS if node.number else _ROOT_ROUNDS):
            if len(self._nodes) == 1:
                self._search.raise_bound(bound.value)
        return bound

    def _enumerate(self, node: _Node) -> None:
        """Try each completion that the node's planes and its least loss leave some hope for."""
        search, sample = self._search, self._search.sample
        search.spend(3 * sample.work, 2 * sample.size)
        planes = [
            (float(sample.expected(sample.finish_range(node.partial)[1])), np.zeros(search.rules.count)),
            *node.planes,
        ]
        intercepts, slopes = map(np.array, zip(*planes, strict=True))
        for plans in search.completions(node.partial, sample.work):
            hopeful = plans[(intercepts + plans @ (slopes + search.costs).T).max(axis=1) < search.cutoff]
            if len(hopeful):
                search.offer_best(hopeful, search.values(hopeful))

    def _branching_measure(self, partial: Array, bound: Bound) -> int:
        """The open measure that moves the loss most, with a preference for one that is bought in part."""
        steepest = np.abs([slopes for _, slopes in bound.planes] or [self._search.costs]).max(axis=0)
        scores = (steepest + 1e-12) * (0.05 + np.minimum(bound.point, 1 - bound.point))
        return int(np.where(partial == OPEN, scores, -1).argmax())

    def _settled(self, partial: Array) -> Array | None:
        """`partial` with what the rules force, and with each measure decided whose one choice is never worse."""
        rules, costs = self._search.rules, self._search.costs
        while (tightened := rules.tightened(partial)) is not None:
            partial = tightened
            may_buy, may_drop = rules.unhindered(partial)
            drop = may_drop & ~self._matters & (costs >= 0)
            buy = may_buy & self._never_hurts & (costs <= 0) & ~drop
            if not drop.any() and not buy.any():
                return partial
            partial[drop], partial[buy] = 0, 1
        return None

    def _round(self, partial: Array, point: Array) -> None:
        """Buy the measures that `point` buys most of, as far as the rules allow."""
        rules, plan = self._search.rules, (point > 0.99).astype(np.int8)
        fractional = np.flatnonzero((partial == OPEN) & (point > 0.3) & (plan == 0))
        for m in fractional[np.argsort(-point[fractional], kind="stable")]:
            plan[m] = 1
            plan[m] = rules.allow(plan)
        if rules.allow(plan):
            self.guess = plan
            self._search.offer_best(plan[None], self._search.values(plan[None]))
