"""The five algorithms: each sets up its tree, has it searched, and reads a policy off the best leaf."""

import functools
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from ...context import Context
from ...contract import Unsupported
from ...kernels.arrays import Array
from ...kernels.network import Network
from ...model.schema import Count, Positive, Schema
from . import job_lists, linear_lists, set_branching
from .bounds import new_bounds
from .forbidden_sets import ForbiddenSets, in_order
from .graph import ANY, NONE, new_graph
from .instance import Instance
from .ordering import branching_order
from .paths import ACTIVITY, SET
from .precedence_tree import new_listing
from .search import Descend, Search
from .selections import selection

#: An earliest-start policy has a branch for each ordered pair in a set.
_LARGEST_SET_FOR_PAIRS = 64
_MOST_PAIRS = 10_000_000


class Params(Schema):
    #: The class of policies (preselective, earliest-start, linear preselective or job-based), and whether to
    #: branch on forbidden sets or on the precedence tree.
    algorithm: Literal["prs_fs", "es_fs", "lin_fs", "lin_pt", "jbp_pt"] = "lin_fs"
    dominance: bool = True
    #: Start from the best of ten priority rules.
    initial_bound: bool = True
    jensen_bound: bool = True
    machine_bound: bool = True
    #: Forbidden sets are taken as they were found, sorted once at the root, or also compared at each node.
    ordering: Literal["none", "static", "dynamic"] = "dynamic"
    #: Depth-first paths that are searched in turn. 1 is plain depth-first search.
    paths: Annotated[Count, Field(le=64)] = 3
    #: A node is dropped once its bound reaches this share of the best objective.
    alpha: Annotated[Positive, Field(le=1)] = 1.0
    #: A project with more minimal forbidden sets is `unsupported`, except by jbp_pt.
    max_sets: Annotated[Count, Field(le=1_000_000)] = 100_000


class Task(NamedTuple):
    """`order` and `finish` come from the initial schedule, if the params ask for one."""

    network: Network
    instance: Instance
    sets: ForbiddenSets
    order: Array
    finish: Array
    params: Params
    context: Context


class Answer(NamedTuple):
    """The search as it ended, and its best policy: waiting conditions, or else a list for job-based dispatch."""

    search: Search
    waiting: list[tuple[int, list[int]]]
    order: list[int] | None = None


def by_forbidden_sets(task: Task) -> Answer:
    network, instance, sets, params = task.network, task.instance, task.sets, task.params
    pairs, sizes = params.algorithm == "es_fs", np.diff(sets.first)
    children = sizes * (sizes - 1) if pairs else sizes
    if pairs and (sizes.max(initial=0) > _LARGEST_SET_FOR_PAIRS or children.sum() > _MOST_PAIRS):
        raise Unsupported("The forbidden sets hold too many pairs for es_fs. Use solver.algorithm=lin_fs.")
    search = Search(instance, task.context, len(sizes), int(children.sum()), params.paths, params.alpha)
    graph = new_graph(network, sets, len(instance.weight))
    bounds = new_bounds(instance, params.jensen_bound, params.machine_bound)
    dynamic = params.ordering == "dynamic"
    branching = set_branching.new_branching(instance, sets, params.algorithm, params.dominance, dynamic)
    descend = functools.partial(set_branching.descend, instance, graph, bounds)
    if params.initial_bound:
        # This leaf passes over the sets that it resolves by implication, and only dominance sees those.
        leaf = selection(network, sets, task.order, task.finish if pairs else None)
        search.offer(functools.partial(descend, sets, branching._replace(dominance=True)), leaf)
    if params.ordering != "none":
        order = branching_order(instance, graph, sets, branching, search)
        sets = in_order(sets, order)
        search.best[:, SET] = np.argsort(order)[search.best[:, SET]]
    search.run(functools.partial(descend, sets, branching))
    return Answer(search, _waiting(sets, search.best))


def by_linear_lists(task: Task) -> Answer:
    network, instance, sets, params = task.network, task.instance, task.sets, task.params
    graph = new_graph(network, sets, len(instance.weight))
    bounds = new_bounds(instance, params.jensen_bound, params.machine_bound)
    listing = new_listing(network, task.order, params.dominance)
    search = _search_lists(task, functools.partial(linear_lists.descend, instance, graph, bounds, sets, listing))
    order = search.best[:, ACTIVITY]
    return Answer(search, _waiting(sets, selection(network, sets, order)) if len(order) else [])


def by_job_lists(task: Task) -> Answer:
    network, instance, params = task.network, task.instance, task.params
    graph = new_graph(network, task.sets, len(instance.weight))
    bounds = new_bounds(instance, params.jensen_bound, params.machine_bound)
    listing = new_listing(network, task.order, params.dominance)
    dispatching = job_lists.new_dispatching(network, listing, len(instance.weight))
    search = _search_lists(task, functools.partial(job_lists.descend, instance, graph, bounds, dispatching))
    return Answer(search, [], search.best[:, ACTIVITY].tolist())


def _search_lists(task: Task, descend: Descend) -> Search:
    count, params = len(task.order), task.params
    search = Search(task.instance, task.context, count, count * (count + 1) // 2, params.paths, params.alpha)
    if params.initial_bound:
        leaf = np.full((count, 3), NONE)
        leaf[:, ACTIVITY] = task.order
        search.offer(descend, leaf)
    search.run(descend)
    return search


def _waiting(sets: ForbiddenSets, decisions: Array) -> list[tuple[int, list[int]]]:
    return sorted(
        (waiter, [i for i in sets.members(number) if i != waiter] if awaited == ANY else [awaited])
        for number, waiter, awaited in decisions.tolist()
    )
