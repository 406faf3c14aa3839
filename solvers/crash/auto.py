"""Local search and branch-and-bound on one sample of common scenarios; fresh samples then bound the true gap."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from ..context import Context
from ..contract import Outcome
from ..model.schema import Schema, Whole
from .optimise import optimise_and_trim
from .problem import CrashPlan, CrashProblem
from .replications import gap_figures
from .search import Search, run_search

#: The share of the limits that is kept back for the replications.
_KEPT_BACK = 0.2
#: Activities times measures times scenarios, from which a replication is worth sending to a worker.
_LARGE = 10**7


class Params(Schema):
    #: Independent samples for the confidence bound. Fewer than two give none.
    replications: Annotated[Whole, Field(ge=0, le=10_000)] = 10


def spreads(problem: CrashProblem) -> bool:
    return len(problem.project.activities) * len(problem.measures) * problem.scenarios.fit >= _LARGE


def solve(problem: CrashProblem, params: Params, context: Context) -> Outcome[CrashPlan]:
    scenarios = problem.stream("fit", context.seed)
    began = context.seconds
    search = Search(problem, scenarios, context, reduce=True)
    set_up = context.seconds - began, context.work
    replicate = params.replications > 1 and bool(problem.measures) and not scenarios.exact
    search.share = 1 - _KEPT_BACK if replicate else 1.0
    outcome = run_search(search, optimise_and_trim)
    if not replicate or outcome.solution is None:
        return outcome
    figures = gap_figures(search, params.replications, *set_up)
    message = "" if figures else "The limit left no room to bound the gap on further samples."
    return replace(outcome, counters={**outcome.counters, **figures}, message=message)
