"""When the project will finish, and what drives that."""

from typing import Any

from ....solvers.contract import Score
from ..terminal import say, show_table
from ..wording import counted, number, percent
from .rows import activity_rows, say_rest

_MOST_DRIVERS = 10


def show(run: dict[str, Any], score: Score) -> None:
    metrics, mean = score.metrics, number(score.objective)
    plan = number(metrics.get("planned_finish", metrics["critical_path"]))
    if metrics["sd"] == 0 and metrics["exact"]:
        say(f"The project finishes at {mean}: the finish time is certain.")
        if metrics["scenarios"] == 1:
            say("Every duration is fixed. To put uncertainty around them, add durations=pert.")
    else:
        interval = f"95% interval {number(run['test_low'], 3)} to {number(run['test_high'], 3)}"
        basis = f"exact, over all {counted(metrics['scenarios'], 'outcome')}"
        basis = basis if metrics["exact"] else f"{interval}, from {counted(metrics['scenarios'], 'scenario')}"
        sd, p50, p80, p95 = (number(metrics[name]) for name in ("sd", "p50", "p80", "p95"))
        say(
            f"The project finishes at {mean} on average ({basis}).",
            f"It is done by {p50} with a chance of 50% (P50), by {p80} with 80% (P80), and by {p95} with 95% (P95).",
            f"The standard deviation is {sd}. The plan without uncertainty finishes at {plan}.",
        )
    if "on_time" in metrics:
        say(f"The chance of finishing by {number(metrics['due'], 6)} is {percent(metrics['on_time'])}.")
    work = [row for row in activity_rows(score) if row.get("criticality") and row["finish"] > row["start"]]
    drivers = sorted(work, key=lambda row: (-row["criticality"], row["start"] - row["finish"]))
    if drivers:
        say("", f"Most often on the critical {'chain' if 'planned_finish' in metrics else 'path'}:")
        rows = [[row["activity"], row.get("name"), percent(row["criticality"])] for row in drivers]
        show_table(["activity", "name", "criticality"], rows[:_MOST_DRIVERS])
        say_rest(len(rows) - _MOST_DRIVERS)
