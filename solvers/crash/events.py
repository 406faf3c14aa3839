"""A project as a graph of events, whose longest path is its finish time under every type of link."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.network import may_end_last, network_of
from .problem import CrashProblem


class Arc(NamedTuple):
    """Event `head` comes at least `length` after event `tail`, which has the lower number. Event 0 is the start.

    `length` has a value for each scenario. `changes` maps a measure to what it adds, and at most one is bought.
    An arc that holds an activity's duration has a `sign`: -1 where it leads back from the finish to the start.
    """

    tail: int
    head: int
    length: Array
    changes: dict[int, Array]
    activity: int = 0
    sign: int = 0


#: An event, and a time after it.
_Moment = tuple[int, float]


def arcs_of(problem: CrashProblem, durations: Array) -> list[Arc]:
    """The graph for `durations`, columns by scenarios, sorted by head."""
    project, count = problem.project, len(problem.project.activities)
    changes: dict[int, dict[int, Array]] = defaultdict(dict)
    for column, (m, j) in enumerate(problem.changes, count):
        changes[j][m] = durations[column] - durations[j]
    arcs: list[Arc] = []
    zeros = np.zeros(durations.shape[1])

    def new_event() -> int:
        return arcs[-1].head + 1 if arcs else 1

    def join(head: int, moments: list[_Moment]) -> None:
        arcs.extend(Arc(tail, head, zeros + lag if lag else zeros, {}) for tail, lag in moments)

    def latest(moments: list[_Moment]) -> _Moment:
        if len(moments) == 1:
            return moments[0]
        join(head := new_event(), moments)
        return head, 0.0

    def work(moment: _Moment, j: int, sign: int) -> int:
        signed = {m: sign * change for m, change in changes[j].items()}
        length = durations[j] if sign == 1 and not moment[1] else moment[1] + sign * durations[j]
        arcs.append(Arc(moment[0], new_event(), length, signed, j, sign))
        return arcs[-1].head

    starts: dict[str, _Moment] = {}
    finishes: dict[str, _Moment] = {}
    for j in project.order:
        activity, links = project.activities[j], project.incoming[j]
        before_start: list[_Moment] = []
        before_finish: list[_Moment] = []
        for link in links:
            event, lag = (finishes if link.from_finish else starts)[link.predecessor]
            (before_finish if link.to_finish else before_start).append((event, lag + link.lag))
        if activity.not_before or not any(link.lag >= 0 and not link.to_finish for link in links):
            before_start.append((0, activity.not_before))
        if before_finish:
            before_finish = [latest(before_finish)]
            before_start.append((work(before_finish[0], j, -1), 0.0))
        starts[activity.id] = latest(before_start)
        finishes[activity.id] = (work(starts[activity.id], j, 1), 0.0)
        # This follows from the arcs back and forth, but not once a bound takes the shortest of each.
        join(arcs[-1].head, before_finish)
    ends = [
        activity.id
        for activity, last in zip(project.activities, may_end_last(network_of(project)), strict=True)
        if last
    ]
    join(new_event(), [finishes[name] for name in ends])
    return arcs
