from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from pertly.solvers import Mode, Resource
from pertly.solvers.kernels.generation import Modes, new_agenda, parallel, serial
from pertly.solvers.kernels.network import mirrored, network_of
from pertly.solvers.kernels.occupancy import new_occupancy
from pertly.solvers.kernels.ordering import new_sorting, reorder
from pertly.solvers.kernels.randomness import sequence
from pertly.solvers.ticks.project import in_ticks
from tests import twins
from tests.projects import project_of, projects

keys = st.lists(st.integers(0, 9), min_size=80, max_size=80)


def listed(project, keys):
    order, sorting = np.array(project.order), new_sorting(len(project.order))
    sorting.key[:] = keys[: len(order)]
    reorder(network_of(project), sorting, order)
    return order


def check_both_schemes(project, keys):
    ticks, order, ids = in_ticks(project), listed(project, keys), list(project.index)
    held, spent, count = ticks.renewable, ticks.nonrenewable, len(ids)
    occupancy = new_occupancy(count, ticks.duration, held.demand, held.capacity, ticks.slots)
    modes = Modes(ticks.first_mode, spent.demand, spent.capacity, spent.capacity.copy())
    mode, times = np.arange(count), np.zeros((count, 2), np.int64)
    given = project, {each.id: each.modes[0] for each in project.activities}, [ids[j] for j in order]

    makespan = serial(ticks.network, occupancy, modes, sequence(0), 0, order, mode, times)
    assert dict(zip(ids, times[:, 0], strict=True)) == twins.serial_starts(*given)
    assert makespan == times.max()
    makespan = parallel(ticks.network, mirrored(ticks.network), occupancy, new_agenda(count), order, mode, times)
    assert dict(zip(ids, times[:, 0], strict=True)) == twins.parallel_starts(*given)
    assert makespan == times.max()


@settings(max_examples=400)
@given(projects(most=9, most_modes=1, kinds=("renewable", "renewable", "partial")), keys)
def test_both_schemes_match_their_slow_twins(project, keys):
    roomy = [each if each.slots else replace(each, capacity=max(each.capacity, 3)) for each in project.resources]
    check_both_schemes(replace(project, resources=roomy), keys)


@settings(max_examples=30)
@given(st.randoms(), keys)
def test_resources_that_fill_several_words(random, keys):
    resources = [Resource(f"r{k}", random.choice([1, 7, 8, 1000, 2**31 - 1, 2**40])) for k in range(14)]

    def mode():
        used = random.sample(resources, 5)
        return Mode(random.randint(1, 3), {r.id: random.choice([1, r.capacity // 2, r.capacity]) for r in used})

    check_both_schemes(project_of({name: [mode()] for name in "ABCDEFG"}, resources=resources), keys)


@given(projects(most=12, most_modes=1, kinds=()), keys)
def test_a_reordered_list_keeps_every_link(project, keys):
    position = {project.activities[j].id: rank for rank, j in enumerate(listed(project, keys))}
    assert len(position) == len(project.activities)
    assert all(position[link.predecessor] < position[link.successor] for link in project.links)


def test_without_links_reordering_is_a_stable_sort():
    project = project_of({str(j): 1 for j in range(3000)})
    keys = np.random.default_rng(0).integers(0, 50, 3000)
    assert listed(project, keys).tolist() == sorted(project.order, key=keys.__getitem__)
