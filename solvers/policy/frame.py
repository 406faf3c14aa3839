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
    if any(resource.kind == "partial" for resource in project.resources):
        raise Unsupported("A policy cannot keep partially renewable resources: they need a duration in advance.")
    ticks = in_ticks(timeless(project))
    first, limit = ticks.first_mode[:-1], ticks.renewable
    return Frame(
        activities=tuple(each.id for each in project.activities),
        not_before=tuple(float(each.not_before) for each in project.activities),
        milestone=tuple((ticks.duration[first] == 0).tolist()),
        links=tuple(project.links),
        demand=tuple(map(tuple, limit.demand[first].tolist())),
        capacity=tuple(limit.capacity.tolist()),
    )


def timeless(project: Project) -> Project:
    """The project's demands alone: it has no links, a milestone takes no time, and any other mode one period."""
    given_time = {name for each in project.scenarios for name, value in each.durations.items() if value}
    activities = [
        Activity(each.id, [_timeless(mode, k == 0 and each.id in given_time) for k, mode in enumerate(each.modes)])
        for each in project.activities
    ]
    return Project(activities, (), project.resources, project.forbidden)


def _timeless(mode: Mode, given_time: bool) -> Mode:
    takes_time = given_time or mode.planned or not isinstance(form := mode.form(), Atoms) or any(form.values)
    return Mode(1 if takes_time else 0, mode.demand)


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
