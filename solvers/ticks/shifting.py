"""Closing the needless gaps that a constraint solver leaves in a schedule."""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.generation import Modes, serial
from ..kernels.occupancy import Occupancy, new_occupancy
from ..kernels.ordering import new_sorting, reorder
from ..kernels.randomness import sequence
from .project import TickProject


def empty_state(ticks: TickProject) -> tuple[Occupancy, Modes]:
    """The working space of a schedule generation scheme."""
    held, spent = ticks.renewable, ticks.nonrenewable
    occupancy = new_occupancy(ticks.count, ticks.duration, held.demand, held.capacity, ticks.slots)
    return occupancy, Modes(ticks.first_mode, np.ascontiguousarray(spent.demand), spent.capacity, spent.capacity.copy())


def left_shifted(ticks: TickProject, starts: Array, modes: Array) -> Array:
    """Each activity in turn as early as it fits; or `starts`, where leads or slots would make that longer."""
    order, sorting, times = ticks.network.order.copy(), new_sorting(ticks.count), np.zeros((ticks.count, 2), np.int64)
    sorting.key[:] = starts
    reorder(ticks.network, sorting, order)
    makespan = serial(ticks.network, *empty_state(ticks), sequence(), 0, order, modes, times)
    return times[:, 0] if makespan <= (starts + ticks.duration[modes]).max() else starts
