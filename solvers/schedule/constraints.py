"""A project as a CP-SAT model: one interval an activity, whose size and demands follow its mode."""

import itertools
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from ..contract import Status
from ..cp_sat import new_solver, run_solver
from ..kernels.arrays import Array
from ..kernels.network import mirrored, targets
from ..ticks.bounds import earliest
from ..ticks.project import TickProject
from ..ticks.reduction import Infeasible, over_budget
from .search import Search


class ModeModel:
    """The choice of modes within the non-renewable resources."""

    def __init__(self, ticks: TickProject) -> None:
        self.ticks = ticks
        self.model = model = cp_model.CpModel()
        self.rows = [range(*ends) for ends in itertools.pairwise(ticks.first_mode.tolist())]
        self.chosen = [model.new_bool_var("") for _ in ticks.duration]
        for rows in self.rows:
            model.add_exactly_one(self.chosen[row] for row in rows)
        for use, budget in zip(ticks.nonrenewable.demand.T, ticks.nonrenewable.capacity, strict=True):
            model.add(cp_model.LinearExpr.weighted_sum(self.chosen, use.tolist()) <= int(budget))

    def by_mode(self, j: int, values: Array) -> Any:
        """The entry of `values` for activity j's mode: a number if that is always the same, else a variable."""
        rows = self.rows[j]
        options = values[rows.start : rows.stop].tolist()
        if min(options) == max(options):
            return options[0]
        variable = self.model.new_int_var_from_domain(cp_model.Domain.from_values(options), "")
        for row, option in zip(rows, options, strict=True):
            self.model.add(variable == option).only_enforce_if(self.chosen[row])
        return variable

    def modes(self, solution: cp_model.CpSolverSolutionCallback) -> Array:
        return np.flatnonzero([solution.boolean_value(chosen) for chosen in self.chosen])


class ScheduleModel(ModeModel):
    """Schedules whose makespan lies in [low, high], the shortest first."""

    def __init__(self, ticks: TickProject, low: int, high: int) -> None:
        super().__init__(ticks)
        model, network = self.model, ticks.network
        heads, tails = earliest(ticks, network).tolist(), earliest(ticks, mirrored(network)).tolist()
        self.start, self.finish = (
            [model.new_int_var(head[end], high - tail[1 - end], "") for head, tail in zip(heads, tails, strict=True)]
            for end in (0, 1)
        )
        self.size = [self.by_mode(j, ticks.duration) for j in range(ticks.count)]
        self.interval = [
            model.new_interval_var(*parts, "") for parts in zip(self.start, self.size, self.finish, strict=True)
        ]
        makespan, ends = model.new_int_var(low, high, ""), (self.start, self.finish)
        for link, j in enumerate(targets(network).tolist()):
            before = ends[network.from_finish[link]][network.source[link]]
            model.add(ends[network.to_finish[link]][j] >= before + int(network.lag[link]))
        for finish in self.finish:
            model.add(makespan >= finish)
        self._add_renewables()
        for slot in range(len(ticks.slots.capacity)):
            self._add_slot(slot)
        model.minimize(makespan)

    def starts(self, solution: cp_model.CpSolverSolutionCallback) -> Array:
        return np.array([solution.value(start) for start in self.start], np.int64)

    def _users(self, demand: Array) -> list[int]:
        return np.flatnonzero(self.ticks.greatest(demand)).tolist()

    def _add_renewables(self) -> None:
        for demand, capacity in zip(self.ticks.renewable.demand.T, self.ticks.renewable.capacity, strict=True):
            users = self._users(demand)
            demands = [self.by_mode(j, demand) for j in users]
            self.model.add_cumulative([self.interval[j] for j in users], demands, int(capacity))

    def _add_slot(self, slot: int) -> None:
        model, slots = self.model, self.ticks.slots
        runs = range(slots.first_run[slot], slots.first_run[slot + 1])
        demand, uses = slots.demand[:, slot], []
        for j in self._users(demand):
            overlap = sum(self._overlap(j, int(slots.run_start[run]), int(slots.run_end[run])) for run in runs)
            most = max(int(demand[row]) * int(self.ticks.duration[row]) for row in self.rows[j])
            uses.append(model.new_int_var(0, most, ""))
            for row in self.rows[j]:
                model.add(uses[-1] >= int(demand[row]) * overlap).only_enforce_if(self.chosen[row])
        model.add(sum(uses) <= int(slots.capacity[slot]))

    def _overlap(self, j: int, begin: int, end: int) -> cp_model.IntVar:
        """At least the ticks that activity j spends in [begin, end)."""
        signed = self.model.new_int_var(-self.ticks.horizon, end - begin, "")
        self.model.add_min_equality(signed, [self.size[j], self.finish[j] - begin, end - self.start[j], end - begin])
        overlap = self.model.new_int_var(0, end - begin, "")
        self.model.add(overlap >= signed)
        return overlap


def modes_within_budgets(search: Search) -> Array | None:
    """Modes that fit the non-renewable resources, or None if the limits come first. Raises Infeasible."""
    choice, found = ModeModel(search.ticks), []
    solver = new_solver(search.context)
    # The linear relaxation sees at once what no amount of propagation does: that two budgets exclude each other.
    solver.parameters.linearization_level = 2
    status = run_solver(solver, choice.model, search.context, lambda each: found.append(choice.modes(each)))
    if status == Status.INFEASIBLE:
        raise Infeasible(over_budget(search.ticks.nonrenewable.names))
    return found[0] if found else None
