"""Array types and layouts that the kernels share."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]

#: Scenarios that a kernel handles at once, along the contiguous axis.
LANES = 128


def aligned(shape: tuple[int, ...], dtype: DTypeLike = np.float64) -> Array:
    """Zeros that start on a cache line, so that no vector load straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    offset = -raw.ctypes.data % 64
    return raw[offset : offset + size].view(dtype).reshape(shape)


def offsets(lengths: Iterable[int]) -> Array:
    """Where each of several lists begins when they are laid end to end, then where the last one ends."""
    return np.cumsum([0, *lengths], dtype=np.int64)
