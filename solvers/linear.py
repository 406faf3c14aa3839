"""Linear programs in matrix form, on the GLOP and SCIP inside OR-Tools."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver.python import model_builder_helper as engine
from scipy import sparse

from .context import Context
from .contract import Status
from .kernels.arrays import Array

#: Work, roughly in seconds: of a call, and of each coefficient. SCIP's is a guess, since it reports none.
_GLOP_CALL, _GLOP_ENTRY = 2e-4, 1.5e-7
_SCIP_CALL, _SCIP_ENTRY = 5e-3, 2e-5
_NODES_PER_WORK = 2000
#: `limit.schedules` means nothing to SCIP, so with no other limit it gets this much work.
_DEFAULT_WORK = 10.0
#: Its own cuts, restarts and strong branching cost more than they save on programs of few whole variables.
_SCIP_SETTINGS = (
    "misc/catchctrlc = FALSE",
    "limits/gap = 0",
    "separating/maxroundsroot = 0",
    "separating/maxrounds = 0",
    "presolving/maxrestarts = 0",
    "branching/pscost/priority = 100000",
)
_STATUSES = {
    engine.SolveStatus.OPTIMAL: Status.OPTIMAL,
    engine.SolveStatus.FEASIBLE: Status.FEASIBLE,
    engine.SolveStatus.INFEASIBLE: Status.INFEASIBLE,
}


class Program(NamedTuple):
    """Minimise `costs @ x` subject to `matrix @ x <= limits` and `lower <= x <= upper`."""

    costs: Array
    matrix: Any  # dense or sparse
    limits: Array
    lower: Array
    upper: Array


class Relaxation(NamedTuple):
    """`bound` is worked out again from the rows' `prices`, so it holds whatever GLOP's tolerances let pass."""

    values: Array
    bound: float
    prices: Array
    reduced_costs: Array


def solve_relaxation(program: Program, context: Context) -> Relaxation | None:
    """Solve a small program whose variables are all bounded. None if GLOP finds no optimum."""
    solver: Any = engine.ModelSolverHelper("glop")
    solver.set_solver_specific_parameters(
        "use_preprocessing: false use_dual_simplex: true max_number_of_iterations: 20000"
    )
    solver.solve(_model(program))
    context.spend(work=_GLOP_CALL + _GLOP_ENTRY * program.matrix.size)
    if solver.status() != engine.SolveStatus.OPTIMAL:
        return None
    prices = np.maximum(-solver.dual_values(), 0)
    reduced = program.costs + prices @ program.matrix
    bound = np.minimum(reduced * program.lower, reduced * program.upper).sum() - prices @ program.limits
    return Relaxation(np.clip(solver.variable_values(), program.lower, program.upper), float(bound), prices, reduced)


def solve_integer(program: Program, whole: int, context: Context) -> tuple[Status, Array]:
    """Solve within the run's limits, with the first `whole` variables whole. SCIP has a thread, so Ctrl-C is seen."""
    model = _model(program)
    solver: Any = engine.ModelSolverHelper("scip")
    for position in range(whole):
        model.set_var_integrality(position, True)
    settings: list[str] = list(_SCIP_SETTINGS)
    if math.isfinite(seconds := context.seconds_left()):
        solver.set_time_limit_in_seconds(min(max(seconds, 1e-3), 1e9))
    if context.limits.work or not context.limits.seconds:
        work = context.work_left() if context.limits.work else _DEFAULT_WORK
        settings.append(f"limits/totalnodes = {int(min(1 + _NODES_PER_WORK * work, 1e15))}")
    solver.set_solver_specific_parameters("\n".join(settings))
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            solving.result()
        finally:
            while not solving.done():
                solver.interrupt_solve()
                wait([solving], timeout=0.05)
    context.spend(work=_SCIP_CALL + _SCIP_ENTRY * program.matrix.size)
    status = _STATUSES.get(solver.status(), Status.NO_SOLUTION)
    return status, solver.variable_values() if status in (Status.OPTIMAL, Status.FEASIBLE) else np.empty(0)


def _model(program: Program) -> engine.ModelBuilderHelper:
    model: Any = engine.ModelBuilderHelper()
    unlimited, matrix = np.full(len(program.limits), -np.inf), sparse.csr_matrix(program.matrix)
    model.fill_model_from_sparse_data(program.lower, program.upper, program.costs, unlimited, program.limits, matrix)
    return model
