"""The parts of `branch_bound`, on the paper's examples and against their definitions."""

import math

import numpy as np
import pytest

from pertly.pipeline.instances.sources import find_sources
from pertly.solvers import Discrete, Limits, Mode, Resource
from pertly.solvers.context import Context
from pertly.solvers.kernels.network import network_of
from pertly.solvers.policy.exact import job_lists, set_branching
from pertly.solvers.policy.exact.bounds import new_bounds
from pertly.solvers.policy.exact.forbidden_sets import minimal_forbidden_sets
from pertly.solvers.policy.exact.graph import ANY, NONE, new_graph
from pertly.solvers.policy.exact.instance import instance_of
from pertly.solvers.policy.exact.precedence_tree import new_listing
from pertly.solvers.policy.exact.search import Search
from pertly.solvers.policy.exact.selections import selection
from pertly.solvers.policy.problem import PolicyProblem
from tests.policy_classes import Classes, small_project
from tests.projects import project_of

EXAMPLE_1 = project_of(dict(zip("12345", (3, 5, 3, 5, 6), strict=True)), ["14", "35"], forbidden=["15", "234", "245"])
#: The paper's list 3, 1, 5, 2, 4 as positions.
LIST = np.array([2, 0, 4, 1, 3])


class Parts:
    def __init__(self, project):
        problem = PolicyProblem(project)
        self.network = network_of(project)
        self.instance = instance_of(self.network, problem.frame(), *problem.fit_sample(0))
        self.sets = minimal_forbidden_sets(self.instance, self.network.order, 100_000, Context(Limits()))
        self.names = [
            sorted(project.activities[j].id for j in self.sets.members(number))
            for number in range(len(self.sets.first) - 1)
        ]
        self.graph = new_graph(self.network, self.sets, len(self.instance.weight))
        self.bounds = new_bounds(self.instance, jensen=True, machine=True)
        self.search = Search(self.instance, Context(Limits()), depth=9, room=9, paths=1, alpha=1.0)

    def decisions(self, *triples):
        """From the members of a set, its waiter and what that awaits, in a project whose ids count from 1."""
        return np.array([(self.names.index(list(each)), j - 1, i - 1 if i else ANY) for each, j, i in triples])

    def starts(self, decisions):
        """In the first scenario; None unless the decisions make a policy."""
        branching = set_branching.new_branching(self.instance, self.sets, "prs_fs", dominance=True, dynamic=False)
        fixed = self.instance, self.graph, self.bounds, self.sets, branching
        self.search.offer(lambda *rest: set_branching.descend(*fixed, *rest), decisions)
        return None if self.search.objective == math.inf else self.graph.time[:-1:2, 0].tolist()


@pytest.mark.parametrize(
    ("triples", "starts"),
    [
        ([("15", 5, 1), ("234", 3, 2), ("245", 5, 4)], [0, 0, 5, 3, 8]),
        ([("15", 5, None), ("234", 3, None), ("245", 2, None)], [0, 8, 8, 3, 11]),
        ([("15", 1, None), ("234", 3, None), ("245", 2, None)], None),
    ],
    ids=["earliest start", "preselective", "infeasible"],
)
def test_example_1_by_selection(triples, starts):
    parts = Parts(EXAMPLE_1)
    assert parts.starts(parts.decisions(*triples)) == starts


def test_example_1_by_list():
    parts = Parts(EXAMPLE_1)
    assert parts.starts(selection(parts.network, parts.sets, LIST)) == [0, 0, 0, 5, 3]

    parts = Parts(EXAMPLE_1)
    dispatching = job_lists.new_dispatching(parts.network, new_listing(parts.network, LIST, True), 1)
    fixed = parts.instance, parts.graph, parts.bounds, dispatching
    parts.search.offer(lambda *rest: job_lists.descend(*fixed, *rest), np.array([(NONE, j, NONE) for j in LIST]))
    assert parts.graph.time[:-1:2, 0].tolist() == [0, 3, 0, 8, 3]


def test_example_3_resolves_its_last_set_by_implication():
    project = project_of(dict.fromkeys("12345", 1), forbidden=["12", "23", "345", "135"])
    parts = Parts(project)
    assert parts.starts(parts.decisions(("12", 2, None), ("23", 3, None))) is None
    assert parts.starts(parts.decisions(("12", 2, None), ("23", 3, None), ("345", 5, None))) == [0, 1, 2, 0, 1]


def test_jensens_bound_does_not_put_means_into_a_minimum():
    """Example 4 with a long second job. It starts at 4 on average, but at 6 on mean durations."""
    either = Discrete([(1, 0.5), (9, 0.5)])
    parts = Parts(project_of({"1": either, "2": 20, "3": either, "4": 1, "5": 1}, ["14", "35"], forbidden=["245"]))
    parts.search.record.value[:2] = 25
    parts.starts(parts.decisions(("245", 2, None)))
    assert parts.search.objective == 24


def test_the_forbidden_sets_are_the_minimal_ones():
    for seed in range(60):
        project = small_project(seed, count=6 + seed % 3)
        assert sorted(Parts(project).names) == sorted(Classes(project).sets)


def test_the_listing_goes_on_where_a_batch_left_off():
    jobs = {f"a{j}": [Mode(1, {"r": 1})] for j in range(16)}
    names = Parts(project_of(jobs, resources=[Resource("r", 6)])).names
    assert len(names) == len(set(map(tuple, names))) == math.comb(16, 7)


def test_j30_has_as_many_sets_as_the_paper_says(benchmarks):
    sources = find_sources(str(benchmarks / "j30.sm.zip"), (), None, print)
    counts = [len(Parts(each.load()).names) for each in sources]
    assert (round(np.mean(counts)), max(counts)) == (326, 4411)
