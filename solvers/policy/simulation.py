"""Carrying out a policy of any class in many scenarios. It replays and scores; no search uses it."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, offsets
from ..kernels.compiling import inline, kernel
from .conditions import Condition
from .frame import Frame

#: Events closer than this share of the time are simultaneous, so that 0.1 + 0.2 ends with 0.3.
SIMULTANEOUS = 1e-12
_STEPS_PER_CALL = 500_000


class Rules(NamedTuple):
    """A policy as arrays. Event 2j is the start of activity j, and 2j + 1 its finish."""

    rank: Array
    not_before: Array
    condition_count: Array
    first_met: Array  # by event: where its part of `met` begins
    met: Array  # conditions
    waiter: Array  # by condition
    lag: Array  # by condition
    demand: Array
    capacity: Array


class _Site(NamedTuple):
    """The state of one scenario."""

    missing: Array  # by activity: conditions still to be met
    earliest: Array
    is_met: Array
    free: Array
    queue: Array  # the activities that lack only resources, by rank
    due: Array  # the events to come, latest first; a start here is the end of a lag
    due_at: Array
    sizes: Array


_QUEUE, _DUE = 0, 1


def rules_of(frame: Frame, order: Sequence[int], conditions: Sequence[Condition]) -> Rules:
    count = len(frame.activities)
    met: list[list[int]] = [[] for _ in range(2 * count)]
    for number, condition in enumerate(conditions):
        for source in condition.sources:
            met[2 * source + condition.from_finish].append(number)
    waiter = np.array([condition.waiter for condition in conditions], np.int64)
    return Rules(
        rank=np.argsort(order),
        not_before=np.array(frame.not_before, np.float64),
        condition_count=np.bincount(waiter, minlength=count),
        first_met=offsets(map(len, met)),
        met=np.fromiter(itertools.chain.from_iterable(met), np.int64),
        waiter=waiter,
        lag=np.array([condition.lag for condition in conditions], np.float64),
        demand=np.array(frame.demand, np.int64).reshape(count, len(frame.capacity)),
        capacity=np.array(frame.capacity, np.int64),
    )


def simulated(rules: Rules, durations: Array) -> Array:
    """The starts, scenarios by activities like `durations`."""
    count, durations = len(rules.rank), np.array(durations, np.float64, order="C")
    site = _Site(
        missing=np.zeros(count, np.int64),
        earliest=np.zeros(count),
        is_met=np.zeros(len(rules.waiter), np.bool_),
        free=np.zeros_like(rules.capacity),
        queue=np.zeros(count, np.int64),
        due=np.zeros(count, np.int64),
        due_at=np.zeros(count),
        sizes=np.zeros(2, np.int64),
    )
    starts = np.full(durations.shape, math.inf)
    size = math.ceil(_STEPS_PER_CALL / (count * (4 + count // 16) + len(rules.met)))
    for first in range(0, len(durations), size):
        _carry_out(rules, site, durations[first : first + size], starts[first : first + size])
    return starts


@kernel
def _carry_out(rules: Rules, site: _Site, durations: Array, starts: Array) -> None:
    for scenario in range(len(durations)):
        _reset(rules, site)
        while site.sizes[_DUE]:
            now = float(site.due_at[site.sizes[_DUE] - 1])
            until = now + SIMULTANEOUS * now
            while site.sizes[_DUE] and site.due_at[site.sizes[_DUE] - 1] <= until:
                site.sizes[_DUE] -= 1
                event, now = int(site.due[site.sizes[_DUE]]), float(site.due_at[site.sizes[_DUE]])
                if event % 2:
                    _hold(rules, site, event // 2, -1)
                    _announce(rules, site, event, now)
                else:
                    _enqueue(rules, site, event // 2)
            _dispatch(rules, site, now, durations[scenario], starts[scenario])


@inline
def _reset(rules: Rules, site: _Site) -> None:
    for condition in range(len(site.is_met)):
        site.is_met[condition] = False
    for resource in range(len(site.free)):
        site.free[resource] = rules.capacity[resource]
    for j in range(len(site.missing)):
        site.missing[j], site.earliest[j] = rules.condition_count[j], rules.not_before[j]
        if not site.missing[j]:
            _expect(site, 2 * j, site.earliest[j])


@inline
def _dispatch(rules: Rules, site: _Site, now: float, durations: Array, starts: Array) -> None:
    """Start the first in the queue that fits, until none does or a start has had an effect at once."""
    place = 0
    while place < site.sizes[_QUEUE]:
        j, fits = int(site.queue[place]), True
        for resource in range(len(site.free)):
            fits &= rules.demand[j, resource] <= site.free[resource]
        if not fits:
            place += 1
            continue
        site.sizes[_QUEUE] -= 1
        for later in range(place, site.sizes[_QUEUE]):
            site.queue[later] = site.queue[later + 1]
        starts[j] = now
        _hold(rules, site, j, 1)
        _expect(site, 2 * j + 1, now + durations[j])
        _announce(rules, site, 2 * j, now)
        if site.due_at[site.sizes[_DUE] - 1] <= now + SIMULTANEOUS * now:
            return


@inline
def _announce(rules: Rules, site: _Site, event: int, now: float) -> None:
    for position in range(rules.first_met[event], rules.first_met[event + 1]):
        condition = rules.met[position]
        if not site.is_met[condition]:
            site.is_met[condition], j = True, int(rules.waiter[condition])
            site.earliest[j] = max(site.earliest[j], now + rules.lag[condition])
            site.missing[j] -= 1
            if not site.missing[j]:
                _expect(site, 2 * j, site.earliest[j])


@inline
def _hold(rules: Rules, site: _Site, j: int, sign: int) -> None:
    for resource in range(len(site.free)):
        site.free[resource] -= sign * rules.demand[j, resource]


@inline
def _expect(site: _Site, event: int, time: float) -> None:
    place = site.sizes[_DUE]
    while place and site.due_at[place - 1] < time:
        site.due[place], site.due_at[place] = site.due[place - 1], site.due_at[place - 1]
        place -= 1
    site.due[place], site.due_at[place] = event, time
    site.sizes[_DUE] += 1


@inline
def _enqueue(rules: Rules, site: _Site, j: int) -> None:
    place = site.sizes[_QUEUE]
    while place and rules.rank[site.queue[place - 1]] > rules.rank[j]:
        site.queue[place] = site.queue[place - 1]
        place -= 1
    site.queue[place] = j
    site.sizes[_QUEUE] += 1
