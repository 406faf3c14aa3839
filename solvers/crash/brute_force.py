"""Every allowed plan on the same scenarios (Gutjahr, Strauss and Wagner, section 5.2, approach 1).

The paper fits the sample to the time limit beforehand. Here a long enumeration first goes through on parts of the
sample, so that a limit finds the best plan of the last round that was finished.
"""

import math

from ..context import Context
from ..contract import Outcome
from ..model.schema import Schema
from .problem import CrashPlan, CrashProblem
from .sample import Sample
from .search import Search, run_search
from .subsamples import growing_sizes, subsample

_GROWTH = 8


def solve(problem: CrashProblem, params: Schema, context: Context) -> Outcome[CrashPlan]:
    return run_search(Search(problem, problem.stream("fit", context.seed), context), _enumerate)


def _enumerate(search: Search) -> None:
    for size in growing_sizes(4, search.scenarios.size, _GROWTH)[:-1]:
        _rehearse(search, subsample(search, size))
    for plans in search.completions(search.rules.undecided(), search.sample.work):
        search.offer_best(plans, search.values(plans))
    search.raise_bound(search.value)


def _rehearse(search: Search, sample: Sample) -> None:
    best, least = search.plan, math.inf
    try:
        for plans in search.completions(search.rules.undecided(), sample.work):
            values = sample.expected(search.losses(sample, plans)) + plans @ search.costs
            if values.min() < least:
                best, least = plans[values.argmin()], values.min()
    finally:
        search.offer(best, search.value_of(best))
