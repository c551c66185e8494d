"""How x units of hazard y = -ln r make a subsystem fail (q) or work (p = 1 - q) within one mission.

A strategy writes q and p as sums of terms whose logarithms are concave in y, and its q rises with y. That is all the
solver's bound needs. A subsystem's `Redundancy` lists the strategies that it may use.
"""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Protocol

import numpy as np

from rrap_cli import limits
from rrap_cli.model.numeric import TINY, Floats, Ints, consistent, log_complement, log_sum
from rrap_cli.model.stages import mixed_tails, standby_tails

Terms = tuple[Floats, Floats]
"""The logarithms of the terms of q and of p, each shaped [terms, ...]."""


class Strategy(Protocol):
    """One way to run the units. Its methods take x of at least the number required."""

    def running(self, x: Ints) -> Ints:
        """How many units start out running."""

    def log_terms(self, x: Ints, y: Floats) -> Terms: ...


@dataclass(frozen=True)
class Active:
    """All units run. q is the distribution function of a sum of exponential times, so it and p are log-concave."""

    required: int = 1
    log_concave = True
    has_choice = False
    waits = False
    """Whether spares may wait."""
    starts_partly = False
    """Whether some spares may start out running while others wait."""
    most_units = limits.UNITS
    switch = 1.0
    dormancy = 0.0

    def requiring(self, required: int) -> "Active":
        return Active(required)

    def __str__(self) -> str:
        return "active"

    def strategies(self, most_units: int) -> list[Strategy]:
        return [self]

    def running(self, x: Ints) -> Ints:
        return x

    def log_terms(self, x: Ints, y: Floats) -> Terms:
        unit_fails = log_complement(-y)
        if self.required == 1:
            log_q = x * unit_fails
            return log_q[None], log_complement(log_q)[None]
        x = np.broadcast_to(x, y.shape)
        log_q, log_p = np.empty(y.shape), np.empty(y.shape)
        for units in np.unique(x).tolist():
            at = x == units
            working = np.arange(units + 1)[:, None]
            chance = _log_binomials(units) - working * y[at] + (units - working) * unit_fails[at]
            log_q[at] = log_sum(chance[: self.required])
            log_p[at] = log_sum(chance[self.required :]) if units >= self.required else math.log(TINY)
        log_q, log_p = consistent(log_q, log_p)
        return log_q[None], log_p[None]


@dataclass(frozen=True)
class Standby:
    """The required units run, and spares wait behind a switch, failing at `dormancy` times a running unit's rate."""

    switch: float = 1.0
    required: int = 1
    dormancy: float = 0.0
    has_choice = False
    waits = True
    starts_partly = False
    most_units = limits.UNITS

    def requiring(self, required: int) -> "Standby":
        return replace(self, required=required)

    def __str__(self) -> str:
        return "standby"

    @property
    def log_concave(self) -> bool:
        return self.switch in (0, 1)

    def strategies(self, most_units: int) -> list[Strategy]:
        return [self]

    def running(self, x: Ints) -> Ints:
        return np.minimum(x, self.required)

    def log_terms(self, x: Ints, y: Floats) -> Terms:
        with_spares = standby_tails(self.required, self.dormancy, x - self.required, y)
        return _switched(self.switch, with_spares, (log_complement(-self.required * y), -self.required * y))


@dataclass(frozen=True)
class ActiveOrStandby:
    standby: Standby
    has_choice = True
    waits = True
    starts_partly = False
    most_units = limits.UNITS

    def requiring(self, required: int) -> "ActiveOrStandby":
        return ActiveOrStandby(self.standby.requiring(required))

    def __str__(self) -> str:
        return "active or standby"

    @property
    def required(self) -> int:
        return self.standby.required

    @property
    def switch(self) -> float:
        return self.standby.switch

    @property
    def dormancy(self) -> float:
        return self.standby.dormancy

    def strategies(self, most_units: int) -> list[Strategy]:
        return [Active(self.required), self.standby]


@dataclass(frozen=True)
class Mixed:
    """Any number of units from `required` to all may start out running, and the rest wait cold."""

    required: int = 1
    switch: float = 1.0
    has_choice = True
    waits = True
    starts_partly = True
    most_units = limits.MIXED_UNITS
    dormancy = 0.0

    def requiring(self, required: int) -> "Mixed":
        return replace(self, required=required)

    def __str__(self) -> str:
        return "mixed"

    def strategies(self, most_units: int) -> list[Strategy]:
        between = (PartlyActive(self.required, start, self.switch) for start in range(self.required + 1, most_units))
        return [Active(self.required), Standby(self.switch, self.required), *between]


Redundancy = Active | Standby | ActiveOrStandby | Mixed


@dataclass(frozen=True)
class PartlyActive:
    """`start` units start out running, or all if there are fewer. A cold spare comes in when too few would run."""

    required: int
    start: int
    switch: float

    def running(self, x: Ints) -> Ints:
        return np.minimum(x, self.start)

    def log_terms(self, x: Ints, y: Floats) -> Terms:
        alone = log_states(Active(self.required), self.running(x), y)
        with_spares = mixed_tails(self.required, self.start, x, y)
        log_q, log_p = np.where(x > self.start, with_spares, alone)
        return _switched(self.switch, (log_q, log_p), alone)


@dataclass(frozen=True)
class GammaStandby:
    """Cold spares behind one unit, whose gamma lives add up. `age` is the mission over the scale, and fixes y."""

    switch: float
    shape: float
    age: float

    def running(self, x: Ints) -> Ints:
        return np.minimum(x, 1)

    def log_terms(self, x: Ints, y: Floats) -> Terms:
        from scipy.special import gammainc, gammaincc  # slow to import

        shape = np.broadcast_to(x * self.shape, y.shape)
        log_q, log_p = np.log(np.maximum([gammainc(shape, self.age), gammaincc(shape, self.age)], TINY))
        return _switched(self.switch, consistent(log_q, log_p), (log_complement(-y), -y))


@dataclass(frozen=True)
class SharedCause:
    """The `share` of each unit's hazard fails all of them at once. The rest strikes them one by one."""

    units: Strategy
    share: float

    def running(self, x: Ints) -> Ints:
        return self.units.running(x)

    def log_terms(self, x: Ints, y: Floats) -> Terms:
        spared = -self.share * y
        fails, works = self.units.log_terms(x, np.maximum((1 - self.share) * y, TINY))
        return np.concatenate([log_complement(spared)[None], spared + fails]), spared + works


def log_states(strategy: Strategy, x: Ints, y: Floats) -> tuple[Floats, Floats]:
    """ln q and ln p."""
    fails, works = strategy.log_terms(x, y)
    return (fails[0], works[0]) if len(fails) == 1 else consistent(log_sum(fails), log_sum(works))


def _switched(switch: float, with_spares: tuple[Floats, Floats], alone: tuple[Floats, Floats]) -> Terms:
    """A term for the switch that works and one for the switch that fails. Each is log-concave; their sum is not."""
    outcomes = [(chance, *states) for chance, states in ((switch, with_spares), (1 - switch, alone)) if chance > 0]
    fails = np.array([math.log(chance) + log_q for chance, log_q, _ in outcomes])
    return fails, np.array([math.log(chance) + log_p for chance, _, log_p in outcomes])


@cache
def _log_binomials(units: int) -> Floats:
    return np.array([[math.log(math.comb(units, working))] for working in range(units + 1)])
