"""Random networks with a given number of links, none of which follows from the others."""

import random
from collections.abc import Iterator

from ...solvers.model import InputError

_ATTEMPTS = 200


def random_network(jobs: int, links: int, ends: int, rng: random.Random) -> list[tuple[int, int]]:
    """`links` links from lower to higher numbers, over jobs 1 to `jobs`, a source 0 and a sink `jobs + 1`.

    As in ProGen, `ends` jobs follow the source, as many precede the sink, and a job has at most three
    predecessors and three successors. These limits give way when the number of links needs it.
    """
    for attempt in range(_ATTEMPTS):
        strain = attempt / _ATTEMPTS
        outer = min(ends, jobs // 2) if strain < 0.5 else rng.randint(1, jobs)
        degree = max(3, -(-links * 4 // (3 * jobs))) + attempt // 10
        network = _Network(jobs, max(outer, 1), degree, rng)
        if network.connect(thrift=min(4 * strain, 1)) and network.add_until(links - 2 * network.ends):
            outer_links = [((0, j + 1), (jobs - j, jobs + 1)) for j in range(network.ends)]
            inner = [(i + 1, j + 1) for i in range(jobs) for j in _members(network.successors[i])]
            return sorted([*inner, *(link for pair in outer_links for link in pair)])
    raise InputError(f"found no network with jobs={jobs} and {links} links; change the complexity or the jobs")


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


class _Network:
    """Jobs count from 0 here. Sets of jobs are the bits of an integer, and include the job itself."""

    def __init__(self, jobs: int, ends: int, degree: int, rng: random.Random) -> None:
        self.jobs, self.ends, self.degree, self.rng = jobs, ends, degree, rng
        self.links = 0
        self.successors, self.indegree = [0] * jobs, [0] * jobs
        self.before, self.after = [1 << j for j in range(jobs)], [1 << j for j in range(jobs)]

    def connect(self, thrift: float) -> bool:
        """Give each job a predecessor and a successor. `thrift` is the chance that one link does both."""
        last = self.jobs - self.ends
        for j in range(self.ends, self.jobs):
            options = self.rng.sample(range(min(j, last)), min(j, last))
            if self.rng.random() < thrift:
                options.sort(key=lambda i: self.successors[i] != 0)
            if not any(self._add(i, j) for i in options):
                return False
        for i in (i for i in range(last) if not self.successors[i]):
            later = range(max(i + 1, self.ends), self.jobs)
            if not any(self._add(i, j) for j in self.rng.sample(later, len(later))):
                return False
        return True

    def add_until(self, links: int) -> bool:
        misses = 0
        while self.links < links and misses < 50 * self.jobs:
            i, j = sorted((self.rng.randrange(self.jobs), self.rng.randrange(self.jobs)))
            added = i < self.jobs - self.ends and j >= self.ends and self._add(i, j)
            misses = 0 if added else misses + 1
        return self.links == links

    def _add(self, i: int, j: int) -> bool:
        if self.after[i] >> j & 1 or max(self.successors[i].bit_count(), self.indegree[j]) >= self.degree:
            return False
        if any(self.successors[earlier] & self.after[j] for earlier in _members(self.before[i])):
            return False
        self.successors[i] |= 1 << j
        self.indegree[j] += 1
        self.links += 1
        for earlier in _members(self.before[i]):
            self.after[earlier] |= self.after[j]
        for later in _members(self.after[j]):
            self.before[later] |= self.before[i]
        return True
