"""A graph of events over a fixed set of scenarios, packed for the kernels."""

import math
from collections.abc import Sequence

import numpy as np

from ..kernels import longest_paths
from ..kernels.arrays import LANES, Array, aligned, offsets
from ..kernels.losses import Curve
from .events import Arc

#: The work, roughly in seconds, of an arc in a block and of an arc in a scenario.
_ROW, _CELL = 4e-9, 1.5e-10
#: A block is a whole number of these wide, so that no scalar loop has to finish it.
_VECTOR = 32


class Sample:
    """The expected loss of a plan is `constant` plus its losses times `weights`.

    Arrays over scenarios are `width` long: the last scenario is repeated, without weight, to fill its block.
    """

    def __init__(self, arcs: Sequence[Arc], weights: Array, curve: Curve, constant: float = 0.0) -> None:
        self.size, self.curve, self.constant = len(weights), curve, constant
        blocks = math.ceil(self.size / LANES)
        lanes = self.size if self.size < _VECTOR else _VECTOR * math.ceil(self.size / blocks / _VECTOR)
        self._shape, self.width = (blocks, lanes), blocks * lanes
        self.weights = np.pad(weights, (0, self.width - self.size))

        arcs = sorted(arcs, key=lambda arc: arc.head)
        events, ends = np.unique([(arc.tail, arc.head) for arc in arcs], return_inverse=True)
        changing = [position for position, arc in enumerate(arcs) if arc.changes]
        length = self._packed([arc.length for arc in arcs])
        self.graph = longest_paths.Graph(
            *ends.reshape(-1, 2).T.copy(),
            length=length,
            changing=np.array(changing, np.int64),
            own=self._packed([arcs[position].length for position in changing]),
            first_change=offsets(len(arcs[position].changes) for position in changing),
            measure=np.array([m for arc in arcs for m in arc.changes], np.int64),
            change=self._packed([change for arc in arcs for change in arc.changes.values()]),
            time=aligned((len(events), lanes)),
            flow=aligned((len(events), lanes)),
        )
        rows = len(arcs) + len(self.graph.measure) + len(curve.after) + 4
        #: The work of one plan in all the scenarios.
        self.work = rows * (blocks * _ROW + self.width * _CELL)

    def losses(self, plans: Array) -> Array:
        """Plans by scenarios."""
        out = np.empty((len(plans), *self._shape))
        longest_paths.plan_losses(self.graph, self.curve, np.ascontiguousarray(plans, np.float64), out)
        return out.reshape(len(plans), self.width)

    def own_losses(self, plans: Array, flips: Array) -> Array:
        """`plans` are measures by scenarios: each has its own. A row for each of `flips`, with that measure flipped."""
        out = np.empty((len(flips), *self._shape))
        longest_paths.own_plan_losses(self.graph, self.curve, plans.reshape(len(plans), *self._shape), flips, out)
        return out.reshape(len(flips), self.width)

    def finish_range(self, partial: Array) -> tuple[Array, Array]:
        """The ends of each scenario's range of finishes over the completions of `partial`, and its least loss."""
        ends, least = np.empty((2, *self._shape)), np.empty(self._shape)
        longest_paths.finish_range(self.graph, self.curve, partial, ends, least)
        return ends, least.ravel()

    def plane(self, ends: Array, plan: Array) -> tuple[float, Array]:
        """The intercept and slopes of a plane under the expected loss within `ends`, as high as can be at `plan`."""
        slopes = np.zeros(len(plan))
        value = longest_paths.tangent(self.graph, self.curve, self.weights.reshape(self._shape), ends, plan, slopes)
        return self.constant + value - float(slopes @ plan), slopes

    def expected(self, losses: Array) -> Array:
        return self.constant + np.einsum("...s,s", losses, self.weights)

    def _packed(self, rows: Sequence[Array]) -> Array:
        packed, padded = aligned((self._shape[0], len(rows), self._shape[1])), np.empty(self.width)
        for position, row in enumerate(rows):
            padded[: self.size], padded[self.size :] = row, row[-1]
            packed[:, position] = padded.reshape(self._shape)
        return packed
