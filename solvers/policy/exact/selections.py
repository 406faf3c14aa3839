"""From an activity list to the decisions that resolve every forbidden set (Stork, sections 3 and 6.1)."""

import numpy as np

from ...kernels.arrays import Array
from ...kernels.network import Network
from .forbidden_sets import ForbiddenSets
from .graph import ANY


def selection(network: Network, sets: ForbiddenSets, order: Array, finish: Array | None = None) -> Array:
    """In each set, the last in `order` waits: for any other member, or for the one with the least `finish`.

    A set that is resolved by then gets no decision, so that the policy stays short.
    """
    count, number = len(order), len(sets.first) - 1
    holding = [int.from_bytes(row.astype("<i8").tobytes(), "little") for row in sets.holding]
    # By event, as bits: the sets of which some member must finish first.
    held_up = [0] * (2 * count)
    last = order[np.maximum.reduceat(np.argsort(order)[sets.member], sets.first[:-1])] if number else np.zeros(0)
    decisions = []
    for j in order.tolist():
        before = 0
        for link in range(network.first[j], network.first[j + 1]):
            before |= held_up[2 * network.source[link] + network.from_finish[link]]
        own = int.from_bytes(np.packbits(last == j, bitorder="little").tobytes(), "little")
        while unresolved := own & ~before:
            chosen = (unresolved & -unresolved).bit_length() - 1
            others = [i for i in sets.members(chosen) if i != j]
            if finish is not None:
                others = [others[finish[others].argmin()]]
            by_all = -1
            for i in others:
                by_all &= held_up[2 * i + 1]
            before |= by_all
            decisions.append((chosen, j, ANY if finish is None else others[0]))
        held_up[2 * j], held_up[2 * j + 1] = before, before | holding[j]
    return np.array(decisions, np.int64).reshape(-1, 3)
