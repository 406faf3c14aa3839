"""The compiled loops of the two heuristics, which change genes in the same ways."""

import math
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.genetics import AGE, FILLED, RECORD, RECORD_AGE, SIZE, any_mode, copy, cross, displace, repair, vacancy
from ..kernels.ordering import Sorting, reorder
from ..kernels.randomness import below, chance, hash64
from ..ticks.bounds import Windows
from .decoding import BROKEN, Genes, decode
from .placing import Board, cheapest_time, stock


class Workshop(NamedTuple):
    """An instance, and the child that is being made for it."""

    board: Board
    windows: Windows
    free: Array  # the activities that have a choice
    sorting: Sorting
    random: Array
    child: Genes
    times: Array


class Population(NamedTuple):
    """Members by row. The last row holds the best ever seen, and `record_start` its starts."""

    genes: Genes
    value: Array
    signature: Array
    record_start: Array
    state: Array


@kernel
def evolve(shop: Workshop, people: Population, mutation: float, heat: float, count: int, goal: int) -> int:
    """Make `count` children, or fewer if the record meets `goal`; return how many.

    A population of one is simulated annealing at the temperature `heat`. A larger one is founded on the record.
    """
    state, child, random, best = people.state, shop.child, shop.random, len(people.value) - 1
    place, donor = shop.sorting.key, shop.sorting.wished
    for made in range(count):
        if state[RECORD] <= goal:
            return made
        founder = state[FILLED] < state[SIZE]
        if founder or state[SIZE] == 1:
            mother = best if founder else 0
            for position, j in enumerate(people.genes.order[mother]):
                child.order[position], place[j], donor[j] = j, position, mother
        else:
            mother = cross(random, people.genes.order, people.value, state[FILLED], child.order, place, donor)
        for j in range(len(child.order)):
            child.mode[j], child.wish[j] = people.genes.mode[donor[j], j], people.genes.wish[donor[j], j]
        copy(people.genes.bought[mother], child.bought)
        if state[FILLED]:
            _mutate(shop, 4 * mutation if founder else mutation)
        value = decode(shop.board, shop.windows, child, shop.times, np.bool_(False))  # pyright: ignore

        state[AGE] += 1
        state[RECORD_AGE] += 1
        if value < state[RECORD]:
            state[RECORD], state[RECORD_AGE] = value, 0
            copy(shop.times[:, 0], people.record_start)
            _keep(child, people.genes, best)
        if state[SIZE] == 1 and not founder:
            worse = value - people.value[0]
            if worse <= 0 or (value < BROKEN and worse < -heat * math.log(1 - chance(random))):
                people.value[0] = value
                _keep(child, people.genes, mother)
            continue
        signature = np.uint64(0)
        for j in range(len(child.order)):
            signature += hash64(shop.times[j, 0], child.mode[j])
        row = vacancy(random, state, people.value, people.signature, value, signature)
        if row >= 0:
            _keep(child, people.genes, row)
    return count


@inline
def _mutate(shop: Workshop, mutation: float) -> None:
    """One change, and on average `mutation` more."""
    board, child, random, place = shop.board, shop.child, shop.random, shop.sorting.key
    costs, low, high, changed_modes = board.costs, shop.windows.low, shop.windows.high, False
    while True:
        j, kind = shop.free[below(random, len(shop.free))], below(random, 16)
        if kind == 0 and len(child.bought):
            child.bought[below(random, len(child.bought))] ^= True
            changed_modes = True
        elif kind < 6 and board.modes.first[j + 1] - board.modes.first[j] > 1:
            child.mode[j], changed_modes = any_mode(board.modes, random, j), True
        elif kind < 12:
            displace(random, place, j, 2 << below(random, 5))
        elif kind < 14:
            child.wish[j] = cheapest_time(costs, j, low[j, 1], high[j, 1]) if kind == 12 else 0
        elif kind == 14 or len(costs.first_member) == 1:
            reach = min(board.occupancy.duration[int(child.mode[j])] + 2, 1 << 30)
            child.wish[j] = max(child.wish[j], low[j, 1]) + below(random, 2 * reach + 1) - reach
        else:
            child.wish[j] = costs.target[len(low) + below(random, len(costs.first_member) - 1)]
        if chance(random) >= mutation / (1 + mutation):
            break
    reorder(board.network, shop.sorting, child.order)
    if changed_modes and len(board.budget):
        if len(child.bought):
            stock(board, child.bought)
        repair(board.modes, random, child.mode, 4 * len(child.mode))


@inline
def _keep(child: Genes, genes: Genes, row: int) -> None:
    copy(child.order, genes.order[row])
    copy(child.mode, genes.mode[row])
    copy(child.wish, genes.wish[row])
    copy(child.bought, genes.bought[row])
