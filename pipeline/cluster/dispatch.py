"""Feeding a Dask cluster: whole runs in batches, and the chunks of a run too large for one worker."""

import collections
import functools
import itertools
import pickle
import queue
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, NamedTuple

from distributed import Client, Future, KilledWorker

from ...solvers import InputError, Result, Status
from ...solvers.registry import find_solver
from ..sweep.plan import Run
from .metering import Meter
from .tasks import BATCH_SECONDS, Report, Task, perform, perform_batch, perform_chunk

_LARGEST_BATCH = 256
#: Submitted work for each worker thread: enough that none waits for the driver.
_AHEAD = 2

Deliver = Callable[[Run, Task, Report], None]


class _ClusterLost(BaseException):
    """The scheduler has gone. That is no run's fault, so it passes through the code that makes error rows."""


class _Job(NamedTuple):
    run: Run
    task: Task
    #: A job whose batch failed is tried once more, alone.
    suspect: bool = False


def run_on(client: Client, tasks: Iterable[tuple[Run, Task]], deliver: Deliver, idle: Callable[[], None]) -> None:
    """Pass each task's report to `deliver` as it arrives, and call `idle` several times a second."""
    try:
        _Dispatcher(client, deliver, idle).run_all(tasks)
    except BaseException as error:
        if isinstance(error, _ClusterLost) or (isinstance(error, Exception) and client.status != "running"):
            raise InputError("the cluster was lost. Finished runs are kept; the same command does the rest.") from None
        raise


class _Dispatcher:
    def __init__(self, client: Client, deliver: Deliver, idle: Callable[[], None]) -> None:
        self._client = client
        self._deliver = deliver
        self._idle = idle

    @property
    def _slots(self) -> int:
        return max(self._client.scheduler_info().get("total_threads", 1), 1)

    def run_all(self, tasks: Iterable[tuple[Run, Task]]) -> None:
        """Large runs wait until the end. If they are too few to fill the cluster, each is cut into chunks."""
        large: list[_Job] = []
        enough = 4 * self._slots

        def whole() -> Iterator[_Job]:
            for job in itertools.starmap(_Job, tasks):
                if len(large) < enough and _spreads(job.task):
                    large.append(job)
                    yield from large if len(large) == enough else ()
                else:
                    yield job

        self._run_whole(whole())
        for job in large if len(large) < enough else ():
            self._client.run(_load, job.task.settings.problem, job.task.settings.solver)
            self._deliver(job.run, job.task, perform(job.task, lambda meter: functools.partial(self._spread, meter)))
            self._idle()

    def _run_whole(self, fresh: Iterator[_Job]) -> None:
        """Batches grow until they take a good part of BATCH_SECONDS, so that short runs share Dask's overhead."""
        returned: collections.deque[_Job] = collections.deque()
        suspects: list[_Job] = []
        running: dict[Future, list[_Job]] = {}
        done: queue.SimpleQueue[Future] = queue.SimpleQueue()
        size, slots = 1, self._slots

        def submit(batch: list[_Job]) -> None:
            # As bytes, the tasks are spared Dask's search for futures inside them.
            future = self._client.submit(_run_pickled, pickle.dumps([job.task for job in batch]), pure=False)
            running[future] = batch
            future.add_done_callback(done.put)

        while True:
            while len(running) < _AHEAD * slots:
                batch = [returned.popleft() for _ in range(min(size, len(returned)))]
                if not (batch := batch + list(itertools.islice(fresh, size - len(batch)))):
                    break
                submit(batch)
            if not running and not suspects:
                return
            if not running:
                submit([suspects.pop()])
            try:
                future = done.get(timeout=0.25)
            except queue.Empty:
                slots = self._slots
            else:
                batch = running.pop(future)
                try:
                    reports, seconds = self._result(future)
                except Exception as error:
                    suspects += [job._replace(suspect=True) for job in batch if not job.suspect]
                    reports, batch = [_failure(error)] * batch[0].suspect, batch[: batch[0].suspect]
                else:
                    fitting = int(len(reports) * BATCH_SECONDS / 2 / max(seconds, 1e-6))
                    size = max(min(fitting, 4 * size, _LARGEST_BATCH), 1)
                for job, report in zip(batch, reports, strict=False):
                    self._deliver(job.run, job.task, report)
                returned += batch[len(reports) :]
            self._check_connection()
            self._idle()

    def _spread(
        self, meter: Meter, function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]
    ) -> Generator[Any, None, None]:
        held = self._client.submit(pickle.loads, pickle.dumps(shared), pure=False)
        futures = (self._client.submit(perform_chunk, function, held, item, pure=False) for item in items)
        ahead = collections.deque(itertools.islice(futures, 2 * _AHEAD * self._slots))
        while ahead:
            value, usage = self._result(ahead.popleft())
            ahead += itertools.islice(futures, 1)
            meter.add(usage)
            yield value

    def _result(self, future: Future) -> Any:
        try:
            return future.result()
        except Exception:
            if future.status != "error":
                raise _ClusterLost from None
            raise

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise _ClusterLost


def _spreads(task: Task) -> bool:
    spreads = find_solver(task.settings.problem, task.settings.solver).spreads
    try:
        return spreads is not None and spreads(task.problem())
    except InputError:
        return False


def _failure(error: Exception) -> Report:
    if isinstance(error, KilledWorker):
        return Report(Result(Status.KILLED, message="The run's worker process died each time it was tried."))
    return Report(Result(Status.ERROR, message=f"{type(error).__name__}: {error}"))


def _run_pickled(tasks: bytes) -> tuple[list[Report], float]:
    return perform_batch(pickle.loads(tasks))


def _load(problem: str, solver: str) -> None:
    find_solver(problem, solver)
