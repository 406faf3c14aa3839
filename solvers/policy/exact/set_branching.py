"""The forbidden-set branching scheme: each level resolves one set (Stork, sections 4 and 6.4)."""

import math
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, aligned
from ...kernels.compiling import inline, kernel, reduction
from .bounds import Bounds, assess
from .forbidden_sets import ForbiddenSets
from .graph import ANY, CYCLIC, INFEASIBLE, NONE, Graph, add, clear, event_count, fill, first_of, sort
from .implication import Implied, find_behind, find_resolved, has_bit, new_implied, set_bit
from .instance import Instance
from .paths import ACTIVITY, AWAITED, CUTOFF, LEVEL, NODE_BOUND, OPEN, SET, Path, Record, keep, next_node, push, spend

#: How many unresolved sets the dynamic ordering compares at a node.
_CANDIDATES = 100


class Branching(NamedTuple):
    """How to branch, and room for the children of one set."""

    pairs: bool  # a waiter waits for one given member, as in an earliest-start policy
    acyclic: bool
    dominance: bool
    candidates: int  # how many unresolved sets are compared at a node
    implied: Implied
    tail: Array  # like the instance's, with the added conditions that await one event
    child: Array  # the waiter and the awaited
    child_bound: Array


def new_branching(instance: Instance, sets: ForbiddenSets, algorithm: str, dominance: bool, dynamic: bool) -> Branching:
    most_children = np.diff(sets.first).max(initial=0) ** 2
    return Branching(
        pairs=algorithm == "es_fs",
        acyclic=algorithm != "prs_fs",
        dominance=dominance,
        candidates=_CANDIDATES if dynamic else 1,
        implied=new_implied(sets),
        tail=aligned(instance.tail.shape),
        child=np.zeros((most_children, 2), np.int64),
        child_bound=np.zeros(most_children),
    )


@kernel
def descend(
    instance: Instance,
    graph: Graph,
    bounds: Bounds,
    sets: ForbiddenSets,
    branching: Branching,
    path: Path,
    record: Record,
    most_nodes: int,
    most_effort: int,
) -> None:
    """Search depth first until `path` has no open node, or the record's counts reach their limits."""
    while next_node(path, record, most_nodes, most_effort):
        clear(graph)
        for decision in path.decision[: path.size[LEVEL]]:
            add(graph, sets, decision[SET], decision[ACTIVITY], decision[AWAITED])
        shape = sort(graph)
        if shape == INFEASIBLE:
            continue
        value = assess(instance, graph, bounds, record, shape == CYCLIC)
        if value == math.inf:
            continue
        look_ahead(instance, graph, sets, branching, shape == CYCLIC)
        spend(record, event_count(graph), 2 * len(branching.implied.resolved))
        for decision in path.decision[: path.size[LEVEL]]:
            set_bit(branching.implied.resolved, decision[SET])
        number = _choose(instance, graph, sets, branching, record, value)
        if number == NONE:
            keep(path, record, value)
            continue
        count, _ = list_children(instance, graph, sets, branching, record, number, value, math.inf)
        for child in range(count):
            push(path, number, branching.child[child, 0], branching.child[child, 1], branching.child_bound[child])
        # Only now, since the node's bound could level out the differences by which the children were sorted.
        for place in range(path.size[OPEN] - count, path.size[OPEN]):
            path.open_bound[place] = max(path.open_bound[place], record.value[NODE_BOUND])


@kernel
def look_ahead(instance: Instance, graph: Graph, sets: ForbiddenSets, branching: Branching, cyclic: bool) -> None:
    """Work out what `list_children` needs to know of a simulated graph."""
    fill(branching.implied.resolved, 0)
    if branching.dominance:
        find_resolved(graph, sets, branching.implied, cyclic)
    if branching.acyclic:
        find_behind(graph, branching.implied)
    for j in graph.order:
        tail, duration = branching.tail[j], instance.duration[j]
        for k in range(len(tail)):
            tail[k] = duration[k]
    for place in range(len(graph.order) - 1, -1, -1):
        j = graph.order[place]
        condition, later = graph.newest[j], branching.tail[j]
        while condition != NONE:
            if graph.first[condition + 1] == graph.first[condition] + 1:
                event, lag = graph.event[graph.first[condition]], graph.lag[condition]
                tail, duration, share = branching.tail[event >> 1], instance.duration[event >> 1], event & 1
                for k in range(len(tail)):
                    tail[k] = max(tail[k], share * duration[k] + lag + later[k])
            condition = graph.older[condition]


@inline
def _choose(
    instance: Instance, graph: Graph, sets: ForbiddenSets, branching: Branching, record: Record, value: float
) -> int:
    """Among the first unresolved sets, the one whose children promise the smallest tree. NONE at a leaf."""
    chosen, least, compared = NONE, math.inf, 0
    spend(record, len(sets.first) // 32, 0)
    for number in range(len(sets.first) - 1):
        if has_bit(branching.implied.resolved, number):
            continue
        if branching.candidates == 1:
            return number
        count, size = list_children(instance, graph, sets, branching, record, number, value, least)
        if size < least:
            if count <= 1:
                return number
            chosen, least = number, size
        compared += 1
        if compared == branching.candidates:
            break
    return chosen


@inline
def list_children(
    instance: Instance,
    graph: Graph,
    sets: ForbiddenSets,
    branching: Branching,
    record: Record,
    number: int,
    value: float,
    too_large: float,
) -> tuple[int, float]:
    """List the ways to resolve a set that may beat the cutoff, at a node whose mean makespan is `value`.

    Returns their count, and a guess at the size of their trees as a share of the node's: the sum of the squares of
    the parts of the gap that they leave. Gives up once that is `too_large`.
    """
    members, cutoff = sets.member[sets.first[number] : sets.first[number + 1]], record.value[CUTOFF]
    gap, count, size = min(cutoff - value, value + 1), 0, 0.0
    for waiter in members:
        for turn in range(len(members) if branching.pairs else 1):
            awaited = members[turn] if branching.pairs else ANY
            if awaited == waiter or (branching.acyclic and _closes_cycle(branching.implied, members, waiter, awaited)):
                continue
            met = graph.time[2 * awaited + 1 if branching.pairs else _first_finish(graph, members, waiter)]
            bound = _mean_makespan(graph.makespan, met, branching.tail[waiter], instance.weight)
            spend(record, 2 if branching.pairs else len(members), len(instance.weight))
            if bound < cutoff:
                branching.child[count, 0], branching.child[count, 1] = waiter, awaited
                branching.child_bound[count] = bound
                count, size = count + 1, size + max(1 - (bound - value) / gap, 0.0) ** 2
                if size >= too_large:
                    return count, size
    return count, size


@inline
def _closes_cycle(implied: Implied, members: Array, waiter: int, awaited: int) -> bool:
    closes = False
    for i in members:
        if i == awaited or (awaited == ANY and i != waiter):
            closes |= has_bit(implied.behind[i], waiter)
    return closes


@inline
def _first_finish(graph: Graph, members: Array, waiter: int) -> int:
    """The row of the times when the first of the other members finishes."""
    first = members[1] if members[0] == waiter else members[0]
    met = 2 * first + 1
    for i in members:
        if i != first and i != waiter:
            met = first_of(graph, met, 2 * i + 1)
    return met


@reduction
def _mean_makespan(makespan: Array, start: Array, tail: Array, weight: Array) -> float:
    """At most the mean makespan once an activity with this `tail` is held back until `start`."""
    total = 0.0
    for k in range(len(weight)):
        total += weight[k] * max(makespan[k], start[k] + tail[k])
    return total
