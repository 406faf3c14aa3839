"""Monte Carlo simulation of the finish time; exact where the outcomes are few enough to list.

The sample is cut into chunks whose size depends on the project alone, and their tallies are added in order.
The answer is therefore the same wherever the chunks are computed, and memory does not grow with the sample.
"""

import contextlib
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..context import Context
from ..contract import Outcome, Status
from ..kernels.arrays import Array
from ..kernels.compiling import kernel
from ..kernels.critical_path import TIE, new_passes, simulate
from ..kernels.network import Network, network_of
from ..kernels.sampling import new_draws
from ..model.schema import Schema
from ..policy.policy import Policy
from ..scenarios import MOST_ENUMERATED, Scenarios
from ..ticks.reduction import Infeasible
from .histogram import Histogram, edges_for
from .problem import AUDITED, PERCENTILES, Forecast, RiskProblem
from .within_resources import simulated_under


class Params(Schema):
    #: Without criticality there is no backward pass.
    criticality: bool = True


class _Simulation(NamedTuple):
    network: Network
    scenarios: Scenarios
    criticality: bool
    due: float
    policy: Policy | None
    #: Both come from the first chunk: sums are taken about `centre`, and the histogram has these `edges`.
    centre: float = 0.0
    edges: Array = np.empty(0)


@dataclass
class _Tally:
    count: int
    #: Weighted sums of 1, the deviation from the centre, its square, and being on time.
    sums: Array
    critical: Array
    histogram: Histogram

    def merge(self, other: "_Tally") -> None:
        self.count += other.count
        self.sums += other.sums
        self.critical += other.critical
        self.histogram.merge(other.histogram)


def spreads(problem: RiskProblem) -> bool:
    return problem.scenarios.test > 16 * _chunk_size(problem)


def solve(problem: RiskProblem, params: Params, context: Context) -> Outcome[Forecast]:
    project, due = problem.project, problem.options.due
    try:
        policy = problem.policy
    except Infeasible as cause:
        return Outcome(Status.INFEASIBLE, message=str(cause))
    scenarios = problem.test_scenarios(context.seed)
    latest = math.inf if due is None else due + TIE * abs(due)
    simulation = _Simulation(network_of(project), scenarios, params.criticality, latest, policy)

    size = _chunk_size(problem)
    finishes, critical = _simulate(simulation, range(min(size, scenarios.size)))
    pilot = finishes[: 8 * MOST_ENUMERATED]
    simulation = simulation._replace(centre=float(np.median(pilot)), edges=edges_for(pilot))
    tally = _tally(simulation, finishes, critical)

    chunks = (range(first, min(first + size, scenarios.size)) for first in range(size, scenarios.size, size))
    with contextlib.closing(context.spread(_tally_chunk, simulation, chunks)) as tallies:
        while context.seconds_left() > 0 and (more := next(tallies, None)):
            tally.merge(more)

    forecast = _forecast(simulation, tally, finishes)
    context.report(objective=forecast.mean)
    cut_short = f"The time limit ended the run after {tally.count:,} of {scenarios.size:,} scenarios."
    return Outcome(Status.DONE, forecast, message=cut_short if tally.count < scenarios.size else "")


def _chunk_size(problem: RiskProblem) -> int:
    """About a tenth of a second of work, and never fewer scenarios than an enumeration can have."""
    size = len(problem.project.activities) + len(problem.project.links)
    batches = (2**9 if problem.within_resources else 2**15) // size
    return MOST_ENUMERATED * min(max(batches, 1), 256)


def _simulate(simulation: _Simulation, chunk: range) -> tuple[Array, Array]:
    network, scenarios = simulation.network, simulation.scenarios
    if simulation.policy:
        return simulated_under(simulation.policy, network, scenarios, chunk, simulation.criticality)
    finishes = np.empty(len(chunk))
    critical = np.zeros(len(network.order) if simulation.criticality else 0)
    simulate(new_passes(network), scenarios.laws, new_draws(), chunk.start, scenarios.weights, finishes, critical)
    return finishes, critical


def _tally(simulation: _Simulation, finishes: Array, critical: Array) -> _Tally:
    sums = _sums(finishes, simulation.scenarios.weights, simulation.centre, simulation.due)
    return _Tally(len(finishes), np.array(sums), critical, Histogram.of(finishes, simulation.edges))


@kernel
def _sums(finishes: Array, weights: Array, centre: float, due: float) -> tuple[float, float, float, float]:
    total = shift = square = on_time = 0.0
    for k in range(len(finishes)):
        weight, deviation = weights[k] if len(weights) else 1.0, finishes[k] - centre
        total += weight
        shift += weight * deviation
        square += weight * deviation * deviation
        on_time += weight * (finishes[k] <= due)
    return total, shift, square, on_time


def _tally_chunk(simulation: _Simulation, chunk: range) -> _Tally:
    return _tally(simulation, *_simulate(simulation, chunk))


def _forecast(simulation: _Simulation, tally: _Tally, first_chunk: Array) -> Forecast:
    exact = simulation.scenarios.exact
    _, shift, square, on_time = (tally.sums / tally.sums[0]).tolist()
    correction = 1.0 if exact else tally.count / max(tally.count - 1, 1)
    levels = np.array(PERCENTILES) / 100
    if tally.count > len(first_chunk):
        values = [tally.histogram.quantile(level) for level in levels]
    else:
        # The nudge keeps a level that the weights meet exactly from being missed by rounding.
        weights = simulation.scenarios.weights if exact else None
        values = np.quantile(first_chunk, levels - 1e-12, method="inverted_cdf", weights=weights).tolist()
    criticality = np.minimum(tally.critical / tally.sums[0], 1.0)
    return Forecast(
        mean=simulation.centre + shift,
        sd=math.sqrt(max(square - shift**2, 0.0) * correction),
        percentiles=dict(zip(PERCENTILES, values, strict=True)),
        on_time=min(on_time, 1.0) if math.isfinite(simulation.due) else None,
        criticality=tuple(criticality.tolist()) if simulation.criticality else None,
        scenarios=tally.count,
        exact=exact,
        first_finishes=first_chunk[:AUDITED].tolist(),
    )
