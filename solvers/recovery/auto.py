"""The hybrid: a heuristic repair, propagation of what it dominates, then CP-SAT; by neighbourhoods if large."""

from ..context import Context
from ..contract import Outcome
from ..model.schema import Schema
from .hybrid import improve
from .outcome import run_search
from .problem import RecoveryProblem, Repair


def solve(problem: RecoveryProblem, params: Schema, context: Context) -> Outcome[Repair]:
    return run_search(problem, context, improve)
