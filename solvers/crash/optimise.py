"""The best plan for one sample: local search finds it, and branch-and-bound proves it."""

import contextlib

import numpy as np

from ..kernels.longest_paths import OPEN
from .local_search import LocalSearch
from .search import LimitReached, Search, with_choice
from .tree import Tree

#: The work of the tree's first turn. Turns double up to the longest.
_FIRST_TURN, _LONGEST_TURN = 0.05, 1.0


def optimise(search: Search, local_share: float) -> None:
    """The two take turns. Local search gets `local_share` of the tree's work, and less while it finds nothing."""
    context, tree = search.context, Tree(search)
    local = LocalSearch(search, tree.root == OPEN)
    if local_share and not search.proven and (start := search.completion(tree.root)) is not None:
        local.descend(start)
    turn, share = _FIRST_TURN, local_share
    while not search.proven:
        before, until = search.value, context.work + turn
        while context.work < until and not search.proven:
            tree.step()
        context.report(search.value, search.bound)
        if share and not search.proven and not tree.nearly_done:
            until = context.work + share * turn
            local.descend(search.plan if search.value < before else tree.guess)
            while context.work < until:
                local.kick()
        share = local_share if search.value < before else max(0.6 * share, local_share / 8)
        turn = min(2 * turn, _LONGEST_TURN)


def optimise_and_trim(search: Search) -> None:
    """Of plans that are equally good, prefer one that does not pay for a measure that changes nothing."""
    with contextlib.suppress(LimitReached):
        optimise(search, local_share=1.0)
    for m in np.flatnonzero(search.plan).tolist():
        smaller = with_choice(search.plan, m, 0)
        allowed = search.problem.measures[m].cost >= 0 and search.rules.allow(smaller)
        if allowed and search.value_of(smaller) <= search.value:
            search.adopt(smaller)
