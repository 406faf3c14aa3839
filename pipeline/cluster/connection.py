"""Starting or joining a Dask cluster, and leaving it without noise or stray processes."""

import contextlib
import importlib.metadata
import logging
import multiprocessing.resource_tracker
import signal
import sys
import types
import warnings
from collections.abc import Iterator
from typing import Any

import dask.config
import dask.system
import psutil
from distributed import Client, LocalCluster

from ...solvers.model import InputError
from .options import Local, Remote

_LOOPBACK = "127.0.0.1"
_LOCAL_CONFIG = {
    # Profiling a worker's threads takes time from its runs.
    "distributed.worker.profile.enabled": False,
    "distributed.scheduler.worker-ttl": None,
}


@contextlib.contextmanager
def connect(cluster: Local | Remote, threads: int, most_workers: int | None) -> Iterator[Client]:
    """A client whose workers can each do a run of `threads` threads."""
    with _quiet():
        if isinstance(cluster, Remote):
            with _join(cluster) as client:
                yield client
            return
        workers = cluster.workers or max(dask.system.CPU_COUNT // threads, 1)
        with _start(min(workers, most_workers or workers)) as local, Client(local, set_as_default=False) as client:
            yield client


@contextlib.contextmanager
def _join(cluster: Remote) -> Iterator[Client]:
    where = f"cluster.address={cluster.address}"
    try:
        client = Client(cluster.address, timeout=cluster.timeout, set_as_default=False)  # pyright: ignore
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"{where}: no Dask scheduler answers ({error})") from None
    with client:
        try:
            client.wait_for_workers(cluster.workers, timeout=cluster.timeout)
        except TimeoutError:
            raise InputError(f"{where}: fewer than {cluster.workers} worker(s) after {cluster.timeout:g} s") from None
        ours = importlib.metadata.version("pertly")
        versions: Any = client.run(importlib.metadata.version, "pertly", on_error="return")
        for worker, theirs in versions.items():
            if theirs != ours:
                has = f"Pertly {theirs}" if isinstance(theirs, str) else "no Pertly"
                raise InputError(f"{where}: worker {worker} has {has}, and this is Pertly {ours}")
        yield client


@contextlib.contextmanager
def _start(workers: int) -> Iterator[LocalCluster]:
    with dask.config.set(_LOCAL_CONFIG), _main_hidden(), contextlib.ExitStack() as stack:
        with _interrupts_held():
            local = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                memory_limit=0,
                silence_logs=logging.CRITICAL,
                host=_LOOPBACK,
                dashboard_address=f"{_LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                worker_dashboard_address=f"{_LOOPBACK}:0",
            )
            stack.enter_context(local)
        try:
            yield local
        except BaseException:
            # A run cannot be cancelled, and Dask would wait for it.
            for nanny in local.workers.values():
                with contextlib.suppress(psutil.Error, AttributeError):
                    nanny.auto_restart = False
                    psutil.Process(nanny.pid or -1).kill()
            raise


@contextlib.contextmanager
def _main_hidden() -> Iterator[None]:
    """A new process runs its parent's script again, unless it finds none."""
    script, sys.modules["__main__"] = sys.modules["__main__"], types.ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C goes to every process of a terminal. Those begun in here never see it, so only the driver acts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    multiprocessing.resource_tracker.ensure_running()  # starting later, it would lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs tracebacks for things that end in a row or a message of ours, and for closing down."""
    names = ("distributed", "distributed.client", "tornado.application", "asyncio")
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", message="Sending large graph")
            yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
