"""Iterated local search over plans: flips and swaps down to a local optimum, then a random kick."""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.randomness import key_of
from .search import LimitReached, Search, batch_size, noise, with_choice

#: A descent tries this many of the most promising swaps for each measure.
_SWAPS = 2
_MOST_KICKED = 4


class LocalSearch:
    """Moves only the `movable` measures, and offers every local optimum to the search."""

    def __init__(self, search: Search, movable: Array) -> None:
        self._search, self._rules, self._movable = search, search.rules, np.flatnonzero(movable)
        self._rng = np.random.default_rng(key_of("local search", search.context.seed))
        #: The share of all the rules' limits that each measure takes.
        self._size = np.maximum(self._rules.matrix, 0).T @ (1 / np.maximum(np.abs(self._rules.limits), 1e-9)) + 1e-9
        self._plan, self._value = search.plan, search.value
        self._best = search.value

    def descend(self, plan: Array) -> None:
        [value] = self._search.values(plan[None])
        self._search.offer(plan, value)
        while len(self._movable):
            flips = self._flipped(plan, self._movable)
            gains = value - self._values(flips)
            better = self._flip(plan, value, gains) or self._swap(plan, value, gains)
            if better is None:
                break
            plan, value = better
            self._search.offer(plan, value)
        # Walking on from a plan that is a little worse now and then leads out of a wide valley.
        if value < self._value + self._rng.random() * (self._value - self._best) or self._rng.random() < 0.1:
            self._plan, self._value = plan, value

    def kick(self) -> None:
        """Descend from the current plan with a few measures flipped, and others dropped to make room."""
        if self._search.value < self._best or self._rng.random() < 0.1:
            self._plan, self._value, self._best = self._search.plan, self._search.value, self._search.value
        plan, order = self._plan, self._rng.permutation(self._movable)
        bought, others = order[plan[order] == 1], order[plan[order] == 0]
        drops, adds = self._rng.integers(_MOST_KICKED, size=2)
        for m in others[: max(adds, not drops)]:
            [plan] = self._flipped(plan, np.array([m]))
        for number, m in enumerate(bought):
            if number >= drops and self._rules.allow(plan):
                break
            plan = with_choice(plan, m, 0)
        self._search.spend()
        if self._rules.allow(plan):
            self.descend(plan)

    def _values(self, plans: Array) -> Array:
        """If a limit cuts the work short, the search still gets the best allowed plan that was seen."""
        size, values = 16 * batch_size(self._search.sample.work), np.full(len(plans), np.inf)
        try:
            for first in range(0, len(plans), size):
                values[first : first + size] = self._search.values(plans[first : first + size])
        except LimitReached:
            self._search.offer_best(plans, np.where(self._rules.allow(plans), values, np.inf))
            raise
        return values

    def _flipped(self, plans: Array, measures: Array) -> Array:
        """A plan for each of `measures`, with that one flipped and its rivals dropped."""
        flipped = np.where(self._rules.rivals[measures], 0, plans).astype(np.int8)
        flipped[np.arange(len(measures)), measures] ^= 1
        return flipped

    def _flip(self, plan: Array, value: float, gains: Array) -> tuple[Array, float] | None:
        """Make flips in the order of their gain for their size, while each keeps half of what it promised."""
        rates = np.where(plan[self._movable] == 1, np.inf, gains / self._size[self._movable])
        better = None
        for position in np.argsort(-rates, kind="stable"):
            if gains[position] > noise(value):
                trial = self._flipped(plan, self._movable[position : position + 1])
                if self._rules.allow(trial[0]):
                    [new] = self._search.values(trial)
                    if new > value - gains[position] / 2:
                        break
                    plan, value = better = trial[0], new
        return better

    def _swap(self, plan: Array, value: float, gains: Array) -> tuple[Array, float] | None:
        """The best of the allowed pairs of flips whose gains, taken one by one, add up to most."""
        rules, movable = self._rules, self._movable
        signs = 1 - 2 * plan[movable]
        fits = ~rules.rivals[np.ix_(movable, movable)]
        for row, room in zip(rules.matrix[:, movable] * signs, rules.limits - rules.matrix @ plan, strict=True):
            fits[row > 0] &= row[row > 0, None] + row <= room
        first, second = np.nonzero(np.triu(fits & fits.T, 1))
        self._search.spend(2e-8 * fits.size + 1e-5 * len(rules.limits))
        order = np.argsort(-gains[first] - gains[second], kind="stable")[: _SWAPS * len(movable)]
        for part in np.array_split(order, 2 * _SWAPS):
            trials = self._flipped(self._flipped(plan, movable[first[part]]), movable[second[part]])
            trials = trials[rules.allow(trials)]
            values = self._search.values(trials)
            if len(values) and values.min() < value - noise(value):
                return trials[values.argmin()], values.min()
        return None
