"""The genetic algorithm's compiled loop: breed a child, justify it, and let it replace the worst."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.generation import Agenda, Modes, parallel, serial
from ..kernels.genetics import (
    AGE,
    FILLED,
    RECORD,
    RECORD_AGE,
    SIZE,
    any_mode,
    copy,
    count_room,
    cross,
    displace,
    repair,
    vacancy,
)
from ..kernels.network import Network
from ..kernels.occupancy import Occupancy
from ..kernels.ordering import Sorting, reorder
from ..kernels.randomness import below, chance, hash64


class Decoder(NamedTuple):
    """A project, and the working space that turns an activity list into a schedule."""

    network: Network
    mirror: Network
    occupancy: Occupancy
    modes: Modes
    agenda: Agenda
    sorting: Sorting
    latest_finish: Array
    random: Array


class Individual(NamedTuple):
    order: Array
    mode: Array
    times: Array


class Population(NamedTuple):
    """Members by row, each within the budgets, and the best schedule ever seen."""

    order: Array
    mode: Array
    makespan: Array
    signature: Array
    record_start: Array
    record_mode: Array
    state: Array


class Rates(NamedTuple):
    mutation: float
    mode_tries: int
    justify: bool


@kernel
def evolve(
    decoder: Decoder, people: Population, child: Individual, rates: Rates, wanted: int, allowed: int, goal: int
) -> int:
    """Breed until `wanted` schedules are made or the record meets `goal`; return how many, at most `allowed`."""
    made, state = 0, people.state
    while made < wanted and state[RECORD] > goal:
        founder = state[FILLED] < state[SIZE]
        if founder:
            _found(decoder, people, child)
            fallback = people.record_mode
        else:
            fallback = people.mode[_cross(decoder, people, child, rates.mutation)]
        if not repair(decoder.modes, decoder.random, child.mode, 4 * len(child.mode)):
            copy(fallback, child.mode)
            count_room(decoder.modes, child.mode)
        passes = 3 if rates.justify and allowed - made >= 3 else 1
        makespan = state[RECORD]
        for number in range(passes):
            if number == 0 and below(decoder.random, 2 if founder else 8) == 0:
                makespan = _parallel_pass(decoder, child)
            else:
                makespan = _serial_pass(decoder, child, number, makespan, rates.mode_tries)
            if number != 1 and makespan < state[RECORD]:
                state[RECORD], state[RECORD_AGE] = makespan, 0
                copy(child.times[:, 0], people.record_start)
                copy(child.mode, people.record_mode)
        made += passes
        state[AGE] += passes
        state[RECORD_AGE] += passes
        _admit(decoder, people, child, makespan)
    return made


@inline
def _parallel_pass(decoder: Decoder, child: Individual) -> int:
    order, mode, times = child
    return parallel(decoder.network, decoder.mirror, decoder.occupancy, decoder.agenda, order, mode, times)


@inline
def _serial_pass(decoder: Decoder, child: Individual, number: int, makespan: int, tries: int) -> int:
    """Pass 0 follows the child's list; 1 and 2 are forward-backward improvement (Valls and others, 2005)."""
    network = decoder.mirror if number == 1 else decoder.network
    order, mode, times = child
    if number:
        for position in range(len(order) // 2):
            order[position], order[-1 - position] = order[-1 - position], order[position]
        for j in range(len(order)):
            decoder.sorting.key[j] = makespan - times[j, 1]
        reorder(network, decoder.sorting, order)
    tries = tries if number else 0
    return serial(network, decoder.occupancy, decoder.modes, decoder.random, tries, order, mode, times)


@inline
def _found(decoder: Decoder, people: Population, child: Individual) -> None:
    """Latest finish first, blurred at random; each activity in the shorter of two random modes."""
    random, latest = decoder.random, decoder.latest_finish
    blur = chance(random) * latest[len(child.order)] * (people.state[FILLED] > 0) / 2
    for j in range(len(child.order)):
        child.order[j] = decoder.network.order[j]
        decoder.sorting.key[j] = latest[j] + int(blur * chance(random))
        one, other = any_mode(decoder.modes, random, j), any_mode(decoder.modes, random, j)
        child.mode[j] = one if decoder.occupancy.duration[one] <= decoder.occupancy.duration[other] else other
    reorder(decoder.network, decoder.sorting, child.order)


@inline
def _cross(decoder: Decoder, people: Population, child: Individual, mutation: float) -> int:
    """Crossover and mutation. Returns the mother's row."""
    random, count, place = decoder.random, len(child.order), decoder.sorting.key
    donor = decoder.sorting.wished
    mother = cross(random, people.order, people.makespan, people.state[FILLED], child.order, place, donor)
    for j in range(count):
        child.mode[j] = people.mode[donor[j], j]
    while chance(random) < mutation / (1 + mutation):
        displace(random, place, below(random, count), count // 4 + 1)
        j = below(random, count)
        child.mode[j] = any_mode(decoder.modes, random, j)
    reorder(decoder.network, decoder.sorting, child.order)
    return mother


@inline
def _admit(decoder: Decoder, people: Population, child: Individual, makespan: int) -> None:
    """The child takes a free row or the worst member's, unless the same schedule is there already."""
    state, signature = people.state, np.uint64(0)
    for j in range(len(child.order)):
        signature += hash64(child.times[j, 0], child.mode[j])
    row = vacancy(decoder.random, state, people.makespan, people.signature, makespan, signature)
    if row < 0:
        return
    for j in range(len(child.order)):
        decoder.sorting.key[j] = child.times[j, 0]
    reorder(decoder.network, decoder.sorting, child.order)
    copy(child.order, people.order[row])
    copy(child.mode, people.mode[row])
