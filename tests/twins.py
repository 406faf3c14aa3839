"""Slow, obvious versions of what the kernels and the solvers do. They take whole numbers of periods."""

import itertools
import math


def link_holds(link, spans):
    before, after = spans[link.predecessor], spans[link.successor]
    return after[link.type[1] == "F"] >= before[link.type[0] == "F"] + link.lag - 1e-9


def fits(project, modes, starts):
    """Whether the activities in `starts` keep their release times, their links and the timed resources."""
    spans = {name: (start, start + modes[name].planned) for name, start in starts.items()}
    if any(starts.get(each.id, math.inf) < each.not_before for each in project.activities):
        return False
    if not all(link_holds(link, spans) for link in project.links if {link.predecessor, link.successor} <= set(spans)):
        return False

    def running(period):
        return {name for name, (start, finish) in spans.items() if start <= period < finish}

    def use(resource, period):
        return sum(modes[name].demand.get(resource.id, 0) for name in running(period))

    for period in set(starts.values()):
        if any(set(members) <= running(period) for members in project.forbidden):
            return False
        if any(use(each, period) > each.capacity for each in project.resources if each.kind == "renewable"):
            return False
    slots = [(resource, slot) for resource in project.resources for slot in resource.slots]
    return all(sum(use(resource, period) for period in slot.periods) <= slot.capacity for resource, slot in slots)


def first_fit(project, modes, starts, name):
    return next(time for time in itertools.count() if fits(project, modes, starts | {name: time}))


def serial_starts(project, modes, order):
    starts = {}
    for name in order:
        starts[name] = first_fit(project, modes, starts, name)
    return starts


def parallel_starts(project, modes, order):
    starts = {}
    while len(starts) < len(order):
        blocked = {link.successor for link in project.links if link.predecessor not in starts}
        eligible = [name for name in order if name not in starts and name not in blocked]
        name = min(eligible, key=lambda name: first_fit(project, modes, starts, name))
        starts[name] = first_fit(project, modes, starts, name)
    return starts


def shortest_makespan(project):
    """By trying every mode and every start time; None if there is no schedule."""
    order = [project.activities[j].id for j in project.order]
    best = math.inf

    def extend(modes, starts):
        nonlocal best
        finish = max((start + modes[name].planned for name, start in starts.items()), default=0)
        if len(starts) == len(order):
            best = min(best, finish)
            return
        name, start = order[len(starts)], 0
        while max(finish, start + modes[name].planned) < best:
            if fits(project, modes, starts | {name: start}):
                extend(modes, starts | {name: start})
            start += 1

    for choice in itertools.product(*(activity.modes for activity in project.activities)):
        modes = dict(zip(project.index, choice, strict=True))
        if all(_could_run(resource, choice) for resource in project.resources):
            extend(modes, {})
    return None if best == math.inf else best


def _could_run(resource, modes):
    if resource.kind == "renewable":
        return all(mode.demand.get(resource.id, 0) <= resource.capacity for mode in modes if mode.planned)
    return resource.kind == "partial" or sum(mode.demand.get(resource.id, 0) for mode in modes) <= resource.capacity


def finish_time(project, durations, delayed=None):
    """The makespan without resources, by relaxing links until none is broken. `delayed` sets later starts."""
    starts = {each.id: each.not_before for each in project.activities} | (delayed or {})
    duration = dict(zip(project.index, durations, strict=True))
    for _ in project.activities:
        for link in project.links:
            bound = starts[link.predecessor] + duration[link.predecessor] * (link.type[0] == "F") + link.lag
            starts[link.successor] = max(
                starts[link.successor], bound - duration[link.successor] * (link.type[1] == "F")
            )
    return max(starts[name] + duration[name] for name in starts), starts


def critical(project, durations):
    """Whether a small delay of each activity delays the project as much."""
    finish, starts = finish_time(project, durations)
    later = (finish_time(project, durations, {name: start + 1e-3})[0] for name, start in starts.items())
    return [each - finish > 1e-3 - 1e-10 for each in later]
