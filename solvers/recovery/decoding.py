"""From genes to a repair: a serial schedule generation scheme that aims at a wished-for finish, not at the earliest."""

from typing import NamedTuple

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.generation import link_bounds
from ..kernels.genetics import count_room
from ..kernels.occupancy import earliest_fit, latest_fit, occupy, vacate
from ..ticks.bounds import Windows
from .placing import Board, cheapest_time, cost_at, latest_of, stock

#: A plan that breaks a rule is worth this plus the size of its breaches, so any repair beats it.
BROKEN = 1 << 61


class Genes(NamedTuple):
    order: Array
    mode: Array
    wish: Array
    bought: Array


@kernel
def decode(board: Board, windows: Windows, genes: Genes, times: Array, only_later: bool) -> int:
    """Fill `times` and return their cost, or more than BROKEN.

    Each activity in turn takes the fit that is nearest to its wish, on the cheaper side unless `only_later`. Then
    those that are early for no one's sake move towards their targets. A closed mode gives way to the next open one.
    """
    costs, occupancy, low, high = board.costs, board.occupancy, windows.low, windows.high
    breach = stock(board, genes.bought)
    for position in range(len(times)):
        j = int(genes.order[position])
        while not windows.alive[genes.mode[j]]:
            genes.mode[j] = genes.mode[j] + 1 if genes.mode[j] + 1 < board.modes.first[j + 1] else board.modes.first[j]
            breach += only_later
        mode = genes.mode[j]
        duration = int(occupancy.duration[mode])
        start_from, finish_from = link_bounds(board.network, times, j)
        first = int(max(start_from, low[j, 0], max(finish_from, low[j, 1]) - duration))
        last = min(high[j, 0], high[j, 1] - duration)
        wished = max(genes.wish[j] - duration if only_later else min(genes.wish[j] - duration, last), first)
        start, step = earliest_fit(occupancy, mode, wished)
        if start > wished > first and not only_later:
            sooner, sooner_step = latest_fit(occupancy, mode, first, wished - 1)
            cheaper = cost_at(costs, j, sooner + duration) <= cost_at(costs, j, start + duration)
            if sooner >= 0 and (cheaper or start > last):
                start, step = sooner, sooner_step
        occupy(occupancy, mode, start, step)
        times[j, 0], times[j, 1] = start, start + duration
        breach += max(start - last, 0)
    count_room(board.modes, genes.mode)
    for room in board.modes.room:
        breach += max(-room, 0)
    if breach:
        return BROKEN + breach

    total = 0
    for position in range(len(times) - 1, -1, -1):
        j = int(genes.order[position])
        if not only_later:
            _wait(board, windows, genes.mode[j], times, j)
        total += costs.mode[genes.mode[j]] + cost_at(costs, j, times[j, 1])
    for milestone in range(len(costs.first_member) - 1):
        total += cost_at(costs, len(times) + milestone, latest_of(costs, milestone, times))
    for offer in range(len(genes.bought)):
        total += costs.purchase[offer] * genes.bought[offer]
    return int(total)


@inline
def _wait(board: Board, windows: Windows, mode: int, times: Array, j: int) -> None:
    """Move activity j later, as far as that makes it cheaper and harms no successor or milestone."""
    costs, mirror, finish = board.costs, board.mirror, times[j, 1]
    shift = cheapest_time(costs, j, finish, windows.high[j, 1]) - finish
    if shift <= 0:
        return
    for link in range(mirror.first[j], mirror.first[j + 1]):
        limit = times[mirror.source[link], 1 - mirror.from_finish[link]] - mirror.lag[link]
        shift = min(shift, limit - times[j, 1 - mirror.to_finish[link]])
    for milestone in range(len(costs.first_member) - 1 if shift > 0 else 0):
        row = len(times) + milestone
        for position in range(costs.first_member[milestone], costs.first_member[milestone + 1]):
            if costs.member[position] == j and costs.late[row]:
                shift = min(shift, max(costs.target[row], latest_of(costs, milestone, times)) - finish)
    shift = min(shift, windows.high[j, 0] - times[j, 0])
    if shift > 0:
        vacate(board.occupancy, mode, times[j, 0])
        start = max(latest_fit(board.occupancy, mode, times[j, 0], times[j, 0] + shift)[0], times[j, 0])
        occupy(board.occupancy, mode, start, earliest_fit(board.occupancy, mode, start)[1])
        times[j, 0], times[j, 1] = start, start + finish - times[j, 0]
