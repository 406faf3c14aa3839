"""Priority rules (Kolisch, 1996). Each gives every activity a key, and the least key goes first."""

import heapq
from collections.abc import Callable
from functools import cached_property
from typing import Literal

import numpy as np

from ..kernels.arrays import Array
from .frame import Frame

RuleName = Literal["lft", "lst", "mslk", "est", "eft", "spt", "lpt", "mis", "mts", "grpw", "grd", "file"]


class Analysis:
    """The critical-path method on one duration for each activity, and what else the rules look at."""

    def __init__(self, frame: Frame, duration: Array) -> None:
        self.frame, self.duration = frame, duration
        #: By activity: each successor, and the least time from the start of the one to the start of the other.
        self.distances: list[list[tuple[int, float]]] = [[] for _ in duration]
        for link in frame.links:
            i, j = frame.index[link.predecessor], frame.index[link.successor]
            self.distances[i].append((j, link.lag + link.from_finish * float(duration[i])))
        self.successors = [sorted({j for j, _ in each}) for each in self.distances]
        self._topological = self.listed(np.zeros(len(duration)))

    def listed(self, key: Array) -> list[int]:
        """An order that keeps the links: again and again, the least key among those whose predecessors are in."""
        missing = np.bincount([j for each in self.successors for j in each], minlength=len(key)).tolist()
        keys, order = key.tolist(), []
        eligible = sorted((keys[j], j) for j, count in enumerate(missing) if not count)
        while eligible:
            order.append(heapq.heappop(eligible)[1])
            for j in self.successors[order[-1]]:
                missing[j] -= 1
                if not missing[j]:
                    heapq.heappush(eligible, (keys[j], j))
        return order

    @cached_property
    def earliest_start(self) -> Array:
        start = list(self.frame.not_before)
        for i in self._topological:
            for j, distance in self.distances[i]:
                start[j] = max(start[j], start[i] + distance)
        return np.array(start)

    @cached_property
    def latest_start(self) -> Array:
        start = ((self.earliest_start + self.duration).max() - self.duration).tolist()
        for i in reversed(self._topological):
            for j, distance in self.distances[i]:
                start[i] = min(start[i], start[j] - distance)
        return np.array(start)

    @cached_property
    def total_successors(self) -> Array:
        reached = [0] * len(self.duration)  # sets of activities, as bits
        for i in reversed(self._topological):
            for j in self.successors[i]:
                reached[i] |= reached[j] | 1 << j
        return np.array([bits.bit_count() for bits in reached])

    @cached_property
    def load(self) -> Array:
        """By activity and resource: the demand as a share of the capacity."""
        return np.array(self.frame.demand, np.float64) / np.maximum(self.frame.capacity, 1)


_RULES: dict[RuleName, Callable[[Analysis], Array]] = {
    "lft": lambda each: each.latest_start + each.duration,
    "lst": lambda each: each.latest_start,
    "mslk": lambda each: each.latest_start - each.earliest_start,
    "est": lambda each: each.earliest_start,
    "eft": lambda each: each.earliest_start + each.duration,
    "spt": lambda each: each.duration,
    "lpt": lambda each: -each.duration,
    "mis": lambda each: -np.array([len(after) for after in each.successors]),
    "mts": lambda each: -each.total_successors,
    "grpw": lambda each: -each.duration - [each.duration[after].sum() for after in each.successors],
    "grd": lambda each: -each.duration * each.load.sum(axis=1),
    "file": lambda each: np.zeros(len(each.duration)),
}


def keys_by(rule: RuleName, analysis: Analysis) -> Array:
    """Rounded, so that a tie is not broken by the noise of floating point."""
    keys = _RULES[rule](analysis).astype(np.float64)
    scale = np.abs(keys).max() or 1.0
    return (keys / scale).round(12) * scale


def order_by(rule: RuleName, analysis: Analysis, keep_links: bool) -> list[int]:
    """Ties go by file order. Job-based dispatch needs an order that keeps the links."""
    keys = keys_by(rule, analysis)
    return analysis.listed(keys) if keep_links else np.argsort(keys, kind="stable").tolist()
