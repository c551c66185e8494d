"""The format's operations, built-in laws and random deviates. A deviate counts as its mean, as the format says."""

import math
import operator
from collections.abc import Callable
from typing import NamedTuple

ANY = range(1, 10**9)
SEVERAL = ANY[1:]
TRIGONOMETRIC = ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
ELEMENTARY = ("exp", "log", "log10", "sqrt", "ceil", "floor", *TRIGONOMETRIC)


class Operation(NamedTuple):
    counts: range | tuple[int, ...]
    """Of its arguments."""
    value: Callable[..., float]
    pure: tuple[int, ...] = ()
    """The arguments that have no unit, whatever the others have."""


def _exponential(rate: float, time: float) -> float:
    return _repaired(0, rate, 0, time)


def _repaired(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    """The chance of being down at that time, for a unit that starts out down with the chance `on_demand`."""
    if min(rate, repair_rate, time) < 0:
        raise ValueError("a rate or a time is below 0")
    if not 0 <= on_demand <= 1:
        raise ValueError("the chance of failing on demand must be from 0 to 1")
    if not (both := rate + repair_rate):
        return on_demand
    return on_demand * math.exp(-both * time) - rate / both * math.expm1(-both * time)


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    if min(scale, shape) <= 0 or time < 0:
        raise ValueError("the scale and the shape must be above 0, and the time 0 or more")
    return -math.expm1(-math.pow(max(time - shift, 0) / scale, shape))


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    """Of a mean, an error factor and its confidence level, or else of mu and sigma."""
    if level is None and first > 0:  # a mean of over 1 is neither a probability nor a likely rate
        raise ValueError("two arguments are mu and sigma. After a mean and an error factor, add the level, 0.95")
    return math.exp(first + second**2 / 2) if level is None else first


LAWS = {
    "exponential": Operation((2,), _exponential),
    "GLM": Operation((4,), _repaired, pure=(0,)),
    "Weibull": Operation((4,), _weibull, pure=(1,)),
}
DEVIATES = {
    "uniform-deviate": Operation((2,), lambda low, high: (low + high) / 2),
    "normal-deviate": Operation((2,), lambda mean, _: mean),
    "lognormal-deviate": Operation((2, 3), _lognormal, pure=(1, 2)),
    "gamma-deviate": Operation((2,), operator.mul, pure=(0,)),
    "beta-deviate": Operation((2,), lambda alpha, beta: alpha / (alpha + beta)),
}
SUMS = {
    "neg": Operation((1,), operator.neg),
    "abs": Operation((1,), abs),
    "add": Operation(ANY, lambda *terms: sum(terms)),
    "sub": Operation(SEVERAL, lambda first, *others: first - sum(others)),
    "mod": Operation((2,), math.fmod),
    "min": Operation(ANY, lambda *values: min(values)),
    "max": Operation(ANY, lambda *values: max(values)),
    "mean": Operation(ANY, lambda *values: sum(values) / len(values)),
}
"""And the others whose value has the unit of their arguments."""
COMPARISONS = {
    tag: Operation((2,), getattr(operator, name))
    for tag, name in {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}.items()
}
OPERATIONS = {
    **LAWS,
    **DEVIATES,
    **SUMS,
    **COMPARISONS,
    "mul": Operation(ANY, lambda *factors: math.prod(factors)),
    "div": Operation(SEVERAL, lambda first, *others: first / math.prod(others)),
    "pow": Operation((2,), math.pow),
    "pi": Operation((0,), lambda: math.pi),
    "not": Operation((1,), operator.not_),
    "and": Operation(ANY, lambda *values: all(values)),
    "or": Operation(ANY, lambda *values: any(values)),
    **{name: Operation((1,), getattr(math, name)) for name in ELEMENTARY},
}
