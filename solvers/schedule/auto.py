"""The genetic algorithm for a good schedule, then CP-SAT to better it or prove it.

CP-SAT looks only for shorter schedules, so the one in hand stands whatever it finds. On a large project a
proof is unlikely to come late, so the genetic algorithm gets the second half of the limits back.
"""

from ..context import Context
from ..contract import Outcome
from ..model.schema import Schema
from . import cpsat, ga
from .problem import Schedule, ScheduleProblem
from .search import Search, run_search

_MOST_ACTIVITIES_TO_PROVE = 48


def solve(problem: ScheduleProblem, params: Schema, context: Context) -> Outcome[Schedule]:
    return run_search(problem, context, _combine)


def _combine(search: Search) -> None:
    count = search.ticks.count
    evolution = ga.Evolution(search, ga.Params())
    evolution.run(share=0.25, patience=20 * count**2)
    if search.schedule is None:
        return
    if count > _MOST_ACTIVITIES_TO_PROVE:
        cpsat.improve(search, share=0.5)
        evolution.run()
    cpsat.improve(search)
