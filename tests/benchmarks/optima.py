"""Proofs on whole PSPLIB sets, against the published optima."""

from tests.benchmarks.data import BENCHMARKS, NO_DATA, sweep_set


def measure():
    if BENCHMARKS is None:
        yield NO_DATA
        return
    for solver, runs in sweep_set("j20.mm", "solver=auto,cpsat", "limit.seconds=60").groupby("solver"):
        proven = (runs.status == "optimal") & (runs.objective == runs.best_known)
        times = f"{runs.seconds.mean():.2f} s on average, {runs.seconds.max():.1f} s at most"
        figure = f"j20.mm, {solver}: {proven.sum()} of {len(runs)} proven, mean {runs.objective.mean():.3f}, {times}"
        yield figure, proven.all()
    for solver, runs in sweep_set("j30-infeasible.mm", "solver=auto,cpsat,ga").groupby("solver"):
        shown = runs.status == "infeasible"
        yield f"j30-infeasible.mm, {solver}: {shown.sum()} of {len(runs)} infeasible", shown.all()
