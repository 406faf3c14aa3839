"""One run's answer in plain words, from its stored rows. Each problem has a module of its name, with `show`."""

import importlib

from ....solvers import Status
from ....solvers.registry import find_problem
from ...store.results import Results, run_row, stored_score
from ..terminal import say

_WITHOUT_ANSWER = {
    Status.INFEASIBLE: "There is no solution.",
    Status.NO_SOLUTION: "No solution was found; one may exist.",
}


def show_answer(results: Results, run_id: str) -> None:
    run = run_row(results, run_id)
    if run["objective"] is None:
        say(_WITHOUT_ANSWER.get(run["status"], f"The run ended as {run['status']}."))
    else:
        wording = importlib.import_module(f".{find_problem(run['problem']).name}", __name__)
        wording.show(run, stored_score(results, run_id))
    if run["message"]:
        say("", run["message"])
        if run["message"].startswith("The limit came"):
            say("Raise it, as in limit.seconds=60.")
