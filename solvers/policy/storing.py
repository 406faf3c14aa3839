"""A policy as plain data, which is stored with its run. It replays without the project's file."""

from collections.abc import Mapping
from typing import Any

from ..model import Link
from .frame import Frame
from .policy import Policy, Waiting


def stored(policy: Policy) -> dict[str, Any]:
    frame = policy.frame
    return {
        "frame": {
            "activities": frame.activities,
            "not_before": frame.not_before,
            "milestone": frame.milestone,
            "links": [_row(link) for link in frame.links],
            "demand": frame.demand,
            "capacity": frame.capacity,
        },
        "modes": policy.modes,
        "order": policy.order,
        "dispatch": policy.dispatch,
        "links": [_row(link) for link in policy.links],
        "waiting": policy.waiting,
    }


def restored(state: Mapping[str, Any]) -> Policy:
    frame = state["frame"]
    return Policy(
        frame=Frame(
            activities=tuple(frame["activities"]),
            not_before=tuple(frame["not_before"]),
            milestone=tuple(frame["milestone"]),
            links=tuple(Link(*row) for row in frame["links"]),
            demand=tuple(map(tuple, frame["demand"])),
            capacity=tuple(frame["capacity"]),
        ),
        modes=tuple(state["modes"]),
        order=None if state["order"] is None else tuple(state["order"]),
        dispatch=state["dispatch"],
        links=tuple(Link(*row) for row in state["links"]),
        waiting=tuple(Waiting(name, tuple(any_of)) for name, any_of in state["waiting"]),
    )


def _row(link: Link) -> tuple[str, str, str, float]:
    return link.predecessor, link.successor, link.type, float(link.lag)
