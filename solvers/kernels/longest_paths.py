"""Longest paths over stored scenarios, in a graph where measures change the lengths of some arcs.

Arrays over scenarios are cut into blocks of equal width, so that the times of one block stay in the cache.
A plan holds 1 for each measure bought and 0 for the others. A partial plan holds OPEN for the undecided.
"""

from typing import NamedTuple

from .arrays import Array
from .compiling import inline, kernel
from .losses import Curve, apply_curve, envelope
from .sums import weighted_sum

OPEN = -1


class Graph(NamedTuple):
    """Arcs are sorted by head. Node 0 is the start, at time 0, and the last node is the finish."""

    tail: Array
    head: Array
    length: Array  # by block, arc and lane; the rows of `changing` arcs are working space
    changing: Array
    own: Array  # the length of each changing arc when no measure is bought
    first_change: Array  # where each changing arc's entries begin in `measure` and `change`
    measure: Array  # at most one of an arc's measures is bought
    change: Array
    time: Array
    flow: Array


@inline
def _forward(graph: Graph, block: int, first: int) -> None:
    """Fill in the time of each node, from the head of arc `first` on."""
    while 0 < first < len(graph.head) and graph.head[first - 1] == graph.head[first]:
        first -= 1
    for arc in range(first, len(graph.head)):
        tail, head, length = graph.time[graph.tail[arc]], graph.time[graph.head[arc]], graph.length[block, arc]
        if arc == 0 or graph.head[arc] != graph.head[arc - 1]:
            for lane in range(len(head)):
                head[lane] = tail[lane] + length[lane]
        else:
            for lane in range(len(head)):
                head[lane] = max(head[lane], tail[lane] + length[lane])


@inline
def _copy(source: Array, target: Array) -> None:
    for lane in range(len(target)):
        target[lane] = source[lane]


@inline
def _adopt(graph: Graph, block: int, plan: Array, former: Array, anew: bool) -> int:
    """Give the arcs their lengths under `plan`, which may buy fractions, and return the first arc that changes.

    Unless `anew`, they have those under `former`.
    """
    first_arc = 0 if anew else len(graph.head)
    for position in range(len(graph.changing)):
        first, last = graph.first_change[position], graph.first_change[position + 1]
        differs = anew
        for entry in range(first, last):
            differs |= plan[graph.measure[entry]] != former[graph.measure[entry]]
        if differs:
            first_arc = min(first_arc, graph.changing[position])
            length = graph.length[block, graph.changing[position]]
            _copy(graph.own[block, position], length)
            for entry in range(first, last):
                share, change = plan[graph.measure[entry]], graph.change[block, entry]
                for lane in range(len(length) if share else 0):
                    length[lane] += share * change[lane]
    return first_arc


@kernel
def plan_losses(graph: Graph, curve: Curve, plans: Array, out: Array) -> None:
    """Fill `out`, by plan, block and lane, with the loss of each plan in each scenario."""
    for block in range(len(graph.length)):
        for row in range(len(plans)):
            _forward(graph, block, _adopt(graph, block, plans[row], plans[max(row - 1, 0)], row == 0))
            apply_curve(curve, graph.time[-1], out[row, block])


@kernel
def own_plan_losses(graph: Graph, curve: Curve, plans: Array, flips: Array, out: Array) -> None:
    """Like `plan_losses`, where each scenario has its own plan, and each row flips one measure of it (or -1, none).

    `plans` go by measure, block and lane.
    """
    for block in range(len(graph.length)):
        for row in range(len(flips)):
            for position in range(len(graph.changing)):
                length = graph.length[block, graph.changing[position]]
                _copy(graph.own[block, position], length)
                for entry in range(graph.first_change[position], graph.first_change[position + 1]):
                    m, change = graph.measure[entry], graph.change[block, entry]
                    bought, flip = plans[m, block], m == flips[row]
                    for lane in range(len(length)):
                        length[lane] += change[lane] if bought[lane] != flip else 0.0
            _forward(graph, block, 0)
            apply_curve(curve, graph.time[-1], out[row, block])


@kernel
def finish_range(graph: Graph, curve: Curve, partial: Array, ends: Array, least: Array) -> None:
    """Bound each scenario's finish from below and above (`ends`), and its loss from below, over all completions."""
    for block in range(len(graph.length)):
        for side in range(2):
            sign = 2.0 * side - 1.0
            for position in range(len(graph.changing)):
                length, own = graph.length[block, graph.changing[position]], graph.own[block, position]
                _copy(own, length)
                for entry in range(graph.first_change[position], graph.first_change[position + 1]):
                    state, change = partial[graph.measure[entry]], graph.change[block, entry]
                    for lane in range(len(length) if state else 0):
                        changed = own[lane] + change[lane]
                        length[lane] = changed if state == 1 or sign * changed > sign * length[lane] else length[lane]
                    if state == 1:
                        break
            _forward(graph, block, 0)
            _copy(graph.time[-1], ends[side, block])
        for lane in range(least.shape[1]):
            low = ends[0, block, lane]
            least[block, lane] = envelope(curve, low, ends[1, block, lane], low - 1.0)[0]


@kernel
def tangent(graph: Graph, curve: Curve, weights: Array, ends: Array, plan: Array, gradient: Array) -> float:
    """The value at `plan` of a plane under the expected loss of all plans that finish within `ends`.

    The plane's slopes are added to `gradient`. In each scenario, it follows one critical path of `plan`.
    """
    # The start passes no flow on, so its row is free to hold an arc's.
    total, taken = 0.0, graph.flow[0]
    for block in range(len(graph.length)):
        _forward(graph, block, _adopt(graph, block, plan, plan, True))
        finish, last = graph.time[-1], len(graph.flow) - 1
        for node in range(last):
            for lane in range(len(finish)):
                graph.flow[node, lane] = 0.0
        for lane in range(len(finish)):
            value, slope = envelope(curve, ends[0, block, lane], ends[1, block, lane], finish[lane])
            total += weights[block, lane] * value
            graph.flow[last, lane] = weights[block, lane] * slope
        position = len(graph.changing) - 1
        for arc in range(len(graph.head) - 1, -1, -1):
            _flow_back(graph, block, arc, taken)
            if position >= 0 and graph.changing[position] == arc:
                for entry in range(graph.first_change[position], graph.first_change[position + 1]):
                    gradient[graph.measure[entry]] += weighted_sum(taken, graph.change[block, entry])
                position -= 1
    return total


@inline
def _flow_back(graph: Graph, block: int, arc: int, taken: Array) -> None:
    """Where the arc sets its head's time, move the head's flow to its tail. `taken` gets what moved."""
    tail, head, length = graph.tail[arc], graph.head[arc], graph.length[block, arc]
    before, after, source = graph.time[tail], graph.time[head], graph.flow[head]
    for lane in range(len(taken)):
        taken[lane] = source[lane] if before[lane] + length[lane] == after[lane] else 0.0
        source[lane] -= taken[lane]
    target = graph.flow[tail]
    for lane in range(len(taken) if tail else 0):
        target[lane] += taken[lane]
