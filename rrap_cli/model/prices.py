"""Unit prices as functions of the hazard y = -ln r.

The solver's bound needs each model to be convex in y and never to rise with it. To add one, write a class like these
and list it in PRICE_MODELS; its fields become subsystem fields. The fields may hold arrays, to price many at once.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from rrap_cli.model.numeric import Floats


class Price(Protocol):
    def __call__(self, y: Floats) -> Floats:
        """The price of one unit."""

    def slope(self, y: Floats) -> Floats:
        """Its derivative in y."""

    def fault(self, max_reliability: float) -> tuple[str, str] | None:
        """A field that leaves the model undefined or not convex up to this reliability, and the rule it breaks."""


@dataclass(frozen=True)
class Flat:
    cost: float

    def __call__(self, y: Floats) -> Floats:
        return self.cost + np.zeros_like(y)

    def slope(self, y: Floats) -> Floats:
        return np.zeros_like(y)

    def fault(self, max_reliability: float) -> tuple[str, str] | None:
        return ("cost", "0 or more") if self.cost < 0 else None


@dataclass(frozen=True)
class Tillman:
    alpha: float
    beta: float
    mission_time: float

    def __call__(self, y: Floats) -> Floats:
        return self.alpha * (self.mission_time / y) ** self.beta

    def slope(self, y: Floats) -> Floats:
        return -self.beta * self(y) / y

    def fault(self, max_reliability: float) -> tuple[str, str] | None:
        if max_reliability >= 1:
            return "max_reliability", "below 1, where this price is infinite, such as 0.999999"
        if self.beta < 0:
            return "beta", "0 or more"
        return next(((name, "above 0") for name in ("alpha", "mission_time") if getattr(self, name) <= 0), None)


@dataclass(frozen=True)
class Mettas:
    """Convex and rising in r, and r = exp(-y) is convex in y."""

    base_cost: float
    feasibility: float
    min_reliability: float
    limit_reliability: float

    def __call__(self, y: Floats) -> Floats:
        return self.base_cost * np.exp((1 - self.feasibility) * (np.exp(-y) - self.min_reliability) / self._room(y))

    def slope(self, y: Floats) -> Floats:
        span = self.limit_reliability - self.min_reliability
        return -self(y) * (1 - self.feasibility) * span * np.exp(-y) / self._room(y) ** 2

    def _room(self, y: Floats) -> Floats:
        return (self.limit_reliability - 1) - np.expm1(-y)

    def fault(self, max_reliability: float) -> tuple[str, str] | None:
        if self.base_cost <= 0:
            return "base_cost", "above 0"
        if not 0 <= self.feasibility <= 1:
            return "feasibility", "from 0 to 1"
        if not max(max_reliability, self.min_reliability) < self.limit_reliability <= 1:
            return "limit_reliability", f"at most 1 and above the highest reliability, {max_reliability}"
        return None


PRICE_MODELS: dict[str, type[Tillman | Mettas]] = {"tillman": Tillman, "mettas": Mettas}
