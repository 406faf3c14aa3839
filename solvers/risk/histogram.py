"""Percentiles of a sample too large to keep."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import kernel

BINS = 8192


@dataclass
class Histogram:
    """Equal bins over `span`, with one more at each end for all that lies outside.

    Each bin keeps its count and its least and greatest value. So merging is exact in any order, and a
    percentile that falls on a value with a probability of its own is that very value.
    """

    span: tuple[float, float]
    bins: Array

    @classmethod
    def of(cls, values: Array, span: tuple[float, float]) -> Self:
        bins = np.tile([0.0, math.inf, -math.inf], (BINS + 2, 1))
        _count(values, span[0], BINS / max(span[1] - span[0], 1e-12), bins)
        return cls(span, bins)

    def merge(self, other: Self) -> None:
        for column, combine in enumerate((np.add, np.minimum, np.maximum)):
            self.bins[:, column] = combine(self.bins[:, column], other.bins[:, column])

    def quantile(self, level: float) -> float:
        """The least value with a share `level` of the sample at or below it, to within one bin."""
        running = np.cumsum(self.bins[:, 0])
        rank = max(math.ceil(level * running[-1] * (1 - 1e-14)), 1)
        position = np.searchsorted(running, rank)
        count, least, greatest = self.bins[position]
        return float(greatest - (greatest - least) * (running[position] - rank) / max(count - 1, 1))


@kernel
def _count(values: Array, low: float, bins_per_unit: float, bins: Array) -> None:
    for value in values:
        row = bins[int(min(max((value - low) * bins_per_unit + 1.0, 0.0), BINS + 1.0))]
        row[0] += 1.0
        row[1] = min(row[1], value)
        row[2] = max(row[2], value)
