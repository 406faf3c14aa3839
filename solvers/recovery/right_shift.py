"""What a planner does by hand: keep the order and the modes, buy nothing, and start things later until they fit."""

from ..context import Context
from ..contract import Outcome
from ..model.schema import Schema
from .outcome import run_search
from .problem import RecoveryProblem, Repair
from .shifting import shift


def solve(problem: RecoveryProblem, params: Schema, context: Context) -> Outcome[Repair]:
    advice = "Shifting alone breaks a deadline, a window or a limit. solver=auto tries everything else."
    return run_search(problem, context, shift, advice)
