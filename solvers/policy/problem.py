"""The `policy` problem: the policy with the least mean finish within resource limits (Stork, section 2)."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ..contract import Problem, Score
from ..kernels.arrays import Array
from ..model import Feature, Link
from ..model.parts import LinkType
from ..model.schema import Schema
from ..scenarios import Scenarios, Stream, scenarios_of
from .frame import Frame, frame_of, in_modes
from .policy import Dispatch, Policy, Waiting

#: All that a policy can honour. The rest would need a duration before it is known.
WITHIN_REACH = frozenset(
    {
        *(Feature.MODES, Feature.RELEASES, Feature.UNCERTAINTY, Feature.START_START, Feature.LAGS),
        *(Feature.RENEWABLE, Feature.NONRENEWABLE, Feature.FORBIDDEN),
    }
)


class PolicyProblem(Problem[Schema, Policy]):
    """Has no options. Its methods take activities by position, and `modes` from 1; by default the first ones."""

    name = "policy"
    question = "What should start when, as durations unfold?"
    default_seconds = 10.0
    schema = Schema

    def policy(
        self,
        order: Iterable[int] | None = None,
        dispatch: Dispatch = "resource",
        waiting: Iterable[tuple[int, Collection[int]]] = (),
        links: Iterable[tuple[int, int, LinkType]] = (),
        modes: Sequence[int] | None = None,
    ) -> Policy:
        """`waiting` holds (activity, any of these), and `links` (predecessor, successor, type)."""
        ids = [activity.id for activity in self.project.activities]
        return Policy(
            frame=self.frame(modes),
            modes=self._numbers(modes),
            order=None if order is None else tuple(ids[j] for j in order),
            dispatch=dispatch,
            links=tuple(Link(ids[i], ids[j], kind) for i, j, kind in links),
            waiting=tuple(Waiting(ids[j], tuple(ids[i] for i in sorted(any_of))) for j, any_of in waiting),
        )

    def frame(self, modes: Sequence[int] | None = None) -> Frame:
        return frame_of(in_modes(self.project, self._numbers(modes)))

    def stream(self, name: Stream, seed: int, modes: Sequence[int] | None = None) -> Scenarios:
        size = self.scenarios.test if name == "test" else self.scenarios.fit
        return scenarios_of(in_modes(self.project, self._numbers(modes)), size, seed, name)

    def fit_sample(self, seed: int, modes: Sequence[int] | None = None) -> tuple[Array, Array]:
        """The fit scenarios' durations, scenarios by activities, and their weights, which add up to 1."""
        fit = self.stream("fit", seed, modes)
        weights = fit.weights if fit.exact else np.full(fit.size, 1 / fit.size)
        return np.ascontiguousarray(fit.durations(0, fit.size)), weights

    def score(self, solution: Policy, seed: int) -> Score:
        durations, weights = self.fit_sample(seed, solution.modes)
        return Score(float(weights @ (solution.starts(durations) + durations).max(axis=1)))

    @classmethod
    def restore(cls, score: Score) -> Policy:
        raise NotImplementedError

    def _numbers(self, modes: Sequence[int] | None) -> tuple[int, ...]:
        return (1,) * len(self.project.activities) if modes is None else tuple(map(int, modes))
