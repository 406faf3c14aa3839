"""Links, added links and waiting conditions in one form: AND/OR precedence constraints (Stork, section 3)."""

from collections.abc import Sequence
from typing import NamedTuple


class Condition(NamedTuple):
    """Activity `waiter` starts at least `lag` after the first of `sources` has finished, or else started."""

    waiter: int
    sources: Sequence[int]
    from_finish: bool = True
    lag: float = 0.0


def never_started(count: int, conditions: Sequence[Condition]) -> list[int]:
    """The activities that wait for ever. Durations play no part, since whatever starts also finishes."""
    missing = [0] * count
    met_by: list[list[int]] = [[] for _ in range(count)]
    for number, condition in enumerate(conditions):
        missing[condition.waiter] += 1
        for source in condition.sources:
            met_by[source].append(number)
    met = [False] * len(conditions)
    free = [j for j in range(count) if not missing[j]]
    while free:
        for number in met_by[free.pop()]:
            if not met[number]:
                met[number], waiter = True, conditions[number].waiter
                missing[waiter] -= 1
                if not missing[waiter]:
                    free.append(waiter)
    return [j for j in range(count) if missing[j]]
