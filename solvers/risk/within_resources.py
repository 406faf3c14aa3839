"""Simulation within resource limits, under a priority rule and with each activity in its first mode."""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.compiling import inline, kernel
from ..kernels.critical_path import TIE
from ..kernels.network import Network
from ..model import Project
from ..policy.checking import duration_blocks
from ..policy.frame import frame_of, in_modes, timeless
from ..policy.policy import Dispatch, Policy
from ..policy.priorities import Analysis, RuleName, order_by
from ..scenarios import Scenarios
from ..ticks.reduction import Infeasible, executable


def rule_policy(project: Project, rule: RuleName, dispatch: Dispatch) -> Policy:
    """Raises Unsupported for what no policy can keep, and Infeasible if the first modes need too much."""
    modes = (1,) * len(project.activities)
    project = in_modes(project, modes)
    frame, budgets = frame_of(project), executable(timeless(project)).nonrenewable
    if len(short := budgets.names[budgets.demand.sum(axis=0) > budgets.capacity]):
        raise Infeasible(f"The activities use more of {', '.join(map(repr, short))} than there is.")
    analysis = Analysis(frame, np.array([each.modes[0].planned for each in project.activities], np.float64))
    order = order_by(rule, analysis, dispatch == "job")
    return Policy(frame, modes, tuple(frame.activities[j] for j in order), dispatch)


def simulated_under(
    policy: Policy, network: Network, scenarios: Scenarios, chunk: range, criticality: bool
) -> tuple[Array, Array]:
    """The finish in each scenario, and for each activity the weight of those in which it is on a critical chain."""
    count, finishes, done = len(network.order), np.empty(len(chunk)), 0
    critical = np.zeros(count if criticality else 0)
    for durations in duration_blocks(scenarios, chunk):
        starts, part = policy.starts(durations), slice(done, done + len(durations))
        ends = starts + durations
        finishes[part], done = ends.max(axis=1), part.stop
        if criticality:
            on_chain = ends >= (1 - TIE) * finishes[part, None]
            _follow_chains(network, starts, ends, finishes[part], np.empty(count, np.int64), on_chain)
            critical += scenarios.weights[part] @ on_chain if scenarios.exact else on_chain.sum(axis=0)
    return finishes, critical


@kernel
def _follow_chains(network: Network, starts: Array, ends: Array, last: Array, stack: Array, on_chain: Array) -> None:
    """Go back from the last finishes: along the links that set a start, or else to the finish that it waited for."""
    for k in range(len(starts)):
        start, end, marked = starts[k], ends[k], on_chain[k]
        tie, depth = TIE * last[k], 0
        for j in range(len(start)):
            if marked[j]:
                stack[depth], depth = j, depth + 1
        while depth:
            j, depth = stack[depth - 1], depth - 1
            explained = start[j] <= network.release[j] + tie
            for link in range(network.first[j], network.first[j + 1]):
                i = network.source[link]
                if start[j] <= (end[i] if network.from_finish[link] else start[i]) + network.lag[link] + tie:
                    explained, depth = True, _mark(marked, stack, depth, i)
            if not explained:
                for i in range(len(end)):
                    if abs(end[i] - start[j]) <= tie and end[i] > start[i]:
                        depth = _mark(marked, stack, depth, i)


@inline
def _mark(marked: Array, stack: Array, depth: int, j: int) -> int:
    if marked[j]:
        return depth
    marked[j], stack[depth] = True, j
    return depth + 1
