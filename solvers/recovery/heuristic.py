"""Driving the compiled heuristics in short batches, within a run's limits."""

import math

import numpy as np

from ..kernels.genetics import AGE, FILLED, RECORD, RECORD_AGE, SIZE
from ..kernels.occupancy import NEVER
from ..kernels.ordering import new_sorting
from ..kernels.randomness import sequence
from .decoding import BROKEN, Genes
from .evolution import Population, Workshop, evolve
from .instance import Plan
from .search import Search
from .shifting import genes_of, planned

#: Temperatures of the annealing, in typical steps of cost.
_HOT, _COLD, _STAGES = 2.0, 0.2, 8


class Heuristic:
    """A population of `size`, founded on the plan."""

    def __init__(self, search: Search, size: int, mutation: float) -> None:
        self._search, self._mutation = search, float(mutation)
        instance, count = search.instance, search.instance.ticks.count
        child = genes_of(instance, planned(instance))
        free = search.free if len(search.free) else np.arange(count)
        random, times = sequence("recovery", search.context.seed), np.zeros((count, 2), np.int64)
        self._shop = Workshop(search.board, search.windows, free, new_sorting(count), random, child, times)
        self._people = Population(
            Genes(*(np.tile(part, (size + 1, 1)) for part in child)),
            value=np.zeros(size + 1, np.int64),
            signature=np.zeros(size + 1, np.uint64),
            record_start=np.zeros(count, np.int64),
            state=np.array([size, 0, 0, NEVER, 0]),
        )
        self._work = instance.ticks.work_per_pass

    def breed(self, share: float, patience: float = math.inf) -> None:
        """Let the population evolve. One that has converged is founded again."""
        state = self._people.state
        while state[RECORD_AGE] < patience and self._batch(math.inf, 0.0, share):
            if state[AGE] > 100 * state[SIZE]:
                state[FILLED] = 0

    def anneal(self, steps: int, share: float) -> None:
        """Cool over `steps`, unless `share` of the limits is used first. For a population of one."""
        unit = _typical_step(self._search)
        for heat in np.geomspace(_HOT, _COLD, _STAGES).tolist():
            left = steps // _STAGES + 1
            while left > 0 and (made := self._batch(left, unit * heat, share)):
                left -= made

    def _batch(self, most: float, heat: float, share: float) -> int:
        search, context, people = self._search, self._search.context, self._people
        count = int(
            min(most, context.schedules_left(share), context.work_left(share) / self._work, 0.002 / self._work + 1)
        )
        if count < 1 or not search.has_time(share):
            return 0
        made = evolve(self._shop, people, self._mutation, heat, count, search.bound)
        context.spend(made, made * self._work)
        search.count("schedules", made)
        if people.state[RECORD] < min(BROKEN, search.cost):
            search.offer(Plan(people.record_start, people.genes.mode[-1], people.genes.bought[-1]))
        return made


def _typical_step(search: Search) -> float:
    """The cost of moving one activity by a fifth of the mean duration."""
    costs, durations = search.instance.costs, search.instance.ticks.duration
    rates = (costs.late + costs.early) / 2 + np.abs(costs.slope)
    return float(np.median(rates[rates > 0]) * max(durations.mean() / 5, 1)) if rates.any() else 0.0
