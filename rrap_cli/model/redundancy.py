"""How x units of hazard y = -ln r make a subsystem fail (q) or work (p = 1 - q).

Each kind writes q and p as sums of terms whose logarithms are concave in y, with those of q rising. That is all the
solver's bound needs, so a new kind is one class here and one entry in the file reader.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from rrap_cli.model.numeric import TINY, Floats, Ints, consistent, log_complement, log_sum


class Redundancy(Protocol):
    @property
    def required(self) -> int:
        """How many units must work."""

    @property
    def log_concave(self) -> bool:
        """Whether q and p have one term each."""

    def log_terms(self, x: Ints, y: Floats) -> tuple[Floats, Floats]:
        """The logarithms of the terms of q and of p, each shaped [terms, ...]."""


@dataclass(frozen=True)
class Active:
    """All units run. q is the distribution function of a sum of exponential times, so it and p are log-concave."""

    required: int = 1
    log_concave = True

    def log_terms(self, x: Ints, y: Floats) -> tuple[Floats, Floats]:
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

    def log_states_of_mix(self, counts: Ints, y: Floats) -> tuple[Floats, Floats]:
        """ln q and ln p for counts [..., parts] of parts with hazards y [parts]."""
        if self.required == 1:
            log_q = (counts * log_complement(-y)).sum(axis=-1)
            return log_q, log_complement(log_q)
        working = np.zeros((*counts.shape[:-1], self.required + 1))  # the last column is "enough"
        working[..., 0] = 1
        for part, hazard in enumerate(y):
            for unit in range(int(counts[..., part].max(initial=0))):
                present = counts[..., part, None] > unit
                gained = working[..., :-1] * np.where(present, math.exp(-hazard), 0.0)
                working[..., :-1] *= np.where(present, -math.expm1(-hazard), 1.0)
                working[..., 1:] += gained
        q, p = working[..., :-1].sum(axis=-1), working[..., -1]
        return consistent(np.log(np.maximum(q, TINY)), np.log(np.maximum(p, TINY)))


@dataclass(frozen=True)
class Standby:
    """Cold spares: one unit alone if the switch fails, else a gamma life. Each is log-concave; their sum is not."""

    switch: float = 1.0

    @property
    def required(self) -> int:
        return 1

    @property
    def log_concave(self) -> bool:
        return self.switch in (0, 1)

    def log_terms(self, x: Ints, y: Floats) -> tuple[Floats, Floats]:
        lives = [(self.switch, *_poisson_tails(x, y)), (1 - self.switch, log_complement(-y), -y)]
        terms = [(math.log(share) + fails, math.log(share) + works) for share, fails, works in lives if share > 0]
        return np.array([fails for fails, _ in terms]), np.array([works for _, works in terms])


def log_states(redundancy: Redundancy, x: Ints, y: Floats) -> tuple[Floats, Floats]:
    """ln q and ln p."""
    fails, works = redundancy.log_terms(x, y)
    return (fails[0], works[0]) if len(fails) == 1 else consistent(log_sum(fails), log_sum(works))


@cache
def _log_binomials(units: int) -> Floats:
    return np.array([[math.log(math.comb(units, working))] for working in range(units + 1)])


def _poisson_tails(x: Ints, y: Floats) -> tuple[Floats, Floats]:
    """The logarithms of P(N >= x) and P(N < x) for a Poisson count N of mean y.

    The tail on the far side of x from the mean is a falling series; the other is its complement.
    """
    x = np.maximum(x, 1)
    upper = y < x
    first = np.where(upper, x, x - 1)
    term, total, step = np.ones(y.shape), np.ones(y.shape), 0
    while term.max(initial=0) > 1e-18:
        step += 1
        term = term * np.where(upper, y / (first + step), np.maximum(first + 1 - step, 0) / np.maximum(y, 1))
        total += term
    log_factorials = np.array([math.lgamma(count + 1) for count in range(int(x.max(initial=1)) + 1)])
    far = first * np.log(y) - y - log_factorials[first] + np.log(total)
    near = log_complement(far)
    return np.where(upper, far, near), np.where(upper, near, far)
