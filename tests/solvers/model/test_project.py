import itertools
import math

import pytest
from hypothesis import given

from pertly.solvers import Activity, Beta, Discrete, Gamma, InputError, Link, Mode, Pert, Project, Resource, Scenario
from pertly.solvers.model.timing import critical_path, earliest_times
from tests import twins
from tests.projects import project_of, projects


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Project([]), "no activities"),
        (lambda: Project([Activity("A", [Mode(1)])] * 2), "duplicate activity id 'A'"),
        (lambda: project_of({"A": 1}, resources=[Resource("r", 1)] * 2), "duplicate resource id 'r'"),
        (lambda: project_of({"A": 1, "B": 1}, ["AB", "BA"]), "cycle: (A -> B -> A|B -> A -> B)"),
        (lambda: project_of({"A": 1}, ["AA"]), "cycle: A -> A"),
        (lambda: project_of({"Dig": 1, "B": 1}, [("dig", "B")]), "unknown predecessor 'dig'; did you mean 'Dig'"),
        (lambda: project_of({"A": [Mode(1, {"crew": 1})]}), "unknown resource 'crew'"),
        (lambda: project_of({"A": 1}, forbidden=["AZ"]), "unknown activity 'Z'"),
        (lambda: project_of({"A": 1}, forbidden=["AA"]), "each named once"),
        (lambda: project_of({"A": 1}, scenarios=[Scenario(0.5, {"A": 2})]), "add up to 0.5"),
        (lambda: Mode(-1), "negative"),
        (lambda: Mode(math.nan), "not a number"),
        (lambda: Mode(math.inf), "too large"),
        (lambda: Mode(True), "not a number"),
        (lambda: Link("A", "B", "XX"), "unknown link type"),
        (lambda: Activity(7, [Mode(1)]), "must be text"),
        (lambda: Resource("r", 1, "partial"), "needs slots"),
        (lambda: Pert(5, 4, 3), r"low \(5\) is above high \(3\)"),
        (lambda: Pert(1, 9, 3), "not between"),
        (lambda: Beta(0, 1, 0, 1), "alpha must be above 0"),
        (lambda: Gamma(0, 1), "no law of positive values"),
        (lambda: Discrete([(1, 0.5), (2, 0.4)]), "add up to 0.9"),
    ],
)
def test_bad_parts_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_cycle_is_named_in_the_direction_of_its_links():
    with pytest.raises(InputError) as error:
        project_of(dict.fromkeys("ABCD", 1), ["AB", "BC", "CD", "DB"])
    names = str(error.value).partition(": ")[2].split(" -> ")
    assert "".join(names) in "BCDBCD"


def test_a_long_chain_needs_no_recursion():
    ids = [str(j) for j in range(20_000)]
    project = project_of(dict.fromkeys(reversed(ids), 1), itertools.pairwise(ids))
    assert critical_path(project) == 20_000


@given(projects(most=7, kinds=()))
def test_earliest_times_match_relaxation(project):
    durations = [activity.modes[0].planned for activity in project.activities]
    assert earliest_times(project, durations)[0] == list(twins.finish_time(project, durations)[1].values())
