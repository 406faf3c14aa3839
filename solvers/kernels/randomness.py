"""Counter-based random bits: a draw is a hash of its key and its number, so no order of work can change it."""

import hashlib
from typing import Any

import numpy as np
from numpy import uint32, uint64

from .arrays import Array
from .compiling import inline


def key_of(*parts: object) -> int:
    """A 64-bit key that is the same on every machine."""
    return int.from_bytes(hashlib.blake2b(ascii(parts).encode(), digest_size=8).digest())


@inline
def hash64(key: Any, counter: Any) -> Any:
    """Output `counter` of the SplitMix64 sequence that starts at `key` (Steele, Lea and Flood, 2014)."""
    z = uint64(key) + uint64(counter) * uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> uint64(27))) * uint64(0x94D049BB133111EB)
    return z ^ (z >> uint64(31))


@inline
def hash32(low: Any, high: Any, key: Any) -> Any:
    """32 bits from the halves of a scenario's `hash64` and an activity's key.

    The casts undo numba's widening to 64 bits, which would halve the lanes of a vector.
    """
    x = uint32(uint32(low ^ uint32(key)) * uint32(0x7FEB352D))
    x = uint32(uint32(x ^ (x >> uint32(16))) + uint32(high ^ uint32(key >> uint64(32))))
    x = uint32(x * uint32(0x846CA68B))
    x = uint32(uint32(x ^ (x >> uint32(15))) * uint32(0x21F0AAAD))
    return uint32(x ^ (x >> uint32(16)))


def sequence(*parts: object) -> Array:
    """The key and counter of a search's own random sequence, for `below` and `chance`."""
    return np.array([key_of(*parts), 0], np.uint64)


@inline
def below(state: Array, limit: int) -> int:
    """The next whole number in [0, limit)."""
    state[1] += uint64(1)
    return int(np.int64(((hash64(state[0], state[1]) >> uint64(32)) * uint64(limit)) >> uint64(32)))


@inline
def chance(state: Array) -> float:
    """The next number in [0, 1)."""
    return below(state, 1 << 30) / (1 << 30)
