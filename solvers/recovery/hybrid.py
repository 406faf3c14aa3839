"""How `auto` shares its time between annealing, propagation, neighbourhoods and the whole model."""

import math

from .constraints import search_model
from .heuristic import Heuristic
from .neighbourhoods import Neighbourhoods
from .search import Search
from .shifting import shift

TUNE = dict(
    steps=10,
    params={},
    first={"linearization_level": 0},
    share=0.6,
    hot=2.0,
    cold=0.2,
    mut=0.5,
    lns=1,
    rounds=1,
    size=14,
)


def improve(search: Search) -> None:
    if search.settled:
        return
    shift(search)
    free = len(search.free)
    annealing = Heuristic(search, 1, TUNE["mut"])
    annealing.anneal(TUNE["steps"] * free**2, 0.1)
    search.propagate(0.15)
    if free > 40 and search.plan is not None:
        rounds = TUNE["rounds"]
        hoods = Neighbourhoods(search, TUNE["size"])
        for k in range(rounds):
            annealing.anneal(math.inf, (k + TUNE["share"]) / rounds, TUNE["hot"], TUNE["cold"])
            if TUNE["lns"]:
                hoods.run((k + 1) / rounds)
    if search.has_time():
        search_model(search, search.instance, search.cheaper, 1.0, **(TUNE["params"] if search.plan else TUNE["first"]))
