"""Constraint programming with CP-SAT, from OR-Tools."""

import math

from ..context import Context
from ..contract import Outcome, Status
from ..cp_sat import new_solver, run_solver
from ..model.schema import Schema
from .constraints import ScheduleModel, modes_within_budgets
from .problem import Schedule, ScheduleProblem
from .search import Search, run_search


def solve(problem: ScheduleProblem, params: Schema, context: Context) -> Outcome[Schedule]:
    def method(search: Search) -> None:
        if not len(search.ticks.nonrenewable.names) or modes_within_budgets(search) is not None:
            improve(search)

    return run_search(problem, context, method)


def improve(search: Search, share: float = 1.0) -> None:
    """Look for a schedule shorter than the best so far, or for proof that there is none."""
    context = search.context
    if search.proven or min(context.seconds_left(share), context.work_left(share)) == 0:
        return
    schedules = ScheduleModel(search.ticks, search.bound, search.makespan - 1)
    solver = new_solver(context, share)
    if context.limits.threads == 1:
        # The linear relaxation of a schedule is weak, and a lone search spends most of its time solving it.
        solver.parameters.linearization_level = 0

    def raise_bound(bound: float) -> None:
        # The model holds only shorter schedules, so its bound is no bound on the one in hand.
        search.raise_bound(min(math.ceil(bound - 1e-6), search.makespan))

    solver.best_bound_callback = raise_bound
    status = run_solver(
        solver, schedules.model, context, lambda each: search.offer(schedules.starts(each), schedules.modes(each))
    )
    search.count("nodes", solver.num_branches)
    if status == Status.INFEASIBLE and search.schedule is None:
        # Modes within the budgets always have a schedule: one activity at a time, after the last slot.
        raise RuntimeError("CP-SAT calls a project infeasible that has a schedule")
    raise_bound(search.makespan if status in (Status.OPTIMAL, Status.INFEASIBLE) else solver.best_objective_bound)
