"""Driving the compiled heuristics in short batches, within a run's limits."""

import math

import numpy as np

from ..kernels.genetics import AGE, FILLED, RECORD, SIZE
from ..kernels.occupancy import NEVER
from ..kernels.ordering import new_sorting
from ..kernels.randomness import sequence
from .decoding import BROKEN, Genes
from .evolution import Population, Workshop, evolve
from .instance import Plan
from .search import Search
from .shifting import genes_of, planned


class Heuristic:
    """A population of `size`, founded on the best repair so far or, without one, on the plan."""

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
        self._unit = _typical_step(search)

    def restart(self) -> None:
        """Found the population again, on the search's best repair if that is better than its own record."""
        search, people = self._search, self._people
        people.state[FILLED] = 0
        if search.plan is not None and search.cost < people.state[RECORD]:
            genes = genes_of(search.instance, search.plan)
            # Late work should move up as soon as there is room, not cling to its present time.
            np.minimum(genes.wish, search.instance.costs.target[: len(genes.wish)], out=genes.wish)
            for rows, part in zip(people.genes, genes, strict=True):
                rows[-1] = part

    def breed(self, children: float, patience: float) -> None:
        """Let the population evolve. One that has converged is founded again."""
        state, made, age, record = self._people.state, 0, 0, NEVER
        while made < children and age < patience and (more := self._batch(children - made, 0.0, 1.0)):
            made, age, record = made + more, (age + more) * (state[RECORD] == record), state[RECORD]
            if state[AGE] > 100 * state[SIZE]:
                state[FILLED] = 0

    def anneal(self, steps: float, share: float, hot: float = 2.0, cold: float = 0.2) -> None:
        """Cool from `hot` to `cold` typical steps of cost, over `steps` or until `share` of the limits is used."""
        context, made = self._search.context, 0
        self.restart()

        def left() -> list[float]:
            return [steps - made, context.seconds_left(share), context.work_left(share), context.schedules_left(share)]

        at_first = left()
        while True:
            warmth = min(
                now / first if 0 < first < math.inf else 1 for now, first in zip(left(), at_first, strict=True)
            )
            batch = min(steps - made, max(steps / 16, 1))
            if not (more := self._batch(batch, self._unit * cold * (hot / cold) ** warmth, share)):
                return
            made += more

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
