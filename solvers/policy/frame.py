"""What a policy has to know of its project, once each activity has a mode. Durations are not among it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..contract import Unsupported
from ..model import Activity, Link, Mode, Project
from ..model.distributions import Atoms
from ..ticks.project import in_ticks


@dataclass(frozen=True, repr=False)
class Frame:
    """Activities in file order, their links, and the renewable resources in whole units.

    A forbidden set is a resource that all its members but one may hold. A milestone is an activity that is
    sure to take no time, and so holds nothing. Any other needs room to start, however short it turns out.
    """

    activities: tuple[str, ...]
    not_before: tuple[float, ...]
    milestone: tuple[bool, ...]
    links: tuple[Link, ...]
    demand: tuple[tuple[int, ...], ...]  # by activity, then resource
    capacity: tuple[int, ...]

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.activities)}


def frame_of(project: Project) -> Frame:
    """The frame of `project` with each activity in its first mode."""
    if any(link.to_finish or link.lag < 0 for link in project.links):
        raise Unsupported("A policy cannot keep FF or SF links, or negative lags: they need a duration in advance.")
    milestone = tuple(is_milestone(project, each, each.modes[0]) for each in project.activities)
    holders = [
        Activity(each.id, [Mode(0 if instant else 1, each.modes[0].demand)])
        for each, instant in zip(project.activities, milestone, strict=True)
    ]
    limit = in_ticks(Project(holders, (), project.resources, project.forbidden)).renewable
    return Frame(
        activities=tuple(each.id for each in project.activities),
        not_before=tuple(float(each.not_before) for each in project.activities),
        milestone=milestone,
        links=tuple(project.links),
        demand=tuple(map(tuple, limit.demand.tolist())),
        capacity=tuple(limit.capacity.tolist()),
    )


def is_milestone(project: Project, activity: Activity, mode: Mode) -> bool:
    if mode.planned or not isinstance(form := mode.form(), Atoms) or any(form.values):
        return False
    return mode is not activity.modes[0] or not any(each.durations.get(activity.id) for each in project.scenarios)


def in_modes(project: Project, modes: Sequence[int]) -> Project:
    """The project with only these modes, which count from 1. Joint scenarios speak of first modes alone."""
    if all(len(each.modes) == 1 for each in project.activities):
        return project
    chosen = list(zip(project.activities, modes, strict=True))
    first = {each.id for each, number in chosen if number == 1}
    joint = [
        replace(each, durations={name: value for name, value in each.durations.items() if name in first})
        for each in project.scenarios
    ]
    activities = [replace(each, modes=[each.modes[number - 1]]) for each, number in chosen]
    return replace(project, activities=activities, scenarios=joint)
