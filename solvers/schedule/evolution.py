"""The genetic algorithm's compiled loop: breed a child, justify it, and let it replace the worst."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.generation import Agenda, Modes, change_mode, parallel, serial
from ..kernels.network import Network
from ..kernels.occupancy import Occupancy
from ..kernels.ordering import Sorting, reorder
from ..kernels.randomness import below, chance, hash64

#: Positions in `Population.state`. The ages count schedules since a member, or the record, was last bettered.
SIZE, FILLED, AGE, RECORD, RECORD_AGE = range(5)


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
            _copy(fallback, child.mode)
            _count_room(decoder.modes, child.mode)
        passes = 3 if rates.justify and allowed - made >= 3 else 1
        makespan = state[RECORD]
        for number in range(passes):
            if number == 0 and below(decoder.random, 2 if founder else 8) == 0:
                makespan = _parallel_pass(decoder, child)
            else:
                makespan = _serial_pass(decoder, child, number, makespan, rates.mode_tries)
            if number != 1 and makespan < state[RECORD]:
                state[RECORD], state[RECORD_AGE] = makespan, 0
                _copy(child.times[:, 0], people.record_start)
                _copy(child.mode, people.record_mode)
        made += passes
        state[AGE] += passes
        state[RECORD_AGE] += passes
        _admit(decoder, people, child, makespan)
    return made


@kernel
def repair(modes: Modes, random: Array, mode: Array, tries: int) -> bool:
    """Change modes at random, never for the worse, until no non-renewable resource is overused."""
    _count_room(modes, mode)
    overuse = _overuse(modes, mode[0], mode[0])
    for _ in range(tries):
        if overuse == 0:
            break
        j = below(random, len(mode))
        other = _any_mode(modes, random, j)
        after = _overuse(modes, mode[j], other)
        if after < overuse or (after == overuse and below(random, 8) == 0):
            change_mode(modes, mode, j, other)
            overuse = after
    return overuse == 0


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
        one, other = _any_mode(decoder.modes, random, j), _any_mode(decoder.modes, random, j)
        child.mode[j] = one if decoder.occupancy.duration[one] <= decoder.occupancy.duration[other] else other
    reorder(decoder.network, decoder.sorting, child.order)


@inline
def _cross(decoder: Decoder, people: Population, child: Individual, mutation: float) -> int:
    """Two-point crossover (Hartmann, 2001) and mutation. Returns the mother's row."""
    random, count, taken = decoder.random, len(child.order), decoder.sorting.key
    mother, father = _pick(people, random), _pick(people, random)
    one, other = below(random, count + 1), below(random, count + 1)
    for j in range(count):
        taken[j] = -1
    filled = 0
    for parent, until in ((mother, min(one, other)), (father, max(one, other)), (mother, count)):
        for j in people.order[parent]:
            if filled < until and taken[j] < 0:
                child.order[filled], child.mode[j], taken[j] = j, people.mode[parent, j], filled
                filled += 1
    while chance(random) < mutation / (1 + mutation):
        j, reach = below(random, count), count // 4 + 1
        decoder.sorting.key[j] = max(taken[j] + below(random, 2 * reach + 1) - reach, 0)
        j = below(random, count)
        child.mode[j] = _any_mode(decoder.modes, random, j)
    reorder(decoder.network, decoder.sorting, child.order)
    return mother


@inline
def _pick(people: Population, random: Array) -> int:
    one, other = below(random, people.state[FILLED]), below(random, people.state[FILLED])
    return one if people.makespan[one] <= people.makespan[other] else other


@inline
def _admit(decoder: Decoder, people: Population, child: Individual, makespan: int) -> None:
    """The child takes a free row or the worst member's, unless the same schedule is there already."""
    state, signature = people.state, np.uint64(0)
    for j in range(len(child.order)):
        signature += hash64(child.times[j, 0], child.mode[j])
    row, offset, twin = state[FILLED], below(decoder.random, state[SIZE]), False
    if row < state[SIZE]:
        state[FILLED], state[AGE] = row + 1, 0
    else:
        row = offset
        for member in range(state[SIZE]):
            twin |= people.signature[member] == signature
            if people.makespan[member] > people.makespan[row]:
                row = member
        if twin or makespan > people.makespan[row]:
            return
        if makespan < people.makespan[row]:
            state[AGE] = 0
    for j in range(len(child.order)):
        decoder.sorting.key[j] = child.times[j, 0]
    reorder(decoder.network, decoder.sorting, child.order)
    _copy(child.order, people.order[row])
    _copy(child.mode, people.mode[row])
    people.makespan[row], people.signature[row] = makespan, signature


@inline
def _any_mode(modes: Modes, random: Array, j: int) -> int:
    return modes.first[j] + below(random, modes.first[j + 1] - modes.first[j])


@inline
def _count_room(modes: Modes, mode: Array) -> None:
    for resource in range(len(modes.room)):
        modes.room[resource] = modes.budget[resource]
        for chosen in mode:
            modes.room[resource] -= modes.use[chosen, resource]


@inline
def _overuse(modes: Modes, current: int, other: int) -> float:
    """The overuse of all budgets, each as a share of itself, if `other` took the place of `current`."""
    total = 0.0
    for resource in range(len(modes.room)):
        over = modes.use[other, resource] - modes.use[current, resource] - modes.room[resource]
        total += max(over, 0) / (modes.budget[resource] + 1)
    return total


@inline
def _copy(source: Array, target: Array) -> None:
    for position in range(len(source)):
        target[position] = source[position]
