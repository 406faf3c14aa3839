"""A loss that is linear in pieces of the finish time, and may jump between them."""

from typing import NamedTuple

from .arrays import Array
from .compiling import inline


class Curve(NamedTuple):
    """Piece k holds for a finish later than `after[k]`, unless a later piece does. Piece 0 also holds before."""

    after: Array
    value: Array  # at `after`
    slope: Array
    corner: Array  # the lower of the two values that meet at `after`


@inline
def apply_curve(curve: Curve, finish: Array, out: Array) -> None:
    for k in range(len(curve.after)):
        after, value, slope = curve.after[k], curve.value[k], curve.slope[k]
        for lane in range(len(out)):
            out[lane] = value + slope * (finish[lane] - after) if k == 0 or finish[lane] > after else out[lane]


@inline
def _piece(curve: Curve, finish: float) -> tuple[int, float]:
    """The piece that holds at `finish`, and the loss there."""
    k = 0
    while k + 1 < len(curve.after) and finish > curve.after[k + 1]:
        k += 1
    return k, curve.value[k] + curve.slope[k] * (finish - curve.after[k])


@inline
def envelope(curve: Curve, low: float, high: float, finish: float) -> tuple[float, float]:
    """The value and slope at `finish` of the greatest convex, never falling function under the loss on [low, high].

    Its value before `low` is the least loss on that range.
    """
    k, value = _piece(curve, low)
    last, end = _piece(curve, high)
    time = low
    for later in range(k + 1, last + 1):
        if curve.corner[later] <= value:
            k, time, value = later, curve.after[later], curve.corner[later]
    if end <= value or finish < time:
        return min(end, value), 0.0
    # Walk along the lower hull of the corners, from the lowest one to the side that lies over `finish`.
    while True:
        slope, turn = (end - value) / (high - time), k
        for later in range(k + 1, last + 1):
            rise, run = curve.corner[later] - value, curve.after[later] - time
            if rise < slope * run:
                slope, turn = rise / run, later
        if turn == k or finish < curve.after[turn]:
            return value + slope * (finish - time), slope
        k, time, value = turn, curve.after[turn], curve.corner[turn]
