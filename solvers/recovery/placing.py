"""What the compiled parts of recovery share: an instance as arrays, its costs, and its changing capacities."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.generation import Modes
from ..kernels.network import Network
from ..kernels.occupancy import NEVER, Occupancy, new_occupancy
from .instance import Costs, Instance, Supply


class Board(NamedTuple):
    network: Network
    mirror: Network
    costs: Costs
    supply: Supply
    occupancy: Occupancy
    modes: Modes
    #: Non-renewable capacities before any purchase.
    budget: Array


def new_board(instance: Instance) -> Board:
    ticks, supply = instance.ticks, instance.supply
    held, spent = ticks.renewable, ticks.nonrenewable
    most = supply.with_purchases(np.ones(len(supply.spell), np.bool_)).max(axis=0)
    most = np.maximum(most, held.demand.max(axis=0))
    # Past the horizon, where no repair reaches, everything fits. So a search for a start always ends.
    within = supply.time <= ticks.horizon
    supply = supply._replace(time=np.append(supply.time[within], ticks.horizon + 1), capacity=supply.capacity[within])
    occupancy = new_occupancy(2 * ticks.count + len(supply.time), ticks.duration, held.demand, most, ticks.slots)
    modes = Modes(ticks.first_mode, np.ascontiguousarray(spent.demand), spent.capacity.copy(), spent.capacity.copy())
    return Board(ticks.network, instance.mirror, instance.costs, supply, occupancy, modes, spent.capacity)


@kernel
def stock(board: Board, bought: Array) -> int:
    """Empty the board and give it the capacities with these purchases. Returns how far fixed work overdraws them."""
    supply, occupancy, short = board.supply, board.occupancy, 0
    steps = len(supply.capacity)
    for step in range(steps + 1):
        occupancy.time[step] = supply.time[step]
        for word in range(len(occupancy.guards)):
            occupancy.free[step, word] = occupancy.guards[word] if step < steps else occupancy.capacity[word]
    occupancy.steps[0], occupancy.time[steps + 1] = steps + 1, NEVER
    for step in range(steps):
        for resource in range(len(occupancy.fields)):
            capacity = supply.capacity[step, resource]
            for offer in range(len(bought)):
                if bought[offer] and supply.spell[offer, 0] <= supply.time[step] < supply.spell[offer, 1]:
                    capacity += supply.held[offer, resource]
            short += max(-capacity, 0)
            occupancy.free[step, occupancy.fields[resource, 0]] |= max(capacity, 0) << occupancy.fields[resource, 1]
    for slot in range(len(occupancy.slot_room)):
        room = occupancy.slots.capacity[slot] + _bought(supply.slots, bought, slot)
        short, occupancy.slot_room[slot] = short + max(-room, 0), max(room, 0)
    for resource in range(len(board.budget)):
        room = board.budget[resource] + _bought(supply.spent, bought, resource)
        short, board.modes.budget[resource] = short + max(-room, 0), max(room, 0)
    return short


@inline
def _bought(amounts: Array, bought: Array, column: int) -> int:
    total = 0
    for offer in range(len(bought)):
        total += amounts[offer, column] * bought[offer]
    return total


@inline
def cost_at(costs: Costs, row: int, time: int) -> int:
    move = time - costs.target[row]
    return costs.slope[row] * time + max(costs.late[row] * move, -costs.early[row] * move)


@inline
def cheapest_time(costs: Costs, row: int, low: int, high: int) -> int:
    """The cheapest time in [low, high], and of several the nearest to the target. The cost is convex."""
    if costs.slope[row] > costs.early[row]:
        return low
    if costs.slope[row] + costs.late[row] < 0:
        return high
    return max(min(costs.target[row], high), low)


@inline
def latest_of(costs: Costs, milestone: int, times: Array) -> int:
    latest = 0
    for position in range(costs.first_member[milestone], costs.first_member[milestone + 1]):
        latest = max(latest, times[costs.member[position], 1])
    return latest
