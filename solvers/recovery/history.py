"""Carrying a repair forward, as the baseline of the next disruption."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

from ..model import Project
from .options import Purchase, RecoveryOptions, plain


def history(project: Project, options: RecoveryOptions, bought: Sequence[Purchase]) -> dict[str, Any]:
    """What a later recovery has to know of this one. A purchase lives on as added capacity."""
    added = [
        {"resource": each.resource, "from": each.start, "until": each.until, "less": -each.extra} for each in bought
    ]
    return {
        "project": _fingerprint(project),
        "disruptions": plain([*options.earlier, *options.disruptions]),
        "bought": [{"kind": "capacity", **change} for change in added],
        "purchases": [each.id for each in bought],
        "targets": {each.id: each.target for each in options.milestones},
    }


def carried(past: Mapping[str, Any], project: Project, options: RecoveryOptions) -> tuple[dict[str, Any], str]:
    """The keys with which `options` go on from a repair's `history`, and a sentence that says what they hold.

    If the project has been edited since, it is taken to hold the changes that it can. The same goes for a
    milestone with a new target. A file may go on listing what is already past.
    """
    edited = past["project"] != _fingerprint(project)
    targets = {each.id: each.target for each in options.milestones}
    resources = {resource.id for resource in project.resources}

    def still_applies(disruption: Mapping[str, Any]) -> bool:
        if disruption["kind"] == "milestone":
            return targets.get(disruption["milestone"]) == past["targets"].get(disruption["milestone"])
        return disruption["resource"] in resources if disruption["kind"] == "capacity" else not edited

    listed, new = list(past["disruptions"]), []
    for disruption in plain(options.disruptions):
        if disruption in listed:
            listed.remove(disruption)
        else:
            new.append(disruption)
    earlier = list(filter(still_applies, [*past["disruptions"], *past["bought"]]))
    offers = [plain(each) for each in options.purchases if each.id not in past["purchases"]]
    sentences = [f"It allows for {len(earlier)} earlier disruption(s) and purchase(s)."]
    if edited:
        sentences.append("The project has been edited since, so it is taken to hold the earlier changes to its work.")
    if repeated := len(options.disruptions) - len(new):
        sentences.append(f"{repeated} of the listed disruptions had already happened, and are not applied again.")
    return {"earlier": earlier, "disruptions": new, "purchases": offers}, " ".join(sentences)


def _fingerprint(project: Project) -> str:
    """Of all that a disruption can change in a project. A mode added since is no such change."""
    firsts = {each.id: each.modes[0] for each in project.activities}
    work = [
        (name, float(m.planned), sorted((k, float(v)) for k, v in m.demand.items() if v)) for name, m in firsts.items()
    ]
    links = [(link.predecessor, link.successor, link.type, float(link.lag)) for link in project.links]
    return hashlib.sha256(ascii([sorted(work), sorted(links)]).encode()).hexdigest()[:16]
