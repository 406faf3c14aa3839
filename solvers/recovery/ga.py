"""A genetic algorithm over the order, modes, wished-for finishes and purchases (after Zhu, section 5.5)."""

from typing import Annotated

from pydantic import Field

from ..context import Context
from ..contract import Outcome
from ..model.schema import Amount, Count, Schema
from .heuristic import Heuristic
from .outcome import run_search
from .problem import RecoveryProblem, Repair
from .search import Search
from .shifting import shift


class Params(Schema):
    population: Annotated[Count, Field(ge=2, le=100_000)] = 100
    #: The mean number of changes to a child, beyond the one that each gets.
    mutation: Annotated[Amount, Field(le=1000)] = 1.0
    #: Stop after this many schedules without a better one. By default, 1,000 times the free activities squared.
    patience: Count | None = None


def solve(problem: RecoveryProblem, params: Params, context: Context) -> Outcome[Repair]:
    def method(search: Search) -> None:
        shift(search)
        patience = params.patience or 1000 * (len(search.free) + 1) ** 2
        Heuristic(search, params.population, params.mutation).breed(1.0, patience)

    return run_search(problem, context, method)
