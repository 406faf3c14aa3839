"""A project's links as arrays."""

from typing import NamedTuple

import numpy as np

from ..model import Project
from .arrays import Array, offsets


class Network(NamedTuple):
    """The links into activity j stand at `first[j]:first[j + 1]` of the four arrays that follow `first`."""

    order: Array  # topological
    release: Array
    first: Array
    source: Array
    from_finish: Array  # 1 where the link leaves its source's finish, 0 its start
    to_finish: Array
    lag: Array


def network_of(project: Project) -> Network:
    links = [link for incoming in project.incoming for link in incoming]
    return Network(
        order=np.array(project.order, np.int64),
        release=np.array([activity.not_before for activity in project.activities], np.float64),
        first=offsets(map(len, project.incoming)),
        source=np.array([project.index[link.predecessor] for link in links], np.int64),
        from_finish=np.array([link.from_finish for link in links], np.int64),
        to_finish=np.array([link.to_finish for link in links], np.int64),
        lag=np.array([link.lag for link in links], np.float64),
    )


def targets(network: Network) -> Array:
    """The activity that each link leads into."""
    return np.repeat(np.arange(len(network.order)), np.diff(network.first))


def mirrored(network: Network) -> Network:
    """The network with time running backwards: links turn round, starts and finishes swap, releases go."""
    by_source = np.argsort(network.source, kind="stable")
    return Network(
        order=network.order[::-1].copy(),
        release=np.zeros_like(network.release),
        first=offsets(np.bincount(network.source, minlength=len(network.order))),
        source=targets(network)[by_source],
        from_finish=1 - network.to_finish[by_source],
        to_finish=1 - network.from_finish[by_source],
        lag=network.lag[by_source],
    )


def may_end_last(network: Network) -> Array:
    """Whether each activity can finish after all its successors. The others never set the makespan alone."""
    last = np.ones(len(network.order), np.bool_)
    last[network.source[(network.from_finish == 1) & (network.lag >= 0)]] = False
    return last
