"""The `durations` laws, which put uncertainty around each fixed duration of a project."""

import math
from dataclasses import replace
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from ...solvers import model
from ...solvers.model import Distribution, InputError, Mode, Project
from ...solvers.model.schema import Amount, Number, Schema, Share


class Durations(Schema):
    """As the file gives them."""

    def law(self, fixed: float) -> float | Distribution:
        return fixed

    def apply(self, project: Project) -> Project:
        """A zero duration stays zero, and one that has a law already keeps it."""
        if type(self) is Durations:
            return project
        activities = []
        for activity in project.activities:
            try:
                activities.append(replace(activity, modes=[self._around(mode) for mode in activity.modes]))
            except InputError as error:
                raise InputError(f"activity {activity.id!r}: {error}") from None
        return replace(project, activities=activities)

    def _around(self, mode: Mode) -> Mode:
        if isinstance(mode.duration, Distribution) or mode.duration == 0:
            return mode
        return replace(mode, duration=self.law(mode.duration), nominal=mode.duration)


class _U1(Durations):
    """Uniform on d ± √d."""

    def law(self, fixed: float) -> Distribution:
        return model.Uniform(fixed - math.sqrt(fixed), fixed + math.sqrt(fixed))


class _U2(Durations):
    """Uniform on [0, 2d]."""

    def law(self, fixed: float) -> Distribution:
        return model.Uniform(0, 2 * fixed)


class _Exp(Durations):
    """Exponential with mean d."""

    def law(self, fixed: float) -> Distribution:
        return model.Exponential(fixed)


class _B1(Durations):
    """Beta(d/2 - 1/3, d - 2/3) on [d/2, 2d]."""

    def law(self, fixed: float) -> Distribution:
        if fixed <= 2 / 3:
            raise InputError(f"durations=b1 is undefined for the duration {fixed:g}: it needs more than 2/3")
        return model.Beta(fixed / 2, 2 * fixed, fixed / 2 - 1 / 3, fixed - 2 / 3)


class _B2(Durations):
    """Beta(1/6, 1/3) on [d/2, 2d]."""

    def law(self, fixed: float) -> Distribution:
        return model.Beta(fixed / 2, 2 * fixed, 1 / 6, 1 / 3)


class _Pert(Durations):
    """PERT on [low d, d, high d]."""

    low: Share = 0.8
    high: Annotated[Number, Field(ge=1)] = 1.4
    family: ClassVar[type[model.Pert | model.Triangular]] = model.Pert

    def law(self, fixed: float) -> Distribution:
        return self.family(self.low * fixed, fixed, self.high * fixed)


class _Triangular(_Pert):
    """Triangular on [low d, d, high d]."""

    family = model.Triangular


class _Uniform(Durations):
    """Uniform on [low d, high d]."""

    low: Amount = 0.8
    high: Amount = 1.4

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        model.Uniform(self.low, self.high)
        return self

    def law(self, fixed: float) -> Distribution:
        return model.Uniform(self.low * fixed, self.high * fixed)


class _Gamma(Durations):
    """Gamma with mean d and the given variance."""

    variance: Amount = 3.0
    family: ClassVar[type[model.Gamma | model.Normal]] = model.Gamma

    def law(self, fixed: float) -> Distribution:
        return self.family(fixed, math.sqrt(self.variance))


class _Normal(_Gamma):
    """Normal with mean d and the given variance; a negative draw counts as 0."""

    family = model.Normal


DURATIONS: dict[str, type[Durations]] = {
    "given": Durations,
    "u1": _U1,
    "u2": _U2,
    "exp": _Exp,
    "b1": _B1,
    "b2": _B2,
    "pert": _Pert,
    "triangular": _Triangular,
    "uniform": _Uniform,
    "gamma": _Gamma,
    "normal": _Normal,
}
