"""A project and its fit scenarios, as the exact methods see them."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, aligned
from ...kernels.network import Network
from ..frame import Frame


class Instance(NamedTuple):
    """Arrays by activity. Where there is a second axis of times, it runs over scenarios."""

    duration: Array
    mean: Array
    shortest: Array
    weight: Array  # by scenario
    release: Array
    tail: Array  # the longest chain of the project's links from the activity's start to the end
    demand: Array
    capacity: Array
    precedes: Array  # whether the links make one activity finish before another starts


def instance_of(network: Network, frame: Frame, durations: Array, weights: Array) -> Instance:
    """`durations` is scenarios by activities."""
    count = len(network.order)
    duration, tail = aligned((count, len(weights))), aligned((count, len(weights)))
    duration[:] = tail[:] = durations.T
    leads_to, precedes = np.eye(count, dtype=np.bool_), np.zeros((count, count), np.bool_)
    for j in network.order[::-1]:
        for link in range(network.first[j], network.first[j + 1]):
            i, from_finish = network.source[link], network.from_finish[link]
            tail[i] = np.maximum(tail[i], from_finish * duration[i] + network.lag[link] + tail[j])
            leads_to[i] |= leads_to[j]
            if from_finish:
                precedes[i] |= leads_to[j]
    demand = np.array(frame.demand, np.int64).reshape(count, len(frame.capacity))
    capacity = np.array(frame.capacity, np.int64)
    scarce = demand.sum(axis=0) > capacity
    return Instance(
        duration=duration,
        mean=duration @ weights,
        shortest=duration.min(axis=1),
        weight=np.array(weights, np.float64),
        release=network.release,
        tail=tail,
        demand=np.ascontiguousarray(demand[:, scarce]),
        capacity=capacity[scarce],
        precedes=precedes,
    )
