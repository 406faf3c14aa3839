"""What a worker does. It needs no disk: a task carries its project, and the report carries the answer."""

import socket
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...solvers import InputError, Project, Result, Status, solve
from ...solvers.context import Spread, in_this_process
from ...solvers.contract import Problem
from ...solvers.registry import PROBLEMS, find_solver
from ..sweep.settings import Settings
from .metering import Meter, Usage

#: A worker hands back the runs of a batch that it has not begun after this many seconds.
BATCH_SECONDS = 0.5


class Task(NamedTuple):
    label: str
    project: Project
    settings: Settings
    seed: int

    def problem(self) -> Problem[Any, Any]:
        settings = self.settings
        try:
            project = settings.durations.apply(self.project)
            return PROBLEMS[settings.problem](project, settings.scenarios, **settings.options)
        except InputError as error:
            raise InputError(f"{self.label}: {error}") from None


class Report(NamedTuple):
    result: Result[Any]
    usage: Usage | None = None
    host: str | None = None


def perform(task: Task, spread: Callable[[Meter], Spread] = lambda meter: in_this_process) -> Report:
    """Do one run. Whatever goes wrong in it becomes its result."""
    settings = task.settings
    find_solver(settings.problem, settings.solver)  # imports stay off the meter
    meter = Meter()
    try:
        result = solve(
            task.problem(),
            settings.solver,
            params=settings.params,
            limits=settings.limits,
            seed=task.seed,
            spread=spread(meter),
        )
    except InputError as error:
        result = Result(Status.ERROR, message=str(error))
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        result = Result(Status.ERROR, message=f"{type(error).__name__}: {error} ({place})")
    usage, allowed = meter.read(), settings.limits.memory_mb
    if allowed is not None and usage.peak_mb > allowed:
        message = f"The run took {usage.peak_mb:.0f} MB, past limit.memory_mb={allowed:g}."
        result = replace(result, status=Status.KILLED, message=message)
    return Report(replace(result, solution=None), usage, socket.gethostname())


def perform_batch(tasks: Sequence[Task]) -> tuple[list[Report], float]:
    """The reports on the first tasks, and the seconds that they took."""
    began, reports = time.perf_counter(), []
    for task in tasks:
        reports.append(perform(task))
        if time.perf_counter() - began > BATCH_SECONDS:
            break
    return reports, time.perf_counter() - began


def perform_chunk(function: Callable[[Any, Any], Any], shared: Any, item: Any) -> tuple[Any, Usage]:
    meter = Meter()
    return function(shared, item), meter.read()
