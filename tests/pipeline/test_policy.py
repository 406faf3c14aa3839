"""`policy` from the command line, and from a results folder."""

import shutil

import numpy as np
import pytest

from pertly.pipeline import load_results, read, run
from pertly.solvers import PolicyProblem
from tests.projects import CASES, SMALL
from tests.test_docs import example


def test_a_stored_policy_replays_without_its_file(here):
    shutil.copy(CASES / "policy-2.yaml", "project.yaml")
    durations, weights = PolicyProblem(read("project.yaml")).fit_sample(0)
    keys = ["problem=policy", "solver=rule,auto,branch_bound", "limit.work=0.2", "cluster=inline"]
    run(keys, instances="project.yaml", out="out")
    (here / "project.yaml").unlink()
    results = load_results("out")
    assert len(results.runs) == 3
    for row in results.runs.itertuples():
        starts = results.solution(row.run_id).starts(durations)
        assert weights @ np.max(starts + durations, axis=1) == pytest.approx(row.objective)
    assert "waiting" in set(results.choices.kind)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (["solver=rule"], "go down the list"),
        (["solver=rule", "solver.dispatch=job", "solver.rule=lpt"], "in the order of the list"),
        (["solver=branch_bound"], "J2 waits for the finish of J1 or J3"),
        (["limit.work=0.2"], "finishes at 31 on average (exact, over all 4 outcomes)"),
    ],
)
def test_the_answer_in_words(pertly, keys, words):
    status, out, _ = pertly("solve", "policy", CASES / "stork-example-2.yaml", *keys)
    assert status == 0
    assert words in " ".join(out.split())


def test_risk_within_resources(pertly, here):
    (here / "plan.yaml").write_text(SMALL)
    out = " ".join(pertly("solve", "risk", "plan.yaml", "problem.resources=true").out.split())
    assert "finishes at 5" in out
    assert "priority rule lft" in out


def test_the_manuals_example(pertly, here, capsys):
    (here / "yard.yaml").write_text(example("policy.md", "yaml"))
    exec(example("policy.md", "python"), names := {})
    assert names["policy"].starts(names["durations"]).shape == (2, 5)
    assert capsys.readouterr().out.splitlines()[-2:] == ["['order', 'piles']", "['frame']"]
