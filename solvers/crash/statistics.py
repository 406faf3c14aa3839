"""What the scorer says of a value that it has for each scenario of a stream."""

import math

import numpy as np
from scipy import special

from ..contract import Estimate
from ..kernels.arrays import Array
from ..scenarios import Scenarios
from .options import Loss
from .simulation import is_later, losses

_PERCENTILES = (10, 50, 80, 90, 95)


def expectation(values: Array, scenarios: Scenarios) -> float:
    """Taken about the first value, so that the mean of equal values is that very value."""
    return float(values[0] + np.average(values - values[0], weights=scenarios.weights if scenarios.exact else None))


def estimate(values: Array, scenarios: Scenarios) -> Estimate:
    """The mean with Student's interval. One sampled scenario says nothing of it."""
    mean, count = expectation(values, scenarios), len(values)
    if scenarios.exact:
        margin = 0.0
    elif count == 1:
        margin = math.inf
    else:
        margin = float(special.stdtrit(count - 1, 0.975) * values.std(ddof=1)) / math.sqrt(count)
    return Estimate(mean, mean - margin, mean + margin)


def described(finishes: Array, scenarios: Scenarios, loss: Loss | None) -> dict[str, float]:
    """The law of the finish time, its expected loss, and the chance of finishing before the loss rises."""
    mean = expectation(finishes, scenarios)
    # The nudge keeps a level that the weights meet exactly from being missed by rounding.
    levels, weights = np.array(_PERCENTILES) / 100 - 1e-12, scenarios.weights if scenarios.exact else None
    values = np.quantile(finishes, levels, method="inverted_cdf", weights=weights).tolist()
    figures = {
        "mean": mean,
        "sd": math.sqrt(max(expectation((finishes - mean) ** 2, scenarios), 0)),
        **{f"p{level}": value for level, value in zip(_PERCENTILES, values, strict=True)},
        "loss": expectation(losses(loss, finishes), scenarios),
    }
    if loss and loss.due is not None:
        figures["on_time"] = 1 - expectation(is_later(finishes, loss.due).astype(float), scenarios)
    return figures
