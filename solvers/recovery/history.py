"""Carrying a repair forward, as the baseline of the next disruption."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from ..model import InputError, Project
from ..model.schema import Amount, Schema
from .options import ActivityChange, Disruption, LinkChange, Purchase, RecoveryOptions, plain


class History(Schema):
    """What a later recovery has to know of all those before it."""

    now: Amount = 0
    #: Every disruption that was ever listed. A file may go on listing them.
    listed: list[Disruption] = []
    #: Those that the baseline allows for and the project does not hold, one subject each.
    applied: list[Disruption] = []
    #: For each of `applied`, what the project said of its subject then.
    subjects: list[str] = []
    bought: list[Purchase] = []

    def after(self, project: Project, options: RecoveryOptions, bought: Sequence[Purchase]) -> dict[str, Any]:
        """This history with one more repair, as plain data."""
        applied = list(_one_by_one([*options.earlier, *options.disruptions]))
        return {
            "now": options.now,
            "listed": plain([*self.listed, *options.disruptions]),
            "applied": plain(applied),
            "subjects": [_subject(each, project, options) for each in applied],
            "bought": plain([*self.bought, *bought]),
        }

    def resumed(self, project: Project, options: RecoveryOptions) -> tuple[RecoveryOptions, list[str]]:
        """`options` as they go on from this history, and notes on what that assumes.

        Where the project has since been edited in the very thing that a disruption changed, it is taken to hold
        that disruption.
        """
        if "now" in options.model_fields_set and options.now < self.now:
            raise InputError(f"recovery.now is {options.now:g}, but the baseline is a repair made at {self.now:g}")
        pairs = zip(self.applied, self.subjects, strict=True)
        earlier = [each for each, subject in pairs if _subject(each, project, options) == subject]
        known = {*project.index, *(new.id for each in earlier if each.kind == "activities" for new in each.add)}
        earlier = [each for each in earlier if each.kind != "links" or known.issuperset(_ends(each))]
        news, offers = _without(options.disruptions, self.listed), _without(options.purchases, self.bought)
        keys = {"earlier": earlier, "disruptions": news, "purchases": offers}
        counts = {
            "Earlier changes and purchases that still hold": len(earlier) + len(self.bought),
            "Earlier changes that the edited project is taken to hold": len(self.applied) - len(earlier),
            "Listed disruptions that are past, and not applied again": len(options.disruptions) - len(news),
            "Offers that were bought already": len(options.purchases) - len(offers),
        }
        section = {"now": self.now} | plain(options) | {key: plain(value) for key, value in keys.items()}
        return RecoveryOptions.parse(section, "recovery"), [f"{what}: {n}." for what, n in counts.items() if n]


def _without(entries: Sequence[Any], past: Sequence[Any]) -> list[Any]:
    """Each past entry cancels one that means the same, however that is spelled."""
    left, kept = [each.model_dump(exclude_defaults=True) for each in past], []
    for entry in entries:
        if (meaning := entry.model_dump(exclude_defaults=True)) in left:
            left.remove(meaning)
        else:
            kept.append(entry)
    return kept


def _one_by_one(disruptions: Sequence[Any]) -> Iterator[Any]:
    for each in disruptions:
        if not isinstance(each, ActivityChange | LinkChange):
            yield each
            continue
        for key in ("remove", "add") if isinstance(each, LinkChange) else ("add", "remove"):
            for entry in getattr(each, key):
                yield each.model_copy(update={"add": [], "remove": [], key: [entry]})


def _subject(disruption: Any, project: Project, options: RecoveryOptions) -> str:
    """What the project says of the one thing that `disruption` changes. A mode added since changes nothing."""
    position = project.index.get(getattr(disruption, "activity", ""))
    mode = None if position is None else project.activities[position].modes[0]
    match disruption.kind:
        case "duration":
            said = mode and float(mode.planned)
        case "demand":
            said = mode and float(mode.demand.get(disruption.resource, 0))
        case "capacity":
            own = [float(each.capacity) for each in project.resources if each.id == disruption.resource]
            said = own if disruption.until is None else len(own)
        case "milestone":
            said = [float(each.target) for each in options.milestones if each.id == disruption.milestone]
        case "activities":
            [name] = [each.id for each in disruption.add] + disruption.remove
            said = name in project.index
        case _:
            ends = _ends(disruption)
            said = sorted((k.type, float(k.lag)) for k in project.links if (k.predecessor, k.successor) == ends)
    return json.dumps(said)


def _ends(change: LinkChange) -> tuple[str, str]:
    [link] = change.add + change.remove
    return link.predecessor, link.successor
