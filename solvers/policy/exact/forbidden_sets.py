"""Minimal forbidden sets: activities that the links let run together and the resources do not (Stork, section 2).

They are listed resource by resource. Members are taken in order of falling demand, so a set is minimal for
that resource at the moment when it first exceeds the capacity.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...context import Context
from ...contract import Unsupported
from ...kernels.arrays import Array
from ...kernels.compiling import inline, kernel
from .instance import Instance

_STEPS_PER_CALL = 1_000_000
#: The walk may take this many steps for each set that it is allowed, and for at least 100,000 of them.
_STEPS_PER_SET = 2_000
#: What keeping a member of a set counts for. This bounds the memory too.
_STEPS_PER_MEMBER = 50
_WORK_PER_STEP = 2e-9
_DEPTH, _FOUND, _STEPS = range(3)


class ForbiddenSets(NamedTuple):
    """Set s is `member[first[s]:first[s + 1]]`. Row j of `holding` has bit s set if activity j is in it."""

    first: Array
    member: Array
    holding: Array

    def members(self, number: int) -> list[int]:
        return self.member[self.first[number] : self.first[number + 1]].tolist()


class _Walk(NamedTuple):
    """A depth-first walk over sets that fit. Row d of `candidate` may join the first d of `chosen`."""

    chosen: Array
    candidate: Array
    size: Array
    cursor: Array
    used: Array  # by depth, then resource
    chain: Array  # by activity: two of one chain never run together
    seen: Array  # by chain
    found_size: Array
    found: Array
    state: Array


def minimal_forbidden_sets(instance: Instance, order: Array, most: int, context: Context) -> ForbiddenSets | None:
    """All of them, or None if a limit of the run comes first. `order` is topological. Raises Unsupported.

    A set's members stand in order of rising tail, so that the one that can best afford to wait comes first.
    """
    all_sizes, all_members, found, steps = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)], 0, 0
    for sizes, members, further_steps in _batches(instance, order):
        if context.seconds_left() == 0 or context.work_left() == 0:
            return None
        context.spend(work=further_steps * _WORK_PER_STEP)
        all_sizes.append(sizes)
        all_members.append(members)
        found, steps = found + len(sizes), steps + further_steps
        if found > most or steps > _STEPS_PER_SET * max(most, 100_000):
            cause = f"has more than {most:,}" if found > most else "takes too long to search for"
            raise Unsupported(
                f"The project {cause} minimal forbidden sets. "
                "Use solver.algorithm=jbp_pt or solver=auto, which need none, or raise solver.max_sets."
            )
    sizes, members = np.concatenate(all_sizes), np.concatenate(all_members)
    rank = np.argsort(np.argsort(instance.tail @ instance.weight, kind="stable"))
    by_tail = np.argsort(np.repeat(np.arange(found), sizes) * len(order) + rank[members], kind="stable")
    return _packed(sizes, members[by_tail], len(order))


def no_sets(count: int) -> ForbiddenSets:
    return _packed(np.zeros(0, np.int64), np.zeros(0, np.int64), count)


def _packed(sizes: Array, member: Array, count: int) -> ForbiddenSets:
    """The sets whose members lie end to end in `member`, among `count` activities."""
    number = np.repeat(np.arange(len(sizes)), sizes)
    holding = np.zeros((count, len(sizes) // 64 + 1), np.int64)
    np.bitwise_or.at(holding, (member, number // 64), 1 << (number % 64))
    return ForbiddenSets(np.append(0, np.cumsum(sizes)), member, holding)


def in_order(sets: ForbiddenSets, order: Array) -> ForbiddenSets:
    sizes = np.diff(sets.first)[order]
    shift = sets.first[order] - (np.cumsum(sizes) - sizes)
    return _packed(sizes, sets.member[np.arange(sizes.sum()) + np.repeat(shift, sizes)], len(sets.holding))


def _batches(instance: Instance, order: Array) -> Iterator[tuple[Array, Array, int]]:
    """The sizes and members of further sets, and the steps that they took."""
    count, resources = instance.demand.shape
    candidate, chain = np.zeros((count + 1, count), np.int64), _chains(instance.precedes, order)
    for resource in range(resources):
        walk = _Walk(
            chosen=np.zeros(count, np.int64),
            candidate=candidate,
            size=np.zeros(count + 1, np.int64),
            cursor=np.zeros(count + 1, np.int64),
            used=np.zeros((count + 1, resources), np.int64),
            chain=chain,
            seen=np.full(count, -1),
            found_size=np.zeros(4096, np.int64),
            found=np.zeros(4096 + count, np.int64),
            state=np.zeros(3, np.int64),
        )
        walk.candidate[0] = np.argsort(-instance.demand[:, resource], kind="stable")
        walk.size[0] = np.count_nonzero(instance.demand[:, resource])
        while walk.state[_DEPTH] >= 0:
            before = walk.state[_STEPS]
            _walk_on(instance.demand, instance.capacity, instance.precedes, resource, walk)
            sizes = walk.found_size[: walk.state[_FOUND]].copy()
            yield sizes, walk.found[: sizes.sum()].copy(), int(walk.state[_STEPS] - before)


def _chains(precedes: Array, order: Array) -> Array:
    chain, ends = np.zeros(len(order), np.int64), np.zeros(0, np.int64)
    for j in order:
        extended = np.flatnonzero(precedes[ends, j])
        if len(extended):
            chain[j], ends[extended[0]] = extended[0], j
        else:
            chain[j], ends = len(ends), np.append(ends, j)
    return chain


@kernel
def _walk_on(demand: Array, capacity: Array, precedes: Array, resource: int, walk: _Walk) -> None:
    depth, steps, found, filled = walk.state[_DEPTH], walk.state[_STEPS], 0, 0
    until = steps + _STEPS_PER_CALL
    while depth >= 0 and steps < until and filled < len(walk.found_size):
        if walk.cursor[depth] == walk.size[depth]:
            depth -= 1
            continue
        j = walk.chosen[depth] = walk.candidate[depth, walk.cursor[depth]]
        walk.cursor[depth] += 1
        steps += len(capacity) + walk.size[depth] - walk.cursor[depth]
        first_exceeded = -1
        for k in range(len(capacity) - 1, -1, -1):
            walk.used[depth + 1, k] = walk.used[depth, k] + demand[j, k]
            if walk.used[depth + 1, k] > capacity[k]:
                first_exceeded = k
        if first_exceeded == resource and _is_minimal(demand, capacity, walk, depth + 1):
            for place in range(depth + 1):
                walk.found[filled + place] = walk.chosen[place]
            walk.found_size[found] = depth + 1
            found, filled, steps = found + 1, filled + depth + 1, steps + _STEPS_PER_MEMBER * (depth + 1)
        elif first_exceeded < 0:
            within_reach, size = walk.used[depth + 1, resource], 0
            for place in range(walk.cursor[depth], walk.size[depth]):
                i = walk.candidate[depth, place]
                if not (precedes[i, j] or precedes[j, i]):
                    walk.candidate[depth + 1, size], size = i, size + 1
                    if walk.seen[walk.chain[i]] != steps:
                        walk.seen[walk.chain[i]] = steps
                        within_reach += demand[i, resource]
            if within_reach > capacity[resource]:
                depth += 1
                walk.size[depth], walk.cursor[depth] = size, 0
    walk.state[_DEPTH], walk.state[_STEPS], walk.state[_FOUND] = depth, steps, found


@inline
def _is_minimal(demand: Array, capacity: Array, walk: _Walk, size: int) -> bool:
    for k in range(len(capacity)):
        excess = walk.used[size, k] - capacity[k]
        if excess > 0:
            for place in range(size):
                if demand[walk.chosen[place], k] < excess:
                    return False
    return True
