import re
from dataclasses import replace

import pytest

from pertly.pipeline.instances.progen import ProGen
from pertly.solvers import InputError, Mode, RecoveryProblem, Repair, Resource, ScheduleProblem, solve
from pertly.solvers.contract import CheckFailed
from tests.projects import project_of

#: A, B and C each hold the crane for two periods, and C follows A.
PROJECT = project_of(
    {name: [Mode(2, {"crane": 1}), Mode(1, {"crane": 1}, cost=9)] for name in "ABC"},
    ["AC"],
    resources=[Resource("crane", 1)],
)
OVERRUN = {"kind": "duration", "activity": "A", "extra": 1}


def plan(*starts):
    return [{"activity": name, "start": start} for name, start in zip("ABC", starts, strict=False)]


def problem(**section):
    return RecoveryProblem(PROJECT, **{"baseline": plan(0, 2, 4), "now": 1, "disruptions": [OVERRUN]} | section)


def test_the_cost_is_split_by_term():
    posed = problem(
        weights={"early": 7, "late": 2},
        finish=[{"activity": "B", "cost": 0.5}],
        milestones=[{"id": "m", "activities": ["B", "C"], "target": 9, "early": 3}],
        purchases=[{"id": "hire", "resource": "crane", "extra": 1, "cost": 11}],
    )
    score = posed.score(Repair("ABC", (0, 1, 4), (1, 1, 2), ("hire",)), 0)
    split = {name: value for name, value in score.metrics.items() if name.endswith("_cost")}
    terms = {"finish": 1.5, "mode": 9, "purchase": 11, "early": 14, "late": 2, "milestone": 12}
    assert split == {f"{name}_cost": value for name, value in terms.items()}
    assert score.objective == sum(terms.values())


@pytest.mark.parametrize(
    ("section", "repair", "cause"),
    [
        ({}, ((1, 4, 6), (1, 1, 1)), "changes 'A'"),
        ({}, ((0, 3, 5), (2, 1, 1)), "changes 'A'"),
        ({}, ((0, 2, 5), (1, 1, 1)), "uses 2 of 'crane'"),
        ({}, ((0, 0, 5), (1, 2, 1)), "starts 'B' in the past"),
        ({}, ((0, 3, 5), (1, 1, 1), ("gift",)), "not on offer"),
        ({"deadline": 6}, ((0, 3, 5), (1, 1, 1)), "after the deadline"),
        ({"window": [1, 5]}, ((0, 3, 5), (1, 1, 1)), "changes 'C'"),
        ({"window": [1, 6]}, ((0, 3, 5), (1, 1, 1)), r"outside \[1, 6\]"),
        ({"finish": [{"activity": "B", "earliest": 6}]}, ((0, 3, 5), (1, 1, 1)), "'B' finishes at 5"),
    ],
)
def test_the_scorer_refuses_a_broken_repair(section, repair, cause):
    with pytest.raises(CheckFailed, match=cause):
        problem(**section).score(Repair("ABC", *repair), 0)


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        ({"baseline": plan(2, 4, 0)}, "refused: it breaks the FS link 'A' -> 'C'"),
        ({"baseline": plan(0, 1, 4)}, "refused: at time 1 it uses 2 of 'crane', for 'A', 'B'"),
        ({"baseline": plan(0, 2)}, "no start for 'C'"),
        ({"baseline": plan(0, 2, 4) * 2}, "'A' twice"),
        ({"baseline": "folder"}, "only pertly.pipeline"),
        ({"disruptions": [OVERRUN | {"activity": "a"}]}, "disruptions[0]: unknown activity 'a'; did you mean 'A'"),
        ({"disruptions": [{"kind": "durations"}]}, "did you mean 'duration'"),
        ({"disruptions": [{"kind": "links", "add": [["C", "A"]]}]}, "cycle"),
        ({"disruptions": [{"kind": "links", "remove": [["A", "B"]]}]}, "no such link"),
        ({"disruptions": [{"kind": "activities", "remove": ["A"]}]}, "cannot be removed"),
        ({"disruptions": [{"kind": "activities", "add": [{"id": "B", "duration": 1}]}]}, "duplicate"),
        ({"disruptions": [{"kind": "milestone", "milestone": "m", "shift": 1}]}, "unknown milestone"),
        ({"purchases": [{"id": "p", "resource": "crew", "extra": 1}]}, "unknown resource"),
        ({"finish": [{"activity": "C", "cost": -2}]}, "ever later"),
        ({"window": [5, 2]}, "after its end"),
        ({"delay": 4}, "recipe=zhu"),
    ],
)
def test_bad_input_is_named(section, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        problem(**section)


def test_a_repair_is_the_baseline_of_the_next_disruption():
    hire = {"id": "hire", "resource": "crane", "from": 2, "until": 3, "extra": 1, "cost": 1}
    first = solve(problem(purchases=[hire]))
    assert (first.objective, first.solution.starts, first.solution.purchases) == (2, (0, 2, 4), ("hire",))
    # A stays long and the crane stays hired, whether or not the file still lists them.
    for past in ({}, {"disruptions": [OVERRUN], "purchases": [hire]}):
        news = [*past.get("disruptions", []), OVERRUN | {"activity": "B"}]
        second = solve(problem(**past | {"disruptions": news}, baseline=first, now=2.5))
        assert (second.objective, second.activities["finish"]) == (2, [3, 5, 7])


def test_a_schedule_is_a_baseline():
    shortest = solve(ScheduleProblem(PROJECT))
    assert solve(problem(baseline=shortest)).activities["baseline_start"] == list(shortest.solution.starts)
    with pytest.raises(InputError, match="no schedule"):
        problem(baseline=replace(shortest, solution=None))


def test_the_recipe_follows_section_5_5():
    project = ProGen(jobs=10, modes=2).project(1)
    posed = RecoveryProblem(project, recipe="zhu", delay=5, foreknowledge=1, slack=4)
    end = posed.baseline["12"].finish
    assert (posed.options.now, posed.options.deadline) == (posed.baseline["4"].finish - 1, end + 4)
    before, after = (each.activities[3].modes for each in (project, posed.project))
    assert [mode.planned for mode in after] == [mode.planned + 5 for mode in before]
    assert [(terms.early, terms.late) for terms in posed.terms] == [(1, 1)] * 11 + [(1, 8)]


def test_the_combined_measure_charges_for_a_longer_baseline():
    project = ProGen(jobs=30, modes=3, nonrenewable=2, resource_factor=1, resource_strength=0.3).project(1)
    keys = {"recipe": "zhu", "slack": None, "baseline_restarts": 1, "baseline_work": 0.3, "mu": 5}
    result = solve(RecoveryProblem(project, **keys), "right_shift")
    excess = result.metrics["baseline_makespan"] - result.metrics["shortest_makespan"]
    assert excess > 0
    assert result.metrics["combined"] == result.objective + 5 * excess


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        ({"now": 5}, "'C' began at 4, but could now start only at 6"),
        ({"deadline": 6}, "'C' cannot finish before 7, and has to by 6"),
        ({"disruptions": [{"kind": "demand", "activity": "B", "resource": "crane", "extra": 1}]}, "'B' needs more"),
    ],
)
def test_the_cause_names_an_activity(section, cause):
    assert cause in solve(problem(**{"disruptions": [OVERRUN | {"extra": 4}]} | section)).message


def edited(name, **changes):
    def change(activity):
        return replace(activity, modes=[replace(mode, **changes) for mode in activity.modes])

    return replace(PROJECT, activities=[change(each) if each.id == name else each for each in PROJECT.activities])


def test_a_purchase_is_made_once_in_a_chain_and_outlasts_a_total_loss():
    loss = {"kind": "capacity", "resource": "crane", "until": 9, "less": 3}
    hire = {"id": "hire", "resource": "crane", "until": 9, "extra": 1, "cost": 1}
    result = solve(problem(disruptions=[loss], purchases=[hire]))
    assert result.solution.purchases == ("hire",)
    for _ in range(2):
        later = problem(baseline=result, disruptions=[loss | {"from": 0}], purchases=[hire, hire | {"id": "b"}])
        result = solve(later)
        assert ([each.id for each in later.options.purchases], result.objective) == (["b"], 0)
    assert problem(baseline=result, purchases=[hire | {"until": 20}]).options.purchases


def test_an_edit_replaces_only_the_disruption_of_its_own_subject():
    lighter = {"kind": "demand", "activity": "B", "resource": "crane", "extra": -1}
    result = solve(problem(disruptions=[OVERRUN, lighter]))
    for _ in range(2):
        later = RecoveryProblem(edited("A", duration=3), baseline=result, disruptions=[OVERRUN, lighter])
        a, b, _ = (each.modes[0] for each in later.project.activities)
        assert (a.planned, b.demand, later.options.now) == (3, {"crane": 0}, 1)
        result = solve(later)
    with pytest.raises(InputError, match="a repair made at 1"):
        problem(baseline=result, now=0)


def test_new_work_and_links_are_carried_until_the_file_holds_them():
    news = [
        {"kind": "activities", "add": [{"id": "D", "modes": [{"duration": 1}]}], "remove": ["B"]},
        {"kind": "links", "add": [["D", "C"]], "remove": [["A", "C"]]},
    ]
    first = solve(problem(disruptions=news))
    rewritten = project_of({"A": 2, "C": 2, "D": 1}, ["DC"])
    for project in (PROJECT, rewritten):
        later = RecoveryProblem(project, baseline=first, disruptions=news)
        assert (list(later.project.index), later.project.links) == (list("ACD"), rewritten.links)
