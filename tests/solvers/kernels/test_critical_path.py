import numpy as np
import pytest
from hypothesis import given, settings

from pertly.solvers.kernels.critical_path import new_passes, simulate
from pertly.solvers.kernels.network import network_of
from pertly.solvers.kernels.sampling import new_draws
from pertly.solvers.scenarios import scenarios_of
from tests import twins
from tests.projects import any_durations, projects


@settings(max_examples=60)
@given(projects(most=6, most_modes=1, durations=any_durations, kinds=()))
def test_finishes_and_criticality_match_the_slow_twin(project):
    scenarios = scenarios_of(project, 150, 0, "test")
    finishes, critical = np.empty(scenarios.size), np.zeros(len(project.activities))
    simulate(new_passes(network_of(project)), scenarios.laws, new_draws(), 0, np.empty(0), finishes, critical)

    durations = scenarios.durations(0, scenarios.size).tolist()
    assert finishes == pytest.approx([twins.finish_time(project, each)[0] for each in durations], abs=1e-12)
    # A duration within rounding of zero makes a tie that the two may settle differently.
    if not any(0 < value < 1e-6 for each in durations for value in each):
        assert critical.tolist() == np.sum([twins.critical(project, each) for each in durations], axis=0).tolist()
