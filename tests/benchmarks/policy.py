"""`auto` beside the latest-finish rule on j120 under five duration laws, on the same test scenarios."""

import functools

from tests.benchmarks.data import BENCHMARKS, NO_DATA, sweep_set

#: By law: the rule's published percent above the critical path, and the points to gain at 25,000 schedules and in 5 s.
TARGETS = {
    "exp": (70.90, 1.5, 2.2),
    "u2": (55.59, 1.5, 2.2),
    "b2": (55.52, 1.5, 2.2),
    "u1": (48.05, 3.3, 5.0),
    "b1": (48.09, 3.3, 5.0),
}


def percent_above(law, *keys):
    """By instance: how far the test mean lies above the critical path of the file's own durations."""
    runs = sweep_set("j120.sm", "problem=policy", f"durations={law}", "scenarios.test=1000", *keys)
    assert runs.status.isin(["feasible", "optimal"]).all(), runs.status.value_counts()
    return (100 * (runs.test_mean / runs.critical_path - 1)).set_axis(runs.instance)


@functools.cache
def rule(law):
    return percent_above(law, "solver=rule", "solver.rule=lft", "scenarios.fit=2")


def reproduction(law):
    mean, published = rule(law).mean(), TARGETS[law][0]
    return f"{law}, lft: {mean:.2f}% on {len(rule(law))}, published {published:.2f}%", abs(mean - published) <= 0.2


def gain(law, target, *keys):
    ours = percent_above(law, "solver=auto", *keys)
    gains = rule(law)[ours.index] - ours
    figure = f"{ours.mean():.2f}% on {len(ours)}, {gains.mean():.2f} points below lft, better on {(gains > 0).sum()}"
    return f"{law}, auto, {keys[0]}: {figure}", gains.mean() >= target


def by_schedules(law):
    return gain(law, TARGETS[law][1], "limit.schedules=25000")


def by_seconds(law):
    return gain(law, TARGETS[law][2], "limit.seconds=5", "instances.match=*_1")


def measure():
    if BENCHMARKS is None:
        yield NO_DATA
        return
    for part in (reproduction, by_schedules, by_seconds):
        yield from map(part, TARGETS)
