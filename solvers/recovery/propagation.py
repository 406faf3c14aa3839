"""Narrowing time windows and closing modes, by links, resources and cost (Zhu, section 5.3.2).

The board holds the capacities with everything bought, less the work that is fixed.
"""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.occupancy import NEVER, earliest_fit
from ..ticks.bounds import Windows
from .placing import Board, cheapest_time, cost_at, latest_of

#: Links alone settle in one round each way. Later rounds only follow up closed modes.
_MOST_ROUNDS = 4


@kernel
def narrow(board: Board, windows: Windows, resources: bool) -> int:
    """Remove what no repair can use. Returns an activity that has no way left, or -1."""
    network, mirror, low, high = board.network, board.mirror, windows.low, windows.high
    for _ in range(_MOST_ROUNDS):
        closed = _close_unaffordable(board, windows.alive) if resources else 0
        for backward in range(2):
            links = mirror if backward else network
            for j in links.order:
                for link in range(links.first[j], links.first[j + 1]):
                    other, there, here = links.source[link], links.from_finish[link], links.to_finish[link]
                    if backward:
                        high[j, 1 - here] = min(high[j, 1 - here], high[other, 1 - there] - links.lag[link])
                    else:
                        low[j, here] = max(low[j, here], low[other, there] + links.lag[link])
                closed += _fit_modes(board, windows, j, resources and not backward)
                if low[j, 0] == NEVER:
                    return j
        if not closed:
            break
    return -1


@kernel
def least_cost(board: Board, windows: Windows) -> int:
    """A lower bound: each activity and milestone at its own cheapest, within its window."""
    costs, low, high, total = board.costs, windows.low, windows.high, 0
    for j in range(len(low)):
        least = NEVER
        for mode in range(board.modes.first[j], board.modes.first[j + 1]):
            if windows.alive[mode]:
                duration = board.occupancy.duration[mode]
                first, last = max(low[j, 1], low[j, 0] + duration), min(high[j, 1], high[j, 0] + duration)
                least = min(least, costs.mode[mode] + cost_at(costs, j, cheapest_time(costs, j, first, last)))
        total += least
    for milestone in range(len(costs.first_member) - 1):
        row, first, last = len(low) + milestone, latest_of(costs, milestone, low), latest_of(costs, milestone, high)
        total += cost_at(costs, row, cheapest_time(costs, row, first, last))
    return total


@kernel
def shave(board: Board, windows: Windows, trial: Windows, j: int, to_beat: int) -> bool:
    """Remove the finish times and modes of activity j that cannot cost less than `to_beat`. False if none can.

    This is Algorithm 5.3.3 for the whole objective. It bisects, since "finishes by t" only gains ground as t grows.
    """
    for side in range(2):
        kept, hopeless = (
            (windows.high[j, 1], windows.low[j, 1] - 1) if side else (windows.low[j, 1], windows.high[j, 1] + 1)
        )
        tried = hopeless + 1 if side else hopeless - 1
        while abs(kept - hopeless) > 1:
            _copy(windows, trial)
            (trial.high if side else trial.low)[j, 1] = tried
            if _promising(board, trial, to_beat):
                kept = tried
            else:
                hopeless = tried
            tried = (kept + hopeless) // 2
        (windows.low if side else windows.high)[j, 1] = kept
    first, last = board.modes.first[j], board.modes.first[j + 1]
    for mode in range(first, last if last - first > 1 else first):
        if windows.alive[mode]:
            _copy(windows, trial)
            for other in range(first, last):
                trial.alive[other] = other == mode
            windows.alive[mode] = _promising(board, trial, to_beat)
    return _promising(board, windows, to_beat)


@inline
def _promising(board: Board, windows: Windows, to_beat: int) -> bool:
    # A plain True would compile `narrow` once more, for that literal.
    return narrow(board, windows, np.bool_(True)) < 0 and least_cost(board, windows) < to_beat  # pyright: ignore


@inline
def _fit_modes(board: Board, windows: Windows, j: int, resources: bool) -> int:
    """Shrink activity j's window to what its modes can use, and return how many of them that closes."""
    low, high, closed = windows.low, windows.high, 0
    first_start = first_finish = NEVER
    last_start = last_finish = -1
    for mode in range(board.modes.first[j], board.modes.first[j + 1]):
        if windows.alive[mode]:
            duration = board.occupancy.duration[mode]
            first, last = max(low[j, 0], low[j, 1] - duration), min(high[j, 0], high[j, 1] - duration)
            if resources and first <= last:
                first = earliest_fit(board.occupancy, mode, first)[0]
            if first > last:
                windows.alive[mode], closed = False, closed + 1
            else:
                first_start, first_finish = min(first_start, first), min(first_finish, first + duration)
                last_start, last_finish = max(last_start, last), max(last_finish, last + duration)
    low[j, 0], low[j, 1], high[j, 0], high[j, 1] = first_start, first_finish, last_start, last_finish
    return closed


@inline
def _close_unaffordable(board: Board, alive: Array) -> int:
    modes, closed = board.modes, 0
    for resource in range(len(modes.budget)):
        spare = modes.budget[resource]
        for j in range(len(modes.first) - 1):
            spare -= _least_use(board, alive, j, resource)
        for j in range(len(modes.first) - 1):
            most = _least_use(board, alive, j, resource) + spare
            for mode in range(modes.first[j], modes.first[j + 1]):
                if alive[mode] and modes.use[mode, resource] > most:
                    alive[mode], closed = False, closed + 1
    return closed


@inline
def _least_use(board: Board, alive: Array, j: int, resource: int) -> int:
    least = NEVER
    for mode in range(board.modes.first[j], board.modes.first[j + 1]):
        if alive[mode]:
            least = min(least, board.modes.use[mode, resource])
    return 0 if least == NEVER else least


@inline
def _copy(source: Windows, target: Windows) -> None:
    for j in range(len(source.low)):
        for end in range(2):
            target.low[j, end], target.high[j, end] = source.low[j, end], source.high[j, end]
    for mode in range(len(source.alive)):
        target.alive[mode] = source.alive[mode]
