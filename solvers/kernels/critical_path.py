"""The critical-path method over a block of scenarios at once, fused with their sampling."""

from typing import NamedTuple

import numpy as np

from .arrays import LANES, Array, aligned
from .compiling import inline, kernel, reduction
from .network import Network, may_end_last, mirrored, targets
from .sampling import Draws, Laws, begin_block, draw, is_plain, look_up, looked_up

#: Two times that differ by less than this share of the makespan are the same time.
TIE = 1e-11


class Passes(NamedTuple):
    """A network in both directions, and working space for one block."""

    network: Network
    mirror: Network
    may_end_last: Array
    direct: Array
    links_from_start: Array
    times: Array  # 0 for starts and 1 for finishes, then by activity and lane
    slack: Array
    duration: Array
    makespan: Array
    weight: Array


def new_passes(network: Network) -> Passes:
    count = len(network.order)
    shapes = ((2, count, LANES), (count, LANES), (LANES,), (LANES,), (LANES,))
    direct = np.isin(np.diff(network.first), (1, 2, 3)) & (network.release == 0)
    direct[targets(network)[(network.to_finish == 1) | (network.lag != 0)]] = False
    from_start = np.isin(np.arange(count), network.source[network.from_finish == 0])
    return Passes(network, mirrored(network), may_end_last(network), direct, from_start, *map(aligned, shapes))


@kernel
def simulate(
    passes: Passes, laws: Laws, draws: Draws, first: int, weights: Array, makespans: Array, critical: Array
) -> None:
    """Fill `makespans` for the scenarios from number `first` on.

    Unless `critical` is empty, it gains for each activity the weight of the scenarios in which that activity
    has no total float. Empty `weights` count each scenario once.
    """
    for offset in range(0, len(makespans), LANES):
        begin_block(laws, draws, first + offset)
        for lane in range(LANES):
            passes.makespan[lane] = 0.0
        for j in passes.network.order:
            if passes.direct[j] and is_plain(laws, j):
                _draw_and_place(passes, laws, draws, j, len(critical) > 0 or bool(passes.links_from_start[j]))
            else:
                draw(laws, draws, j, passes.duration)
                _place_link_by_link(passes, j)
            if passes.may_end_last[j]:
                finish = passes.times[1, j]
                for lane in range(LANES):
                    passes.makespan[lane] = max(passes.makespan[lane], finish[lane])
        used = min(LANES, len(makespans) - offset)
        for lane in range(used):
            makespans[offset + lane] = passes.makespan[lane]
        if len(critical):
            for lane in range(LANES):
                passes.weight[lane] = 0.0 if lane >= used else weights[offset + lane] if len(weights) else 1.0
            for j in passes.mirror.order:
                _find_slack(passes, j)
                critical[j] += _weight_without_slack(passes.slack[j], passes.makespan, passes.weight)


@inline
def _draw_and_place(passes: Passes, laws: Laws, draws: Draws, j: int, keep_start: bool) -> None:
    """For one to three plain links into the start, as most activities have: one pass, since stores set the pace."""
    look_up(laws, draws, j)
    network, start, finish = passes.network, passes.times[0, j], passes.times[1, j]
    first, last, location, scale = network.first[j], network.first[j + 1] - 1, laws.location[j], laws.scale[j]
    middle = (first + last) // 2
    one = passes.times[network.from_finish[first], network.source[first]]
    two = passes.times[network.from_finish[middle], network.source[middle]]
    three = passes.times[network.from_finish[last], network.source[last]]
    if first == last and not keep_start:
        for lane in range(LANES):
            finish[lane] = one[lane] + looked_up(draws, lane, location, scale)
        return
    for lane in range(LANES):
        begin = max(max(one[lane], two[lane]), three[lane])
        finish[lane] = begin + looked_up(draws, lane, location, scale)
        if keep_start:
            start[lane] = begin


@inline
def _place_link_by_link(passes: Passes, j: int) -> None:
    network, duration, start, finish = passes.network, passes.duration, passes.times[0, j], passes.times[1, j]
    release = network.release[j]
    for lane in range(LANES):
        start[lane] = release
    for link in range(network.first[j], network.first[j + 1]):
        source, lag = passes.times[network.from_finish[link], network.source[link]], network.lag[link]
        if network.to_finish[link]:
            for lane in range(LANES):
                start[lane] = max(start[lane], source[lane] + lag - duration[lane])
        else:
            for lane in range(LANES):
                start[lane] = max(start[lane], source[lane] + lag)
    for lane in range(LANES):
        finish[lane] = start[lane] + duration[lane]


@inline
def _find_slack(passes: Passes, j: int) -> None:
    """Total float: the least, over the links out of j, of the link's own gap plus its successor's float."""
    mirror, slack, finish = passes.mirror, passes.slack[j], passes.times[1, j]
    for lane in range(LANES):
        slack[lane] = passes.makespan[lane] - finish[lane]
    for link in range(mirror.first[j], mirror.first[j + 1]):
        successor, lag = mirror.source[link], mirror.lag[link]
        here = passes.times[1 - mirror.to_finish[link], j]
        there = passes.times[1 - mirror.from_finish[link], successor]
        later = passes.slack[successor]
        for lane in range(LANES):
            slack[lane] = min(slack[lane], later[lane] + (there[lane] - lag - here[lane]))


@reduction
def _weight_without_slack(slack: Array, makespan: Array, weight: Array) -> float:
    total = 0.0
    for lane in range(LANES):
        total += weight[lane] * (slack[lane] <= TIE * makespan[lane])
    return total
