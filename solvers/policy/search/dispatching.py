"""The search's own simulation: many priority lists, each with gates, each in one scenario.

Activity i's gate stands for an SS link from i to every activity whose key lies beyond it. Gates at the keys
themselves give job-based dispatch, and gates past the last key resource-based dispatch.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, offsets
from ...kernels.compiling import inline, kernel
from ...kernels.network import Network, targets
from ...kernels.occupancy import Occupancy
from ..simulation import SIMULTANEOUS


class Layout(NamedTuple):
    """A project. Event 2j is the start of activity j and 2j + 1 its finish; resources are packed into words."""

    order: Array  # topological
    release: Array
    link_count: Array
    first_link: Array  # by event
    successor: Array
    lag: Array
    demand: Array  # by word and mode
    capacity: Array
    guards: Array


class Workspace(NamedTuple):
    missing: Array
    earliest: Array
    started: Array
    free: Array
    need: Array  # by word and activity
    queue: Array  # ready activities, by key
    due: Array  # events to come, latest first; a start here is the end of a lag
    due_at: Array


class Batch(NamedTuple):
    """Policies by row."""

    key: Array
    gate: Array
    by_gate: Array  # the activities, in the order of their gates
    mode: Array


def layout_of(network: Network, occupancy: Occupancy) -> Layout:
    count, event = len(network.order), 2 * network.source + network.from_finish
    by_event = np.argsort(event, kind="stable")
    return Layout(
        order=network.order,
        release=network.release,
        link_count=np.diff(network.first),
        first_link=offsets(np.bincount(event, minlength=2 * count)).astype(np.uint32),
        successor=targets(network)[by_event].astype(np.uint32),
        lag=network.lag[by_event],
        demand=np.array(occupancy.demand.T, order="C"),
        capacity=occupancy.capacity,
        guards=occupancy.guards,
    )


def new_workspace(layout: Layout) -> Workspace:
    count, words = len(layout.order), len(layout.capacity)
    return Workspace(
        missing=np.zeros(count, np.int64),
        earliest=np.zeros(count),
        started=np.zeros(count + 1, np.bool_),
        free=np.zeros(words, np.int64),
        need=np.zeros((words, count), np.int64),
        queue=np.zeros(count, np.uint32),
        due=np.zeros(count, np.uint32),
        due_at=np.zeros(count),
    )


@kernel
def raise_to_predecessors(layout: Layout, keys: Array) -> None:
    """Raise each key to the greatest among its activity's predecessors. No gate from there on can deadlock."""
    for key in keys:
        for i in layout.order:
            for link in range(layout.first_link[2 * i], layout.first_link[2 * i + 2]):
                j = layout.successor[link]
                key[j] = max(key[j], key[i])


@kernel
def play(
    layout: Layout, space: Workspace, batch: Batch, durations: Array, trials: Array, finishes: Array, held: Array
) -> None:
    """Fill `finishes` for `trials`, which are pairs of a row of `batch` and a row of `durations`, by mode.

    Unless `held` is empty, bit j of its row i is set whenever i's gate holds back an activity j that fits.
    """
    for trial in range(len(trials)):
        finishes[trial] = _finish(layout, space, batch, trials[trial, 0], durations[trials[trial, 1]], held)


@inline
def _finish(layout: Layout, space: Workspace, batch: Batch, row: int, duration: Array, held: Array) -> float:
    key, gate, by_gate, mode = batch.key[row], batch.gate[row], batch.by_gate[row], batch.mode[row]
    due, queued, passed, now = _reset(layout, space, mode), 0, 0, 0.0
    while due:
        until = space.due_at[due - 1] + SIMULTANEOUS * space.due_at[due - 1]
        while due and space.due_at[due - 1] <= until:
            due -= 1
            event, now = space.due[due], space.due_at[due]
            if event & 1:
                _hold(space, event >> 1, -1)
                due, queued = _announce(layout, space, key, event, now, due, queued)
            else:
                queued = _enqueue(space, key, event >> 1, queued)
        place = _next_to_fit(layout, space, 0, queued)
        while place < queued:
            j = space.queue[place]
            if key[j] > gate[by_gate[passed]]:
                if not len(held):
                    break
                held[by_gate[passed], j >> 3] |= 1 << (j & 7)
                place = _next_to_fit(layout, space, place + 1, queued)
                continue
            queued -= 1
            for later in range(place, queued):
                space.queue[np.uint32(later)] = space.queue[np.uint32(later + 1)]
            space.started[j] = True
            while passed < len(key) - 1 and space.started[by_gate[passed]]:
                passed += 1
            _hold(space, j, 1)
            due = _expect(space, 2 * j + 1, now + float(duration[mode[j]]), due)
            due, queued = _announce(layout, space, key, 2 * j, now, due, queued)
            if space.due_at[due - 1] <= now + SIMULTANEOUS * now:
                break
            place = _next_to_fit(layout, space, place, queued)
    return now


@inline
def _reset(layout: Layout, space: Workspace, mode: Array) -> int:
    for word in range(len(space.free)):
        space.free[word] = layout.capacity[word]
        for j in range(len(mode)):
            space.need[word, j] = layout.demand[word, mode[j]]
    due = 0
    for j in range(len(mode)):
        space.missing[j], space.earliest[j], space.started[j] = layout.link_count[j], layout.release[j], False
        if not space.missing[j]:
            due = _expect(space, 2 * j, layout.release[j], due)
    return due


@inline
def _next_to_fit(layout: Layout, space: Workspace, first: int, queued: int) -> int:
    """Most projects need one word, so the first is tested on its own."""
    free, guards = space.free[0], layout.guards[0]
    for place in range(first, queued):
        j = space.queue[np.uint32(place)]
        if (free - space.need[0, j]) & guards == guards:
            word = 1
            while word < len(space.free) and not ~(space.free[word] - space.need[word, j]) & layout.guards[word]:
                word += 1
            if word == len(space.free):
                return place
    return queued


@inline
def _hold(space: Workspace, j: int, sign: int) -> None:
    space.free[0] -= sign * space.need[0, j]
    for word in range(1, len(space.free)):
        space.free[word] -= sign * space.need[word, j]


@inline
def _announce(
    layout: Layout, space: Workspace, key: Array, event: int, now: float, due: int, queued: int
) -> tuple[int, int]:
    for link in range(layout.first_link[event], layout.first_link[event + 1]):
        j = layout.successor[link]
        space.earliest[j] = max(space.earliest[j], now + layout.lag[link])
        space.missing[j] -= 1
        if not space.missing[j]:
            if event & 1 and space.earliest[j] <= now:
                queued = _enqueue(space, key, j, queued)
            else:
                due = _expect(space, 2 * j, float(space.earliest[j]), due)
    return due, queued


@inline
def _expect(space: Workspace, event: int, time: float, due: int) -> int:
    place = np.uint32(due)
    while place and space.due_at[np.uint32(place - 1)] < time:
        before = np.uint32(place - 1)
        space.due[place], space.due_at[place], place = space.due[before], space.due_at[before], before
    space.due[place], space.due_at[place] = event, time
    return due + 1


@inline
def _enqueue(space: Workspace, key: Array, j: int, queued: int) -> int:
    place = np.uint32(queued)
    while place and key[space.queue[np.uint32(place - 1)]] > key[j]:
        space.queue[place], place = space.queue[np.uint32(place - 1)], np.uint32(place - 1)
    space.queue[place] = j
    return queued + 1
