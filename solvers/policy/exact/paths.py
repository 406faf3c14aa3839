"""Depth-first paths through a search tree, and the best leaf that any of them has reached.

A node is the list of the decisions that lead to it. A decision is three numbers: a forbidden set, the member
that waits, and the member that it waits for. The precedence tree uses only the middle one, for the next in the list.
"""

import math
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array
from ...kernels.compiling import inline

SET, ACTIVITY, AWAITED, DEPTH = range(4)
OPEN, LEVEL = range(2)
BEST, CUTOFF, ALPHA, NODE_BOUND = range(4)
LENGTH, NODES, SIMULATED, EFFORT = range(4)


class Path(NamedTuple):
    """The node in hand is `decision[:size[LEVEL]]`. A stack of `size[OPEN]` nodes branch off the way to it."""

    size: Array
    decision: Array
    open_node: Array  # its last decision, and its depth
    open_bound: Array


class Record(NamedTuple):
    """The best leaf is `decision[:tally[LENGTH]]`. See `spend` for EFFORT."""

    value: Array
    tally: Array
    decision: Array


def new_path(depth: int, room: int) -> Path:
    """An empty path."""
    decision, open_node = np.zeros((depth + 1, 3), np.int64), np.zeros((room + 1, 4), np.int64)
    return Path(np.zeros(2, np.int64), decision, open_node, np.zeros(room + 1))


def new_record(depth: int, alpha: float) -> Record:
    return Record(np.array([math.inf, math.inf, alpha, 0.0]), np.zeros(4, np.int64), np.zeros((depth + 1, 3), np.int64))


def hand_over(giver: Path, place: int, taker: Path) -> None:
    """Move an open node to a path that has none."""
    depth, last = giver.open_node[place, DEPTH], giver.size[OPEN] - 1
    taker.decision[:depth] = giver.decision[:depth]
    for given, taken in ((giver.open_node, taker.open_node), (giver.open_bound, taker.open_bound)):
        taken[0] = given[place]
        given[place:last] = given[place + 1 : last + 1]
    giver.size[OPEN], taker.size[OPEN] = last, 1


@inline
def next_node(path: Path, record: Record, most_nodes: int, most_effort: int) -> bool:
    """Take up the top node that is still worth it, unless the counts have reached their limits."""
    while path.size[OPEN] and record.tally[NODES] < most_nodes and record.tally[EFFORT] < most_effort:
        top = path.size[OPEN] = path.size[OPEN] - 1
        if path.open_bound[top] < record.value[CUTOFF]:
            depth = path.size[LEVEL] = path.open_node[top, DEPTH]
            for part in range(3 if depth else 0):
                path.decision[depth - 1, part] = path.open_node[top, part]
            record.value[NODE_BOUND] = path.open_bound[top]
            record.tally[NODES] += 1
            return True
    return False


@inline
def spend(record: Record, rows: int, width: int) -> None:
    """Count the effort of passing over rows of numbers. Setting out on a row costs as much as 80 of them."""
    record.tally[EFFORT] += rows * (80 + width)


@inline
def survives(record: Record, bound: float) -> bool:
    """Raise the bound of the node in hand, and say whether it is still worth branching on."""
    record.value[NODE_BOUND] = max(record.value[NODE_BOUND], bound)
    return record.value[NODE_BOUND] < record.value[CUTOFF]


@inline
def push(path: Path, number: int, activity: int, awaited: int, bound: float) -> None:
    """Open a child of the node in hand. The least bound comes up first, and among equals the first pushed."""
    place, depth = path.size[OPEN], path.size[LEVEL] + 1
    while place and path.open_node[place - 1, DEPTH] == depth and path.open_bound[place - 1] <= bound:
        for part in range(4):
            path.open_node[place, part] = path.open_node[place - 1, part]
        path.open_bound[place] = path.open_bound[place - 1]
        place -= 1
    node = path.open_node[place]
    node[SET], node[ACTIVITY], node[AWAITED], node[DEPTH] = number, activity, awaited, depth
    path.open_bound[place] = bound
    path.size[OPEN] += 1


@inline
def keep(path: Path, record: Record, value: float) -> None:
    """The node in hand is a leaf, and the best so far. A gain within rounding error is not worth a search."""
    record.value[BEST], record.value[CUTOFF] = value, record.value[ALPHA] * value - 1e-9 - 1e-13 * value
    record.tally[LENGTH] = path.size[LEVEL]
    for depth in range(path.size[LEVEL]):
        for part in range(3):
            record.decision[depth, part] = path.decision[depth, part]
