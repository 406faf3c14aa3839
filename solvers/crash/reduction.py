"""A smaller graph on fewer scenarios that gives every plan the same expected loss."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..kernels.arrays import Array
from ..kernels.losses import Curve
from .curves import level_until
from .events import Arc
from .sample import Sample

#: The share of a finish time by which sums in different orders may differ.
_ROUNDING = 1e-14


def reduced(arcs: Sequence[Arc], weights: Array, curve: Curve) -> Sample:
    """Drop the scenarios whose loss no plan changes and the arcs that never set a loss, then merge the rest.

    No plan finishes a scenario before its floor, or else the loss is the same as at the floor. One arc holds
    the floors, so any other matters only if its longest path can pass a floor.
    """
    end = arcs[-1].head
    shortest = [_extreme(arc, np.minimum) for arc in arcs]
    floor, loss = level_until(curve, _earliest(arcs, shortest)[end])
    longest = [_extreme(arc, np.maximum) for arc in arcs]
    earliest, passing = _earliest(arcs, longest), floor + _ROUNDING * np.abs(floor)
    varies = earliest[end] > passing

    latest, kept = {end: passing}, []
    for arc, length in zip(reversed(arcs), reversed(longest), strict=True):
        if arc.head in latest and (earliest[arc.tail] > (start := latest[arc.head] - length)).any():
            latest[arc.tail] = np.minimum(start, latest.get(arc.tail, start))
            changes = {m: change[varies] for m, change in arc.changes.items() if change[varies].any()}
            kept.append(Arc(arc.tail, arc.head, arc.length[varies], changes))
    if not varies.any():
        return Sample([Arc(0, end, np.zeros(1), {})], np.zeros(1), curve, float(weights @ loss))
    merged = _Merger([*kept, Arc(0, end, floor[varies], {})]).merge(end)
    return Sample(merged, weights[varies], curve, float(weights[~varies] @ loss[~varies]))


def _extreme(arc: Arc, choose: np.ufunc) -> Array:
    return arc.length + choose.reduce(list(arc.changes.values()), initial=0) if arc.changes else arc.length


def _earliest(arcs: Sequence[Arc], lengths: Sequence[Array]) -> dict[int, Array]:
    times = {0: np.zeros_like(lengths[0])}
    for arc, length in zip(arcs, lengths, strict=True):
        time = times[arc.tail] + length
        times[arc.head] = np.maximum(time, times[arc.head]) if arc.head in times else time
    return times


class _Merger:
    """Takes events out of a graph, joining each arc into one with each arc out of it, where that saves work."""

    def __init__(self, arcs: Sequence[Arc]) -> None:
        # Parallel arcs that no measure changes share a key, and become one.
        self._into: dict[int, dict[tuple[int, int], Arc]] = defaultdict(dict)
        self._out_of: dict[int, dict[tuple[int, int], Arc]] = defaultdict(dict)
        self._added = 0
        for arc in arcs:
            self._add(arc)

    def merge(self, end: int) -> list[Arc]:
        events = sorted((self._into.keys() | self._out_of.keys()) - {0, end})
        while len(staying := [event for event in events if not self._remove(event)]) < len(events):
            events = staying
        return [arc for arcs in self._into.values() for arc in arcs.values()]

    def _add(self, arc: Arc) -> None:
        self._added += 1
        label = self._added if arc.changes else 0
        if twin := self._into[arc.head].get((arc.tail, label)):
            arc = arc._replace(length=np.maximum(arc.length, twin.length))
        self._into[arc.head][arc.tail, label] = self._out_of[arc.tail][arc.head, label] = arc

    def _remove(self, event: int) -> bool:
        into, out_of = self._into[event], self._out_of[event]
        if any(arc.changes for arc in into.values()) and any(arc.changes for arc in out_of.values()):
            return False
        pairs = [(first, second) for first in into.values() for second in out_of.values()]
        added = sum(
            1 + len(first.changes) + len(second.changes)
            for first, second in pairs
            if first.changes or second.changes or (first.tail, 0) not in self._into[second.head]
        )
        if added > sum(1 + len(arc.changes) for arc in (*into.values(), *out_of.values())):
            return False
        for tail, label in self._into.pop(event):
            del self._out_of[tail][event, label]
        for head, label in self._out_of.pop(event):
            del self._into[head][event, label]
        for first, second in pairs:
            self._add(Arc(first.tail, second.head, first.length + second.length, first.changes | second.changes))
        return True
