"""Turning a plan into genes, and the repair that only ever starts things later."""

import numpy as np

from ..kernels.ordering import new_sorting, reorder
from .decoding import BROKEN, Genes, decode
from .instance import Instance, Plan
from .search import Search


def shift(search: Search) -> None:
    genes, times = genes_of(search.instance, planned(search.instance)), np.zeros_like(search.windows.low)
    if decode(search.board, search.windows, genes, times, True) < BROKEN:
        search.offer(Plan(times[:, 0], genes.mode, genes.bought))


def planned(instance: Instance) -> Plan:
    starts, modes = instance.planned.T.copy()
    return Plan(starts, modes, np.zeros(len(instance.costs.purchase), np.bool_))


def genes_of(instance: Instance, plan: Plan) -> Genes:
    """Genes that wish for `plan`. An activity that it starts too soon for its links waits its turn in the list."""
    network, durations = instance.ticks.network, instance.ticks.duration[plan.modes]
    first, source, turn = network.first.tolist(), network.source.tolist(), plan.starts.tolist()
    for j in network.order.tolist():
        turn[j] = max([turn[j], *(turn[i] for i in source[first[j] : first[j + 1]])])
    order, sorting = network.order.copy(), new_sorting(len(turn))
    sorting.key[:] = turn
    reorder(network, sorting, order)
    return Genes(order, plan.modes.copy(), plan.starts + durations, plan.bought.copy())
