"""Reading PSPLIB, MMLIB and Patterson files.

The psplib package trusts a file's layout: it skips job numbers and counts, and would read a short row or a
cut-off number as something else. So the layout is checked here, line by line, before it gets the text.
"""

import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import psplib

from ...solvers.model import Activity, InputError, Link, Mode, Project, Resource
from .text import LineError

_HEADINGS = ("PRECEDENCE RELATIONS", "REQUESTS/DURATIONS", "AVAILABILITIES")
_CUT_OFF = "is the file cut off?"


class _Line(NamedTuple):
    number: int
    text: str

    def fault(self, cause: str) -> LineError:
        return LineError(cause, self.number)

    def values(self) -> list[int]:
        for word in self.text.split():
            if not re.fullmatch("[0-9]{1,15}", word):
                cause = "is negative" if re.fullmatch("-[0-9]+", word) else "is not a whole number"
                raise self.fault(f"{word[:40]!r} {cause}")
        return [int(word) for word in self.text.split()]


def parse_psplib(text: str) -> Project:
    """A `.sm` or `.mm` file of PSPLIB or MMLIB."""
    lines = [line for line in _lines(text) if line.text.strip("*- \t")]
    head, links, requests, limits = _sections(lines)
    names = _resource_names(limits, text)
    modes = _check_links(links, _stated(head, "jobs"))
    _check_requests(requests, modes, len(names))
    if _stated(head, "projects") not in (None, 1):
        raise InputError("the file holds several projects; only one can be read")
    for kind, word in (("R", "- renewable"), ("N", "- nonrenewable")):
        stated, found = _stated(head, word), sum(name[0] == kind for name in names)
        if stated not in (None, found):
            raise limits[0].fault(f"{found} capacities of kind {kind} follow, but the head says {stated}")

    # One more resource, dropped afterwards, spares psplib a file without any.
    kinds, capacities = " ".join(name[0] for name in names), limits[2].text if names else ""
    tables = (
        [_HEADINGS[0], "columns", *(line.text for line in links[2:]), "*"],
        [_HEADINGS[1], "columns", "-", *(f"{line.text} 0" for line in requests[2:]), "*"],
        [_HEADINGS[2], f"{kinds} R", f"{capacities} 0"],
    )
    instance = _parsed(psplib.parse_psplib, "\n".join(line for table in tables for line in table))
    return _project(instance, names, _release(head))


def parse_patterson(text: str) -> Project:
    """A `.rcp` file, whose numbers may wrap over lines."""
    lines = _lines(text)
    numbers: Iterator[tuple[_Line, int]] = ((line, value) for line in lines for value in line.values())

    def take(count: int, what: str) -> list[tuple[_Line, int]]:
        taken = [number for _, number in zip(range(count), numbers, strict=False)]
        if len(taken) < count:
            raise lines[-1].fault(f"the file ends in {what}; {_CUT_OFF}")
        return taken

    if len(lines[0].values()) != 2:
        raise lines[0].fault("the first line should give the number of jobs and of resources")
    rows = [take(2, "its head")]
    jobs, resources = (value for _, value in rows[0])
    rows.append(take(resources, "the capacities"))
    for job in range(1, jobs + 1):
        row = take(resources + 2, f"job {job} of {jobs}")
        if row[0][0] is (rows[-1] or rows[0])[-1][0] and len(lines) > 3:
            raise row[0][0].fault(f"job {job} would begin in the middle of this line; a count is wrong")
        successors = take(row[-1][1], f"job {job} of {jobs}")
        for line, successor in successors:
            _check_successor(line, job, successor, jobs)
        rows.append(row + successors)
    if extra := next(numbers, None):
        raise extra[0].fault(f"more numbers follow the last of the {jobs} jobs")
    instance = _parsed(psplib.parse_patterson, "\n".join(" ".join(str(value) for _, value in row) for row in rows))
    return _project(instance, [f"R{number}" for number in range(1, resources + 1)], 0)


def _lines(text: str) -> list[_Line]:
    return [_Line(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _sections(lines: list[_Line]) -> list[list[_Line]]:
    """The head, then each table with its heading and its line of column names."""
    starts = [0]
    for heading in _HEADINGS:
        found = [position for position, line in enumerate(lines) if heading in line.text.upper()]
        if not found or found[0] < starts[-1]:
            cause = f"there is no {heading} section; {_CUT_OFF if len(starts) > 1 else 'is this a PSPLIB file?'}"
            raise LineError(cause, lines[-1].number if lines else None)
        starts.append(found[0])
    return [lines[start:end] for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)]


def _stated(head: Sequence[_Line], label: str) -> int | None:
    found = (re.match(rf"{label}[^:]*:\s*([0-9]{{1,15}})", line.text, re.IGNORECASE) for line in head)
    return next((int(match[1]) for match in found if match), None)


def _release(head: Sequence[_Line]) -> int:
    for position, line in enumerate(head[:-1]):
        if "rel.date" in line.text.lower():
            columns, row = line.text.lower().split(), head[position + 1]
            if len(row.values()) != len(columns):
                raise row.fault(f"{len(columns)} numbers should stand under the project's column names")
            return next(value for name, value in zip(columns, row.values(), strict=True) if "rel.date" in name)
    return 0


def _resource_names(limits: Sequence[_Line], text: str) -> list[str]:
    after = text.split("\n")[limits[-1].number :]
    if len(limits) == 1 and any("*" in line for line in after):
        return []
    if len(limits) < 3:
        raise limits[-1].fault(f"the capacities are missing; {_CUT_OFF}")
    if len(limits) > 3:
        raise limits[3].fault("nothing should follow the capacities")
    if not after:
        raise limits[2].fault(f"the file ends on the capacities, with no line end; {_CUT_OFF}")
    heading = "".join(limits[1].text.upper().split())
    names = re.findall("[RN][0-9]+", heading)
    if "".join(names) != heading:
        raise limits[1].fault("only renewable (R) and non-renewable (N) resources can be read")
    if len(limits[2].values()) != len(names):
        raise limits[2].fault(f"{len(names)} capacities should stand here, not {len(limits[2].values())}")
    return names


def _check_links(table: Sequence[_Line], stated: int | None) -> list[int]:
    """Returns each job's number of modes."""
    rows, modes = table[2:], []
    for job, line in enumerate(rows, 1):
        values = line.values()
        if values[0] != job:
            raise line.fault(f"{'duplicate' if values[0] < job else 'found'} job {values[0]} where {job} is due")
        if len(values) < 3 or len(values) - 3 != values[2]:
            raise line.fault(f"job {job} does not list as many successors as it says it has")
        if values[1] == 0:
            raise line.fault(f"job {job} has no modes")
        for successor in values[3:]:
            _check_successor(line, job, successor, max(len(rows), stated or 0))
        modes.append(values[1])
    if stated not in (None, len(rows)):
        raise table[0].fault(f"{len(rows)} jobs follow, but the head says {stated}")
    return modes


def _check_successor(line: _Line, job: int, successor: int, jobs: int) -> None:
    if not 1 <= successor <= jobs:
        raise line.fault(f"job {job}: unknown successor {successor}; the jobs are 1 to {jobs}")


def _check_requests(table: Sequence[_Line], modes: Sequence[int], resources: int) -> None:
    rows = iter(table[2:])
    for job, count in enumerate(modes, 1):
        for mode in range(1, count + 1):
            if (line := next(rows, None)) is None:
                raise table[-1].fault(f"mode {mode} of job {job} is missing")
            label = line.values()[: -resources - 1]
            if label != [job, mode] and (mode == 1 or label != [mode]):
                raise line.fault(f"mode {mode} of job {job} is due, with a duration and {resources} demands")
    if extra := next(rows, None):
        raise extra.fault(f"more rows follow the last of the {len(modes)} jobs")


def _parsed(parse: Callable[[Path], psplib.ProjectInstance], text: str) -> psplib.ProjectInstance:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance"
        path.write_text(text, encoding="utf-8")
        return parse(path)


def _project(instance: psplib.ProjectInstance, names: Sequence[str], release: int) -> Project:
    resources = [
        Resource(name, resource.capacity, "renewable" if resource.renewable else "nonrenewable")
        for name, resource in zip(names, instance.resources, strict=False)
    ]
    activities, links = [], []
    for job, activity in enumerate(instance.activities, 1):
        modes = [
            Mode(mode.duration, {name: need for name, need in zip(names, mode.demands, strict=False) if need})
            for mode in activity.modes
        ]
        activities.append(Activity(str(job), modes, not_before=release))
        links += [Link(str(job), str(successor + 1)) for successor in activity.successors]
    return Project(activities, sorted(links, key=lambda link: int(link.successor)), resources)
