"""Projects and policies of every class for tests, and a twin of the simulation that steps through time."""

import itertools
from dataclasses import replace

from hypothesis import strategies as st

from pertly.solvers import Link, PolicyProblem, SampleSizes
from tests.projects import projects

CLASSES = ["resource", "job", "added links", "earliest start", "preselective", "linear"]
positive_durations = st.integers(1, 4)


@st.composite
def reachable_projects(draw, most=6, most_modes=1, durations=positive_durations, kinds=("renewable",)):
    """Projects with only what a policy can honour, in which every mode fits the renewable resources."""
    project = draw(projects(most, most_modes, durations, kinds))
    links = [Link(each.predecessor, each.successor, each.type[0] + "S", abs(each.lag)) for each in project.links]
    resources = [replace(each, capacity=max(each.capacity, 3)) for each in project.resources]
    return replace(project, links=links, resources=resources)


def fits(project, members):
    names = {project.activities[j].id for j in members}
    return not any(names.issuperset(each) for each in project.forbidden) and all(
        sum(project.activities[j].modes[0].demand.get(each.id, 0) for j in members) <= each.capacity
        for each in project.resources
    )


def clashes(project):
    """All least sets of activities that cannot run at once, linked or not."""
    count = len(project.activities)
    sets = (members for size in range(2, count + 1) for members in itertools.combinations(range(count), size))
    return [
        members
        for members in sets
        if not fits(project, members) and all(fits(project, set(members) - {j}) for j in members)
    ]


def any_order(project, random):
    order = []
    while len(order) < len(project.activities):
        eligible = [
            j
            for j, links in enumerate(project.incoming)
            if j not in order and all(project.index[link.predecessor] in order for link in links)
        ]
        order.append(random.choice(eligible))
    return order


def any_policy(project, kind, random):
    problem, order = PolicyProblem(project, SampleSizes(fit=8, test=8)), any_order(project, random)
    shuffled = random.sample(order, len(order))
    ranked = [sorted(members, key=order.index) for members in clashes(project)]
    if kind == "resource":
        return problem.policy(shuffled)
    if kind == "job":
        return problem.policy(order, "job")
    if kind == "added links":
        pairs = [pair for pair in itertools.combinations(order, 2) if random.random() < 0.25]
        return problem.policy(shuffled, links=[(*pair, random.choice(["FS", "SS"])) for pair in pairs])
    if kind == "earliest start":
        return problem.policy(links=[(*sorted(random.sample(each, 2), key=order.index), "FS") for each in ranked])
    # An activity that is not the first of its set can always be let go, by the first.
    waiters = [each[-1] if kind == "linear" else random.choice(each[1:]) for each in ranked]
    return problem.policy(waiting=[(j, set(each) - {j}) for j, each in zip(waiters, ranked, strict=True)])


def stepped(project, policy, durations):
    """The starts for whole durations, from the definition of a policy and one period at a time."""
    order = [project.index[name] for name in policy.order or project.index]
    starts = {}

    def has_passed(name, now, from_finish=True, lag=0):
        i = project.index[name]
        return i in starts and starts[i] + from_finish * durations[i] + lag <= now

    def may_start(j, now):
        activity = project.activities[j]
        links = [link for link in (*project.links, *policy.links) if link.successor == activity.id]
        awaited = [any_of for name, any_of in policy.waiting if name == activity.id]
        running = [i for i in starts if starts[i] + durations[i] > now]
        return (
            now >= activity.not_before
            and all(has_passed(link.predecessor, now, link.from_finish, link.lag) for link in links)
            and all(any(has_passed(name, now) for name in any_of) for any_of in awaited)
            and (policy.dispatch != "job" or all(i in starts for i in order[: order.index(j)]))
            and (policy.order is None or fits(project, [*running, j]))
        )

    now = 0
    while len(starts) < len(order):
        if startable := [j for j in order if j not in starts and may_start(j, now)]:
            starts[startable[0]] = now
        else:
            now += 1
    return [starts[j] for j in range(len(order))]
