"""A whole project, checked once."""

import graphlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from .errors import InputError, check_probabilities, unknown
from .parts import Activity, Link, Resource, Scenario


@dataclass(frozen=True, repr=False)
class Project:
    """Activities, the links between them, and what limits them.

    Arrays over activities follow the order of `activities` everywhere. `forbidden` holds sets of ids that
    may not all run at once. `sections` holds each problem's own data under the problem's name.
    """

    activities: Sequence[Activity]
    links: Sequence[Link] = ()
    resources: Sequence[Resource] = ()
    forbidden: Sequence[Sequence[str]] = ()
    scenarios: Sequence[Scenario] = ()
    name: str = ""
    sections: Mapping[str, Any] = field(default_factory=dict)
    #: Activity positions, each after all its predecessors.
    order: tuple[int, ...] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        for name in ("activities", "links", "resources", "scenarios"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "forbidden", tuple(tuple(members) for members in self.forbidden))
        if not self.activities:
            raise InputError("the project has no activities", ("activities",))
        _refuse_duplicates("activity", "activities", (activity.id for activity in self.activities))
        _refuse_duplicates("resource", "resources", (resource.id for resource in self.resources))
        self._check_demands()
        self._check_links()
        self._check_forbidden()
        self._check_scenarios()
        object.__setattr__(self, "order", self._topological_order())

    def __repr__(self) -> str:
        sizes = f"{len(self.activities)} activities, {len(self.links)} links, {len(self.resources)} resources"
        return f"<Project {self.name!r}: {sizes}>"

    @cached_property
    def index(self) -> dict[str, int]:
        """The position of each activity id."""
        return {activity.id: position for position, activity in enumerate(self.activities)}

    @cached_property
    def incoming(self) -> list[list[Link]]:
        """The links into each activity."""
        links: list[list[Link]] = [[] for _ in self.activities]
        for link in self.links:
            links[self.index[link.successor]].append(link)
        return links

    def _check_demands(self) -> None:
        known = {resource.id: resource for resource in self.resources}
        for position, activity in enumerate(self.activities):
            if strange := [name for mode in activity.modes for name in mode.demand if name not in known]:
                cause = unknown("resource", strange[0], known)
                raise InputError(f"activity {activity.id!r}: {cause}", ("activities", position, "demand"))

    def _check_links(self) -> None:
        for link in self.links:
            if link.successor not in self.index:
                cause = unknown("successor", link.successor, self.index)
                raise InputError(f"activity {link.predecessor!r}: {cause}")
            if link.predecessor not in self.index:
                cause = unknown("predecessor", link.predecessor, self.index)
                place = ("activities", self.index[link.successor], "after")
                raise InputError(f"activity {link.successor!r}: {cause}", place)

    def _check_forbidden(self) -> None:
        for position, members in enumerate(self.forbidden):
            what, place = f"forbidden set {position + 1}", ("forbidden", position)
            if strange := [name for name in members if name not in self.index]:
                raise InputError(f"{what}: {unknown('activity', strange[0], self.index)}", place)
            if len(members) < 2 or len(set(members)) < len(members):
                raise InputError(f"{what} needs two or more activities, each named once", place)

    def _check_scenarios(self) -> None:
        for position, scenario in enumerate(self.scenarios):
            if strange := [name for name in scenario.durations if name not in self.index]:
                cause = unknown("activity", strange[0], self.index)
                raise InputError(f"scenario {position + 1}: {cause}", ("scenarios", position))
        if self.scenarios:
            check_probabilities("the scenarios", (each.probability for each in self.scenarios), ("scenarios",))

    def _topological_order(self) -> tuple[int, ...]:
        graph = {j: [self.index[link.predecessor] for link in links] for j, links in enumerate(self.incoming)}
        try:
            return tuple(graphlib.TopologicalSorter(graph).static_order())
        except graphlib.CycleError as error:
            cycle = error.args[1]
            names = " -> ".join(self.activities[position].id for position in cycle)
            raise InputError(f"the links form a cycle: {names}", ("activities", cycle[0], "after")) from None


def _refuse_duplicates(what: str, section: str, ids: Iterable[str]) -> None:
    seen: set[str] = set()
    for position, name in enumerate(ids):
        if name in seen:
            raise InputError(f"duplicate {what} id {name!r}", (section, position))
        seen.add(name)
