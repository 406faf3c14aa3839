"""A confidence bound on a plan's true optimality gap, from independent samples (Mak, Morton and Wood, 1999)."""

import contextlib
import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ..context import Context, Limits
from ..kernels.arrays import Array
from ..kernels.randomness import key_of
from .optimise import optimise
from .problem import CrashProblem
from .search import LimitReached, Search

_CONFIDENCE = 0.95
#: What a replication needs to say anything: seconds or work, and passes over its sample.
_LEAST_EFFORT, _LEAST_PASSES = 0.005, 8


class _Study(NamedTuple):
    problem: CrashProblem
    plan: Array
    seed: int
    limits: Limits


def gap_figures(search: Search, count: int, set_up_seconds: float, set_up_work: float) -> dict[str, float]:
    """Share what is left of the limits between `count` samples, or fewer if setting each up would leave it too little.

    On a fresh sample, the plan's value less a bound on that sample's optimum is on average at least the true gap.
    """
    context = search.context
    by_seconds = context.seconds_left() / (2 * set_up_seconds + _LEAST_EFFORT)
    by_work = context.work_left() / (2 * set_up_work + _LEAST_EFFORT)
    count = int(min(count, by_seconds, by_work, context.schedules_left() / (_LEAST_PASSES * search.scenarios.size)))
    if count < 2:
        return {}
    shares = {
        "seconds": context.limits.seconds and max(0.95 * context.seconds_left() / count, 1e-9),
        "work": context.limits.work and max(context.work_left() / count, 1e-9),
        "schedules": context.limits.schedules and max(int(context.schedules_left() / count), 1),
    }
    study, gaps = _Study(search.problem, search.plan, context.seed, context.limits.model_copy(update=shares)), []
    with contextlib.closing(context.spread(_gap, study, range(count))) as results:
        while context.seconds_left() > 0 and (gap := next(results, None)) is not None:
            gaps.append(gap)
    if len(gaps) < 2:
        return {}
    margin = special.stdtrit(len(gaps) - 1, _CONFIDENCE) * np.std(gaps, ddof=1) / math.sqrt(len(gaps))
    return {"replications": len(gaps), "gap_mean": float(np.mean(gaps)), "gap_high": float(np.mean(gaps) + margin)}


def _gap(study: _Study, number: int) -> float:
    context = Context(study.limits, key_of(study.seed, number))
    search = Search(study.problem, study.problem.stream("replication", context.seed), context, reduce=True)
    search.adopt(study.plan)
    value = search.value
    with contextlib.suppress(LimitReached):
        optimise(search, local_share=0.0)
    return max(value - search.bound, 0.0)
