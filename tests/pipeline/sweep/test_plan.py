import pytest

from pertly.pipeline.sweep.command import compose
from pertly.pipeline.sweep.plan import plan
from tests.projects import SMALL


@pytest.fixture
def ids(here):
    def planned(*overrides, folder="a", text=SMALL):
        (here / folder).mkdir(exist_ok=True)
        (here / folder / "p.yaml").write_text(text)
        return [run.run_id for run in plan([compose(overrides, folder)])]

    return planned


def test_an_id_ignores_paths_order_spelling_and_the_cluster(ids):
    assert ids() == ids("cluster=inline", "limit.seconds=10.0", "instances.limit=5", folder="b")
    assert set(ids("solver=ga,cpsat", "seed=1,2")) == set(ids("seed=2,1", "solver=cpsat,ga"))
    assert ids("solver=ga") == ids("solver=ga", "solver.mutation=1.5")


def test_an_id_follows_everything_that_can_change_a_result(ids):
    changes = ["seed=1", "solver=ga", "problem=risk", "durations=u1", "limit.seconds=3", "scenarios.test=5"]
    found = [*ids(), *ids(text=SMALL.replace("3", "4")), *(each for change in changes for each in ids(change))]
    assert len(set(found)) == len(changes) + 2


def test_a_key_that_a_solver_lacks_does_not_multiply_its_runs(ids):
    assert len(ids("solver=ga,cpsat", "solver.mutation=1,2,3")) == 4


def test_copies_in_two_sets_each_get_their_run(ids):
    ids(folder="a"), ids(folder="b")
    runs = plan([compose(["instances.path=a,b"])])
    assert [run.source.instance_set for run in runs] == ["a", "b"]
    assert runs[0].run_id != runs[1].run_id
