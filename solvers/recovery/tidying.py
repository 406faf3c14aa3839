"""Of equally cheap repairs, preferring one that changes less. A search leaves what costs nothing to chance."""

from collections.abc import Iterator

import numpy as np

from ..kernels.arrays import Array
from .decoding import BROKEN, Genes, decode
from .instance import Instance, Plan
from .search import Search
from .shifting import genes_of, planned

#: Each trial takes a pass over all activities, so a large project gets few.
_EFFORT = 20_000
#: The share of the clock limit after which no more are begun.
_GRACE = 1.03


def tidy(search: Search) -> None:
    """Take back each change to the plan that saves nothing: all at once if that works, then one by one."""
    if search.plan is None:
        return
    instance, original = search.instance, planned(search.instance)
    wished = original.starts + instance.ticks.duration[original.modes]
    moved, switched, bought = _free_changes(instance, search.plan, original)
    if not (len(moved) or len(switched) or len(bought)):
        return
    times = np.zeros_like(search.windows.low)

    def trials() -> Iterator[Genes]:
        yield genes_of(instance, original)
        for field, positions, values in (
            ("bought", bought, original.bought),
            ("mode", switched, original.modes),
            ("wish", moved, wished),
        ):
            for chosen in (positions, *positions[: _EFFORT // len(times)]) if len(positions) > 1 else positions:
                genes = Genes(*(part.copy() for part in kept))
                getattr(genes, field)[chosen] = values[chosen]
                yield genes

    kept = genes_of(instance, search.plan)
    for genes in trials():
        if not search.context.seconds_left(_GRACE):
            return
        cost = decode(search.board, search.windows, genes, times, False)
        plan = Plan(times[:, 0].copy(), genes.mode, genes.bought)
        if cost < BROKEN and (cost, _change(plan, original)) < (search.cost, _change(search.plan, original)):
            search.offer(plan)
            search.plan, kept = plan, genes_of(instance, plan)


def _free_changes(instance: Instance, plan: Plan, original: Plan) -> tuple[Array, Array, Array]:
    """The moved activities, changed modes and purchases that cost nothing, in order of time."""
    costs, count = instance.costs, instance.ticks.count
    move = plan.starts + instance.ticks.duration[plan.modes] - costs.target[:count]
    rate = np.where(move > 0, costs.late[:count] + costs.slope[:count], costs.early[:count] - costs.slope[:count])
    moved = np.flatnonzero((move != 0) & (rate == 0))
    switched = np.flatnonzero((plan.modes != original.modes) & (costs.mode[plan.modes] == costs.mode[original.modes]))
    return (
        moved[np.argsort(plan.starts[moved], kind="stable")],
        switched,
        np.flatnonzero(plan.bought & (costs.purchase == 0)),
    )


def _change(plan: Plan, original: Plan) -> tuple[int, int]:
    choices = np.count_nonzero(plan.modes != original.modes) + np.count_nonzero(plan.bought)
    return int(choices), int(np.abs(plan.starts - original.starts).sum())
