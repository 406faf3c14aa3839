"""The peak memory of any process in a run of 100 million scenarios on two workers, beside one of 10 million."""

from tests.benchmarks.data import j120, sweep_project


def measure():
    [(name, project)] = j120(1)
    keys = ["problem=risk", "durations=pert", "cluster.workers=2"]
    small, large = (sweep_project(project, *keys, f"scenarios.test={size}").iloc[0] for size in (10**7, 10**8))
    figure = f"{name}: {large.peak_mb:.0f} MB, {large.peak_mb / small.peak_mb:.2f} times the smaller run's"
    yield f"{figure}, in {large.seconds:.1f} s; target 1,000 MB", large.status == "done" and large.peak_mb < 1000
