"""What was read from a file, assumed and left out."""

import collections
from collections.abc import Iterable

from ...solvers import Distribution, InputError, Project, RecoveryProblem
from ...solvers.model.timing import critical_path
from ...solvers.registry import PROBLEMS
from ..instances.formats import Format
from ..instances.measures import network_complexity, resource_factor, resource_strength
from .terminal import say, show_table
from .wording import counted, number


def show_project(label: str, project: Project, file_format: Format) -> None:
    modes = [mode for activity in project.activities for mode in activity.modes]
    laws = (type(m.duration).__name__.lower() if isinstance(m.duration, Distribution) else "fixed" for m in modes)
    lags = sum(link.lag != 0 for link in project.links)
    followed = {link.predecessor for link in project.links}
    count, first = len(project.activities), sum(not links for links in project.incoming)
    factors = {kind: resource_factor(project, kind) for kind in ("renewable", "nonrenewable")}
    facts = {
        "Name": project.name,
        "Activities": f"{count:,} ({first:,} without a predecessor, {count - len(followed):,} without a successor)",
        "Modes": len(modes) > count and f"{len(modes):,}",
        "Durations": _tally(laws),
        "Links": (_tally(link.type for link in project.links) or "none") + (f"; {lags:,} with a lag" if lags else ""),
        "Release times": sum(activity.not_before > 0 for activity in project.activities),
        "Forbidden sets": len(project.forbidden),
        "Joint scenarios": len(project.scenarios),
        "Sections": ", ".join(project.sections),
        "Critical path": f"{number(critical_path(project), 6)} (planned durations, best modes, no resource limits)",
        "Network complexity": number(network_complexity(project)),
        "Resource factor": ", ".join(f"{number(v)} {kind}" for kind, v in factors.items() if v is not None),
    }
    say(f"{label}: {file_format.title}", "", *(f"{name + ':':20}{fact}" for name, fact in facts.items() if fact))
    if project.resources:
        say("")
        rows = []
        for each in project.resources:
            strength = None if each.slots else resource_strength(project, each)
            capacity = counted(len(each.slots), "slot") if each.slots else number(each.capacity, 6)
            rows.append([each.id, each.kind, capacity, None if strength is None else number(strength)])
        show_table(["resource", "kind", "capacity", "strength"], rows)

    say("")
    for name in PROBLEMS:
        try:
            say(*(f"Assumed by {name}: {note}" for note in _assumptions(name, project)))
        except InputError as error:
            say(f"Refused by {name}: {error}")
    unread = [name for name in project.sections if name not in PROBLEMS]
    left_out = [f"The section {name!r} is kept but not checked: no problem here reads it." for name in unread]
    say(*list(filter(None, [file_format.left_out, *left_out])) or ["Nothing was left out."])


def _assumptions(name: str, project: Project) -> list[str]:
    """Inspecting a file solves nothing and opens no other."""
    baseline = project.sections.get(name, {}).get("baseline")
    if name != RecoveryProblem.name or isinstance(baseline, list):
        return PROBLEMS[name](project).notes()
    origin = f"the results folder {baseline!r}" if baseline else "solving `schedule`"
    return [f"The baseline comes from {origin}."] if name in project.sections else []


def _tally(kinds: Iterable[str]) -> str:
    return ", ".join(f"{count:,} {kind}" for kind, count in collections.Counter(kinds).most_common())
