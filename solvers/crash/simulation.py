"""Finish times and losses in plain NumPy, for the scorer and the recipes. Searches use the kernels instead."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..kernels.arrays import Array
from ..kernels.critical_path import TIE
from ..model import Project
from ..scenarios import MOST_ENUMERATED, Scenarios
from .options import Loss

CHUNK = MOST_ENUMERATED


def finish_times(project: Project, durations: Sequence[Array], times: Array) -> Array:
    """The project's finish in each scenario, from each activity's duration in each.

    `times` gets the starts and then the finishes, activities by scenarios.
    """
    starts, finishes = times
    latest = np.zeros(len(durations[0]))
    for j in project.order:
        start = starts[j]
        start.fill(project.activities[j].not_before)
        for link in project.incoming[j]:
            bound = (finishes if link.from_finish else starts)[project.index[link.predecessor]]
            bound = bound + link.lag if link.lag else bound
            np.maximum(start, bound - durations[j] if link.to_finish else bound, out=start)
        np.maximum(latest, np.add(start, durations[j], out=finishes[j]), out=latest)
    return latest


def simulated(project: Project, scenarios: Scenarios, plans: Sequence[Sequence[int]], size: int) -> Iterator[Array]:
    """Finish times, plans by scenarios, a chunk at a time. A plan gives each activity's column of `scenarios`."""
    times = np.empty((2, len(project.activities), min(CHUNK, size)))
    for first in range(0, size, CHUNK):
        drawn = scenarios.durations(first, min(CHUNK, size - first)).T
        space = times[:, :, : drawn.shape[1]]
        yield np.array([finish_times(project, [drawn[column] for column in columns], space) for columns in plans])


def is_later(finishes: Array, time: float) -> Array:
    """A finish that passes `time` only by rounding is on time."""
    return finishes > time + TIE * abs(time)


def losses(loss: Loss | None, finishes: Array) -> Array:
    if loss is None:
        return finishes
    if loss.steps:
        values = np.zeros_like(finishes)
        for time, value in loss.steps:
            values[is_later(finishes, time)] = value
        return values
    times, values = np.array(loss.points).T
    last_slope = (values[-1] - values[-2]) / (times[-1] - times[-2])
    return np.interp(finishes, times, values) + last_slope * np.maximum(finishes - times[-1], 0)
