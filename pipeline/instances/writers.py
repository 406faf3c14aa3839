"""Writing a project as a project file or a table, and choosing a writer by a file's ending."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import yaml

from ...solvers.model import Activity, InputError, Link, Mode, Project, Resource
from ...solvers.model.spelling import duration_data, tidy
from ..atomic import write_text
from .project_file import FORMAT
from .psplib_writer import psplib_text

ENDINGS = (".yaml", ".yml", ".json", ".csv", ".sm", ".mm")


def write(project: Project, path: Path) -> list[str]:
    """Write `project` in the format that `path` ends in, and return notes on what that format leaves out."""
    match ending := path.suffix.lower():
        case ".yaml" | ".yml":
            text, left_out = _project_yaml(project), []
        case ".json":
            text, left_out = project_json(project), []
        case ".csv":
            text, left_out = _table(project)
        case ".sm" | ".mm":
            try:
                text, left_out = psplib_text(project, multi_mode=ending == ".mm")
            except InputError as error:
                raise InputError(f"{path}: {error}") from None
        case _:
            raise InputError(f"{path}: no writer for the ending {ending!r}; choose from {', '.join(ENDINGS)}")
    write_text(path, text)
    return left_out


def project_json(project: Project) -> str:
    return json.dumps(_document(project), indent=1, ensure_ascii=False) + "\n"


def _project_yaml(project: Project) -> str:
    """One line for each item of a list."""

    def dump(data: Any, flow: bool | None) -> str:
        return yaml.dump(data, None, _Dumper, default_flow_style=flow, sort_keys=False, allow_unicode=True, width=2**30)

    parts = []
    for key, value in _document(project).items():
        if isinstance(value, list):
            parts += [f"{key}:\n", *(f"  - {dump(item, True)}" for item in value)]
        else:
            parts.append(dump({key: value}, None if isinstance(value, dict) else False))
    return "".join(parts)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        """Double quotes keep line breaks and control characters on one line."""
        return self.represent_scalar("tag:yaml.org,2002:str", text, None if text.isprintable() else '"')


_Dumper.add_representer(str, _Dumper.represent_text)


def _document(project: Project) -> dict[str, Any]:
    scenarios = [
        {"probability": tidy(each.probability), "durations": _amounts(each.durations)} for each in project.scenarios
    ]
    return {
        "format": FORMAT,
        **_given(name=project.name, resources=list(map(_resource, project.resources))),
        "activities": list(map(_activity, project.activities, project.incoming)),
        **_given(forbidden=list(map(list, project.forbidden)), scenarios=scenarios),
        **project.sections,
    }


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}


def _amounts(amounts: Any) -> dict[str, float]:
    return {name: tidy(amount) for name, amount in amounts.items()}


def _resource(resource: Resource) -> dict[str, Any]:
    if resource.kind == "partial":
        slots = [{"periods": list(slot.periods), "capacity": tidy(slot.capacity)} for slot in resource.slots]
        return {"id": resource.id, "kind": resource.kind, "slots": slots}
    kind = _given(kind=resource.kind != "renewable" and resource.kind)
    return {"id": resource.id, "capacity": tidy(resource.capacity), **kind}


def _activity(activity: Activity, links: list[Link]) -> dict[str, Any]:
    modes = list(map(_mode, activity.modes))
    return {
        "id": activity.id,
        **_given(name=activity.name),
        **(modes[0] if len(modes) == 1 else {"modes": modes}),
        **_given(after=list(map(_link, links)), not_before=tidy(activity.not_before)),
    }


def _mode(mode: Mode) -> dict[str, Any]:
    return {"duration": duration_data(mode.duration), **_given(demand=_amounts(mode.demand), cost=tidy(mode.cost))}


def _link(link: Link) -> Any:
    details = _given(type=link.type != "FS" and link.type, lag=tidy(link.lag))
    return {"activity": link.predecessor, **details} if details else link.predecessor


def _table(project: Project) -> tuple[str, list[str]]:
    """A row for each mode. The byte-order mark tells a spreadsheet that the text is UTF-8."""
    columns = ["id", "name", "mode", "duration", "law", "predecessors", "not_before", "cost"]
    rows: list[list[Any]] = [columns + [f"demand {resource.id}" for resource in project.resources]]
    for activity, links in zip(project.activities, project.incoming, strict=True):
        after = "; ".join(
            link.predecessor + (f" {link.type}{tidy(link.lag):+}" if link.lag or link.type != "FS" else "")
            for link in links
        )
        for number, mode in enumerate(activity.modes, 1):
            law = duration_data(mode.duration)
            law = json.dumps(law).replace('"', "")[1:-1] if isinstance(law, dict) else ""
            row = [activity.id, activity.name, number, tidy(mode.planned), law, after, tidy(activity.not_before)]
            rows.append([*row, tidy(mode.cost), *(tidy(mode.demand.get(r.id, 0)) for r in project.resources)])
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([map(_inert, row) for row in rows])
    parts = _given(capacities=project.resources, forbidden=project.forbidden, scenarios=project.scenarios)
    left_out = [*parts, *project.sections]
    return "\ufeff" + text.getvalue(), [f"A table has no place for: {', '.join(left_out)}."] if left_out else []


def _inert(cell: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(tuple("=+-@")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell
