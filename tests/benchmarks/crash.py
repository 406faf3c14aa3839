"""`auto` beside the papers' methods on Gutjahr's 33 instances, and beside greedy selection on large projects."""

import itertools
import json
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

from pertly.pipeline import run
from pertly.pipeline.instances.writers import write
from pertly.solvers import CrashProblem, Normal, SampleSizes
from pertly.solvers.crash.importance import overrun_shift, tilted_sample
from tests.benchmarks.crash_cases import greedy, large_project
from tests.crashes import search_of
from tests.projects import project_of

#: Scoring takes longer than most of the searches, so the comparison uses fewer test scenarios than the default.
TEST = "scenarios.test=20000"


def sweep(*keys, instances=None):
    with tempfile.TemporaryDirectory() as folder:
        results = run(keys, instances=instances, out=folder)
        metrics = results.metrics.pivot(index="run_id", columns="name", values="value")
        return results.runs.join(metrics.filter(["gap_high", "effective_sample_size"]), on="run_id")


def method_of(run):
    params = json.loads(run.params)
    return f"sbb {params['subproblem']} {params['sampling']}" if run.solver == "sbb" else run.solver


def flach():
    for solver, runs in sweep("experiment=flach").groupby("solver"):
        figure = f"Flach's table, {solver}: test mean {runs.test_mean.mean():.2f} in {runs.seconds.mean():.2f} s"
        if solver == "endogenous":
            figure += f", effective samples of {', '.join(f'{size:.0f}' for size in runs.effective_sample_size)}"
        yield figure, abs(runs.test_mean.mean() - 90.57) <= 0.05 if solver == "auto" else None


def proofs():
    keys = ["solver=auto,brute_force", "limit.seconds=10", "scenarios.fit=1000", "scenarios.test=10"]
    runs = sweep("experiment=gutjahr", *keys)
    ours, theirs = (runs[runs.solver == name].set_index("instance") for name in ("auto", "brute_force"))
    proven = ((ours.status == "optimal") & (ours.seconds <= 10)).sum()
    yield f"auto proves {proven} of {len(ours)}; the longest run takes {ours.seconds.max():.2f} s", proven == 33
    ended = theirs[theirs.status == "optimal"]
    equal = np.isclose(ended.objective, ours.objective[ended.index], rtol=1e-9).sum()
    yield f"brute_force ends within 10 s on {len(ended)}; auto equals it on {equal}", 0 < equal == len(ended)


def equal_time():
    runs = sweep("experiment=gutjahr", TEST)
    costs = runs.assign(method=runs.apply(method_of, axis=1)).pivot(
        index="instance", columns="method", values="test_mean"
    )
    excess = costs.div(costs.min(axis=1), axis=0) - 1
    for method in costs:
        mean = costs[method].mean()
        figure = f"{method}: mean test cost {mean:.2f}, {mean / costs.auto.mean():.4f} times auto's"
        figure += f"; {excess[method].mean():.2%} above the best, at worst {excess[method].max():.1%}"
        figure += f", best on {(excess[method] < 1e-9).sum()}"
        yield figure, None if method == "auto" else costs.auto.mean() <= mean


def large():
    projects = {f"{loss}-{k}": large_project(k, loss) for loss in ("finish", "steps") for k in (1, 2)}
    with tempfile.TemporaryDirectory() as folder:
        for name, project in projects.items():
            write(project, Path(folder, f"{name}.json"))
        runs = sweep("problem=crash", "limit.seconds=60", "cluster=inline", TEST, instances=folder)
    for ours in runs.itertuples():
        problem = CrashProblem(projects[ours.instance], SampleSizes(test=20_000))
        theirs = problem.score(greedy(problem), 0)
        figure = f"{ours.instance}: fit {ours.objective:.2f} against greedy's {theirs.objective:.2f}"
        figure += f", test {ours.test_mean:.2f} against {theirs.test.mean:.2f}; {ours.status}, bound {ours.bound:.2f}"
        figure += f", true gap under {ours.gap_high:.2f}; {ours.seconds:.1f} s, {ours.peak_mb:.0f} MB"
        better = ours.objective < theirs.objective and ours.test_mean < theirs.test.mean
        yield figure, better and ours.seconds <= 60 and ours.peak_mb < 1000


def rare_overrun():
    """Ten normal durations in a row, so the chance of an overrun is known."""
    names = "ABCDEFGHIJ"
    project = project_of(dict.fromkeys(names, Normal(10, 1)), itertools.pairwise(names))
    for chance in (1e-2, 1e-4):
        loss = {"steps": [[100 + 10**0.5 * stats.norm.isf(chance), 1]]}
        search = search_of(CrashProblem(project, SampleSizes(fit=200_000), loss=loss))
        rng = np.random.default_rng(0)
        sample, ratios = tilted_sample(search, [overrun_shift(search, search.plan, rng)], 200_000, rng)
        terms = sample.losses(search.plan[None])[0, : sample.size] * ratios
        figure = f"importance sampling of a chance of {chance:g}: estimate {terms.mean():.3g}"
        figure += f", with {chance * (1 - chance) / terms.var():,.0f} times less variance than plain sampling"
        yield figure, abs(terms.mean() - chance) < 3 * stats.sem(terms)


def measure():
    for part in (rare_overrun, flach, proofs, equal_time, large):
        yield from part()
