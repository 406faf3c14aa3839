"""Linear preselective policies by the precedence tree: in each set, the last in the list waits (Stork, section 5.4)."""

import math

from ...kernels.compiling import inline, kernel
from .bounds import Bounds, assess
from .forbidden_sets import ForbiddenSets
from .graph import ANY, CYCLIC, NONE, Graph, add, clear, sort
from .instance import Instance
from .paths import ACTIVITY, LEVEL, NODE_BOUND, Path, Record, keep, next_node, push, spend
from .precedence_tree import UNLISTED, Listing, is_eligible, read_list


@kernel
def descend(
    instance: Instance,
    graph: Graph,
    bounds: Bounds,
    sets: ForbiddenSets,
    listing: Listing,
    path: Path,
    record: Record,
    most_nodes: int,
    most_effort: int,
) -> None:
    """Search depth first until `path` has no open node, or the record's counts reach their limits."""
    while next_node(path, record, most_nodes, most_effort):
        read_list(listing, path)
        _select(graph, sets, listing)
        spend(record, len(sets.member) // 4, 0)
        value = assess(instance, graph, bounds, record, sort(graph) == CYCLIC)
        if value == math.inf:
            continue
        if path.size[LEVEL] == len(listing.place):
            keep(path, record, value)
        for j in listing.preferred:
            if not is_eligible(listing, j):
                continue
            if not (listing.dominance and _could_stand_earlier(graph, listing, path, j)):
                push(path, NONE, j, NONE, record.value[NODE_BOUND])
            if listing.dominance and _waits_in_all_its_sets(graph, sets, j):
                break


@inline
def _select(graph: Graph, sets: ForbiddenSets, listing: Listing) -> None:
    """Add a condition for each set whose last member is known, since at most one is unlisted."""
    clear(graph)
    for number in range(len(sets.first) - 1):
        last, last_place, unlisted = NONE, UNLISTED, 0
        for j in sets.member[sets.first[number] : sets.first[number + 1]]:
            unlisted += listing.place[j] == UNLISTED
            place = len(listing.place) if listing.place[j] == UNLISTED else listing.place[j]
            if place > last_place:
                last, last_place = j, place
        if unlisted <= 1:
            add(graph, sets, number, last, ANY)


@inline
def _could_stand_earlier(graph: Graph, listing: Listing, path: Path, j: int) -> bool:
    """Whether j, listed next, could move before one of higher rank and leave the selection as it is (Lemma 3)."""
    last_awaited, condition = UNLISTED, graph.newest[j]
    while condition != NONE:
        for place in range(graph.first[condition], graph.first[condition + 1]):
            last_awaited = max(last_awaited, listing.place[graph.event[place] >> 1])
        condition = graph.older[condition]
    movable = False
    for place in range(last_awaited + 1, path.size[LEVEL]):
        movable |= listing.rank[path.decision[place, ACTIVITY]] > listing.rank[j]
    return movable


@inline
def _waits_in_all_its_sets(graph: Graph, sets: ForbiddenSets, j: int) -> bool:
    """If so, nothing is gained by listing one of higher rank before it (Lemma 4)."""
    unresolved, condition = 0, graph.newest[j]
    for bits in sets.holding[j]:
        while bits:
            bits, unresolved = bits & (bits - 1), unresolved + 1
    while condition >= graph.links:
        condition, unresolved = graph.older[condition], unresolved - 1
    return unresolved == 0
