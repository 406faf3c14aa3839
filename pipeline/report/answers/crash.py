"""Which measures to buy, what they change, and what each is worth."""

import math
from collections.abc import Mapping
from typing import Any

from ....solvers import Status
from ....solvers.contract import Score
from ..terminal import say, show_table
from ..wording import counted, number, percent
from .rows import MOST_ROWS

_MOST_PASSED_OVER = 10
_FIGURES = {"mean": "mean finish", "sd": "standard deviation", "p50": "P50", "p80": "P80", "p95": "P95"}


def show(run: dict[str, Any], score: Score) -> None:
    metrics, bought = score.metrics, [name for kind, name, _ in score.choices if kind == "measure"]
    offered = [name.removeprefix("cost:") for name in metrics if name.startswith("cost:")]
    if not offered:
        say(
            f"There are no measures to buy. The project finishes at {number(metrics['mean'])} on average.",
            "List some under crash.measures in the file, or add problem.recipe=flach to try the method.",
        )
        return
    budget = f", within a budget of {number(metrics['budget'])}" if "budget" in metrics else ""
    if bought:
        names = f": {', '.join(bought)}" if len(bought) <= _MOST_PASSED_OVER else ""
        chosen = f"{counted(len(bought), 'measure')} of {len(offered):,}{names}"
        say(f"Buy {chosen}. The cost is {number(metrics['cost'])}{budget}.")
    else:
        say(f"Buy no measure{budget}.")
    say(*_quality(run, metrics), "")
    _show_change(metrics, bool(bought))

    by_worth = sorted(offered, key=lambda name: -metrics[f"worth:{name}"])
    passed_over = [name for name in by_worth if name not in bought and metrics[f"worth:{name}"] > 0]
    rows = [
        [name, "yes" if name in bought else "no", number(metrics[f"cost:{name}"]), number(metrics[f"worth:{name}"])]
        for name in [name for name in by_worth if name in bought][:MOST_ROWS] + passed_over[:_MOST_PASSED_OVER]
    ]
    if rows:
        say("", "A measure's worth is the expected loss that it saves, with the rest of the plan as it is:")
        show_table(["measure", "bought", "cost", "worth"], rows)
    if missed := [name for name in passed_over if _looks_missed(name, metrics)]:
        say(f"On fresh scenarios {missed[0]} saves more than it costs. Unless a rule bars it, raise scenarios.fit.")
    if len(rows) < len(offered) and (len(bought) > MOST_ROWS or len(passed_over) > _MOST_PASSED_OVER):
        say(f"... and {len(offered) - len(rows):,} more; --out DIR keeps them all, in DIR/metrics.")


def _looks_missed(name: str, metrics: Mapping[str, float]) -> bool:
    """A risk that is too rare for the fit scenarios shows only on the test scenarios."""
    cost = metrics[f"cost:{name}"]
    affordable = metrics["cost"] + cost <= metrics.get("budget", math.inf)
    return affordable and not metrics["exact"] and metrics[f"worth:{name}"] > 2 * cost > 0


def _quality(run: dict[str, Any], metrics: Mapping[str, float]) -> list[str]:
    what = "mean finish" if _loss_is_finish(metrics) else "expected loss"
    what += " plus the cost" if metrics["charged"] else ""
    if metrics["exact"]:
        basis = f"over all {counted(metrics['scenarios'], 'outcome')}" if metrics["scenarios"] > 1 else "at all"
        lines = [f"The {what} is exactly {number(run['objective'])}."]
    else:
        basis = f"on the {counted(metrics['scenarios'], 'scenario')} that it was chosen on"
        interval = f"95% interval {number(run['test_low'])} to {number(run['test_high'])}"
        lines = [f"The {what} is {number(run['test_mean'])} on fresh scenarios ({interval})."]
    if run["status"] == Status.OPTIMAL:
        lines.append(f"It is proven that no plan is better {basis}.")
    elif run["bound"] is None:
        lines.append("This method does not prove how good its plan is.")
    else:
        lines.append(f"No plan is more than {number(run['objective'] - run['bound'])} better {basis}.")
    if metrics.get("gap_high") == 0:
        lines.append(f"None was better on {metrics['replications']:.0f} further samples either.")
    elif "gap_high" in metrics:
        samples = f"from {metrics['replications']:.0f} further samples"
        lines.append(f"With 95% confidence it is within {number(metrics['gap_high'])} of the true optimum ({samples}).")
    return lines


def _loss_is_finish(metrics: Mapping[str, float]) -> bool:
    return "due" not in metrics and metrics["loss"] == metrics["mean"]


def _show_change(metrics: Mapping[str, float], changed: bool) -> None:
    figures = _FIGURES if _loss_is_finish(metrics) else _FIGURES | {"loss": "expected loss"}
    rows = [[label, number(metrics[f"before_{name}"]), number(metrics[name])] for name, label in figures.items()]
    if "due" in metrics:
        chances = (percent(metrics[name]) for name in ("before_on_time", "on_time"))
        rows.append([f"done by {number(metrics['due'], 6)}", *chances])
    show_table(["", "before", "after"] if changed else ["", "as it is"], rows)
