"""How the project file spells a duration."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from ...solvers import model
from ...solvers.model import Discrete, Distribution, Exponential, InputError, Uniform
from ...solvers.model.errors import check_number, unknown

_LAWS: dict[str, Any] = {
    "pert": model.Pert,
    "triangular": model.Triangular,
    "uniform": Uniform,
    "beta": model.Beta,
    "gamma": model.Gamma,
    "normal": model.Normal,
    "lognormal": model.Lognormal,
    "exponential": Exponential,
    "discrete": Discrete,
}
_NAMES = {law: name for name, law in _LAWS.items()}
_WRITTEN_AS_LISTS = ("pert", "triangular", "uniform")


def parse_duration(data: Any) -> float | Distribution:
    if isinstance(data, list):
        raise InputError("a list of numbers needs the name of its law, as in {pert: [8, 10, 14]}")
    if not isinstance(data, Mapping):
        duration = _number(data)
        check_number("the duration", duration)
        return duration
    if len(data) != 1:
        raise InputError("a duration is a number or one law, as in {pert: [8, 10, 14]}")
    [(name, given)] = data.items()
    if name not in _LAWS:
        raise InputError(unknown("law", name, _LAWS))
    if name == "discrete":
        if not isinstance(given, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in given):
            raise InputError("discrete takes a list of [value, probability] pairs")
        return Discrete(tuple((_number(value), _number(chance)) for value, chance in given))
    law = _LAWS[name](*map(_number, _parameters(name, given)))
    if isinstance(law, Uniform):
        check_number("low", law.low)
    return law


def duration_data(duration: float | Distribution) -> Any:
    """What `parse_duration` reads as `duration`."""
    if not isinstance(duration, Distribution):
        return tidy(duration)
    name = _NAMES[type(duration)]
    if isinstance(duration, Discrete):
        return {name: [[tidy(value), tidy(chance)] for value, chance in duration.outcomes]}
    parameters = {key: tidy(value) for key, value in vars(duration).items()}
    if isinstance(duration, Exponential):
        return {name: parameters["mean"]}
    return {name: list(parameters.values()) if name in _WRITTEN_AS_LISTS else parameters}


def tidy(number: float) -> float:
    """A whole number without its decimal point."""
    return int(number) if number == int(number) else float(number)


def _parameters(name: str, given: Any) -> list[Any]:
    keys = [field.name for field in dataclasses.fields(_LAWS[name])]
    if isinstance(given, Mapping):
        for key in (key for key in given if key not in keys):
            raise InputError(f"{name}: {unknown('key', key, keys)}")
        if len(given) == len(keys):
            return [given[key] for key in keys]
    elif name in _WRITTEN_AS_LISTS and isinstance(given, list) and len(given) == len(keys):
        return given
    elif name == "exponential":
        return [given]
    form = f"[{', '.join(keys)}]" if name in _WRITTEN_AS_LISTS else f"{{{', '.join(keys)}}}"
    raise InputError(f"{name} takes {form}")


def _number(value: Any) -> Any:
    """Text as a number where it is one. Anything else is left for the model to refuse."""
    try:
        return float(value) if isinstance(value, str) and value.isascii() else value
    except ValueError:
        return value
