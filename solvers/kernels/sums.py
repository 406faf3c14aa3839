"""Sums over scenarios, in whatever order vectorises."""

from .arrays import Array
from .compiling import reduction


@reduction
def weighted_sum(values: Array, weights: Array) -> float:
    total = 0.0
    for k in range(len(values)):
        total += values[k] * weights[k]
    return total
