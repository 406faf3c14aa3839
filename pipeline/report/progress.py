"""How far a sweep has come: a bar on a terminal, and a line now and then in a log."""

import contextlib
import datetime
import sys
import time
from collections.abc import Callable, Iterator

from rich import progress

from .terminal import console

_LOG_SECONDS = 30


@contextlib.contextmanager
def tracking(total: int) -> Iterator[Callable[[], None]]:
    """Gives a function to call for each finished run."""
    terminal = console(stderr=True)
    columns = (progress.SpinnerColumn(), progress.BarColumn(), progress.MofNCompleteColumn(), "runs,")
    times = (progress.TimeElapsedColumn(), "gone,", "{task.fields[left]}")
    began = logged = time.monotonic()
    done = 0
    with progress.Progress(
        *columns, *times, console=terminal, transient=True, refresh_per_second=4, disable=not terminal.is_terminal
    ) as bar:
        task = bar.add_task("", total=total, left="starting (the first run on a machine compiles the solvers)")

        def advance() -> None:
            nonlocal done, logged
            done, now = done + 1, time.monotonic()
            left = f"about {datetime.timedelta(seconds=round((now - began) * (total - done) / done))} left"
            bar.update(task, completed=done, left=left)
            if not terminal.is_terminal and now - logged > _LOG_SECONDS:
                logged = now
                print(f"{done:,} of {total:,} runs, {left}", file=sys.stderr, flush=True)

        yield advance
