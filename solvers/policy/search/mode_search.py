"""Local search over modes: neighbours race on common scenarios, and the winner meets the best so far."""

import numpy as np

from ...kernels.genetics import repair
from ...kernels.randomness import sequence
from .trials import Candidate, Trials

_NEIGHBOURS = 32
_SCHEDULES_PER_RACE = 2560
#: Races in a row that may bring nothing, for each mode there is.
_PATIENCE = 3


def improve_modes(trials: Trials, share: float) -> None:
    """Search around the best candidate until `share` of the limits is used, or nothing more is found."""
    random, idle = sequence("mode search", trials.context.seed), 0
    while trials.best and idle < _PATIENCE * len(trials.ticks.activity):
        schedules = min(trials.left(share) - trials.jury_size, _SCHEDULES_PER_RACE)
        if schedules < 5 * _NEIGHBOURS:
            return
        neighbours, value = _neighbours(trials, trials.best), trials.value
        for mode in neighbours.mode:
            if not repair(trials.modes, random, mode, 20 * len(mode)):
                mode[:] = trials.best.mode
        trials.offer(trials.race(neighbours, schedules))
        idle = 0 if trials.value < value else idle + 1


def _neighbours(trials: Trials, centre: Candidate) -> Candidate:
    """One to three activities take a mode at random; in every other neighbour they move in the order too."""
    random, first = trials.random, trials.ticks.first_mode
    key, leeway, mode = (np.tile(part, (_NEIGHBOURS, 1)) for part in centre)
    choices = np.diff(first)
    for row in range(_NEIGHBOURS):
        changed = random.choice(np.flatnonzero(choices > 1), 1 + row % 3)
        mode[row, changed] = first[changed] + random.integers(choices[changed])
        key[row, changed] += row % 2 * random.standard_normal(len(changed))
    return Candidate(key, leeway, mode)
