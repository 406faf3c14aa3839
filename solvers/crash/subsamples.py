"""Growing parts of the fit scenarios."""

import numpy as np

from .events import arcs_of
from .sample import Sample
from .search import Search


def growing_sizes(first: int, last: int, factor: int) -> list[int]:
    """From `first` by `factor`, as long as that is at most half of `last`, and then `last`."""
    sizes = []
    while 2 * first <= last:
        sizes.append(first)
        first *= factor
    return [*sizes, last]


def subsample(search: Search, size: int) -> Sample:
    """The first `size` scenarios of a sample, or as many evenly spaced quantiles of a list of all outcomes."""
    if size == search.scenarios.size:
        return search.sample
    chosen = np.arange(size)
    if search.scenarios.exact:
        chosen = np.searchsorted(np.cumsum(search.weights), (chosen + 0.5) / size)
    search.spend(len(search.arcs) * (1e-5 + 3e-9 * size))
    return Sample(arcs_of(search.problem, search.durations[:, chosen]), np.full(size, 1 / size), search.curve)
