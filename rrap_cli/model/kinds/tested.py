"""Active units whose failures stay hidden until a proof test. q is the mean chance of failure on demand, PFDavg."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from rrap_cli.model.kinds.base import Filled, Kind, Regime, active_states
from rrap_cli.model.laws import MissionLaw
from rrap_cli.model.numeric import DEAD, TINY, Floats, Ints, consistent, log_sum
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.redundancy import Active

POINTS, MOST_POINTS = 16, 128
"""Of the Gauss rule on each panel. It gets one more for every two units, since q rises like a power of the time."""
FIRST_PANEL = 4.0
"""The most failures that are expected in the first panel. Each later one is as long as all before it."""


class ProofTested(Kind):
    is_averaged = True
    at_once = 500

    @classmethod
    def applies(cls, subsystem: Subsystem, regime: Regime) -> bool:
        return bool(subsystem.proof_test) or any(part.pfd is not None for part in subsystem.parts)

    def check(self) -> None:
        subsystem = self.subsystem
        field = "proof_test" if subsystem.proof_test else "pfd"
        if subsystem.redundancy.waits:
            raise self.no_formula(f"{field} with {subsystem.redundancy} spares", "Give it `redundancy: active`.")
        for part in subsystem.parts:
            if part.pfd is not None:
                if len(subsystem.proof_test) > 1:
                    remedy = "Give every part a failure rate, or give the one interval that the pfd holds for."
                    raise self.no_formula("a pfd with a choice of proof_test", remedy)
            elif not subsystem.proof_test:
                raise self.lacks(part, "pfd, as other parts have", "Give it one, or a failure rate and a proof_test.")
            elif self.regime is not Regime.LONG_RUN:
                raise self.no_formula("proof_test on a mission", "Give the case `measure: availability`.")
            elif part.unavailability is not None:
                raise self.no_formula("proof_test with a stated availability", "Give it a failure rate or a pfd.")
            else:
                self.need_rate(part, "proof_test")

    def log_states(self, filled: Filled) -> tuple[Floats, Floats]:
        states, units = np.empty((2, len(filled.counts))), filled.counts.sum(axis=1)
        for interval, size in set(zip(filled.proof_test.tolist(), units.tolist())):
            at = (filled.proof_test == interval) & (units == size)
            fixed, rising = np.array([_hazards(part, interval) for part in self.subsystem.parts]).T
            times, weights = _rule(size, min(rising.max(), DEAD))
            y = np.clip(fixed + times[:, None] * rising, TINY, DEAD)
            states[:, at] = log_sum(np.log(weights)[:, None, None] + self._at_times(filled.counts[at], y))
        return consistent(states[0], states[1])

    def _at_times(self, counts: Ints, y: Floats) -> Floats:
        """[times, (ln q, ln p), fillings], for hazards y [times, parts]."""
        subsystem, states = self.subsystem, np.empty((len(y), 2, len(counts)))
        mixed = np.count_nonzero(counts, axis=1) > 1
        if mixed.any():
            states[..., mixed] = [active_states(subsystem, counts[mixed], now) for now in y]
        for at in np.flatnonzero(~mixed).tolist():
            part = int(counts[at].argmax())
            law = MissionLaw(Active(subsystem.duty.required[part]), subsystem.common_cause)
            states[..., at] = np.transpose(law.log_states(np.full(len(y), counts[at, part]), y[:, part]))
        return states

    def test_costs(self, filled: Filled) -> Floats:
        if not self.subsystem.proof_test:
            return super().test_costs(filled)
        return filled.counts @ [part.test_cost for part in self.subsystem.parts] / filled.proof_test

    def shared_hazard(self, part: Part) -> float:
        fixed, rising = (
            self.subsystem.common_cause * each for each in _hazards(part, min(self.subsystem.proof_test or [0]))
        )
        return fixed - math.log1p(-min(_mean_failed(rising), 1 - 1e-16))

    def assumptions(self) -> Iterator[str]:
        yield "In {}, failures stay hidden until a proof test. All units are tested together, and come back as new."
        yield "A proof test takes no time, and finds every failure. Failure rates are constant."
        yield "Tested subsystems combine as independent, which is a little cautious in a series."
        if any(part.coverage for part in self.subsystem.parts):
            yield "In {}, a share of the failures is detected at once, and is down only for the mttr."
        if any(part.pfd is not None for part in self.subsystem.parts):
            yield "In {}, a stated pfd is the mean of a chance that rises from 0 between two tests."


def _hazards(part: Part, interval: float) -> tuple[float, float]:
    """A unit's -ln r just after a test, and how much that rises until the next."""
    if part.pfd is not None:
        return 0.0, _rise_for(part.pfd)
    rate = part.rate or 0.0
    return rate * (part.mttr or 0.0), rate * (1 - part.coverage) * interval


def _mean_failed(rise: float) -> float:
    """The mean of 1 - exp(-rise t) for t from 0 to 1."""
    if rise > 0.5:
        return 1 + math.expm1(-rise) / rise
    return -sum((-rise) ** power / math.factorial(power + 1) for power in range(1, 18))


@cache
def _rise_for(pfd: float) -> float:
    """The rise in -ln r that gives one unit this mean."""
    if pfd == 1:
        return math.inf
    low, high = 2 * pfd, 2 * pfd / (1 - pfd)
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if _mean_failed(middle) < pfd else (low, middle)
    return high


def _rule(units: int, rise: float) -> tuple[Floats, Floats]:
    """Times from 0 to 1, and their weights in a mean that is exact to rounding."""
    points, weights = _gauss(min(POINTS + units // 2, MOST_POINTS))
    halvings = math.ceil(math.log2(max(units * rise / FIRST_PANEL, 1)))
    edges = np.append(0.0, 2.0 ** np.arange(-halvings, 1))
    widths = np.diff(edges)[:, None]
    return (edges[:-1, None] + widths * (points + 1) / 2).ravel(), (widths * weights / 2).ravel()


@cache
def _gauss(points: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(points)
