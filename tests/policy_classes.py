"""Stork's four classes of policies, listed in full from their definitions, and small projects to list them on."""

import itertools
import math
import random

import numpy as np

from pertly.solvers import Activity, Link, Mode, Project, Resource, Scenario


def small_project(seed, count=6):
    """Four joint scenarios, with some zero durations, in shuffled order. Odd seeds add SS links, lags and releases."""
    rng, ids, plain = random.Random(seed), [f"a{j}" for j in range(count)], seed % 2 == 0
    activities = [
        Activity(
            name,
            [Mode(0, {"r": rng.randint(0, 3), "s": rng.randint(0, 2)})],
            not_before=0 if plain else rng.choice([0, 0, 0, 3]),
        )
        for name in ids
    ]
    links = [
        Link(*pair) if plain else Link(*pair, rng.choice(["FS", "SS"]), rng.choice([0, 0, 2]))
        for pair in itertools.combinations(ids, 2)
        if rng.random() < 0.25
    ]
    lasting = rng.sample(ids, count - (seed % 5 == 0))
    scenarios = [Scenario(chance, {name: rng.randint(0, 9) for name in lasting}) for chance in (0.1, 0.2, 0.3, 0.4)]
    resources = [Resource("r", rng.randint(3, 6)), Resource("s", rng.randint(3, 5))]
    forbidden = [rng.sample(ids, rng.randint(2, 4)) for _ in range(rng.randint(0, 2))]
    return Project(rng.sample(activities, count), links, resources, forbidden, scenarios)


class Classes:
    """The policies for a project whose scenarios give every duration. Activities go by id."""

    def __init__(self, project):
        self.project = project
        self.activity = {each.id: each for each in project.activities}
        self.weights = np.array([each.probability for each in project.scenarios])
        self.duration = {
            j: np.array([each.durations.get(j, 0.0) for each in project.scenarios], float) for j in self.activity
        }
        subsets = (set(each) for size in range(9) for each in itertools.combinations(self.activity, size))
        forbidden = [each for each in subsets if not self._fits(each) and self._are_unrelated(each)]
        self.sets = [sorted(each) for each in forbidden if not any(other < each for other in forbidden)]

    def optima(self):
        pairs = itertools.product(*(itertools.permutations(each, 2) for each in self.sets))
        return {
            "prs": self.preselective_optimum(),
            "lin": self.linear_optimum(),
            "es": min(self._mean_finish([([i], j) for i, j in added]) for added in set(map(frozenset, pairs))),
            "jbp": min(map(self._job_based, self._lists())),
        }

    def preselective_optimum(self):
        return min(map(self._preselective, itertools.product(*self.sets)))

    def linear_optimum(self):
        selections = {tuple(max(each, key=order.index) for each in self.sets) for order in self._lists()}
        return min(map(self._preselective, selections))

    def _fits(self, running):
        running = {j for j in running if self.duration[j].any()}
        return not any(set(members) <= running for members in self.project.forbidden) and all(
            sum(self.activity[j].modes[0].demand[each.id] for j in running) <= each.capacity
            for each in self.project.resources
        )

    def _are_unrelated(self, members):
        behind = {link.successor for link in self.project.links if link.predecessor in members and link.type == "FS"}
        for _ in self.activity:
            behind |= {link.successor for link in self.project.links if link.predecessor in behind}
        return not behind & members

    def _lists(self):
        for order in itertools.permutations(self.activity):
            if all(order.index(link.predecessor) < order.index(link.successor) for link in self.project.links):
                yield order

    def _ready(self, j, start):
        ready = np.full(len(self.weights), float(self.activity[j].not_before))
        for link in self.project.incoming[self.project.index[j]]:
            i = link.predecessor
            ready = np.maximum(ready, start[i] + (link.type == "FS") * self.duration[i] + link.lag)
        return ready

    def _preselective(self, waiters):
        return self._mean_finish([(set(each) - {j}, j) for each, j in zip(self.sets, waiters, strict=True)])

    def _mean_finish(self, conditions):
        """Infinity for a selection under which something never starts."""
        start = dict.fromkeys(self.activity, math.inf)
        for _ in self.activity:
            finish = {j: start[j] + self.duration[j] for j in start}
            start = {j: self._ready(j, start) for j in start}
            for awaited, j in conditions:
                start[j] = np.maximum(start[j], np.min([finish[i] for i in awaited], axis=0))
        return self.weights @ np.max([start[j] + self.duration[j] for j in start], axis=0)

    def _job_based(self, order):
        start, previous = {}, 0
        for j in order:
            times = np.maximum(previous, self._ready(j, start))
            for k, time in enumerate(times):
                finish = {i: start[i][k] + self.duration[i][k] for i in start}
                while not self._fits([j, *(i for i in finish if finish[i] > time)]):
                    time = min(each for each in finish.values() if each > time)
                times[k] = time
            start[j] = previous = times
        return self.weights @ np.max([start[j] + self.duration[j] for j in start], axis=0)
