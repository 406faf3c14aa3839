"""A sweep from end to end: plan it, do the runs that its folder lacks, and store them as they finish."""

import contextlib
import itertools
import logging
import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ..solvers import InputError, Result, Status
from ..solvers.registry import find_solver
from .cluster.options import Cluster, Local, Remote
from .cluster.tasks import Report, Task, perform
from .report.progress import tracking
from .store.folder import Folder
from .store.records import record
from .store.results import Results, load_results
from .sweep.command import Command, compose
from .sweep.plan import Run, plan

log = logging.getLogger("pertly")

PathLike = str | os.PathLike[str]


def run(
    overrides: Sequence[str] = (),
    *,
    instances: PathLike | None = None,
    config_dir: PathLike | None = None,
    out: PathLike | None = None,
    progress: bool = False,
) -> Results:
    """Do what `pertly run` does with these `KEY=VALUE` arguments and options, and open the results folder.

    A bad config raises InputError before any work starts. A run that fails is a row, not an exception.
    """
    command = compose(
        [overrides] if isinstance(overrides, str) else list(overrides),
        None if instances is None else os.fspath(instances),
        None if config_dir is None else Path(config_dir).expanduser(),
    )
    folder = out_folder(out, command)
    complete(folder, [command], plan([command]), command.cluster, progress)
    return load_results(folder.path)


def out_folder(out: PathLike | None, command: Command) -> Folder:
    return Folder(Path("results", command.experiment) if out is None else Path(out).expanduser())


def complete(folder: Folder, commands: Sequence[Command], runs: Sequence[Run], cluster: Cluster, progress: bool) -> int:
    """Do those of `runs` that `folder` has not finished, and return how many they were."""
    with folder.locked(), contextlib.ExitStack() as stack:
        missing = folder.missing(runs)
        _warn_of_edits(folder, runs)
        advance = stack.enter_context(tracking(len(missing))) if progress and missing else lambda: None
        # The cluster comes first, so that one that cannot be reached changes nothing in the folder.
        run_all = stack.enter_context(_workers(cluster, missing))
        if missing:
            record(folder.path, [command.saved() for command in commands], [run.source for run in runs])
        folder.prepare(runs)

        def deliver(run: Run, task: Task | None, report: Report) -> None:
            folder.add(run, task and task.project, report)
            advance()

        try:
            run_all(_tasks(missing, deliver), deliver, lambda: folder.flush(if_due=True))
        finally:
            folder.flush()
        folder.merge()
    return len(missing)


def _tasks(runs: Sequence[Run], deliver: Callable[[Run, None, Report], None]) -> Iterator[tuple[Run, Task]]:
    """Each instance is read when its turn comes. One that cannot be read ends its runs on the spot."""
    for _, group in itertools.groupby(runs, lambda run: (run.source.label, run.source.digest)):
        same = list(group)
        try:
            project = same[0].source.load()
        except InputError as error:
            for run in same:
                deliver(run, None, Report(Result(Status.ERROR, message=str(error))))
        else:
            yield from ((run, Task(run.source.label, project, run.settings, run.seed)) for run in same)


@contextlib.contextmanager
def _workers(cluster: Cluster, runs: Sequence[Run]) -> Iterator[Callable[..., None]]:
    if not runs or not isinstance(cluster, Local | Remote):
        yield _run_inline
        return
    from .cluster.connection import connect  # Dask is slow to import
    from .cluster.dispatch import run_on

    settings = {run.settings for run in runs}
    in_chunks = any(find_solver(each.problem, each.solver).spreads for each in settings)
    with connect(cluster, max(each.limits.threads for each in settings), None if in_chunks else len(runs)) as client:
        yield lambda *work: run_on(client, *work)


def _run_inline(
    tasks: Iterator[tuple[Run, Task]], deliver: Callable[[Run, Task, Report], None], idle: Callable[[], None]
) -> None:
    for run, task in tasks:
        deliver(run, task, perform(task))
        idle()


def _warn_of_edits(folder: Folder, runs: Sequence[Run]) -> None:
    names = {(run.source.instance_set, run.source.name) for run in runs}
    content = {run.source.digest for run in runs}
    edited = {
        row["instance"]
        for row in folder.stored()
        if (row["instance_set"], row["instance"]) in names
        and row["instance_hash"] not in content
        and row["status"] != Status.ERROR
    }
    if edited:
        log.warning(
            "%s also holds runs on other versions of %d instance(s), such as %r. They stay; the column "
            "instance_hash tells them apart.",
            folder.path,
            len(edited),
            min(edited),
        )
