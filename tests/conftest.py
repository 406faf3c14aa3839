import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from pertly.pipeline.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def benchmarks():
    folder = Path(os.environ.get("PERTLY_DATA", "")).absolute() / "benchmarks"
    if not os.environ.get("PERTLY_DATA") or not folder.is_dir():
        pytest.skip("PERTLY_DATA does not name a folder with the benchmark archives")
    return folder


class Ending(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def pertly(here, capsys):
    """Runs the command line in this process, in an empty folder."""

    def call(*arguments):
        try:
            status = main([str(each) for each in arguments])
        except SystemExit as stop:
            status = stop.code
        return Ending(status, *capsys.readouterr())

    return call
