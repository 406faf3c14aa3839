"""A recovery instance as a CP-SAT model, and one search of it."""

import math
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from ..contract import Status
from ..cp_sat import Solution, new_solver, run_solver
from ..kernels.arrays import Array
from ..ticks.bounds import Windows
from ..ticks.constraints import ScheduleModel, Term
from .instance import Instance, Plan
from .search import Search

_FINE_GRID = 1000


class RepairModel(ScheduleModel):
    """The repairs within `windows`. `cost` is never below a repair's cost, and meets it at the optimum."""

    def __init__(self, instance: Instance, windows: Windows) -> None:
        super().__init__(instance.ticks, windows)
        self._instance, self._windows = instance, windows
        costs, supply = instance.costs, instance.supply
        self.bought = [self.model.new_bool_var("") for _ in costs.purchase]
        for resource in range(supply.capacity.shape[1]):
            self._add_profile(resource)
        for resource in range(supply.spent.shape[1]):
            self.add_budget(resource, self._if_bought(supply.spent[:, resource]))
        for slot in range(supply.slots.shape[1]):
            self.add_slot(slot, self._if_bought(supply.slots[:, slot]))

        low, high = windows.low[:, 1], windows.high[:, 1]
        times = list(zip(self.finish, low.tolist(), high.tolist(), strict=True))
        for members in np.split(costs.member, costs.first_member[1:])[:-1]:
            first, last = int(low[members].max()), int(high[members].max())
            times.append((self.model.new_int_var(first, last, ""), first, last))
            self.model.add_max_equality(times[-1][0], [self.finish[j] for j in members])
        rows = zip(
            times, *(part.tolist() for part in (costs.target, costs.early, costs.late, costs.slope)), strict=True
        )
        terms = [self._time_cost(*time, *rates) for time, *rates in rows]
        self.cost = LinearExpr.sum([*terms, self.total(costs.mode), self._if_bought(costs.purchase)])

    def plan(self, solution: Solution) -> Plan:
        bought = np.array([solution.value(each) for each in self.bought], np.bool_)
        return Plan(self.starts(solution), self.modes(solution), bought)

    def _if_bought(self, amounts: Array) -> Term:
        return LinearExpr.weighted_sum(self.bought, amounts.tolist())

    def _time_cost(self, time: Term, low: int, high: int, target: int, early: int, late: int, slope: int) -> Term:
        cost = slope * time
        for rate, gap, least, most in (
            (early, target - time, target - high, target - low),
            (late, time - target, low - target, high - target),
        ):
            if isinstance(gap, int):
                cost += rate * max(gap, 0)
            elif rate and least >= 0:
                cost += rate * gap
            elif rate and most > 0:
                excess = self.model.new_int_var(0, most, "")
                self.model.add(excess >= gap)
                cost += rate * excess
        return cost

    def _add_profile(self, resource: int) -> None:
        """The capacity is the most that there ever is. Intervals take up what is lost, used, or not bought."""
        model, supply, ticks = self.model, self._instance.supply, self.ticks
        full = supply.with_purchases(np.ones(len(self.bought), np.bool_))[:, resource]
        for step in np.flatnonzero(supply.capacity[:, resource] < 0):
            during = (supply.spell[:, 0] <= supply.time[step]) & (supply.time[step] < supply.spell[:, 1])
            model.add(self._if_bought(supply.held[:, resource] * during) >= -int(supply.capacity[step, resource]))
        users = ticks.activity[self._windows.alive & (ticks.renewable.demand[:, resource] > 0)]
        if not len(users):
            return
        first, last = self._windows.low[users, 0].min(), self._windows.high[users, 1].max()
        turns = np.flatnonzero(np.diff(full, prepend=full[0] - 1))
        edges = np.clip(np.append(supply.time[turns], last), first, last).tolist()
        steps = [step for step in zip(edges, edges[1:], full[turns].tolist(), strict=False) if step[0] < step[1]]
        most = max((capacity for _, _, capacity in steps), default=0)
        taken = [(model.new_fixed_size_interval_var(a, b - a, ""), most - left) for a, b, left in steps if left < most]
        for (a, b), extra, bought in zip(
            np.clip(supply.spell, first, last).tolist(), supply.held[:, resource].tolist(), self.bought, strict=True
        ):
            if extra and a < b:
                taken.append((model.new_optional_fixed_size_interval_var(a, b - a, ~bought, ""), extra))
        self.add_renewable(resource, most, taken)


def search_model(
    search: Search, instance: Instance, windows: Windows, share: float, most_work: float = math.inf, **parameters: Any
) -> Status:
    """Offer `search` each repair within `windows` that is cheaper than its best.

    Only where `instance` is the search's own does the outcome raise its bound.
    """
    whole, repairs = instance is search.instance, RepairModel(instance, windows)
    repairs.model.minimize(repairs.cost)
    if search.plan is not None:
        repairs.model.add(repairs.cost < search.cost)
    solver = new_solver(search.context, share)
    solver.parameters.max_deterministic_time = min(solver.parameters.max_deterministic_time, most_work)
    # On a fine grid, bounds can chase each other a tick at a time. Only the older propagator then sees the limits.
    solver.parameters.new_linear_propagation = instance.ticks.scale < _FINE_GRID
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)

    def raise_bound(bound: float) -> None:
        if whole and math.isfinite(bound):
            search.raise_bound(math.ceil(bound - 1e-6))

    solver.best_bound_callback = raise_bound
    status = run_solver(solver, repairs.model, search.context, lambda each: search.offer(repairs.plan(each)))
    search.count("nodes", solver.num_branches)
    if whole and status in (Status.OPTIMAL, Status.INFEASIBLE):
        search.raise_bound(search.cost)
    return status
