"""The processor time and the memory that a piece of work takes."""

import contextlib
import re
from pathlib import Path
from typing import NamedTuple

import psutil

from ...solvers.kernels.compiling import cpu_clock


class Usage(NamedTuple):
    cpu_seconds: float
    #: Of the whole process, libraries included.
    peak_mb: float


class Meter:
    """Measures from when it is made. Only Linux can restart a peak; elsewhere it is the size at the end."""

    def __init__(self) -> None:
        self._elsewhere = Usage(0.0, 0.0)
        self._has_peak = False
        with contextlib.suppress(OSError):
            Path("/proc/self/clear_refs").write_bytes(b"5")
            self._has_peak = True
        self._started = cpu_clock()

    def add(self, usage: Usage) -> None:
        """Count work that another process did."""
        self._elsewhere = _combined(self._elsewhere, usage)

    def read(self) -> Usage:
        peak = self._has_peak and re.search(rb"VmHWM:\s*(\d+)", Path("/proc/self/status").read_bytes())
        kilobytes = int(peak[1]) if peak else psutil.Process().memory_info().rss / 1024
        return _combined(self._elsewhere, Usage(cpu_clock() - self._started, kilobytes / 1024))


def _combined(one: Usage, other: Usage) -> Usage:
    return Usage(one.cpu_seconds + other.cpu_seconds, max(one.peak_mb, other.peak_mb))
