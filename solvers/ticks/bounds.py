"""Times that no schedule can beat."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.network import Network, mirrored
from .project import TickProject


class Windows(NamedTuple):
    """Bounds by activity, then 0 for the start and 1 for the finish; and which modes are still open."""

    low: Array
    high: Array
    alive: Array

    def copy(self) -> "Windows":
        return Windows(self.low.copy(), self.high.copy(), self.alive.copy())


def windows_until(ticks: TickProject, end: int) -> Windows:
    """What the links leave to a schedule that is over by `end`."""
    tails = earliest(ticks, mirrored(ticks.network))
    return Windows(earliest(ticks, ticks.network), end - tails[:, ::-1], np.ones(len(ticks.duration), np.bool_))


def earliest(ticks: TickProject, network: Network) -> Array:
    """Each activity's earliest start and finish over all modes. On the mirrored network, these are tails."""
    order, release, first, source, from_finish, to_finish, lag = (part.tolist() for part in network)
    shortest, longest = ticks.least(ticks.duration).tolist(), ticks.greatest(ticks.duration).tolist()
    times = [(0, 0)] * ticks.count
    for j in order:
        bounds = [release[j], 0]
        for link in range(first[j], first[j + 1]):
            end = to_finish[link]
            bounds[end] = max(bounds[end], times[source[link]][from_finish[link]] + lag[link])
        start = max(bounds[0], bounds[1] - longest[j])
        times[j] = start, max(bounds[1], start + shortest[j])
    return np.array(times, np.int64)


def makespan_bound(ticks: TickProject) -> int:
    """The critical path, or the time that the busiest resource needs for its work if that is longer."""
    bound = int(earliest(ticks, ticks.network)[:, 1].max())
    work = ticks.least(ticks.renewable.demand * ticks.duration[:, None].astype(object)).sum(axis=0)
    return max([bound, *(-(-total // int(limit)) for total, limit in zip(work, ticks.renewable.capacity, strict=True))])
