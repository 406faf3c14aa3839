"""One run's answer in plain words, from its stored rows."""

from typing import Any

from ...solvers import Status
from ...solvers.contract import Score
from ..store.results import Results, run_row, stored_score
from .terminal import say, show_table
from .wording import counted, number, percent

_MOST_DRIVERS = 10
_MOST_ACTIVITIES = 200
_WITHOUT_ANSWER = {
    Status.INFEASIBLE: "There is no solution.",
    Status.NO_SOLUTION: "No solution was found; one may exist. Raise the limit, as in limit.seconds=60.",
}


def show_answer(results: Results, run_id: str) -> None:
    run = run_row(results, run_id)
    if run["objective"] is None:
        say(_WITHOUT_ANSWER.get(run["status"], f"The run ended as {run['status']}."))
    else:
        {"risk": _risk, "schedule": _schedule}[run["problem"]](run, stored_score(results, run_id))
    if run["message"]:
        say("", run["message"])


def _risk(run: dict[str, Any], score: Score) -> None:
    metrics, mean, plan = score.metrics, number(score.objective), number(score.metrics["critical_path"])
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
    work = [row for row in _activities(score) if row.get("criticality") and row["finish"] > row["start"]]
    drivers = sorted(work, key=lambda row: (-row["criticality"], row["start"] - row["finish"]))
    if drivers:
        say("", "Most often on the critical path:")
        rows = [[row["activity"], row.get("name"), percent(row["criticality"])] for row in drivers]
        show_table(["activity", "name", "criticality"], rows[:_MOST_DRIVERS])
        _say_rest(len(rows) - _MOST_DRIVERS)


def _schedule(run: dict[str, Any], score: Score) -> None:
    finish = number(score.objective, 6)
    if run["status"] == Status.OPTIMAL:
        say(f"The shortest schedule finishes at {finish}. That is proven: none is shorter.")
    else:
        bound = "" if run["bound"] is None else f" None can finish before {number(run['bound'], 6)}."
        say(f"The best schedule found finishes at {finish}.{bound}")
    say(f"Without resource limits the project could finish at {number(score.metrics['critical_path'], 6)}.", "")
    activities = sorted(_activities(score), key=lambda row: (row["start"], row["finish"]))
    has_modes = any(row["mode"] > 1 for row in activities)
    rows = [
        [row["activity"], row.get("name"), row["mode"] if has_modes else None]
        + [number(row[end], 6) for end in ("start", "finish")]
        for row in activities[:_MOST_ACTIVITIES]
    ]
    show_table(["activity", "name", "mode", "start", "finish"], rows)
    _say_rest(len(activities) - _MOST_ACTIVITIES)


def _activities(score: Score) -> list[dict[str, Any]]:
    return [dict(zip(score.activities, row, strict=True)) for row in zip(*score.activities.values(), strict=True)]


def _say_rest(count: int) -> None:
    if count > 0:
        say(f"... and {count:,} more; --out DIR keeps them all, in DIR/activities.")
