"""Lower bounds that cost less than simulation: Jensen's, and one machine's (Stork, sections 6.2 and 6.3)."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, offsets
from ...kernels.compiling import inline, kernel
from .graph import NONE, Graph, event_count, simulate
from .instance import Instance
from .paths import SIMULATED, Record, spend, survives


class Bounds(NamedTuple):
    """Machine m runs `job[first[m]:first[m + 1]]` one at a time. They stand in order of falling `tail`."""

    jensen: bool
    soonest: Array  # by event: at most its time in any scenario
    first: Array
    job: Array
    tail: Array  # by activity: the mean time from its finish to the end


def new_bounds(instance: Instance, jensen: bool, machine: bool) -> Bounds:
    tail = (instance.tail - instance.duration) @ instance.weight
    machines = [sorted(jobs, key=lambda j: -tail[j]) for jobs in _machines(instance)] if machine else []
    jobs = np.fromiter(itertools.chain.from_iterable(machines), np.int64)
    return Bounds(jensen, np.zeros(2 * len(tail)), offsets(map(len, machines)), jobs, tail)


def _machines(instance: Instance) -> list[tuple[int, ...]]:
    """Sets of activities of which no two can run together, each gathered in the order of a priority rule."""
    clash = np.zeros_like(instance.precedes)
    for demand, capacity in zip(instance.demand.T, instance.capacity, strict=True):
        clash |= demand[:, None] + demand > capacity
    apart = clash | instance.precedes | instance.precedes.T
    clashing_time = clash @ instance.mean
    machines = set()
    for priority in (clashing_time, clashing_time * instance.mean, *instance.demand.T[:8]):
        jobs, may_join = [], instance.mean > 0
        for j in np.argsort(-priority, kind="stable").tolist():
            if may_join[j]:
                jobs.append(j)
                may_join &= apart[j]
        machines.add(tuple(sorted(jobs)))
    return sorted(machines)


@inline
def jensen_bound(graph: Graph, instance: Instance, bounds: Bounds, not_before: Array) -> float:
    """One pass over a sorted graph that fills its heads. `not_before` bounds each activity's mean start.

    The mean of a maximum is at least the maximum of the means. A minimum has no such rule, so a choice of
    events counts with the times that the shortest durations give.
    """
    for event in range(len(graph.head)):
        graph.head[event] = bounds.soonest[event] = 0.0
    bound = 0.0
    for j in graph.order:
        head, soonest, condition = not_before[j], instance.release[j], graph.newest[j]
        while condition != NONE:
            first, last, met = graph.first[condition], graph.first[condition + 1], math.inf
            for place in range(first, last):
                met = min(met, bounds.soonest[graph.event[place]])
            soonest = max(soonest, met + graph.lag[condition])
            head = max(head, (graph.head[graph.event[first]] if last == first + 1 else met) + graph.lag[condition])
            condition = graph.older[condition]
        graph.head[2 * j], graph.head[2 * j + 1] = head, head + instance.mean[j]
        bounds.soonest[2 * j], bounds.soonest[2 * j + 1] = soonest, soonest + instance.shortest[j]
        bound = max(bound, head + instance.mean[j] + bounds.tail[j])
    return float(bound)


@inline
def machine_bound(graph: Graph, instance: Instance, bounds: Bounds) -> float:
    """The most that the least head, the durations and the least tail add up to on any part of a machine (Lemma 7)."""
    bound = 0.0
    for machine in range(len(bounds.first) - 1):
        jobs = bounds.job[bounds.first[machine] : bounds.first[machine + 1]]
        for opener in jobs:
            busy_until = least_head = graph.head[2 * opener]
            for j in jobs:
                if graph.head[2 * j] >= least_head:
                    busy_until += instance.mean[j]
                    bound = max(bound, busy_until + bounds.tail[j])
    return float(bound)


@kernel
def assess(instance: Instance, graph: Graph, bounds: Bounds, record: Record, cyclic: bool) -> float:
    """The mean makespan of the node in hand, whose graph is sorted; or infinity once a bound rules it out."""
    count, events = len(graph.order), event_count(graph)
    spend(record, count + events // 2, 0)
    if bounds.jensen and not survives(record, jensen_bound(graph, instance, bounds, instance.release)):
        return math.inf
    value = simulate(graph, instance, cyclic)
    record.tally[SIMULATED] += 1
    spend(record, (6 * count + 2 * events) * (2 if cyclic else 1), len(instance.weight))
    return value if survives(record, value) and survives(record, machine_bound(graph, instance, bounds)) else math.inf
