"""Streams of scenarios: every joint outcome where there are few, and otherwise a sample."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .kernels.arrays import LANES, Array, aligned, offsets
from .kernels.quantiles import CELLS_PER_SIDE, quantile_table
from .kernels.randomness import key_of
from .kernels.sampling import OWN, Laws, new_draws, sample
from .model import Project, Scenario
from .model.distributions import Atoms, Scaled, certain

MOST_ENUMERATED = 4096

Form = Atoms | Scaled
Outcome = tuple[float, dict[int, float]]  # a probability, and durations by activity position


@dataclass(frozen=True)
class Scenarios:
    """`size` scenarios. `weights` holds their probabilities if they are all the outcomes, else nothing."""

    laws: Laws
    size: int
    weights: Array

    @property
    def exact(self) -> bool:
        return len(self.weights) > 0

    def durations(self, first: int, count: int) -> Array:
        """Scenarios by activities, from scenario number `first` on."""
        out = np.empty((len(self.laws.key), count))
        sample(self.laws, new_draws(), first, aligned((LANES,)), out)
        return out.T


def scenarios_of(project: Project, size: int, seed: int, stream: Literal["fit", "test"]) -> Scenarios:
    """The project's scenarios, with each activity in its first mode.

    An activity's random bits depend on its id, the project's links, the seed and the stream. They do not
    depend on any duration, so two versions of one project meet common random numbers.
    """
    forms = [activity.modes[0].form() for activity in project.activities]
    listed = [
        (scenario.probability, {project.index[name]: value for name, value in scenario.durations.items()})
        for scenario in project.scenarios or [Scenario(1)]
        if scenario.probability
    ]
    enumerated = _enumerate(forms, listed)
    outcomes = enumerated or listed
    probabilities = np.array([probability for probability, _ in outcomes], np.float64)
    probabilities /= probabilities.sum()

    links = sorted({(link.predecessor, link.successor) for link in project.links})
    stream_key = key_of(stream, seed, links)
    laws = Laws(
        stream=np.array([stream_key, key_of(stream_key)], np.uint64),
        key=np.array([key_of(stream_key, activity.id) for activity in project.activities], np.uint64),
        **_tables(forms),
        **_atoms(forms),
        **_joint(len(forms), outcomes),
        joint_from=_thresholds(probabilities if len(outcomes) > 1 and not enumerated else ()),
    )
    return Scenarios(laws, len(outcomes), probabilities) if enumerated else Scenarios(laws, size, np.empty(0))


def _enumerate(forms: Sequence[Form], listed: Sequence[Outcome]) -> list[Outcome] | None:
    """All joint outcomes, or None if a law is continuous or there are too many."""
    uncertain = [j for j, form in enumerate(forms) if isinstance(form, Scaled) or len(form.values) > 1]
    outcomes: list[Outcome] = []
    for probability, given in listed:
        free = [j for j in uncertain if j not in given]
        atoms = [form for j in free if isinstance(form := forms[j], Atoms)]
        count = math.prod(len(form.values) for form in atoms)
        if len(atoms) < len(free) or len(outcomes) + count > MOST_ENUMERATED:
            return None
        for choice in itertools.product(*(zip(*form, strict=True) for form in atoms)):
            drawn = {j: value for j, (value, _) in zip(free, choice, strict=True)}
            outcomes.append((probability * math.prod(chance for _, chance in choice), given | drawn))
    return outcomes


def _thresholds(probabilities: Sequence[float] | Array) -> Array:
    """The least 32 random bits that give each outcome."""
    before = np.cumsum(probabilities) - probabilities
    return np.minimum(np.rint(before * 2.0**32), 2.0**32 - 1).astype(np.uint32)


def _tables(forms: Sequence[Form]) -> dict[str, Array]:
    rows: dict[tuple[str, tuple[float, ...]], int] = {}
    table, location, scale = np.full(len(forms), -1), np.zeros(len(forms)), np.zeros(len(forms))
    for j, form in enumerate(forms):
        if isinstance(form, Scaled):
            # Shapes that differ only by rounding share a table.
            shape = tuple(float(f"{value:.10g}") for value in form.shape)
            table[j] = rows.setdefault((form.family, shape), len(rows))
            location[j], scale[j] = form.location, form.scale
    tables = np.array([quantile_table(*row) for row in rows], np.uint64).reshape(-1, 2 * CELLS_PER_SIDE)
    return {"table": table, "tables": tables, "location": location, "scale": scale}


def _atoms(forms: Sequence[Form]) -> dict[str, Array]:
    atoms = [form if isinstance(form, Atoms) else certain(0) for form in forms]
    thresholds = [_thresholds(form.probabilities) if len(form.values) > 1 else (0,) for form in atoms]
    return {
        "first_atom": offsets(len(form.values) for form in atoms),
        "atom": np.fromiter(itertools.chain.from_iterable(form.values for form in atoms), np.float64),
        "atom_from": np.fromiter(itertools.chain.from_iterable(thresholds), np.uint32),
    }


def _joint(count: int, outcomes: Sequence[Outcome]) -> dict[str, Array]:
    named = sorted({j for _, durations in outcomes for j in durations})
    joint_row = np.full(count, -1)
    joint_row[named] = range(len(named))
    joint = [[durations.get(j, OWN) for _, durations in outcomes] for j in named]
    return {"joint_row": joint_row, "joint": np.array(joint, np.float64).reshape(-1, len(outcomes))}
