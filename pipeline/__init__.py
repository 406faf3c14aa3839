"""Everything about running: reading projects, sweeping solvers over them, and loading the results."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .instances.formats import read
    from .running import run
    from .store.results import Results, load_results

__all__ = ["Results", "load_results", "read", "run"]

# Imported on first use, so that `pertly --help` does not wait for numba and pandas.
_HOMES = {
    "read": ".instances.formats",
    "run": ".running",
    "load_results": ".store.results",
    "Results": ".store.results",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
