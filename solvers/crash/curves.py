"""A section's loss as the kernels need it."""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.critical_path import TIE
from ..kernels.losses import Curve
from .options import Loss


def curve_of(loss: Loss | None) -> Curve:
    if loss is None:
        pieces = [(0.0, 0.0, 1.0)]
    elif loss.steps:
        pieces = [(time + TIE * abs(time), value, 0.0) for time, value in loss.steps]
        pieces.insert(0, (pieces[0][0] - 1, 0.0, 0.0))
    else:
        times, values = np.array(loss.points).T
        pieces = [(times[0] - 1, values[0], 0.0), *zip(times, values, np.diff(values) / np.diff(times), strict=False)]
    after, value, slope = np.array(pieces).T.copy()
    reached = np.append(value[0], value[:-1] + slope[:-1] * np.diff(after))
    return Curve(after, value, slope, np.minimum(reached, value))


def never_falls(curve: Curve) -> bool:
    return bool((curve.slope >= 0).all() and (np.diff(curve.value) >= 0).all())


def level_until(curve: Curve, finishes: Array) -> tuple[Array, Array]:
    """For each finish, the latest one on the same level piece of the loss (else itself), and the loss there."""
    piece = np.maximum(np.searchsorted(curve.after, finishes) - 1, 0)
    until = np.where(curve.slope[piece] == 0, np.append(curve.after[1:], np.inf)[piece], finishes)
    return until, curve.value[piece] + curve.slope[piece] * (finishes - curve.after[piece])
