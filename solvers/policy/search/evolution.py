"""An evolution strategy over keys and gates, with mirrored pairs (Salimans and others, 2017).

Each pair of opposite moves meets one scenario. That says little of either policy, but it is an unbiased sign of
which way is better, and every activity learns from every pair. Keys and leeways count in mean durations.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...kernels.arrays import Array
from ...kernels.compiling import kernel
from ..priorities import Analysis
from .dispatching import Layout
from .trials import Candidate, Trials

_MOST_PAIRS = 48
#: The standard deviation of an activity's own move, at the beginning and at the end.
_FIRST_SPREAD, _LAST_SPREAD = 1.2, 0.6
#: Beside an activity's own move: one that it shares with its successors, one by its traits, and one of all gates.
_CHAINS, _TRAITS, _ALL_GATES = 0.6, 0.8, 0.3
#: The answer is the mean of the points in this last share of the run.
_AVERAGED = 0.3


def evolved(trials: Trials, start: Candidate, share: float) -> Candidate:
    """Improve the keys and leeways of `start` until `share` of the limits is used."""
    began, expected = trials.used, max(trials.left(share) // 2, 1)
    pairs = min(max(expected // 100, 1), _MOST_PAIRS)
    step = _step(expected, len(start.key), trials.variation)
    traits = _traits(trials.layout, trials.analysis(start.mode))
    point, modes = np.stack([start.key, start.leeway]), np.tile(start.mode, (2 * pairs, 1))
    total, counted, square = np.zeros_like(point), 0, 0.0
    for durations, scenarios in _rounds(trials, pairs, share):
        progress = (trials.used - began) / (share - began)
        spread = _FIRST_SPREAD * (_LAST_SPREAD / _FIRST_SPREAD) ** progress
        moves = _moves(trials, traits, pairs)
        key, leeway = point[:, None] + spread * np.concatenate([moves, -moves], axis=1)
        finishes = trials.finishes(Candidate(key, leeway, modes), durations, np.tile(scenarios, 2)[:, None]).ravel()
        gains = finishes[pairs:] - finishes[:pairs]
        memory = 1 - pairs / (5 * _MOST_PAIRS) if square else 0
        square = memory * square + (1 - memory) * float((gains**2).mean())
        if square:
            point += step * spread / math.sqrt(square) * (gains @ moves)
        if progress >= 1 - _AVERAGED:
            total, counted = total + point, counted + 1
    key, leeway = total / counted if counted else point
    return Candidate(key, leeway, start.mode)


def _rounds(trials: Trials, pairs: int, share: float) -> Iterator[tuple[Array, Array]]:
    """Durations by scenario, and which of them each pair meets, for as long as the limits allow."""
    while True:
        durations = trials.remixed()
        for _ in range(math.ceil(2 * len(durations) / pairs)):
            if trials.left(share) < 2 * pairs:
                return
            yield durations, trials.draw(pairs)


def _step(pairs: int, activities: int, variation: float) -> float:
    """Noise alone should carry a key about one spread over the run; further where there is more to learn from."""
    return 1.8 / (1 + variation) / math.sqrt(pairs) * (pairs / 100 / activities) ** 0.15


def _moves(trials: Trials, traits: Array, pairs: int) -> Array:
    """Moves of the keys and of the leeways, each by pair and activity."""
    random = trials.random
    own, chains, gates = math.sqrt(12) * (random.random((3, pairs, traits.shape[1])) - 0.5)
    _pass_back(trials.layout, chains, 0.8)
    keys = own + _CHAINS * chains + _TRAITS * random.standard_normal((pairs, len(traits))) @ traits
    return np.stack([keys, gates + _ALL_GATES * random.standard_normal((pairs, 1))])


def _traits(layout: Layout, analysis: Analysis) -> Array:
    """What priority rules look at, a row each. A move along one tries a whole other rule."""
    load, duration, latest = analysis.load, analysis.duration, analysis.latest_start
    work_ahead = np.array(load.T * duration, order="C")
    _pass_back(layout, work_ahead, 1.0)
    demands = [load.sum(axis=1), load.max(axis=1, initial=0), load.sum(axis=1) * duration]
    traits = np.vstack([load.T, work_ahead, *demands, duration, latest, latest + duration, analysis.total_successors])
    traits -= traits.mean(axis=1, keepdims=True)
    return traits / np.maximum(traits.std(axis=1, keepdims=True), 1e-9) / math.sqrt(len(traits))


@kernel
def _pass_back(layout: Layout, rows: Array, share: float) -> None:
    """Add to each activity's value `share` of the mean over its successors."""
    for value in rows:
        for i in layout.order[::-1]:
            first, last = layout.first_link[2 * i], layout.first_link[2 * i + 2]
            for link in range(first, last):
                value[i] += share / (last - first) * value[layout.successor[link]]
