"""What the answers' tables share."""

from typing import Any

from ....solvers.contract import Score
from ..terminal import say

MOST_ROWS = 200


def activity_rows(score: Score) -> list[dict[str, Any]]:
    return [dict(zip(score.activities, row, strict=True)) for row in zip(*score.activities.values(), strict=True)]


def say_rest(count: int) -> None:
    if count > 0:
        say(f"... and {count:,} more; --out DIR keeps them all, in DIR/activities.")
