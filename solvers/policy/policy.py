"""A scheduling policy: what to start when, from nothing but what has happened (Stork, section 3)."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.arrays import Array
from ..model import InputError, Link
from ..model.errors import LARGEST, unknown
from .conditions import Condition, never_started
from .frame import Frame
from .simulation import Rules, rules_of, simulated

Dispatch = Literal["resource", "job"]


class Waiting(NamedTuple):
    """`activity` waits until at least one of `any_of` has finished."""

    activity: str
    any_of: tuple[str, ...]


@dataclass(frozen=True)
class Policy:
    """An activity is ready once the project's links, the added `links` and the `waiting` conditions allow.

    With an `order`, the first ready activity in it that fits the free resources starts, and so on. Under
    the `dispatch` "job", none starts before one that stands earlier in the order. Without an order, links
    and conditions alone keep the resource limits. `modes` are in file order, and count from 1.
    """

    frame: Frame = field(repr=False)
    modes: tuple[int, ...]
    order: tuple[str, ...] | None = None
    dispatch: Dispatch = "resource"
    links: tuple[Link, ...] = ()
    waiting: tuple[Waiting, ...] = ()

    def __post_init__(self) -> None:
        names = self.frame.activities
        if self.dispatch not in get_args(Dispatch):
            raise InputError(unknown("dispatch", self.dispatch, get_args(Dispatch)))
        if self.order is None and self.dispatch == "job":
            raise InputError("job-based dispatch needs an order")
        if sorted(self._ranked) != list(range(len(names))):
            raise InputError("a policy's order must name every activity once")
        if any(link.to_finish or link.lag < 0 for link in self.links):
            raise InputError("a policy may add only FS and SS links with lags of 0 or more")
        for name, demand in zip(names, self.frame.demand, strict=True):
            if any(amount > limit for amount, limit in zip(demand, self.frame.capacity, strict=True)):
                raise InputError(f"activity {name!r} needs more of a resource than there is")
        if stuck := never_started(len(names), self.conditions):
            raise InputError(f"the policy never starts {', '.join(repr(names[j]) for j in stuck[:8])}")

    def starts(self, durations: ArrayLike) -> Array:
        """The start times for `durations`: scenarios by activities in file order, or one scenario alone."""
        count = len(self.frame.activities)
        try:
            values = np.asarray(durations, np.float64)
        except (TypeError, ValueError):
            raise InputError("durations must be an array of numbers") from None
        if values.ndim not in (1, 2) or values.shape[-1] != count:
            raise InputError(f"durations need a column for each of {count} activities; found the shape {values.shape}")
        if not ((values >= 0) & (values <= LARGEST)).all():
            raise InputError(f"durations must lie between 0 and {LARGEST:g}")
        return simulated(self.rules, values.reshape(-1, count)).reshape(values.shape)

    @cached_property
    def conditions(self) -> list[Condition]:
        """All that an activity waits for, resources aside."""
        conditions = [
            Condition(
                *self._positions([link.successor]), self._positions([link.predecessor]), link.from_finish, link.lag
            )
            for link in (*self.frame.links, *self.links)
        ]
        conditions += [Condition(*self._positions([name]), self._positions(any_of)) for name, any_of in self.waiting]
        if self.dispatch == "job":
            conditions += [Condition(j, [before], False) for before, j in itertools.pairwise(self._ranked)]
        return conditions

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.frame, self._ranked, self.conditions)

    @cached_property
    def _ranked(self) -> list[int]:
        return self._positions(self.frame.activities if self.order is None else self.order)

    def _positions(self, names: Iterable[str]) -> list[int]:
        try:
            return [self.frame.index[name] for name in names]
        except KeyError as error:
            raise InputError(unknown("activity", error.args[0], self.frame.index)) from None
