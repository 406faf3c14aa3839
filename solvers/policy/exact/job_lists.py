"""Job-based priority policies by the precedence tree, with no need of forbidden sets (Stork, sections 3 and 5.5)."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, aligned
from ...kernels.compiling import inline, kernel
from ...kernels.network import Network, targets
from ...kernels.sums import weighted_sum
from .bounds import Bounds, jensen_bound, machine_bound
from .graph import NONE, Graph, earliest_start, fill
from .instance import Instance
from .paths import ACTIVITY, LEVEL, NODE_BOUND, SIMULATED, Path, Record, keep, next_node, push, spend, survives
from .precedence_tree import UNLISTED, Listing, is_eligible, read_list

#: A search for a resource conflict that takes more steps than this counts as having found one.
_MOST_STEPS = 1000


class Dispatching(NamedTuple):
    """The graph holds the times of the list `started`, which is padded with NONE."""

    listing: Listing
    ready_as_soon: Array  # whether one activity's links and release time never hold it longer than another's
    started: Array
    over_by: Array  # by activity: a place in that list by whose start it has finished in every scenario
    mean_start: Array  # by activity
    not_before: Array  # by activity: at most its mean start
    load: Array  # working space, by scenario
    others: Array  # working space, by activity
    chosen: Array


def new_dispatching(network: Network, listing: Listing, scenarios: int) -> Dispatching:
    count, target = len(network.order), targets(network)
    ready_as_soon = network.release[:, None] <= network.release
    for source, from_finish, lag, j in zip(network.source, network.from_finish, network.lag, target, strict=True):
        as_strong = (network.source == source) & (network.from_finish >= from_finish) & (network.lag >= lag)
        ready_as_soon[j] &= np.bincount(target[as_strong], minlength=count) > 0
    mean_start, not_before = np.zeros((2, count))
    started, over_by, others, chosen = np.full((4, count), NONE)
    load = aligned((scenarios,), np.int64)
    return Dispatching(listing, ready_as_soon, started, over_by, mean_start, not_before, load, others, chosen)


@kernel
def descend(
    instance: Instance,
    graph: Graph,
    bounds: Bounds,
    dispatching: Dispatching,
    path: Path,
    record: Record,
    most_nodes: int,
    most_effort: int,
) -> None:
    """Search depth first until `path` has no open node, or the record's counts reach their limits."""
    listing = dispatching.listing
    while next_node(path, record, most_nodes, most_effort):
        read_list(listing, path)
        _start_listed(instance, graph, dispatching, path, record)
        last = path.decision[path.size[LEVEL] - 1, ACTIVITY] if path.size[LEVEL] else NONE
        for j in range(len(listing.place)):
            known = last if listing.place[j] == UNLISTED else j
            dispatching.not_before[j] = max(instance.release[j], 0 if known == NONE else dispatching.mean_start[known])
        spend(record, 2 * len(listing.place), len(instance.weight))
        jensen = jensen_bound(graph, instance, bounds, dispatching.not_before)
        if not survives(record, max(jensen if bounds.jensen else 0, machine_bound(graph, instance, bounds))):
            continue
        value = _critical_path(instance, graph, listing, last)
        record.tally[SIMULATED] += 1
        if not survives(record, value):
            continue
        if path.size[LEVEL] == len(listing.place):
            keep(path, record, value)
        for j in listing.preferred:
            if is_eligible(listing, j) and not (listing.dominance and _dominated(instance, dispatching, path, j)):
                push(path, NONE, j, NONE, record.value[NODE_BOUND])


@inline
def _start_listed(instance: Instance, graph: Graph, dispatching: Dispatching, path: Path, record: Record) -> None:
    """Bring the times into line with the list in hand. The part that it shares with the last one stands."""
    started, shared = dispatching.started, 0
    while shared < path.size[LEVEL] and started[shared] == path.decision[shared, ACTIVITY]:
        shared += 1
    for place in range(shared, len(started)):
        started[place] = path.decision[place, ACTIVITY] if place < path.size[LEVEL] else NONE
    for j in range(len(started)):
        if dispatching.over_by[j] >= shared:
            dispatching.over_by[j] = NONE
    for place in range(shared, path.size[LEVEL]):
        j = started[place]
        start, finish, duration = graph.time[2 * j], graph.time[2 * j + 1], instance.duration[j]
        earliest_start(graph, instance, j)
        if place:
            previous = graph.time[2 * started[place - 1]]
            for k in range(len(start)):
                start[k] = max(start[k], previous[k])
        rows = 8
        for resource in range(len(instance.capacity)):
            if instance.demand[j, resource]:
                rows += _wait_for_room(instance, graph, dispatching, place, resource)
        for k in range(len(start)):
            finish[k] = start[k] + duration[k]
        spend(record, rows, len(start))
        dispatching.mean_start[j] = weighted_sum(start, instance.weight)


@inline
def _wait_for_room(instance: Instance, graph: Graph, dispatching: Dispatching, place: int, resource: int) -> int:
    """Delay a start past each finish just before which there is no room for it. Returns the rows worked on."""
    j, holders, held, load = dispatching.started[place], 0, 0, dispatching.load
    start, room = graph.time[2 * j], instance.capacity[resource] - instance.demand[j, resource]
    for i in dispatching.started[:place]:
        if instance.demand[i, resource] and dispatching.over_by[i] == NONE:
            finish, may_run = graph.time[2 * i + 1], 0
            for k in range(len(start)):
                may_run += finish[k] > start[k]
            if may_run:
                dispatching.others[holders], holders, held = i, holders + 1, held + instance.demand[i, resource]
            else:
                dispatching.over_by[i] = place
    if held <= room:
        return holders
    for i in dispatching.others[:holders]:
        finish = graph.time[2 * i + 1]
        for k in range(len(load)):
            load[k] = 0
        for other in dispatching.others[:holders]:
            other_finish, demand = graph.time[2 * other + 1], instance.demand[other, resource]
            for k in range(len(load)):
                load[k] += demand * (other_finish[k] >= finish[k])
        for k in range(len(load)):
            start[k] = max(start[k], finish[k] * (load[k] > room))
    return holders * (holders + 3)


@inline
def _critical_path(instance: Instance, graph: Graph, listing: Listing, last: int) -> float:
    """The mean makespan if the unlisted needed no resources, and started no earlier than `last`."""
    makespan, at_root = graph.makespan, graph.time[-1]
    fill(at_root, 0.0)
    fill(makespan, 0.0)
    for j in range(len(listing.place)):
        known, tail, release = last if listing.place[j] == UNLISTED else j, instance.tail[j], instance.release[j]
        start = at_root if known == NONE else graph.time[2 * known]
        for k in range(len(makespan)):
            makespan[k] = max(makespan[k], max(start[k], release) + tail[k])
    return weighted_sum(makespan, instance.weight)


@inline
def _dominated(instance: Instance, dispatching: Dispatching, path: Path, j: int) -> bool:
    """Whether j, listed next, could move before one of higher rank and delay nothing (Lemma 5)."""
    listing, listed = dispatching.listing, dispatching.started[: path.size[LEVEL]]
    place = len(listed) - 1
    while place >= 0 and not listing.linked[listed[place], j]:
        if dispatching.ready_as_soon[j, listed[place]] and listing.rank[listed[place]] > listing.rank[j]:
            break
        place -= 1
    if place < 0 or listing.linked[listed[place], j]:
        return False
    for resource in range(len(instance.capacity)):
        if not instance.demand[j, resource]:
            continue
        count = 0
        for i in listed:
            if not instance.demand[i, resource] or instance.precedes[i, j]:
                continue
            if not _precedes_any(instance, i, listed[listing.place[i] : place]):
                dispatching.others[count], count = i, count + 1
        room = instance.capacity[resource] - instance.demand[j, resource]
        if _may_exceed(instance, dispatching.others[:count], dispatching.chosen, resource, room):
            return False
    return True


@inline
def _precedes_any(instance: Instance, i: int, others: Array) -> bool:
    place = 0
    while place < len(others) and not instance.precedes[i, others[place]]:
        place += 1
    return place < len(others)


@inline
def _may_exceed(instance: Instance, others: Array, chosen: Array, resource: int, room: int) -> bool:
    """Whether some of `others`, which are in list order, can run together and hold more than `room`."""
    depth, place, held = 0, 0, 0
    for _ in range(_MOST_STEPS):
        if place < len(others):
            i, follows = others[place], False
            for earlier in chosen[:depth]:
                follows |= instance.precedes[others[earlier], i]
            if not follows:
                chosen[depth], depth, held = place, depth + 1, held + instance.demand[i, resource]
            if held > room:
                return True
        elif depth:
            depth, place = depth - 1, chosen[depth - 1]
            held -= instance.demand[others[place], resource]
        else:
            return False
        place += 1
    return True
