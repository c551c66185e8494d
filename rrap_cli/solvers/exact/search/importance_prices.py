"""The best multipliers for the planes from importances, by one search along a line after another."""

from collections.abc import Callable

import numpy as np

from rrap_cli.model.numeric import Floats
from rrap_cli.solvers.exact.proof.importance_bound import Priced
from rrap_cli.solvers.exact.proof.incumbents import Incumbents

FIRST_STRIDE, LONGEST_STRIDE = 1.3, 1e6
"""A multiplier moves by such a factor until it has passed the best. Each stride is the square of the one before."""


def additive_cutoff(incumbents: Incumbents) -> float:
    """The cutoff, as -ln R where the objective is ln Q."""
    goal = incumbents.program.goal
    return goal.hazard_at(incumbents.cutoff) if goal.additive else incumbents.cutoff


class Pricer:
    """Arrays are shaped [planes, nodes, ...], and hold what is best so far. With no cutoff, the gap is the bound."""

    def __init__(self, price: Callable[[Floats], Priced], multipliers: Floats, cutoff: float, settled: float) -> None:
        self.price, self.multipliers, self.cutoff, self.settled = price, multipliers, cutoff, settled
        priced = price(multipliers)
        self.bound, self.cheapest, self.excess = priced.bound, priced.cheapest, priced.excess

    def ascend(self, steps: int) -> None:
        """Each multiplier alone, and then all of them in proportion."""
        limited = np.asarray(self.multipliers.any(axis=(0, 1)))
        for moved in np.vstack([np.eye(len(limited))[limited], limited]) if limited.sum() > 1 else [limited]:
            self._search(self.multipliers * moved, steps)

    def _search(self, direction: Floats, steps: int) -> None:
        """The bound is concave in the factor on `direction`, so it peaks under the tangents on either side."""
        rest, factor, stride = self.multipliers - direction, np.ones(self.bound.shape), FIRST_STRIDE
        rising, falling = np.full((2, 2, *factor.shape), np.nan)  # a tangent's height at 0, and its slope
        bound, excess = self.bound, self.excess
        for _ in range(steps):
            slope = (excess * direction).sum(axis=2)
            tangent = np.array([bound - slope * factor, slope])
            rising, falling = np.where(slope > 0, tangent, rising), np.where(slope > 0, falling, tangent)
            meeting = (falling[0] - rising[0]) / (rising[1] - falling[1])
            peak = np.where(np.isnan(rising[0]), falling[0], rising[0] + rising[1] * meeting)
            best = self.bound.max(axis=0)
            gap = self.cutoff - self.bound if self.cutoff < np.inf else np.abs(self.bound)
            done = (best >= self.cutoff) | (peak - self.bound <= self.settled * gap)
            if done.all():
                return
            onward = np.where(np.isnan(meeting), factor * np.where(slope > 0, stride, 1 / stride), meeting)
            factor, stride = np.where(done, factor, onward), min(stride**2, LONGEST_STRIDE)
            priced = self.price(multipliers := rest + factor[..., None] * direction)
            bound, excess, better = priced.bound, priced.excess, (priced.bound > self.bound)[..., None]
            self.bound = np.fmax(self.bound, bound)
            self.multipliers = np.where(better, multipliers, self.multipliers)
            self.cheapest = np.where(better, priced.cheapest, self.cheapest)
            self.excess = np.where(better, excess, self.excess)
