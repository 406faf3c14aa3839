"""Activity lists: orders in which every activity comes after its predecessors."""

from typing import NamedTuple

import numpy as np

from .arrays import Array
from .compiling import inline, kernel
from .network import Network


class Sorting(NamedTuple):
    """Working space. `key` is the caller's to fill, with a whole number of 0 or more for each activity."""

    key: Array
    entry: Array
    wished: Array
    next_link: Array
    stack: Array


def new_sorting(count: int) -> Sorting:
    return Sorting(*np.zeros((5, count), np.int64))


@kernel
def reorder(network: Network, sorting: Sorting, order: Array) -> None:
    """Sort `order` by key, keeping the order of ties. An activity pulls its missing predecessors before it."""
    count, bits = len(order), 1
    while count >> bits:
        bits += 1
    for position, j in enumerate(order):
        sorting.entry[position] = sorting.key[j] << bits | position
        sorting.next_link[j] = network.first[j]
    _shell_sort(sorting.entry)
    for position in range(count):
        sorting.wished[position] = order[sorting.entry[position] & ((1 << bits) - 1)]

    listed, done = 0, -1
    for wished in sorting.wished:
        sorting.stack[0], depth = wished, int(sorting.next_link[wished] != done)
        while depth:
            j = sorting.stack[depth - 1]
            link = sorting.next_link[j]
            while link < network.first[j + 1] and sorting.next_link[network.source[link]] == done:
                link += 1
            if link < network.first[j + 1]:
                sorting.next_link[j], sorting.stack[depth] = link, network.source[link]
                depth += 1
            else:
                sorting.next_link[j], order[listed] = done, j
                listed, depth = listed + 1, depth - 1


@inline
def _shell_sort(values: Array) -> None:
    """Lists come nearly sorted, so the gaps begin small."""
    gap = 1
    while gap < len(values) // 32:
        gap = 3 * gap + 1
    while gap:
        for position in range(gap, len(values)):
            value, hole = values[position], position
            while hole >= gap and values[hole - gap] > value:
                values[hole] = values[hole - gap]
                hole -= gap
            values[hole] = value
        gap //= 3
