"""How much more likely a measure makes the durations that were drawn without it."""

import math
from typing import Any

import numpy as np
from scipy import stats

from ..kernels.arrays import Array
from ..model.distributions import Atoms, Scaled

#: Stands for the logarithm of 0.
IMPOSSIBLE = -50.0
#: A draw is taken to lie this share of its law's scale inside the support, where the density is neither 0 nor infinite.
_MARGIN = 1e-9


def lies_within(new: Atoms | Scaled, old: Atoms | Scaled) -> bool:
    """Whether `new` has a density with respect to `old`."""
    if isinstance(new, Atoms) or isinstance(old, Atoms):
        return isinstance(new, Atoms) and isinstance(old, Atoms) and set(new.values) <= set(old.values)
    (low, high), (least, most), slack = _law(new).support(), _law(old).support(), 1e-12 * old.scale
    return (low >= least - slack or least < 0) and high <= most + slack


def log_ratios(new: Atoms | Scaled, old: Atoms | Scaled, durations: Array) -> Array:
    """The logarithm of the density of `new` over that of `old`, at `durations` drawn from `old`."""
    if isinstance(old, Scaled):
        low, high = _law(old).support()
        inside = np.clip(durations, low + _MARGIN * old.scale, high - _MARGIN * old.scale)
        # All negative draws count as 0, which thus has a probability of its own.
        durations = np.where((durations == 0) & (low < 0), -1.0, inside)
    return np.maximum(_log_density(new, durations) - _log_density(old, durations), IMPOSSIBLE)


def _log_density(form: Atoms | Scaled, durations: Array) -> Array:
    if isinstance(form, Atoms):
        logs = dict(zip(form.values, map(math.log, form.probabilities), strict=True))
        return np.array([logs.get(value, -math.inf) for value in durations.tolist()])
    law = _law(form)
    return np.where(durations < 0, law.logcdf(0), law.logpdf(durations))


def _law(form: Scaled) -> Any:
    location, scale = form.location, form.scale
    match form.family, form.shape:
        case "gamma", (alpha,):
            return stats.gamma(alpha, location, scale / alpha)
        case "lognormal", (sigma,):
            return stats.lognorm(sigma, location, scale * math.exp(-(sigma**2) / 2))
    family = {"uniform": stats.uniform, "triangular": stats.triang, "beta": stats.beta, "normal": stats.norm}
    return family[form.family](*form.shape, location, scale)
