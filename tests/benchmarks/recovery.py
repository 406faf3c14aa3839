"""Zhu's 554 repairs against a plain CP-SAT model, and repairs of j120 at five seconds a run.

The two sides of the first part take turns on one core, from the same baselines, which are not timed.
"""

import statistics
import time

from pertly.pipeline.instances.sources import find_sources
from pertly.solvers import Limits, RecoveryProblem, solve
from tests.benchmarks.data import BENCHMARKS, NO_DATA, sweep_set
from tests.benchmarks.plain_repair import plain_repair


def proofs():
    ours = theirs = agreed = 0
    results = []
    for source in find_sources(str(BENCHMARKS / "j20.mm.zip"), (), None, print):
        project = source.load()
        problem = RecoveryProblem(project, recipe="zhu")
        results.append(result := solve(problem, limits=Limits(seconds=60)))
        began = time.perf_counter()
        agreed += plain_repair(project, problem.baseline, 60) == (result.status, result.objective)
        ours, theirs = ours + result.seconds, theirs + time.perf_counter() - began
    costs = [each.objective for each in results if each.status == "optimal"]
    causes = [each.metrics["links_infeasible"] for each in results if each.status == "infeasible"]
    figure = (
        f"{len(costs)} optimal, mean {statistics.mean(costs):.2f}; {len(causes)} infeasible, {sum(causes)} by links"
    )
    yield f"j20.mm, auto: {figure}; the peer agrees on {agreed} of {len(results)}", agreed == len(results)
    yield (
        f"j20.mm: {ours / theirs:.2f} of the peer's time ({ours:.1f} s against {theirs:.1f} s); target 0.5",
        ours <= theirs / 2,
    )


def large():
    keys = ["problem=recovery", "problem.recipe=zhu", "problem.slack=null", "limit.seconds=5", "instances.match=*_1"]
    runs = sweep_set("j120.sm", *keys, "solver=auto,cpsat,ga,right_shift")
    cost = runs.pivot(index="instance", columns="solver", values="objective")
    for solver, own in runs.groupby("solver"):
        counts = f"{own.objective.count()} of {len(own)} repaired, {(own.status == 'optimal').sum()} proven"
        yield (
            f"j120, {solver}: {counts}, mean {own.objective.mean():.1f}",
            None,
        )
    yield "j120: auto always repairs, and never costs more than right_shift", (cost.auto <= cost.right_shift).all()
    both = cost[["auto", "cpsat"]].dropna().mean()
    yield f"j120: auto costs {both.auto / both.cpsat:.2f} of cpsat, where that has a repair", both.auto < both.cpsat


def measure():
    if BENCHMARKS is None:
        yield NO_DATA
        return
    yield from proofs()
    yield from large()
