"""Neighbourhood search: CP-SAT repairs a few activities again while the rest hold still."""

import random

import numpy as np

from ..contract import Status
from ..kernels.arrays import Array
from .constraints import search_model
from .placing import new_board, stock
from .propagation import narrow
from .search import Search

#: CP-SAT's work on one neighbourhood, and ours to build it for each activity.
_WORK = 0.01
_BUILDING = 2e-5


class Neighbourhoods:
    """Neighbourhoods grow while CP-SAT exhausts them, and shrink when it does not."""

    def __init__(self, search: Search, size: float = 14) -> None:
        self._search = search
        self._size = size
        self._random = random.Random(search.context.seed)

    def run(self, share: float) -> None:
        search = self._search
        while search.plan is not None and search.has_time(share) and self._size < len(search.free):
            fixed = np.ones(search.instance.ticks.count, np.bool_)
            fixed[self._pick(search.plan.starts[search.free])] = False
            part = search.instance.fixing(fixed, search.plan.starts, search.plan.modes)
            board = new_board(part)
            stock(board, np.ones_like(search.plan.bought))
            narrow(board, part.windows, True)
            status = search_model(
                search, part, part.windows, share, max_deterministic_time=_WORK, linearization_level=0
            )
            search.context.spend(work=_BUILDING * len(fixed))
            search.count("neighbourhoods", 1)
            self._size = max(self._size * (1.05 if status in (Status.OPTIMAL, Status.INFEASIBLE) else 0.9), 4)

    def _pick(self, starts: Array) -> Array:
        """The activities nearest in time to a random one, blurred so that no two picks are alike."""
        blur = np.array([self._random.uniform(1, 2) for _ in starts])
        distance = (np.abs(starts - starts[self._random.randrange(len(starts))]) + 1) * blur
        return self._search.free[np.argsort(distance, kind="stable")[: round(self._size)]]
