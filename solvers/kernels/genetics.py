"""The operators of a genetic algorithm over activity and mode lists. A population's members lie by row."""

from typing import Any

from .arrays import Array
from .compiling import inline, kernel
from .generation import Modes, change_mode
from .randomness import below

#: Positions in a population's `state`. The ages count schedules since a member, or the record, was last bettered.
SIZE, FILLED, AGE, RECORD, RECORD_AGE = range(5)


@inline
def cross(random: Array, orders: Array, values: Array, filled: int, order: Array, place: Array, donor: Array) -> int:
    """Two-point crossover (Hartmann, 2001) of two tournament winners, into `order`. Returns the mother's row.

    For each activity, `place` gets its position in the list and `donor` the row of the parent that it came from.
    """
    mother, father, count = _winner(random, values, filled), _winner(random, values, filled), len(order)
    one, other = below(random, count + 1), below(random, count + 1)
    for j in range(count):
        place[j] = -1
    listed = 0
    for parent, until in ((mother, min(one, other)), (father, max(one, other)), (mother, count)):
        for j in orders[parent]:
            if listed < until and place[j] < 0:
                order[listed], donor[j], place[j] = j, parent, listed
                listed += 1
    return mother


@inline
def _winner(random: Array, values: Array, filled: int) -> int:
    one, other = below(random, filled), below(random, filled)
    return one if values[one] <= values[other] else other


@inline
def displace(random: Array, place: Array, j: int, reach: int) -> None:
    place[j] = max(place[j] + below(random, 2 * reach + 1) - reach, 0)


@inline
def vacancy(random: Array, state: Array, values: Array, signatures: Array, value: int, signature: Any) -> int:
    """The row that a child takes: a free one or the worst member's. -1 if it is worse, or is there already."""
    row, twin = state[FILLED], False
    if row < state[SIZE]:
        state[FILLED], state[AGE] = row + 1, 0
    else:
        row = below(random, state[SIZE])
        for member in range(state[SIZE]):
            twin |= signatures[member] == signature
            if values[member] > values[row]:
                row = member
        if twin or value > values[row]:
            return -1
        if value < values[row]:
            state[AGE] = 0
    values[row], signatures[row] = value, signature
    return row


@kernel
def repair(modes: Modes, random: Array, mode: Array, tries: int) -> bool:
    """Change modes at random, never for the worse, until no non-renewable resource is overused."""
    count_room(modes, mode)
    overuse = _overuse(modes, mode[0], mode[0])
    for _ in range(tries):
        if overuse == 0:
            break
        j = below(random, len(mode))
        other = any_mode(modes, random, j)
        after = _overuse(modes, mode[j], other)
        if after < overuse or (after == overuse and below(random, 8) == 0):
            change_mode(modes, mode, j, other)
            overuse = after
    return overuse == 0


@inline
def any_mode(modes: Modes, random: Array, j: int) -> int:
    return modes.first[j] + below(random, modes.first[j + 1] - modes.first[j])


@inline
def count_room(modes: Modes, mode: Array) -> None:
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
def copy(source: Array, target: Array) -> None:
    for position in range(len(source)):
        target[position] = source[position]
