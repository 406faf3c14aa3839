"""The expected loss of a finish that is the latest of several independent normal paths."""

import math
from typing import NamedTuple

import numpy as np

from .arrays import Array
from .compiling import inline, kernel
from .losses import Curve

#: A normal law is taken to end this many standard deviations from its mean.
_REACH = 5.0
#: Points of the midpoint rule on each sloping piece of the loss.
_POINTS = 24


class Paths(NamedTuple):
    """Row 0 of the first two arrays holds the paths' moments without measures, and row 1 + m what measure m adds."""

    means: Array
    covariance: Array
    rows: Array  # those of the plan at hand
    mean: Array
    sd: Array
    waiting: Array
    kept: Array


def new_paths(means: Array, covariance: Array) -> Paths:
    rows, count = means.shape
    kinds = (np.float64, np.float64, np.bool_, np.int64)
    return Paths(means, covariance, np.zeros(rows, np.int64), *(np.zeros(count, kind) for kind in kinds))


@kernel
def expected_losses(paths: Paths, curve: Curve, correlation: float, plans: Array, out: Array) -> None:
    for number in range(len(plans)):
        rows = 1
        for m in range(plans.shape[1]):
            if plans[number, m]:
                paths.rows[rows] = 1 + m
                rows += 1
        for path in range(len(paths.mean)):
            paths.mean[path] = 0.0
            for row in paths.rows[:rows]:
                paths.mean[path] += paths.means[row, path]
            paths.sd[path] = math.sqrt(max(_covariance(paths, rows, path, path), 0.0))
            paths.waiting[path] = True
        out[number] = _expected_loss(paths, _represent(paths, rows, correlation), curve)


@inline
def _covariance(paths: Paths, rows: int, one: int, other: int) -> float:
    total = 0.0
    for row in paths.rows[:rows]:
        total += paths.covariance[row, one, other]
    return total


@inline
def _represent(paths: Paths, rows: int, correlation: float) -> int:
    """Keep the longest path that waits, and let it stand for those correlated with it. Returns how many are kept."""
    for count in range(len(paths.mean)):
        longest = -1
        for path in range(len(paths.mean)):
            if paths.waiting[path] and (longest < 0 or paths.mean[path] > paths.mean[longest]):
                longest = path
        if longest < 0:
            return count
        paths.kept[count], paths.waiting[longest] = longest, False
        for path in range(len(paths.mean)):
            if paths.waiting[path]:
                limit = correlation * paths.sd[path] * paths.sd[longest]
                paths.waiting[path] = _covariance(paths, rows, longest, path) <= limit
    return len(paths.mean)


@inline
def _chance_later(paths: Paths, count: int, time: float) -> float:
    done = 1.0
    for path in paths.kept[:count]:
        ahead, sd = time - paths.mean[path], paths.sd[path]
        if ahead < -_REACH * sd:
            return 1.0
        if ahead < _REACH * sd:
            done *= 0.5 * math.erfc(-ahead / sd / math.sqrt(2.0))
    return 1.0 - done


@inline
def _expected_loss(paths: Paths, count: int, curve: Curve) -> float:
    """Each jump counts with the chance of passing it, and each slope with the expected time spent on it."""
    low = high = 0.0
    for path in paths.kept[:count]:
        low = max(low, paths.mean[path] - _REACH * paths.sd[path])
        high = max(high, paths.mean[path] + _REACH * paths.sd[path])
    total = reached = curve.value[0]
    for k in range(len(curve.after)):
        begin = curve.after[k]
        end = curve.after[k + 1] if k + 1 < len(curve.after) else max(high, begin)
        total += (curve.value[k] - reached) * _chance_later(paths, count, begin)
        reached = curve.value[k] + curve.slope[k] * (end - begin)
        if curve.slope[k]:
            first, last = min(max(low, begin), end), min(max(high, begin), end)
            spent, width = first - begin, (last - first) / _POINTS
            for point in range(_POINTS):
                spent += width * _chance_later(paths, count, float(first + (point + 0.5) * width))
            total += curve.slope[k] * spent
    return total
