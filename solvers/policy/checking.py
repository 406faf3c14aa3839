"""What the scorer does with a policy: check it against its project, audit its simulation, and measure it."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..checking import check_schedule
from ..contract import CheckFailed
from ..kernels.arrays import LANES, Array
from ..model import Mode, Project
from ..scenarios import Scenarios
from .frame import frame_of, in_modes
from .policy import Policy, plain_starts

_DURATIONS_AT_ONCE = 2**18
#: How many scenarios the scorer carries out again in plain Python.
_AUDITED = 2
#: That can take time in the square of the activities. Past this many, the schedules are only checked.
_MOST_TO_REPLAY = 500


def checked_project(project: Project, policy: Policy) -> Project:
    """The project in the policy's modes, once the policy is seen to be one for it."""
    if len(policy.modes) != len(project.activities):
        raise CheckFailed("it does not give every activity one mode")
    for activity, number in zip(project.activities, policy.modes, strict=True):
        if number not in range(1, len(activity.modes) + 1):
            raise CheckFailed(f"activity {activity.id!r} has no mode {number}")
    project = in_modes(project, policy.modes)
    if policy.frame != frame_of(project):
        raise CheckFailed("it was made for other activities, links or resources")
    return project


def audit(project: Project, policy: Policy, scenarios: Scenarios) -> None:
    """The first schedules must keep the project's rules, and be the ones that plain Python gives."""
    durations = scenarios.durations(0, min(scenarios.size, _AUDITED if policy.order else LANES))
    starts = policy.starts(durations)
    for lengths, times in zip(durations[:_AUDITED].tolist(), starts[:_AUDITED].tolist(), strict=True):
        activities = [
            replace(each, modes=[Mode(length, each.modes[0].demand)])
            for each, length in zip(project.activities, lengths, strict=True)
        ]
        check_schedule(replace(project, activities=activities), times, [1] * len(times))
        if len(times) > _MOST_TO_REPLAY:
            continue
        for activity, time, plain in zip(activities, times, plain_starts(policy, lengths), strict=True):
            if not math.isclose(time, plain, rel_tol=1e-9):
                raise CheckFailed(f"its simulation starts {activity.id!r} at {time:g}, and its rules at {plain:g}")
    if policy.order is None:
        unlimited = replace(policy.frame, demand=((),) * len(project.activities), capacity=())
        if not np.allclose(replace(policy, frame=unlimited).starts(durations), starts, rtol=1e-9, atol=0):
            raise CheckFailed("it has no order, and its waiting conditions leave a resource conflict open")


def duration_blocks(scenarios: Scenarios, numbers: range) -> Iterator[Array]:
    """The durations of these scenarios, a few at a time."""
    size = LANES * math.ceil(_DURATIONS_AT_ONCE / LANES / len(scenarios.laws.key))
    for first in numbers[::size]:
        yield np.ascontiguousarray(scenarios.durations(first, min(size, numbers.stop - first)))


def finish_times(policy: Policy, scenarios: Scenarios) -> Array:
    """When the project finishes in each scenario."""
    blocks = duration_blocks(scenarios, range(scenarios.size))
    return np.concatenate([(policy.starts(durations) + durations).max(axis=1) for durations in blocks])


def plan(project: Project, policy: Policy) -> dict[str, list[float]]:
    """What the policy does if every activity takes its planned duration."""
    planned = np.array([each.modes[0].planned for each in project.activities], np.float64)
    starts = policy.starts(planned)
    # Sums of decimal fractions pick up noise in their last digits.
    return {"start": starts.round(9).tolist(), "finish": (starts + planned).round(9).tolist()}
