"""What a graph implies for the forbidden sets that are still to be resolved (Stork, sections 5.1 to 5.3)."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array
from ...kernels.compiling import inline
from .forbidden_sets import ForbiddenSets
from .graph import NONE, Graph, fill


class Implied(NamedTuple):
    """Rows of bits, 64 to a word. Those of `behind` stand for activities, and all others for sets."""

    held_up: Array  # by event: the sets of which some member must finish first
    resolved: Array
    rows: Array  # working space
    behind: Array  # by activity: those that lead to it through any event of any condition


def new_implied(sets: ForbiddenSets) -> Implied:
    count, words = sets.holding.shape
    held_up, behind = np.zeros((2 * count, words), np.int64), np.zeros((count, count // 64 + 1), np.int64)
    return Implied(held_up, np.zeros(words, np.int64), np.zeros((2, words), np.int64), behind)


@inline
def has_bit(row: Array, number: int) -> bool:
    return (row[number >> 6] >> (number & 63)) & 1 == 1


@inline
def set_bit(row: Array, number: int) -> None:
    row[number >> 6] |= 1 << (number & 63)


@inline
def find_resolved(graph: Graph, sets: ForbiddenSets, implied: Implied, cyclic: bool) -> None:
    """Mark each set with a member that cannot start before another has finished. This tests all sets at once."""
    words, by_all, by_any, changed = len(implied.resolved), implied.rows[0], implied.rows[1], True
    for event in range(len(implied.held_up) if cyclic else 0):
        fill(implied.held_up[event], -1)
    while changed:
        changed = False
        for j in graph.order:
            start, finish, condition = implied.held_up[2 * j], implied.held_up[2 * j + 1], graph.newest[j]
            fill(by_any, 0)
            while condition != NONE:
                fill(by_all, -1)
                for place in range(graph.first[condition], graph.first[condition + 1]):
                    awaited = implied.held_up[graph.event[place]]
                    for word in range(words):
                        by_all[word] &= awaited[word]
                for word in range(words):
                    by_any[word] |= by_all[word]
                condition = graph.older[condition]
            for word in range(words):
                changed |= cyclic & (start[word] != by_any[word])
                start[word], finish[word] = by_any[word], by_any[word] | sets.holding[j, word]
    for j in graph.order:
        for word in range(words):
            implied.resolved[word] |= implied.held_up[2 * j, word] & sets.holding[j, word]


@inline
def find_behind(graph: Graph, implied: Implied) -> None:
    """An activity that waited for one that it is behind would close a cycle."""
    for j in graph.order:
        for word in range(implied.behind.shape[1]):
            behind, condition = 0, graph.newest[j]
            while condition != NONE:
                for place in range(graph.first[condition], graph.first[condition + 1]):
                    behind |= implied.behind[graph.event[place] >> 1, word]
                condition = graph.older[condition]
            implied.behind[j, word] = behind
        set_bit(implied.behind[j], j)
