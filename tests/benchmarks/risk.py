"""Scenarios a second on one core, against a NumPy loop that is vectorised over scenarios.

Both sides sample PERT durations. Ours is the whole of `solve`, with its statistics and its check. The peer finds
finish times only, in whichever block size suits it best. They take turns, and the median ratio is reported.
"""

import statistics
import time

import numpy as np

from pertly.pipeline.instances.durations import DURATIONS
from pertly.solvers import RiskProblem, SampleSizes, solve
from tests.benchmarks.data import j120

OURS, THEIRS, ROUNDS = 2_000_000, 65_536, 5


def numpy_mean(project, block):
    rng, total = np.random.default_rng(0), 0.0
    before = [[project.index[link.predecessor] for link in links] for links in project.incoming]
    finish = np.empty((len(before), block))
    for _ in range(THEIRS // block):
        for j in project.order:
            finish[j] = 0
            for i in before[j]:
                np.maximum(finish[j], finish[i], out=finish[j])
            if law := project.activities[j].modes[0].duration:
                width = law.high - law.low
                alpha = 1 + 4 * (law.likely - law.low) / width
                finish[j] += law.low + width * rng.beta(alpha, 6 - alpha, block)
        total += finish[project.order[-1]].sum()
    return total / THEIRS


def our_mean(project, criticality):
    return solve(RiskProblem(project, SampleSizes(test=OURS)), params={"criticality": criticality}).objective


def timed(function, *arguments):
    began = time.perf_counter()
    return function(*arguments), time.perf_counter() - began


def measure():
    for name, fixed in j120(3):
        project = DURATIONS["pert"]().apply(fixed)
        our_mean(project, True)
        for criticality, target in ((False, 40), (True, 20)):
            rates = []
            for _ in range(ROUNDS):
                theirs, their_seconds = min((timed(numpy_mean, project, b) for b in (4096, THEIRS)), key=lambda t: t[1])
                ours, our_seconds = timed(our_mean, project, criticality)
                assert abs(ours - theirs) < 0.1
                rates.append((OURS / our_seconds, THEIRS / their_seconds))
            ratio = statistics.median(ours / theirs for ours, theirs in rates)
            ours, theirs = map(statistics.median, zip(*rates, strict=True))
            what = "with criticality" if criticality else "finish times"
            yield (
                f"{name}, {what}: {ratio:.1f} times ({ours:,.0f} against {theirs:,.0f}); target {target}",
                ratio >= target,
            )
