"""Writing a results folder, so that it can be read at any moment and resumed after any interruption.

Every file appears whole or not at all. A run's details are written before its row in `runs`, and that row
is what makes the run count as finished.
"""

import collections
import contextlib
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import filelock
import pyarrow as pa
import pyarrow.compute as pc

from ...solvers import InputError, Project
from ...solvers.contract import FAILED
from ..atomic import UNFINISHED
from ..cluster.tasks import Report
from ..instances.best_known import Known
from ..sweep.plan import Run
from .records import CONFIG, MANIFEST, read_manifest
from .rows import Rows
from .tables import DETAILS, SCHEMAS, list_parts, part_batches, read_part, write_part

_FLUSH_SECONDS = 1.0
#: Files above this size are left out of a merge, so that resuming a large sweep does not copy it.
_LARGE_FILE = 128 * 2**20


class Folder:
    """A results folder. Anyone may ask what it has finished; writing needs `locked`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: is a file, not a folder")
        if (path / MANIFEST).exists():
            read_manifest(path)
        elif taken := [name for name in (CONFIG, *SCHEMAS) if (path / name).exists()]:
            raise InputError(f"{path}: is no results folder, and has its own {taken[0]!r}; choose another --out")

    def stored(self) -> list[dict[str, Any]]:
        """What identifies each stored run, and its status."""
        columns = ["run_id", "status", "instance_set", "instance", "instance_hash", "seed", "config"]
        return [row for part in self._parts("runs") for row in read_part(part, columns).to_pylist()]

    def missing(self, runs: Sequence[Run]) -> list[Run]:
        finished = {row["run_id"] for row in self.stored() if row["status"] not in FAILED}
        return [run for run in runs if run.run_id not in finished]

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            lock = filelock.FileLock(self.path / ".writing", blocking=False).acquire()
        except filelock.Timeout:
            raise InputError(f"{self.path}: another command is writing to this folder") from None
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {error.strerror or error}") from None
        with lock:
            yield

    def prepare(self, runs: Sequence[Run]) -> None:
        """Clear away what an interruption left, and the failed rows that `runs` will replace."""
        for unfinished in [*self.path.glob(f"{UNFINISHED}*"), *self.path.glob(f"*/{UNFINISHED}*")]:
            unfinished.unlink()
        for table, schema in SCHEMAS.items():
            current, replaced = list_parts(self.path / table)
            for part in replaced:
                part.unlink()
            if not current:
                write_part(self._new_part(table), schema, [])

        ids, content = {run.run_id for run in runs}, {(run.source.name, run.source.digest) for run in runs}
        names = {(run.source.instance_set, run.source.name) for run in runs}

        asked = {(run.source.instance_set, run.source.name, run.seed, run.settings.config) for run in runs}

        def superseded(row: dict[str, Any]) -> bool:
            """An id changes when the file, or a baseline that it names, is put right."""
            name, edited = (
                (row["instance_set"], row["instance"]),
                (row["instance"], row["instance_hash"]) not in content,
            )
            return row["run_id"] in ids or (edited and name in names) or (*name, row["seed"], row["config"]) in asked

        stay = {row["run_id"] for row in self.stored() if row["status"] not in FAILED or not superseded(row)}
        kept = pa.array(list(stay), pa.string())
        for table in SCHEMAS:
            for part in self._parts(table):
                if not stay.issuperset(read_part(part, ["run_id"])["run_id"].unique().to_pylist()):
                    _rewrite(part, table, lambda rows: rows.filter(pc.field("run_id").isin(kept)))
        self._update_best_known({run.run_id: run.known for run in runs if run.known != Known()})

    @contextlib.contextmanager
    def writing(self) -> Iterator[Callable[[Run, Project | None, Report], None]]:
        """Gives a function that takes a finished run. A thread writes them, so none waits for the next to end."""
        finished: collections.deque[tuple[Run, Project | None, Report]] = collections.deque()
        over = threading.Event()

        def write() -> None:
            rows = Rows()
            for _ in range(len(finished)):
                rows.add(*finished.popleft())
            for name in (*DETAILS, "runs"):
                if len(table := rows.table(name)):
                    write_part(self._new_part(name), SCHEMAS[name], [table])

        def keep_writing() -> None:
            while not over.wait(_FLUSH_SECONDS):
                write()
            write()

        def add(run: Run, project: Project | None, report: Report) -> None:
            if writer.done():
                writer.result()
            finished.append((run, project, report))

        with ThreadPoolExecutor(1) as pool:
            writer = pool.submit(keep_writing)
            try:
                yield add
            finally:
                over.set()
            writer.result()

    def merge(self) -> None:
        for table, schema in SCHEMAS.items():
            parts = [part for part in self._parts(table) if part.stat().st_size < _LARGE_FILE]
            if len(parts) > 1:
                write_part(self._new_part(table), schema, (rows for p in parts for rows in part_batches(p)), parts)
                for part in parts:
                    part.unlink()

    def _update_best_known(self, bounds: dict[str, Known]) -> None:
        def updated(table: pa.Table) -> pa.Table:
            rows = table.to_pylist()
            for row in rows:
                if known := bounds.get(row["run_id"]):
                    message = known.remark(row["message"], row["status"], row["objective"], row["bound"])
                    row.update(best_known=known.upper, message=message)
            return pa.Table.from_pylist(rows, table.schema)

        columns = ["run_id", "status", "objective", "bound", "best_known", "message"]
        for part in self._parts("runs") if bounds else ():
            if updated(rows := read_part(part, columns)) != rows:
                _rewrite(part, "runs", updated)

    def _parts(self, table: str) -> list[Path]:
        return list_parts(self.path / table)[0]

    def _new_part(self, table: str) -> Path:
        """Names sort by age, so rows keep the order in which they were written."""
        return self.path / table / f"part-{time.time_ns():x}-{uuid.uuid4().hex[:6]}.parquet"


def _rewrite(part: Path, table: str, change: Callable[[pa.Table], pa.Table]) -> None:
    write_part(part, SCHEMAS[table], map(change, part_batches(part)))
