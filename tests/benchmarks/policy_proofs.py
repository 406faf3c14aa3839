"""Proofs of optimal linear preselective policies on j30, in Stork's setting."""

from tests.benchmarks.data import BENCHMARKS, NO_DATA, sweep_set


def measure():
    if BENCHMARKS is None:
        yield NO_DATA
        return
    setting = ["problem=policy", "durations=gamma", "durations.variance=3", "scenarios.fit=200", "scenarios.test=200"]
    runs = sweep_set("j30.sm", *setting, "solver=branch_bound", "solver.algorithm=lin_fs", "limit.seconds=10")
    proven, still_open = runs[runs.status == "optimal"], runs[runs.status == "feasible"]
    quick = (proven.seconds <= 1).sum()
    yield f"j30, lin_fs, 10 s: {len(proven)} of {len(runs)} proven, {quick} within 1 s; target 280", len(proven) >= 280
    gap = 100 * (1 - still_open.bound / still_open.objective).mean()
    figure = f"{len(still_open)} others have a policy, with the bound {gap:.1f}% below it on average"
    yield figure, len(proven) + len(still_open) == len(runs)
