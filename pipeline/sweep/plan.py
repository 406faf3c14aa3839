"""The runs of a sweep, each with an id made from its content."""

import collections
import hashlib
import json
import logging
from collections.abc import Sequence
from typing import NamedTuple

from ..instances.best_known import Known, read_best_known
from ..instances.sources import Source
from .command import Command
from .settings import Settings

log = logging.getLogger("pertly")


class Run(NamedTuple):
    run_id: str
    source: Source
    settings: Settings
    seed: int
    known: Known


def plan(commands: Sequence[Command]) -> list[Run]:
    """Each distinct run once, with those of one instance together."""
    found: dict[str, list[Source]] = {}
    tables: dict[str | None, dict[tuple[str, str], Known]] = {None: {}}
    by_instance: dict[tuple[str, str, str], dict[str, Run]] = {}
    first_set: dict[tuple[str, str], str] = {}
    for settings, seeds in (each for command in commands for each in command.settings):
        instances = settings.instances
        if repr(instances) not in found:
            found[repr(instances)] = instances.sources(log.warning)
            if instances.best_known not in tables and instances.best_known:
                tables[instances.best_known] = read_best_known(instances.best_known)
            _review(found[repr(instances)], instances.best_known, tables[instances.best_known or None])
        # The published values are makespans.
        known = tables[instances.best_known or None] if settings.problem == "schedule" else {}
        decisive = json.dumps(settings.decisive, default=str)
        for source in found[repr(instances)]:
            # A set's name comes from a path, so it enters an id only to tell two copies of one file apart.
            copy = first_set.setdefault((source.name, source.digest), source.instance_set) != source.instance_set
            identity = json.dumps([source.digest, source.name, source.instance_set * copy, decisive])
            runs = by_instance.setdefault((source.instance_set, source.name, source.digest), {})
            for seed in seeds:
                run_id = hashlib.sha256(f"{identity}{seed}".encode()).hexdigest()[:16]
                bounds = known.get((source.instance_set, source.name), Known())
                if run_id not in runs or bounds != Known():
                    runs[run_id] = Run(run_id, source, settings, seed, bounds)
    return [run for runs in by_instance.values() for run in runs.values()]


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
