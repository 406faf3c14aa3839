"""The AND/OR graph of one node of the search: the project's links, and the conditions added on the way there.

Event 2j is the start of activity j and 2j + 1 its finish. A condition makes its waiter start at least a lag
after the first of its events (Stork, section 3).
"""

import math
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, aligned
from ...kernels.compiling import inline, kernel
from ...kernels.network import Network, targets
from ...kernels.sums import weighted_sum
from .forbidden_sets import ForbiddenSets
from .instance import Instance

#: No condition; or, for the activity that is awaited, any other member of the set.
NONE = ANY = -1
ACYCLIC, CYCLIC, INFEASIBLE = range(3)


class Graph(NamedTuple):
    """Condition c awaits `event[first[c]:first[c + 1]]`. Activity j has `newest[j]`, its `older`, and so on."""

    links: int
    size: Array
    waiter: Array
    lag: Array
    first: Array
    event: Array
    newest: Array
    older: Array
    order: Array  # one in which the activities can start
    listed: Array
    time: Array  # by event, then scenario; and a spare row
    makespan: Array  # by scenario
    head: Array  # by event: at most its mean time


def new_graph(network: Network, sets: ForbiddenSets, scenarios: int) -> Graph:
    """The project's links, with room for a condition from each set."""
    count, links, room = len(network.order), len(network.source), len(sets.first)
    graph = Graph(
        links=links,
        size=np.array([links]),
        waiter=np.append(targets(network), np.zeros(room, np.int64)),
        lag=np.append(network.lag, np.zeros(room)),
        first=np.arange(links + room),
        event=np.append(2 * network.source + network.from_finish, sets.member),
        newest=np.full(count, NONE),
        older=np.zeros(links + room, np.int64),
        order=network.order.copy(),
        listed=np.zeros(count, np.bool_),
        time=aligned((2 * count + 1, scenarios)),
        makespan=aligned((scenarios,)),
        head=np.zeros(2 * count),
    )
    for link, j in enumerate(targets(network)):
        graph.older[link], graph.newest[j] = graph.newest[j], link
    return graph


@inline
def event_count(graph: Graph) -> int:
    """How many events the conditions await in all."""
    return int(graph.first[graph.size[0]])


@inline
def clear(graph: Graph) -> None:
    """Leave only the project's links."""
    for condition in range(graph.size[0] - 1, graph.links - 1, -1):
        graph.newest[graph.waiter[condition]] = graph.older[condition]
    graph.size[0] = graph.links


@inline
def add(graph: Graph, sets: ForbiddenSets, number: int, waiter: int, awaited: int) -> None:
    """Resolve a set: `waiter` waits for the finish of `awaited`."""
    condition = graph.size[0]
    end = graph.first[condition]
    for place in range(sets.first[number], sets.first[number + 1]):
        i = sets.member[place]
        if i == awaited or (awaited == ANY and i != waiter):
            graph.event[end], end = 2 * i + 1, end + 1
    graph.waiter[condition], graph.first[condition + 1] = waiter, end
    graph.older[condition], graph.newest[waiter] = graph.newest[waiter], condition
    graph.size[0] += 1


@kernel
def sort(graph: Graph) -> int:
    """Mend `order`, and say whether the graph is ACYCLIC, CYCLIC but feasible, or INFEASIBLE."""
    count, done, shape = len(graph.order), 0, ACYCLIC
    for j in range(count):
        graph.listed[j] = False
    while done < count and shape != INFEASIBLE:
        before = done
        for place in range(before, count):
            j = graph.order[place]
            if _may_follow(graph, j, shape == ACYCLIC):
                graph.order[place], graph.order[done] = graph.order[done], j
                graph.listed[j], done = True, done + 1
        if done == before:
            shape += 1
    return shape


@inline
def _may_follow(graph: Graph, j: int, needs_all: bool) -> bool:
    condition = graph.newest[j]
    while condition != NONE:
        first, last, met = graph.first[condition], graph.first[condition + 1], 0
        for place in range(first, last):
            met += graph.listed[graph.event[place] >> 1]
        if met < (last - first if needs_all else 1):
            return False
        condition = graph.older[condition]
    return True


@kernel
def simulate(graph: Graph, instance: Instance, cyclic: bool) -> float:
    """Work out the times of a sorted graph in all scenarios at once (Stork, formula 2). Returns the mean makespan.

    Where there are cycles, times fall from infinity until a pass changes none.
    """
    if cyclic:
        for event in range(len(graph.time)):
            fill(graph.time[event], math.inf)
    makespan, changed = graph.makespan, True
    while changed:
        changed = False
        fill(makespan, 0.0)
        for j in graph.order:
            start, finish, duration = graph.time[2 * j], graph.time[2 * j + 1], instance.duration[j]
            earliest_start(graph, instance, j)
            if cyclic:
                for k in range(len(start)):
                    changed |= start[k] + duration[k] < finish[k]
            for k in range(len(start)):
                finish[k] = start[k] + duration[k]
                makespan[k] = max(makespan[k], finish[k])
    for j in graph.order:
        graph.head[2 * j] = weighted_sum(graph.time[2 * j], instance.weight)
    return weighted_sum(makespan, instance.weight)


@inline
def earliest_start(graph: Graph, instance: Instance, j: int) -> None:
    start, condition = graph.time[2 * j], graph.newest[j]
    fill(start, instance.release[j])
    while condition != NONE:
        first, lag = graph.first[condition], graph.lag[condition]
        earliest = int(graph.event[first])
        for place in range(first + 1, graph.first[condition + 1]):
            earliest = first_of(graph, earliest, graph.event[place])
        met = graph.time[earliest]
        for k in range(len(start)):
            start[k] = max(start[k], met[k] + lag)
        condition = graph.older[condition]


@inline
def fill(row: Array, value: float) -> None:
    for k in range(len(row)):
        row[k] = value


@inline
def first_of(graph: Graph, one: int, other: int) -> int:
    """Put the earlier of two rows of times in the spare one, and return its number. `one` may be that row."""
    spare = len(graph.time) - 1
    out, times, other_times = graph.time[spare], graph.time[one], graph.time[other]
    if one == spare:
        # Arrays that overlap would keep the loop below from vectorising.
        for k in range(len(out)):
            out[k] = min(out[k], other_times[k])
    else:
        for k in range(len(out)):
            out[k] = min(times[k], other_times[k])
    return spare
