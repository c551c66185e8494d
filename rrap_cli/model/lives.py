"""How long one unit lives. A life gives the hazard y = -ln r of a mission. Every time is in hours."""

import math
from dataclasses import dataclass, replace
from typing import Self

from rrap_cli.model.numeric import DEAD, TINY

DAY, YEAR = 24.0, 8760.0
FIT = 1e-9
"""One failure in a billion hours."""
LOG_SCALE = 600.0
"""The logarithm of any scale is within this of 0."""


@dataclass(frozen=True)
class Exponential:
    rate: float

    def hazard(self, time: float) -> float:
        return _within_range(self.rate * time)

    def scaled(self, factor: float, time: float | None) -> "Exponential":
        return Exponential(self.rate * factor)


@dataclass(frozen=True)
class _Shaped:
    shape: float
    scale: float

    def hazard(self, time: float) -> float:
        raise NotImplementedError

    def scaled(self, factor: float, time: float | None) -> Self:
        """With the scale at which the hazard over `time` is so many times as large."""
        if time is None or not TINY < (hazard := self.hazard(time)) < DEAD:
            return self
        low, high = -LOG_SCALE, LOG_SCALE
        while low < (middle := (low + high) / 2) < high and high - low > 1e-15:
            too_poor = replace(self, scale=math.exp(middle)).hazard(time) > hazard * factor
            low, high = (middle, high) if too_poor else (low, middle)
        return replace(self, scale=math.exp(high))


@dataclass(frozen=True)
class Weibull(_Shaped):
    def hazard(self, time: float) -> float:
        try:
            return _within_range((time / self.scale) ** self.shape)
        except OverflowError:
            return DEAD


@dataclass(frozen=True)
class Gamma(_Shaped):
    def hazard(self, time: float) -> float:
        from scipy.special import gammainc, gammaincc  # slow to import

        age = time / self.scale
        return _hazard(float(gammainc(self.shape, age)), float(gammaincc(self.shape, age)))


@dataclass(frozen=True)
class Lognormal(_Shaped):
    """`shape` is the standard deviation of the life's logarithm, and `scale` is the median life."""

    def hazard(self, time: float) -> float:
        distance = math.log(time / self.scale) / (self.shape * math.sqrt(2))
        return _hazard(math.erfc(-distance) / 2, math.erfc(distance) / 2)


Life = Exponential | Weibull | Gamma | Lognormal
SHAPED_LIVES: dict[str, type[Weibull | Gamma | Lognormal]] = {
    "weibull": Weibull,
    "gamma": Gamma,
    "lognormal": Lognormal,
}


def _hazard(fails: float, works: float) -> float:
    """From the smaller of the two chances, whose digits are right."""
    if fails < works:
        return _within_range(-math.log1p(-fails))
    return -math.log(works) if works else DEAD


def _within_range(hazard: float) -> float:
    return min(max(hazard, TINY), DEAD)


def is_round_in_years(hours: float) -> bool:
    years = hours / YEAR
    return years >= 0.5 and math.isclose(years, round(years, 2))


def time_text(hours: float) -> str:
    """As a problem file would give it: in years where that is a round figure, else in hours."""
    return f"{hours / YEAR:.12g} y" if is_round_in_years(hours) else f"{hours:.12g} h"
