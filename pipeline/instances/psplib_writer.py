"""Writing a project in PSPLIB's format, which has room for little: whole numbers and plain FS links."""

from collections.abc import Iterable, Sequence

from ...solvers.model import Activity, Feature, InputError, Link, Mode, Project
from ...solvers.model.features import features
from ...solvers.model.timing import critical_path

_RULE = "*" * 72


def psplib_text(project: Project, multi_mode: bool) -> tuple[str, list[str]]:
    """The file, and notes on what it leaves out. A project that it would change in meaning is refused."""
    _refuse_inexpressible(project, multi_mode)
    jobs, successors = _numbered(project)
    resources = sorted(project.resources, key=lambda resource: resource.kind != "renewable")
    renewable = sum(resource.kind == "renewable" for resource in resources)
    names = [f"R {k + 1}" if k < renewable else f"N {k - renewable + 1}" for k in range(len(resources))]
    horizon, length = sum(max(mode.planned for mode in job.modes) for job in jobs), critical_path(project)
    requests = [
        _row([number if m == 1 else "", m, mode.planned, *(mode.demand.get(each.id, 0) for each in resources)])
        for number, job in enumerate(jobs, 1)
        for m, mode in enumerate(job.modes, 1)
    ]
    lines = [
        *(_RULE, "file with basedata            : pertly", "initial value random generator: 0", _RULE),
        "projects                      :  1",
        f"jobs (incl. supersource/sink ):  {len(jobs)}",
        f"horizon                       :  {horizon:.0f}",
        "RESOURCES",
        f"  - renewable                 :  {renewable}   R",
        f"  - nonrenewable              :  {len(resources) - renewable}   N",
        "  - doubly constrained        :  0   D",
        *(_RULE, "PROJECT INFORMATION:", "pronr.  #jobs rel.date duedate tardcost  MPM-Time"),
        _row([1, len(jobs) - 2, 0, length, 0, length]),
        *(_RULE, "PRECEDENCE RELATIONS:", "jobnr.    #modes  #successors   successors"),
        *(_row([j + 1, len(job.modes), len(successors[j]), *successors[j]]) for j, job in enumerate(jobs)),
        *(_RULE, "REQUESTS/DURATIONS:", f"jobnr. mode duration  {'  '.join(names)}", "-" * 72, *requests),
        *(_RULE, "RESOURCEAVAILABILITIES:", _row(names), _row(each.capacity for each in resources), _RULE),
    ]
    return "\n".join(lines) + "\n", _notes(project, jobs, [resource.id for resource in resources], names)


def _row(cells: Iterable[float | str]) -> str:
    return "".join(f" {cell if isinstance(cell, str) else int(cell):>4}" for cell in cells)


def _refuse_inexpressible(project: Project, multi_mode: bool) -> None:
    allowed = {Feature.RENEWABLE, Feature.NONRENEWABLE, *([Feature.MODES] if multi_mode else [])}
    if extra := sorted(features(project) - allowed):
        better = ".mm" if extra == [Feature.MODES] else ".yaml or .json"
        raise InputError(f"this format cannot hold {', '.join(extra)}; use {better}")
    amounts = [(f"resource {resource.id!r}", resource.capacity) for resource in project.resources]
    for activity in project.activities:
        values = (value for mode in activity.modes for value in (mode.planned, *mode.demand.values()))
        amounts += [(f"activity {activity.id!r}", value) for value in values]
    for owner, value in amounts:
        if value != int(value):
            raise InputError(f"this format holds whole numbers only, and {owner} has {value:g}")


def _numbered(project: Project) -> tuple[list[Activity], list[list[int]]]:
    """Jobs with predecessors first, between a source and a sink, and the numbers of each job's successors."""
    index = project.index
    in_order = all(index[link.predecessor] < index[link.successor] for link in project.links)
    jobs = [project.activities[j] for j in (range(len(index)) if in_order else project.order)]
    links = list(project.links)
    first = [job for job in jobs if not project.incoming[index[job.id]]]
    followed = {link.predecessor for link in links}
    last = [job for job in jobs if job.id not in followed]
    longest_id = max(index, key=len)
    if len(jobs) == 1 or not _is_dummy(first):
        jobs.insert(0, Activity(f"{longest_id} source", [Mode(0)]))
        links += [Link(jobs[0].id, job.id) for job in first]
    if not _is_dummy(last):
        jobs.append(Activity(f"{longest_id} sink", [Mode(0)]))
        links += [Link(job.id, jobs[-1].id) for job in last]
    number = {job.id: position for position, job in enumerate(jobs, 1)}
    successors: list[set[int]] = [set() for _ in jobs]
    for link in links:
        successors[number[link.predecessor] - 1].add(number[link.successor])
    return jobs, [sorted(each) for each in successors]


def _is_dummy(jobs: Sequence[Activity]) -> bool:
    modes = [mode for job in jobs for mode in job.modes]
    return len(modes) == 1 and not modes[0].planned and not any(modes[0].demand.values())


def _notes(project: Project, jobs: Sequence[Activity], ids: Sequence[str], names: Sequence[str]) -> list[str]:
    lost = {
        "activity ids": any(job.id != str(j) for j, job in enumerate(jobs, 1) if job.id in project.index),
        "resource ids": list(ids) != [name.replace(" ", "") for name in names],
        "names": project.name or any(job.name for job in jobs),
        "costs": any(mode.cost for job in jobs for mode in job.modes),
        **dict.fromkeys(project.sections, True),
    }
    left_out = [what for what, present in lost.items() if present]
    notes = [f"This format has no place for: {', '.join(left_out)}."] if left_out else []
    return [*notes, "A dummy source or sink was added."] if len(jobs) > len(project.activities) else notes
