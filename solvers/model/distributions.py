"""The laws that a duration can follow. A negative draw counts as 0."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from .errors import InputError, check_number, check_probabilities


class Atoms(NamedTuple):
    """A law with finitely many values, in rising order."""

    values: tuple[float, ...]
    probabilities: tuple[float, ...]


class Scaled(NamedTuple):
    """A continuous law as `location + scale * standard`, so that laws of one shape share a quantile table."""

    family: str
    shape: tuple[float, ...]
    location: float
    scale: float


class Distribution(ABC):
    """The law of one duration."""

    @property
    @abstractmethod
    def planned(self) -> float:
        """The duration in a plan without uncertainty: the likely value of three points, else the mean."""

    @abstractmethod
    def form(self) -> Atoms | Scaled:
        """The law as a sampler needs it. A law without spread is a single atom."""


def certain(value: float) -> Atoms:
    return Atoms((float(value),), (1.0,))


def _check_range(low: float, high: float, *, signed: bool = False) -> None:
    check_number("low", low, signed=signed)
    check_number("high", high)
    if low > high:
        raise InputError(f"low ({low:g}) is above high ({high:g})")


@dataclass(frozen=True)
class _ThreePoint(Distribution):
    low: float
    likely: float
    high: float

    def __post_init__(self) -> None:
        _check_range(self.low, self.high)
        check_number("likely", self.likely)
        if not self.low <= self.likely <= self.high:
            raise InputError(f"likely ({self.likely:g}) is not between low ({self.low:g}) and high ({self.high:g})")

    @property
    def planned(self) -> float:
        return self.likely

    def form(self) -> Atoms | Scaled:
        width = self.high - self.low
        if width == 0:
            return certain(self.low)
        return Scaled(*self._standard((self.likely - self.low) / width), self.low, width)

    @abstractmethod
    def _standard(self, peak: float) -> tuple[str, tuple[float, ...]]:
        """The family and shape of the law on [0, 1] with its mode at `peak`."""


class Pert(_ThreePoint):
    """The beta law on [low, high] with its mode at `likely` and the mean (low + 4 likely + high) / 6."""

    def _standard(self, peak: float) -> tuple[str, tuple[float, ...]]:
        return "beta", (1 + 4 * peak, 5 - 4 * peak)


class Triangular(_ThreePoint):
    """The density rises in a line from `low` to `likely`, and falls in a line to `high`."""

    def _standard(self, peak: float) -> tuple[str, tuple[float, ...]]:
        return "triangular", (peak,)


@dataclass(frozen=True)
class Uniform(Distribution):
    """Every value in [low, high] alike."""

    low: float
    high: float

    def __post_init__(self) -> None:
        _check_range(self.low, self.high, signed=True)
        check_number("the mean", self.planned)

    @property
    def planned(self) -> float:
        return (self.low + self.high) / 2

    def form(self) -> Atoms | Scaled:
        width = self.high - self.low
        return Scaled("uniform", (), self.low, width) if width else certain(self.low)


@dataclass(frozen=True)
class Beta(Distribution):
    """The beta law with shapes `alpha` and `beta`, stretched over [low, high]."""

    low: float
    high: float
    alpha: float
    beta: float

    def __post_init__(self) -> None:
        _check_range(self.low, self.high)
        for name, shape in (("alpha", self.alpha), ("beta", self.beta)):
            check_number(name, shape, signed=True)
            if shape <= 0:
                raise InputError(f"{name} must be above 0, not {shape:g}")

    @property
    def planned(self) -> float:
        return self.low + (self.high - self.low) * self.alpha / (self.alpha + self.beta)

    def form(self) -> Atoms | Scaled:
        width = self.high - self.low
        return Scaled("beta", (self.alpha, self.beta), self.low, width) if width else certain(self.low)


@dataclass(frozen=True)
class _Moments(Distribution):
    mean: float
    sd: float

    def __post_init__(self) -> None:
        check_number("mean", self.mean)
        check_number("sd", self.sd)
        if self.sd > 1e6 * self.mean and not isinstance(self, Normal):
            raise InputError(f"no law of positive values has mean {self.mean:g} and sd {self.sd:g}")

    @property
    def planned(self) -> float:
        return self.mean

    def form(self) -> Atoms | Scaled:
        return self._scaled() if self.sd > 1e-12 * self.mean else certain(self.mean)

    @abstractmethod
    def _scaled(self) -> Scaled: ...


class Normal(_Moments):
    """The normal law. `mean` and `sd` are those before negative draws count as 0."""

    def _scaled(self) -> Scaled:
        return Scaled("normal", (), self.mean, self.sd)


class Gamma(_Moments):
    """The gamma law with this mean and standard deviation."""

    def _scaled(self) -> Scaled:
        return Scaled("gamma", ((self.mean / self.sd) ** 2,), 0.0, self.mean)


class Lognormal(_Moments):
    """The lognormal law. `mean` and `sd` are the duration's own, not its logarithm's."""

    def _scaled(self) -> Scaled:
        return Scaled("lognormal", (math.sqrt(math.log1p((self.sd / self.mean) ** 2)),), 0.0, self.mean)


@dataclass(frozen=True)
class Exponential(Distribution):
    """The exponential law with this mean."""

    mean: float

    def __post_init__(self) -> None:
        check_number("mean", self.mean)

    @property
    def planned(self) -> float:
        return self.mean

    def form(self) -> Atoms | Scaled:
        return Gamma(self.mean, self.mean).form()


@dataclass(frozen=True)
class Discrete(Distribution):
    """Pairs of a value and its probability."""

    outcomes: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "outcomes", tuple((value, chance) for value, chance in self.outcomes))
        for value, chance in self.outcomes:
            check_number("a value", value)
            check_number("a probability", chance)
        check_probabilities("a discrete duration", (chance for _, chance in self.outcomes))

    @property
    def planned(self) -> float:
        return math.fsum(value * chance for value, chance in zip(*self.form(), strict=True))

    def form(self) -> Atoms:
        total = math.fsum(chance for _, chance in self.outcomes)
        merged: dict[float, float] = {}
        for value, chance in sorted(self.outcomes):
            if chance:
                merged[float(value)] = merged.get(value, 0.0) + chance / total
        return Atoms(tuple(merged), tuple(merged.values()))
