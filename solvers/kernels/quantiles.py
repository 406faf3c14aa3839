"""Quantile tables: the inverse distribution function of a standard law, as straight pieces.

Each half of the law has 32 octaves of tail probability, from 2^-33 to 1/2, and each octave has 64 equal
cells. Cells thus shrink towards both ends, where unbounded tails and the poles of a density bend the
function most, and the bits of the tail probability as a float32 name the cell and the place within it.
"""

import functools
import itertools

import numpy as np
from scipy import special

from .arrays import Array

OCTAVES = 32
CELLS_PER_OCTAVE = 64
CELLS_PER_SIDE = OCTAVES * CELLS_PER_OCTAVE
#: The mantissa bits left for the place within a cell.
PLACE_BITS = 17

_OCTAVE, _STEP = np.divmod(np.arange(CELLS_PER_SIDE + 1), CELLS_PER_OCTAVE)
#: The tail probability at which each cell begins.
_TAIL = np.ldexp(1 + _STEP / CELLS_PER_OCTAVE, _OCTAVE - OCTAVES - 1)


@functools.lru_cache(maxsize=4096)
def quantile_table(family: str, shape: tuple[float, ...]) -> Array:
    """Each cell's first value and slope, as two float32 in one uint64; the lower tail's cells come first."""
    if family in ("beta", "gamma") and min(shape) >= 1:  # slow to invert, and smooth
        nodes, stencil, weights = _cubic_rule()
        knots = np.einsum("snk,nk->sk", np.array(_quantiles(family, shape, nodes))[:, stencil], weights)
    else:
        knots = np.array(_quantiles(family, shape, _TAIL))
    value = knots[:, :-1].astype(np.float32).view(np.uint32).astype(np.uint64)
    slope = (np.diff(knots) / 2**PLACE_BITS).astype(np.float32).view(np.uint32).astype(np.uint64)
    return (value | slope << np.uint64(32)).ravel()


@functools.cache
def _cubic_rule() -> tuple[Array, Array, Array]:
    """A few tail probabilities, and for each of `_TAIL` its four nearest with their Lagrange weights, in logarithms."""
    octaves = np.concatenate([np.arange(-OCTAVES - 1.5, -8, 1 / 2), np.arange(-8, -0.8, 1 / 10)])
    stencil = np.searchsorted(octaves, np.log2(_TAIL) - 1e-9) + np.arange(-2, 2)[:, None]
    near, weights = octaves[stencil], np.ones(stencil.shape)
    for own, other in itertools.permutations(range(4), 2):
        weights[own] *= (np.log2(_TAIL) - near[other]) / (near[own] - near[other])
    return 2**octaves, stencil, weights


def _quantiles(family: str, shape: tuple[float, ...], tail: Array) -> tuple[Array, Array]:
    """The values with probability `tail` below them, and those with `tail` above them."""
    match family, shape:
        case "uniform", ():
            return tail, 1 - tail
        case "triangular", (peak,):
            return _triangular(peak, tail), 1 - _triangular(1 - peak, tail)
        case "beta", (alpha, beta):
            return special.betaincinv(alpha, beta, tail), special.betainccinv(alpha, beta, tail)
        case "normal", ():
            return special.ndtri(tail), -special.ndtri(tail)
        case "gamma", (alpha,):
            return special.gammaincinv(alpha, tail) / alpha, special.gammainccinv(alpha, tail) / alpha
        case "lognormal", (sigma,):
            spread = sigma * special.ndtri(tail)
            return np.exp(spread - sigma**2 / 2), np.exp(-spread - sigma**2 / 2)
    raise ValueError(f"no quantile function for {family}{shape}")


def _triangular(peak: float, below: Array) -> Array:
    return np.where(below < peak, np.sqrt(below * peak), 1 - np.sqrt((1 - below) * (1 - peak)))
