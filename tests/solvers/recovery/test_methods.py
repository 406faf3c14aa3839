import csv
import random
from dataclasses import replace

import pytest

from pertly.pipeline import read
from pertly.pipeline.instances.progen import ProGen
from pertly.solvers import Limits, Mode, RecoveryProblem, Resource, solve
from tests.projects import CASES, project_of
from tests.repairs import cheapest_repair, random_case

ROWS = csv.DictReader((CASES / "expected.csv").read_text().splitlines())
EXPECTED = [row for row in ROWS if row["problem"] == "recovery"]


def repair(problem, solver="auto", **limits):
    return solve(problem, solver, limits=Limits(**(limits or {"schedules": 3000})))


@pytest.mark.parametrize("solver", ["auto", "cpsat", "ga"])
@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_known_answers(row, solver):
    result = repair(RecoveryProblem(read(CASES / row["file"])), solver, schedules=50_000)
    if row["objective"] == "infeasible":
        assert result.status == "infeasible"
    else:
        assert result.objective == float(row["objective"])
        assert result.status == "optimal" or solver == "ga"


def check_against_brute_force(seed):
    project, section = random_case(random.Random(seed))
    problem, best = RecoveryProblem(project, **section), cheapest_repair(project, section)
    # One schedule leaves nearly all of auto's work to propagation and CP-SAT.
    exact = [repair(problem), repair(problem, schedules=1), repair(problem, "cpsat")]
    heuristics = [repair(problem, "ga"), repair(problem, "right_shift")]
    if best is not None:
        assert [(each.status, each.objective) for each in exact] == [("optimal", best)] * 3
        assert all(each.status in ("optimal", "feasible", "no_solution") and each.bound <= best for each in heuristics)
        assert all(each.objective is None or each.objective >= best for each in heuristics)
        return
    assert {each.status for each in exact} == {"infeasible"}
    assert {each.status for each in heuristics} <= {"infeasible", "no_solution"}
    open_ended = {key: value for key, value in section.items() if key != "deadline"}
    soonest = cheapest_repair(project, open_ended, makespan=True)
    by_links = cheapest_repair(project, open_ended if soonest is None else section, resources=False) is None
    for each in exact:
        assert (each.metrics.get("earliest_deadline"), each.metrics["links_infeasible"]) == (soonest, by_links)
        assert ("The links and dates are the cause" if by_links else "Resources are the cause") in each.message


@pytest.mark.parametrize("first", range(0, 250, 50))
def test_every_solver_against_brute_force(first):
    for seed in range(first, first + 50):
        check_against_brute_force(seed)


@pytest.mark.parametrize("unit", [0.1, 1 / 3, 2**0.5])
def test_a_change_of_unit_changes_nothing(unit):
    project = project_of(
        {"A": [Mode(4 * unit, {"crew": 0.2})], "B": [Mode(3 * unit, {"crew": 0.2})]},
        ["AB"],
        resources=[Resource("crew", 0.2)],
    )
    spell = {"resource": "crew", "from": 4 * unit, "until": 6 * unit}
    section = {
        "baseline": [{"activity": "A", "start": 0}, {"activity": "B", "start": 4 * unit}],
        "now": unit,
        "weights": {"late": 5 / unit},
        "disruptions": [{"kind": "capacity", **spell, "less": 0.15}],
    }
    for price, cost in ((9.99, 9.99), (10.01, 10)):
        offer = {"id": "hire", **spell, "extra": 0.15, "cost": price}
        result = repair(RecoveryProblem(project, **section, purchases=[offer]))
        assert (result.status, result.objective) == ("optimal", pytest.approx(cost, abs=1e-4))


def test_right_shift_moves_nothing_earlier_and_changes_no_mode():
    problem = RecoveryProblem(ProGen(jobs=20, modes=3).project(1), recipe="zhu", slack=None, baseline_work=0.1)
    table = repair(problem, "right_shift").activities
    assert table["mode"] == table["baseline_mode"]
    assert all(0 <= new - old <= 20 for new, old in zip(table["start"], table["baseline_start"], strict=True))
    assert table["start"] != table["baseline_start"]


def test_without_a_disruption_nothing_moves():
    problem = RecoveryProblem(ProGen(modes=2).project(1), weights={"early": 0, "late": 0}, baseline_work=0.05)
    for solver in ("auto", "ga", "cpsat", "right_shift"):
        result = repair(problem, solver)
        assert (result.status, result.objective, result.metrics["moved"]) == ("optimal", 0, 0)


def test_a_large_project_gets_a_better_repair_than_shifting():
    project = ProGen(jobs=120, resource_factor=1, resource_strength=0.2).project(1)
    problem = RecoveryProblem(project, recipe="zhu", slack=None, baseline_work=0.05)
    result = repair(problem, work=0.4)
    assert result.metrics["neighbourhoods"] > 0
    assert result.bound <= result.objective < repair(problem, "right_shift").objective


def test_a_far_deadline_costs_nothing():
    project = read(CASES / "recovery-1.yaml")
    assert repair(RecoveryProblem(project, deadline=1e15)).objective == 22


def test_cancelling_and_subcontracting_are_modes():
    modes = [Mode(3, {"crew": 1}), Mode(3, cost=7), Mode(0, cost=50)]
    project = project_of({"A": modes}, resources=[Resource("crew", 1)])
    section = {
        "baseline": [{"activity": "A", "start": 0}],
        "disruptions": [{"kind": "capacity", "resource": "crew", "less": 1}],
    }
    assert repair(RecoveryProblem(project, **section)).solution.modes == (2,)
    assert repair(RecoveryProblem(project, **section, deadline=2)).solution.modes == (3,)
    stuck = replace(project, activities=[replace(project.activities[0], modes=modes[:1])])
    assert "No later deadline would help" in repair(RecoveryProblem(stuck, **section, deadline=9)).message


def test_begun_work_keeps_its_mode_even_beside_one_of_the_same_length():
    modes = [Mode(2, {"cash": 1}), Mode(2, {"cash": 1})]
    work = {"A": modes, **{name: [Mode(3, {"cash": 1}), Mode(1, {"cash": 3})] for name in "BCD"}}
    project = project_of(work, ["AB", "BC", "CD"], resources=[Resource("cash", 6, "nonrenewable")])
    baseline = [{"activity": name, "start": start} for name, start in zip("ABCD", (0, 2, 5, 8), strict=True)]
    problem = RecoveryProblem(
        project, baseline=baseline, now=1, disruptions=[{"kind": "duration", "activity": "A", "extra": 3}]
    )
    for seed in range(30):
        assert solve(problem, "ga", limits=Limits(schedules=300), seed=seed).solution.modes[0] == 1


def stretched(data, factor, key=None):
    """A section with every time multiplied by `factor`."""
    times = {"start", "now", "target", "shift", "from", "until", "deadline", "window", "earliest", "latest", "duration"}
    if isinstance(data, dict):
        own = {"extra"} if data.get("kind") == "duration" else set()
        return {k: v * factor if k in own else stretched(v, factor, k) for k, v in data.items()}
    if isinstance(data, list):
        return [stretched(each, factor, key) for each in data]
    return data * factor if key in times else data


def test_times_that_no_grid_holds_never_make_a_repair_impossible():
    factor, compared = 1.23456789123, 0
    for seed in range(300):
        project, section = random_case(random.Random(seed))
        if any(each.slots for each in project.resources):
            continue
        activities = [
            replace(
                a, modes=[replace(m, duration=m.duration * factor) for m in a.modes], not_before=a.not_before * factor
            )
            for a in project.activities
        ]
        links = [replace(link, lag=link.lag * factor) for link in project.links]
        fine = RecoveryProblem(replace(project, activities=activities, links=links), **stretched(section, factor))
        shifted = [repair(each, "right_shift").status for each in (RecoveryProblem(project, **section), fine)]
        assert (shifted[0] == "infeasible") >= (shifted[1] == "infeasible"), seed
        whole, result = repair(RecoveryProblem(project, **section)), repair(fine, work=0.01)
        assert (result.solution is None, result.status == "error") == (whole.solution is None, False), seed
        compared += result.solution is not None
    assert compared > 100


def test_a_plan_between_the_ticks_stays_as_it_is():
    project = project_of(dict.fromkeys("ABC", 1.2345678) | {"D": 2**0.5}, ["AB", "BC", "CD"])
    baseline = [{"activity": name, "start": k * 1.2345678} for k, name in enumerate("ABCD")]
    for now in (0, 4):
        result = repair(RecoveryProblem(project, baseline=baseline, now=now))
        assert (result.status, result.objective, result.metrics["moved"]) == ("optimal", 0, 0)


def test_removing_an_activity_delays_nothing():
    project = project_of({"A": 10, "X": 8, "B": 3}, [("A", "X", "FF"), ("X", "B", "SS")])
    baseline = [{"activity": name, "start": start} for name, start in zip("AXB", (0, 2, 2), strict=True)]
    gone = [{"kind": "activities", "remove": ["X"]}]
    assert repair(RecoveryProblem(project, baseline=baseline, disruptions=gone)).objective == 0
