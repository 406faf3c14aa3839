"""The whole model handed to CP-SAT with its default settings."""

from ..context import Context
from ..contract import Outcome
from ..model.schema import Schema
from .constraints import search_model
from .outcome import run_search
from .problem import RecoveryProblem, Repair
from .search import Search


def solve(problem: RecoveryProblem, params: Schema, context: Context) -> Outcome[Repair]:
    def method(search: Search) -> None:
        if search.has_time():
            search_model(search, search.instance, search.windows, 1.0)

    return run_search(problem, context, method)
