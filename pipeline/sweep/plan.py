"""The runs of a sweep, each with an id made from its content."""

import collections
import hashlib
import itertools
import json
import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ...solvers import InputError
from ...solvers.recovery.baseline import Baseline
from ...solvers.recovery.options import plain
from ..instances.best_known import Known, read_best_known
from ..instances.sources import Source
from .baselines import StoredBaselines
from .command import Command
from .settings import Settings

log = logging.getLogger("pertly")


class Run(NamedTuple):
    run_id: str
    source: Source
    settings: Settings
    seed: int
    known: Known
    #: A recovery's baseline once it is in hand, or why the folder that should hold it does not.
    baseline: Baseline | InputError | None = None


def plan(commands: Sequence[Command], stored: Sequence[Mapping[str, str]] = (), out: Path | None = None) -> list[Run]:
    """Each distinct run once, with those of one instance together. `stored` are the earlier rows of `out`."""
    found: dict[str, list[Source]] = {}
    tables: dict[str | None, dict[tuple[str, str], Known]] = {None: {}}
    by_instance: dict[tuple[str, str, str], list[tuple[Source, Settings, Sequence[int], Known]]] = {}
    for settings, seeds in (each for command in commands for each in command.settings):
        instances = settings.instances
        if repr(instances) not in found:
            found[repr(instances)] = instances.sources(log.warning)
            if instances.best_known not in tables and instances.best_known:
                tables[instances.best_known] = read_best_known(instances.best_known)
            _review(found[repr(instances)], instances.best_known, tables[instances.best_known or None])
        # The published values are makespans.
        table = tables[instances.best_known or None] if settings.problem == "schedule" else {}
        for source in found[repr(instances)]:
            name = source.instance_set, source.name
            by_instance.setdefault((*name, source.digest), []).append(
                (source, settings, seeds, table.get(name, Known()))
            )

    runs: dict[str, Run] = {}
    baselines = StoredBaselines(out, alone=len(by_instance) == 1)
    sets = {row["run_id"]: row["instance_set"] for row in stored}
    for source, settings, seeds, known in itertools.chain.from_iterable(by_instance.values()):
        baseline = baselines.find(source, settings)
        content = [source.digest, source.name, settings.decisive]
        if isinstance(baseline, Baseline):
            content.append([plain(list(baseline.plan)), baseline.past])
        identity = json.dumps(content, default=str)
        for seed in seeds:
            run_id = _run_id(f"{identity}{seed}", source.instance_set, sets)
            if run_id not in runs or known != Known():
                runs[run_id] = Run(run_id, source, settings, seed, known, baseline)
    return list(runs.values())


def _run_id(identity: str, instance_set: str, sets: dict[str, str]) -> str:
    """A set's name comes from a path, so it enters an id only where another set has claimed the plain one."""
    bare, in_set = (hashlib.sha256(text.encode()).hexdigest()[:16] for text in (identity, f"{identity} {instance_set}"))
    return in_set if in_set in sets or sets.setdefault(bare, instance_set) != instance_set else bare


def _review(sources: Sequence[Source], table_path: str | None, table: dict[tuple[str, str], Known]) -> None:
    names = collections.Counter((source.instance_set, source.name) for source in sources)
    if twice := [name for (_, name), count in names.items() if count > 1]:
        log.warning(
            "%d name(s), such as %r, belong to several files of one set. The column instance_hash tells "
            "them apart, and files with the same content run once.",
            len(twice),
            twice[0],
        )
    if table_path and not any(name in table for name in names):
        log.warning(
            "%s lists no instance of the set %r. If it knows the set by another name, give that as instances.name.",
            table_path,
            sources[0].instance_set,
        )
