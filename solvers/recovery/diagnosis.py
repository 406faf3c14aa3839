"""Why there is no repair (Zhu, section 5.5.1), and the earliest deadline that would allow one."""

from dataclasses import replace

import numpy as np

from ..context import Context
from ..contract import Status
from ..cp_sat import new_solver, run_solver
from ..ticks.constraints import ScheduleModel
from .hybrid import improve
from .instance import Costs, Instance, instance_of
from .problem import RecoveryProblem
from .propagation import narrow
from .search import Search


def explain(problem: RecoveryProblem, search: Search) -> tuple[str, dict[str, float]]:
    """A message, and the metrics `links_infeasible` and, if one was found, `earliest_deadline`."""
    cause, figures = _cause(problem, search)
    deadline = problem.options.deadline
    if deadline is None:
        return cause, figures
    relaxed = Search(_for_makespan(instance_of(problem, None)), search.context, traced=False)
    scale = relaxed.instance.ticks.scale
    relaxed.raise_bound(round(deadline * scale) + 1)
    improve(relaxed)
    if relaxed.plan is None and relaxed.settled:
        cause, figures = _cause(problem, relaxed)
        return f"{cause} No later deadline would help.", figures
    soonest, found = relaxed.bound / scale, relaxed.cost / scale
    if relaxed.plan is None:
        return f"{cause} No deadline before {soonest:.10g} would work; the limit came before one was found.", figures
    advice = f"The earliest deadline that would work is {found:.10g}."
    if not relaxed.settled:
        advice = f"A deadline of {found:.10g} would work, and none before {soonest:.10g}."
    return f"{cause} {advice}", figures | {"earliest_deadline": found}


def _cause(problem: RecoveryProblem, search: Search) -> tuple[str, dict[str, float]]:
    windows = search.instance.windows.copy()
    stuck = narrow(search.board, windows, False)
    if stuck >= 0 or not _links_allow(replace(search.instance, windows=windows), search.context):
        which = f"activity {problem.project.activities[stuck].id!r}" if stuck >= 0 else "the work"
        return f"The links are the cause: whatever the capacities, they leave {which} no time.", {"links_infeasible": 1}
    cause = f"Resources are the cause: with more of them there would be a repair.{_shortage(search)}"
    return cause, {"links_infeasible": 0}


def _links_allow(instance: Instance, context: Context) -> bool:
    """Propagation has the last word under FS links, where the shortest mode is always the best."""
    network = instance.ticks.network
    if network.from_finish.all() and not network.to_finish.any():
        return True
    model = ScheduleModel(instance.ticks, instance.windows).model
    return run_solver(new_solver(context), model, context, lambda _: None) != Status.INFEASIBLE


def _shortage(search: Search) -> str:
    """Names a resource that the work which cannot move overdraws by itself."""
    ticks, supply = search.instance.ticks, search.instance.supply
    if len(overdrawn := np.argwhere(supply.with_purchases(np.ones(len(supply.spell), np.bool_)) < 0)):
        step, resource = overdrawn[0]
        time = supply.time[step] / ticks.scale
        return f" Work that cannot move needs more of {ticks.renewable.names[resource]!r} at {time:.10g} than there is."
    for limit, offers in ((ticks.nonrenewable, supply.spent), (ticks.partial, supply.slots)):
        least = ticks.least(limit.demand).sum(axis=0) if limit is ticks.nonrenewable else 0
        if len(short := limit.names[limit.capacity + offers.sum(axis=0) < least]):
            return f" There is too little of {short[0]!r} in any case."
    return ""


def _for_makespan(instance: Instance) -> Instance:
    """The only cost is one milestone over everything, which is late from time 0 on."""
    count, costs = instance.ticks.count, instance.costs
    zeros, late = np.zeros(count + 1, np.int64), np.append(np.zeros(count, np.int64), 1)
    members = np.array([0, count]), np.arange(count)
    return replace(instance, costs=Costs(zeros, zeros, late, zeros, *members, 0 * costs.mode, 0 * costs.purchase))
