"""The instances that benchmarks run on."""

import os
import tempfile
from pathlib import Path

from pertly.pipeline import run
from pertly.pipeline.instances.progen import ProGen
from pertly.pipeline.instances.sources import find_sources
from pertly.pipeline.instances.writers import write

BENCHMARKS = Path(os.environ["PERTLY_DATA"]) / "benchmarks" if os.environ.get("PERTLY_DATA") else None
NO_DATA = "skipped: PERTLY_DATA does not name a folder with the benchmark archives", None


def j120(count):
    """Projects from across PSPLIB's j120 set, or generated ones of that size."""
    if BENCHMARKS is None:
        return [(f"generated {k}", ProGen(jobs=120, complexity=1.8).project(k)) for k in range(1, count + 1)]
    sources = find_sources(str(BENCHMARKS / "j120.sm.zip"), (), None, print)
    return [(source.name, source.load()) for source in sources[:: len(sources) // count]]


def sweep_project(project, *overrides):
    with tempfile.TemporaryDirectory() as folder:
        write(project, Path(folder, "project.json"))
        return run(overrides, instances=Path(folder, "project.json"), out=Path(folder, "out")).runs


def sweep_set(name, *overrides):
    """The runs on a benchmark archive, with the column `critical_path`."""
    keys = [*overrides, f"instances.best_known='{BENCHMARKS / 'best_known.csv'}'"]
    with tempfile.TemporaryDirectory() as folder:
        results = run(keys, instances=BENCHMARKS / f"{name}.zip", out=folder)
        lengths = results.metrics.query("name == 'critical_path'").set_index("run_id")["value"]
        return results.runs.assign(critical_path=results.runs.run_id.map(lengths))
