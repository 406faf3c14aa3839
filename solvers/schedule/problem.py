"""The `schedule` problem: start times and modes that finish first, within links and resources."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..contract import CheckFailed, Problem, Score
from ..model import Feature, Mode, Resource
from ..model.features import features
from ..model.schema import Schema
from ..model.timing import critical_path

#: Searches round times and amounts to a millionth where nothing coarser holds them.
TOLERANCE = 2e-6


@dataclass(frozen=True)
class Schedule:
    """Each activity's start and mode, in file order. Modes count from 1."""

    starts: Sequence[float]
    modes: Sequence[int]


class ScheduleProblem(Problem[Schema, Schedule]):
    """Has no options. An uncertain activity takes its planned duration."""

    name = "schedule"
    question = "What is the shortest schedule within the resources?"
    default_seconds = 10.0
    schema = Schema

    def notes(self) -> list[str]:
        uncertain = Feature.UNCERTAINTY in features(self.project)
        return ["Uncertainty is left out: each activity takes its planned duration."] if uncertain else []

    def score(self, solution: Schedule, seed: int) -> Score:
        project, starts = self.project, list(solution.starts)
        if not len(starts) == len(solution.modes) == len(project.activities):
            raise CheckFailed("it does not give every activity one start and one mode")
        modes = []
        for activity, start, number in zip(project.activities, starts, solution.modes, strict=True):
            if number not in range(1, len(activity.modes) + 1):
                raise CheckFailed(f"activity {activity.id!r} has no mode {number}")
            if not activity.not_before - TOLERANCE <= start < math.inf:
                raise CheckFailed(f"activity {activity.id!r} cannot start at {start}")
            modes.append(activity.modes[number - 1])
        finishes = [start + mode.planned for start, mode in zip(starts, modes, strict=True)]

        for link in project.links:
            before = (finishes if link.from_finish else starts)[project.index[link.predecessor]]
            after = (finishes if link.to_finish else starts)[project.index[link.successor]]
            if after < before + link.lag - _slack(after):
                raise CheckFailed(f"it breaks the {link.type} link {link.predecessor!r} -> {link.successor!r}")
        spans = list(zip(starts, finishes, strict=True))
        for resource in project.resources:
            _check_resource(resource, modes, spans)
        for members in project.forbidden:
            _check_peak(f"forbidden set {members}", {project.index[m]: 1 for m in members}, len(members) - 1, spans)

        # Sums of decimal fractions pick up noise in their last digits.
        finishes = [round(finish, 9) for finish in finishes]
        columns = {"mode": list(solution.modes), "start": starts, "finish": finishes}
        return Score(max(finishes), metrics={"critical_path": critical_path(project)}, activities=columns)

    @classmethod
    def restore(cls, score: Score) -> Schedule:
        return Schedule(tuple(score.activities["start"]), tuple(map(int, score.activities["mode"])))


def _slack(size: float) -> float:
    return TOLERANCE + 1e-14 * abs(size)


def _check_resource(resource: Resource, modes: Sequence[Mode], spans: Sequence[tuple[float, float]]) -> None:
    what = f"resource {resource.id!r}"
    demand = {j: amount for j, mode in enumerate(modes) if (amount := mode.demand.get(resource.id))}
    if resource.kind == "renewable":
        _check_peak(what, demand, resource.capacity, spans)
    elif resource.kind == "nonrenewable":
        _check_use(what, math.fsum(demand.values()), resource.capacity, len(demand))
    for slot in resource.slots:
        use = math.fsum(
            amount * max(min(spans[j][1], period + 1) - max(spans[j][0], period), 0)
            for j, amount in demand.items()
            for period in slot.periods
        )
        rounded = sum(amount + len(slot.periods) for amount in demand.values())
        _check_use(f"a slot of {what}", use, slot.capacity, rounded)


def _check_peak(what: str, demand: Mapping[int, float], capacity: float, spans: Sequence[tuple[float, float]]) -> None:
    running = [(spans[j][0], spans[j][1] - _slack(spans[j][1]), amount) for j, amount in demand.items()]
    events = [event for start, end, amount in running if start < end for event in ((start, amount), (end, -amount))]
    use = 0.0
    for time, change in sorted(events):
        use += change
        _check_use(f"{what} at time {time:g}", use, capacity, len(demand))


def _check_use(what: str, use: float, capacity: float, terms: float) -> None:
    if use > capacity + min(terms * TOLERANCE, 0.01) + 1e-13 * capacity:
        raise CheckFailed(f"it uses {use:g} of {what}, where the limit is {capacity:g}")
