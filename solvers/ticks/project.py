"""Turning a project's times into ticks, and its amounts into whole units."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..contract import Unsupported
from ..kernels.arrays import Array, offsets
from ..kernels.network import Network, network_of
from ..kernels.occupancy import Slots
from ..model import Project

#: Values that need a finer grid than this are rounded to it.
FINEST = 10**6
#: Sums stay exact in a float64, and a time beside an activity's number fits an int64.
_LARGEST = 2**43


@dataclass(frozen=True)
class Limit:
    """Resources of one kind: each mode's demand for each of them, and their names and capacities."""

    names: Array
    demand: Array
    capacity: Array

    def only(self, kept: Array) -> "Limit":
        return Limit(self.names[kept], self.demand[:, kept], self.capacity[kept])


@dataclass(frozen=True)
class TickProject:
    """A project with `scale` ticks to a period. The modes of all activities lie end to end, in file order.

    A forbidden set is a renewable resource that all its members but one may hold.
    """

    scale: int
    network: Network
    activity: Array  # by mode
    number: Array  # by mode: its number in the file
    duration: Array  # by mode
    renewable: Limit
    nonrenewable: Limit
    slots: Slots
    #: If there is a schedule, one of them ends by this time.
    horizon: int

    @property
    def count(self) -> int:
        return len(self.network.order)

    @property
    def first_mode(self) -> Array:
        return np.searchsorted(self.activity, np.arange(self.count + 1))

    def least(self, by_mode: Array) -> Array:
        """Each activity's least value over its modes."""
        return np.minimum.reduceat(by_mode, self.first_mode[:-1])

    def greatest(self, by_mode: Array) -> Array:
        return np.maximum.reduceat(by_mode, self.first_mode[:-1])


def in_ticks(project: Project) -> TickProject:
    """The project with its planned durations, on the coarsest grid that holds all its times."""
    modes = [mode for activity in project.activities for mode in activity.modes]
    activity = np.repeat(np.arange(len(project.activities)), [len(each.modes) for each in project.activities])
    network, planned = network_of(project), [mode.planned for mode in modes]
    scale = _grid([*planned, *network.release.tolist(), *network.lag.tolist()])
    last_period = max((p for each in project.resources for slot in each.slots for p in slot.periods), default=-1)
    longest = sum(max(mode.planned for mode in each.modes) for each in project.activities)
    idle = max(network.release.max(), last_period + 1) + np.maximum(network.lag, 0).sum()
    _check_size("times", scale * max(longest + idle, -network.lag.min(initial=0)))
    duration = _whole(planned, scale)

    def column(resource: str) -> list[float]:
        return [mode.demand.get(resource, 0) for mode in modes]

    held = [(r.id, column(r.id), r.capacity) for r in project.resources if r.kind == "renewable"]
    for members in project.forbidden:
        inside = np.isin(activity, [project.index[name] for name in members])
        held.append((f"forbidden set {', '.join(members)}", inside.tolist(), len(members) - 1))
    renewable = _limit(held, len(modes))
    renewable.demand[duration == 0] = 0
    spent = [(r.id, column(r.id), r.capacity) for r in project.resources if r.kind == "nonrenewable"]
    slots = [(r.id, column(r.id), slot) for r in project.resources for slot in r.slots]
    partial = _limit([(name, demand, slot.capacity * scale) for name, demand, slot in slots], len(modes))
    _check_size("amounts", (partial.demand.T @ duration.astype(float)).max(initial=0) / 1024)
    runs = [_runs(slot.periods) for _, _, slot in slots]
    run_start, run_end = np.array(list(itertools.chain(*runs)), np.int64).reshape(-1, 2).T * scale

    return TickProject(
        scale=scale,
        network=network._replace(release=_whole(network.release, scale), lag=_whole(network.lag, scale)),
        activity=activity,
        number=np.arange(len(modes)) - np.searchsorted(activity, activity) + 1,
        duration=duration,
        renewable=renewable,
        nonrenewable=_limit(spent, len(modes)),
        slots=Slots(partial.demand, partial.capacity, offsets(map(len, runs)), run_start.copy(), run_end.copy()),
        # Each value may have been rounded up by half a tick.
        horizon=math.ceil(scale * (longest + idle)) + (len(modes) + len(project.links)) * (scale == FINEST),
    )


def _grid(values: Iterable[float]) -> int:
    """The least whole factor that makes all `values` whole, or FINEST."""
    scale = 1
    for value in {float(value) for value in values if value != int(value)}:
        fraction = Fraction(value).limit_denominator(FINEST)
        scale = math.lcm(scale, fraction.denominator)
        if scale > FINEST or not math.isclose(fraction, value, rel_tol=1e-14, abs_tol=1e-9):
            return FINEST
    return scale


def _whole(values: Sequence[float] | Array, scale: int) -> Array:
    return np.rint(np.asarray(values, np.float64) * scale).astype(np.int64)


def _check_size(what: str, largest: float) -> None:
    if largest > _LARGEST:
        raise Unsupported(
            f"The project's {what} are too large, or too finely divided, to schedule in whole numbers. "
            "Round them, or use a larger unit."
        )


def _limit(resources: Sequence[tuple[str, Sequence[float], float]], modes: int) -> Limit:
    demand = np.zeros((modes, len(resources)), np.int64)
    capacity = np.zeros(len(resources), np.int64)
    for position, (_, amounts, limit) in enumerate(resources):
        scale = _grid(amounts)
        _check_size("amounts", scale * sum(amounts) / 1024)
        demand[:, position] = _whole(amounts, scale)
        # Use is a whole number of units, so a capacity can be rounded down, unless the demands were rounded.
        rounded = limit * scale + (0.5 * np.count_nonzero(amounts) if scale == FINEST else 0)
        capacity[position] = min(math.floor(rounded * (1 + 4e-16) + 1e-9), 2**60)
    return Limit(np.array([name for name, _, _ in resources], object), demand, capacity)


def _runs(periods: Sequence[int]) -> list[tuple[int, int]]:
    """Rising periods as the start and end of each unbroken run."""
    runs: list[tuple[int, int]] = []
    for period in periods:
        runs.append((runs.pop()[0] if runs and runs[-1][1] == period else period, period + 1))
    return runs
