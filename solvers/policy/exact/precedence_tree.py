"""The precedence-tree branching scheme: each level lists one more activity (Stork, section 4)."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array
from ...kernels.compiling import inline
from ...kernels.network import Network, targets
from .paths import ACTIVITY, LEVEL, Path

UNLISTED = -1


class Listing(NamedTuple):
    """Of several lists that are as good, dominance keeps the one that comes first by `rank`."""

    dominance: bool
    preferred: Array  # the order in which children are tried
    rank: Array  # by activity: its place in `preferred`
    linked: Array  # whether a link of any type leads from one activity to another
    place: Array  # by activity: where it stands in the list in hand, or UNLISTED
    missing: Array  # by activity: its links from unlisted ones
    source: Array  # by link
    target: Array


def new_listing(network: Network, preferred: Array, dominance: bool) -> Listing:
    count, target = len(preferred), targets(network)
    linked = np.zeros((count, count), np.bool_)
    linked[network.source, target] = True
    place, missing = np.zeros((2, count), np.int64)
    return Listing(dominance, preferred, np.argsort(preferred), linked, place, missing, network.source, target)


@inline
def read_list(listing: Listing, path: Path) -> None:
    for j in range(len(listing.place)):
        listing.place[j], listing.missing[j] = UNLISTED, 0
    for place in range(path.size[LEVEL]):
        listing.place[path.decision[place, ACTIVITY]] = place
    for link in range(len(listing.source)):
        listing.missing[listing.target[link]] += listing.place[listing.source[link]] == UNLISTED


@inline
def is_eligible(listing: Listing, j: int) -> bool:
    return listing.place[j] == UNLISTED and listing.missing[j] == 0
