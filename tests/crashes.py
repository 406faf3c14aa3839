"""Crash sections for tests, and a slow, obvious solver for those whose laws are all discrete."""

import itertools
import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from pertly.solvers import Context, Limits, Mode, Pert, Scenario
from pertly.solvers.crash.search import Search
from pertly.solvers.model.spelling import duration_data, parse_duration
from tests.projects import discrete_durations, project_of, projects
from tests.twins import finish_time


def losses(least):
    pairs = st.dictionaries(st.integers(0, 12), st.integers(-5, 30), min_size=least, max_size=4)
    rising = pairs.map(lambda given: list(map(list, zip(sorted(given), sorted(given.values()), strict=True))))
    return rising | pairs.map(lambda given: list(map(list, sorted(given.items()))))


any_loss = st.none() | st.fixed_dictionaries({"steps": losses(1)}) | st.fixed_dictionaries({"points": losses(2)})


@st.composite
def crash_projects(draw, durations=discrete_durations, most=5, most_measures=5):
    """Measures may lengthen, share an activity or earn money, and the loss may fall."""
    project = draw(projects(most, 1, durations, kinds=()))
    names = st.sampled_from(sorted(project.index))
    laws = st.dictionaries(names, durations.map(duration_data), min_size=1, max_size=2)
    costs = st.sampled_from([0.5, 1, 0, 0.125, 2, -0.25])
    count = draw(st.integers(1, most_measures))
    measures = [{"id": f"m{m}", "cost": draw(costs), "durations": draw(laws)} for m in range(count)]
    sums = st.dictionaries(st.sampled_from([each["id"] for each in measures]), st.integers(-2, 2), min_size=1)
    rule = st.builds(
        lambda sum, end, limit: {"measures": sum, end: limit}, sums, st.sampled_from(["max", "min"]), st.integers(-1, 1)
    )
    section = {
        "measures": measures,
        "loss": draw(any_loss),
        "budget": draw(st.sampled_from([None, None, 0, 1, 2.5])),
        "charge": draw(st.booleans()),
        "constraints": draw(st.lists(rule, max_size=2)),
    }
    joint = st.dictionaries(names, st.integers(0, 6), max_size=2)
    scenarios = [Scenario(0.25, draw(joint)), Scenario(0.75, draw(joint))] if draw(st.booleans()) else []
    return replace(project, scenarios=scenarios, sections={"crash": section})


def chain(count, **section):
    """Activities in a row, each with a measure of its own."""
    laws = {f"a{j}": Pert(2, 4 + j % 3, 9 + j) for j in range(count)}
    measures = [
        {"id": name, "cost": 1 + j % 4, "durations": {name: {"pert": [2, 3, 6 + j]}}} for j, name in enumerate(laws)
    ]
    return project_of(laws, list(itertools.pairwise(laws)), sections={"crash": {"measures": measures, **section}})


def search_of(problem, seed=0, **options):
    return Search(problem, problem.stream("fit", seed), Context(Limits(), seed), **options)


def allowed_plans(search):
    return np.vstack([np.empty((0, search.rules.count), np.int8), *search.completions(search.rules.undecided(), 1e-9)])


def loss_of(loss, finish):
    if loss is None:
        return finish
    if "steps" in loss:
        return [0, *(value for time, value in loss["steps"] if finish > time + 1e-9)][-1]
    total = loss["points"][0][1]
    for (begin, first), (end, last) in itertools.pairwise(loss["points"]):
        reached = finish if end == loss["points"][-1][0] else min(finish, end)
        total += (last - first) / (end - begin) * max(reached - begin, 0)
    return total


def is_allowed(section, bought):
    changed = [name for measure in bought for name in measure["durations"]]
    if len(changed) > len(set(changed)):
        return False
    if section.get("budget") is not None and sum(measure["cost"] for measure in bought) > section["budget"]:
        return False
    return all(
        rule.get("min", -math.inf)
        <= sum(rule["measures"].get(each["id"], 0) for each in bought)
        <= rule.get("max", math.inf)
        for rule in section.get("constraints", [])
    )


def true_value(project, bought):
    section, total = project.sections["crash"], 0.0
    changed = {name: parse_duration(law) for measure in bought for name, law in measure["durations"].items()}
    for scenario in project.scenarios or [Scenario(1)]:
        laws = {each.id: each.modes[0].duration for each in project.activities} | scenario.durations | changed
        for outcome in itertools.product(*(zip(*Mode(law).form(), strict=True) for law in laws.values())):
            finish, _ = finish_time(project, [value for value, _ in outcome])
            chance = scenario.probability * math.prod(chance for _, chance in outcome)
            total += chance * loss_of(section.get("loss"), finish)
    return total + (sum(measure["cost"] for measure in bought) if section.get("charge", True) else 0)


def true_optimum(project):
    """None if no plan is allowed."""
    section = project.sections["crash"]
    sizes = range(len(section["measures"]) + 1)
    plans = (plan for size in sizes for plan in itertools.combinations(section["measures"], size))
    return min((true_value(project, plan) for plan in plans if is_allowed(section, plan)), default=None)
