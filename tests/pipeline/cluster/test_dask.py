"""Real worker processes, on loopback."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest
from distributed import LocalCluster

from pertly.pipeline import run
from pertly.solvers import InputError
from tests.projects import CASES, SMALL

PERTLY = [sys.executable, "-m", "pertly.pipeline"]
SWEEP = ["instances=progen", "instances.count=3", "solver=ga,cpsat", "limit.work=0.02", "seed=range(12)"]
COMPARED = ["run_id", "status", "objective", "bound"]

#: Seed 1 takes its process down, seed 2 raises, and seed 3 outlasts any test.
UNRULY = """
import os, time
from pertly.solvers import Outcome, Schedule, Status

def solve(problem, params, context):
    if context.seed == 1:
        os._exit(9)
    if context.seed == 2:
        raise ZeroDivisionError("oops")
    if context.seed == 3 and not os.path.exists("hurry"):
        time.sleep(600)
    return Outcome(Status.FEASIBLE, Schedule([0, 2], [1, 1]))
"""


@pytest.fixture
def unruly(here, monkeypatch):
    """A command that sweeps a solver from another package."""
    (here / "p.yaml").write_text(SMALL)
    info = here / "site" / "unruly-1.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: unruly\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[pertly.solvers]\nschedule.unruly = unruly\n")
    (here / "site" / "unruly.py").write_text(UNRULY)
    monkeypatch.setenv("PYTHONPATH", str(here / "site"))
    return [*PERTLY, "run", "solver=unruly", "cluster.workers=2", "--instances", "p.yaml", "--out", "out"]


def rows(results):
    return results.runs.sort_values("run_id")[COMPARED].to_numpy().tolist()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_local_remote_and_inline_agree(here):
    inline = rows(run([*SWEEP, "cluster=inline"], out="inline"))
    assert len(inline) == 72
    assert rows(run([*SWEEP, "cluster.workers=2"], out="local")) == inline
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, scheduler_kwargs={"dashboard": False}, **loopback) as cluster:
        assert rows(run([*SWEEP, f"cluster.address={cluster.scheduler_address}"], out="remote")) == inline
        assert any(name.endswith("pickled") for name in cluster.scheduler.task_prefixes)


def test_a_large_risk_run_is_the_same_on_any_number_of_workers(here):
    keys, answers = ["problem=risk", "scenarios.test=20000001", "problem.due=100"], []
    for number, cluster in enumerate(["cluster=inline", "cluster.workers=1", "cluster.workers=2"]):
        results = run([*keys, cluster], instances=CASES / "flach-table-1.yaml", out=str(number))
        answers.append(results.solution(results.runs.run_id[0]))
    assert answers[0].scenarios == 20_000_001
    assert answers[0] == answers[1] == answers[2]


def test_a_scheduler_that_does_not_answer(here):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            run([f"cluster.address=tcp://127.0.0.1:{silent.getsockname()[1]}", "cluster.timeout=0.3"], out="out")


def test_a_script_needs_no_main_guard_and_a_clean_run_is_silent(here):
    (here / "solvers.py").write_text("raise SystemExit('a users own file was imported')")
    (here / "script.py").write_text("from pertly.pipeline import run\nprint(len(run(['problem=risk']).runs))")
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout, done.stderr) == (0, "6\n", "")


def test_a_crash_or_an_exception_costs_one_row(unruly):
    done = subprocess.run([*unruly, "seed=0,1,2,4,5,6,7"], capture_output=True, text=True, timeout=300)
    runs = pd.read_parquet("out/runs").set_index("seed").sort_index()
    assert runs.status.tolist() == ["feasible", "killed", "error", *["feasible"] * 4]
    assert "ZeroDivisionError: oops" in runs.message[2]
    assert done.returncode == 1
    assert "Traceback" not in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends a signal to a process group")
def test_rows_arrive_early_on_loopback_only_and_outlive_ctrl_c(unruly, here):
    command = [*unruly, "seed=0,3"]
    driver = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)
    family = [psutil.Process(driver.pid)]
    try:
        wait_until(lambda: list(here.glob("out/runs/part*")) and len(pd.read_parquet("out/runs")) == 1)
        family += family[0].children(recursive=True)
        listening = {c.laddr.ip for each in family for c in each.net_connections() if c.status == psutil.CONN_LISTEN}
        assert listening == {"127.0.0.1"}
        os.killpg(driver.pid, signal.SIGINT)
        errors = driver.communicate(timeout=60)[1]
        assert driver.returncode == 130
        assert errors.splitlines()[-1].startswith("Interrupted")
        assert "Traceback" not in errors
        wait_until(lambda: not any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in family))
    finally:
        for each in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                each.kill()

    (here / "hurry").touch()
    assert "1 finished earlier" in subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert sorted(pd.read_parquet("out/runs").seed) == [0, 3]


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_inline_rows_do_not_wait_for_a_long_run_and_outlive_sigterm(unruly, here):
    command = ["cluster=inline" if each.startswith("cluster") else each for each in unruly]
    with subprocess.Popen([*command, "seed=0,4,3"], stderr=subprocess.PIPE, text=True) as driver:
        try:
            wait_until(lambda: list(here.glob("out/runs/part*")) and len(pd.read_parquet("out/runs")) == 2)
        finally:
            driver.terminate()
        assert driver.communicate(timeout=60)[1].splitlines()[-1].startswith("Interrupted")
    assert driver.returncode == 143
