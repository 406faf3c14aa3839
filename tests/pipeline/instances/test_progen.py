import itertools

import numpy as np
import pytest

from pertly.pipeline.instances.measures import network_complexity, resource_factor, resource_strength
from pertly.pipeline.instances.progen import ProGen
from pertly.pipeline.instances.sources import find_sources
from pertly.solvers import InputError
from tests import twins


@pytest.mark.parametrize(
    ("jobs", "complexity"), [(1, 0.67), (3, 1.2), (10, 1.5), (30, 1.1), (30, 2.1), (120, 1.8), (60, 4)]
)
def test_networks_have_their_links_and_none_is_redundant(jobs, complexity):
    project = ProGen(jobs=jobs, complexity=complexity).project(1)
    direct = np.zeros((jobs + 2, jobs + 2), int)
    for link in project.links:
        direct[int(link.predecessor) - 1, int(link.successor) - 1] = 1
    reach = direct
    for _ in range(jobs.bit_length() + 1):
        reach = np.minimum(reach + reach @ reach, 1)
    assert direct.sum() == len(project.links) == round(complexity * (jobs + 2))
    assert not (direct * (direct @ reach)).any()
    assert reach[0, 1:].all()
    assert reach[:-1, -1].all()


@pytest.mark.parametrize(("modes", "factor", "strength"), list(itertools.product([1, 3], [0.1, 0.5, 1], [0, 0.3, 1])))
def test_resource_factor_and_strength_are_hit(modes, factor, strength):
    keys = {"resource_factor": factor, "resource_strength": strength}
    project = ProGen(jobs=20, modes=modes, renewable=3, nonrenewable=2, **keys).project(1)
    assert [len(each.modes) for each in project.activities] == [1, *[modes] * 20, 1]
    for kind in "RN":
        names = [each.id for each in project.resources if each.id[0] == kind]
        used = [name in mode.demand for each in project.activities[1:-1] for mode in each.modes for name in names]
        assert np.mean(used) == pytest.approx(factor)

    for resource in project.resources:
        demands = [[mode.demand.get(resource.id, 0) for mode in each.modes] for each in project.activities]
        least, most = sum(map(min, demands)), sum(map(max, demands))
        if resource.kind == "renewable":
            durations = [a.modes[np.argmax(d)].planned for a, d in zip(project.activities, demands, strict=True)]
            finish, starts = twins.finish_time(project, durations)
            profile = np.zeros(finish + 1)
            for start, duration, demand in zip(starts.values(), durations, demands, strict=True):
                profile[start : start + duration] += max(demand)
            least, most = max(map(min, demands)), profile.max()
        assert abs(resource.capacity - (least + strength * (most - least))) <= 0.5


def test_a_project_depends_on_its_keys_and_number_alone():
    assert ProGen().project(1) == ProGen().project(1)
    assert ProGen().project(1) not in (ProGen().project(2), ProGen(seed=1).project(1))
    assert ProGen().title(1) != ProGen(seed=1).title(1)


@pytest.mark.parametrize("complexity", [0.5, 9])
def test_an_impossible_complexity_is_an_error(complexity):
    with pytest.raises(InputError, match="found no network"):
        ProGen(jobs=6, complexity=complexity).project(1)


@pytest.mark.parametrize(("name", "expected"), [("j301_1", (1.5, 0.25, 0.2)), ("j3027_1", (1.8, 0.75, 0.7))])
def test_the_measures_recover_psplibs_design(benchmarks, name, expected):
    project = find_sources(str(benchmarks / "j30.sm.zip"), [name], None, print)[0].load()
    strength = np.mean(list(filter(None, (resource_strength(project, each) for each in project.resources))))
    measured = network_complexity(project), resource_factor(project, "renewable"), strength
    assert measured == pytest.approx(expected, abs=0.04)
