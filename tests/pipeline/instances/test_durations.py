import pytest

from pertly.pipeline.instances.durations import DURATIONS
from pertly.solvers import InputError, Pert
from pertly.solvers.scenarios import scenarios_of
from tests.projects import project_of


@pytest.mark.parametrize(
    ("name", "keys", "mean", "variance"),
    [
        ("u1", {}, 9, 9 / 3),
        ("u2", {}, 9, 81 / 3),
        ("exp", {}, 9, 81),
        ("b1", {}, 9, 9 / 3),
        ("b2", {}, 9, 81 / 3),
        ("pert", {"low": 0, "high": 3}, 10.5, 10.5 * 16.5 / 7),
        ("triangular", {"low": 0, "high": 2}, 9, 81 / 6),
        ("uniform", {"low": 1, "high": 3}, 18, 18**2 / 12),
        ("gamma", {}, 9, 3),
        ("normal", {"variance": 2}, 9, 2),
    ],
)
def test_each_law_has_its_moments_and_spares_other_durations(name, keys, mean, variance):
    project = DURATIONS[name](**keys).apply(project_of({"fixed": 9, "zero": 0, "own": Pert(1, 2, 3)}))
    fixed, zero, own = (each.modes[0] for each in project.activities)
    sample = scenarios_of(project, 400_000, 0, "test").durations(0, 400_000)[:, 0]
    assert (sample.mean(), sample.var()) == pytest.approx((mean, variance), rel=0.015)
    assert (fixed.planned, zero.duration, own.duration) == (9, 0, Pert(1, 2, 3))


def test_a_duration_that_the_law_is_undefined_for():
    with pytest.raises(InputError, match=r"activity 'short': durations=b1 is undefined for the duration 0\.5"):
        DURATIONS["b1"]().apply(project_of({"short": 0.5}))
