"""Multipliers for a region, by cutting planes: every point of the system's hull is a plane above the bound."""

import math

import numpy as np

from rrap_cli.model.numeric import Floats
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.weighted.hull import X, Y
from rrap_cli.solvers.exact.proof.weighted.regions import NO_HAZARD, SYSTEM, Region, Weighing
from rrap_cli.solvers.outcome import Clock

PIVOTS, FLAT = 60, 1e-10
"""The most steps of the simplex method, and what it takes for rounding."""


def first_multipliers(region: Region, clock: Clock) -> Floats:
    """Each limit counts alike, at the rate at which the system's hull meets their sum, or the target."""
    goal, limits = region.program.goal, region.limits
    multipliers = np.where(limits > 0, 1 / np.maximum(limits, NO_HAZARD), 0.0) * goal.maximises_reliability
    multipliers[RISK] = 0
    weighing = Weighing(region, multipliers, clock)
    if weighing.lowest == math.inf or len(hull := weighing.hulls[SYSTEM]) == 1:
        return multipliers * 0
    if goal.maximises_reliability:
        return multipliers / hull.slopes[np.clip((hull.points[Y] > weighing.credit).sum(), 1, len(hull) - 1)]
    if limits[RISK] < hull.points[X, -1]:
        multipliers[RISK] = hull.slopes[max((hull.points[X] <= limits[RISK]).sum(), 1)]
    return multipliers


class Planes:
    """Of all weighings of one region. Each is an objective, plus the multipliers times the limits' excess."""

    def __init__(self, first: Weighing) -> None:
        self.best, self.limited = first, np.flatnonzero(np.isfinite(first.region.limits))
        self.limits = first.region.limits[self.limited]
        self.values, self.excess = np.zeros(0), np.zeros((0, len(self.limits)))
        self.work = 0
        self.add(first)

    def add(self, weighing: Weighing) -> None:
        self.work += weighing.work
        if weighing.lowest - weighing.credit > self.best.lowest - self.best.credit:
            self.best = weighing
        if weighing.lowest < math.inf:
            totals = np.delete(weighing.hulls[SYSTEM].points, Y, axis=0).T
            values = totals @ weighing.weights - weighing.offset - weighing.goal.downtime * np.expm1(-totals[:, RISK])
            self.values = np.append(self.values, values)
            self.excess = np.vstack([self.excess, totals[:, self.limited] - self.limits])

    def highest(self, reach: float) -> tuple[Floats, float]:
        """The multipliers to try next, and the most that the bound can gain."""
        multipliers, bound = self.best.multipliers.copy(), self.best.lowest - self.best.credit
        if not len(self.limits):
            return multipliers, 0.0
        first = int((self.values + self.excess @ multipliers[self.limited]).argmin())
        scale = max(self.values[first], bound, NO_HAZARD)
        most = reach * np.maximum(multipliers[self.limited], scale / np.maximum(self.limits, NO_HAZARD))
        shares, height = highest_point(self.values / scale, self.excess * (most / scale), first)
        multipliers[self.limited] = shares * most
        # On the edge of the box, the planes say nothing of what lies beyond.
        return multipliers, math.inf if shares.max() > 1 - FLAT else height * scale - bound


def highest_point(heights: Floats, slopes: Floats, first: int) -> tuple[Floats, float]:
    """Of the least of some planes, over the unit cube, by the dual simplex method from one of them."""
    size = slopes.shape[1]
    sides = np.eye(size, size + 1)
    rows = np.vstack([-sides, sides, np.column_stack([-slopes, np.ones(len(heights))])])
    ends = np.concatenate([np.zeros(size), np.ones(size), heights])
    length = np.abs(rows).max(axis=1)
    rows, ends = rows / length[:, None], ends / length
    basis = np.append(np.arange(size) + size * (slopes[first] > 0), 2 * size + first)
    point = np.zeros(size + 1)
    for _ in range(PIVOTS):
        try:
            inverse = np.linalg.inv(rows[basis])
        except np.linalg.LinAlgError:
            break
        point = inverse @ ends[basis]
        broken = rows @ point - ends
        change = rows[entering := broken.argmax()] @ inverse
        if broken[entering] <= FLAT * FLAT**0.25 or entering in basis or not (eligible := change > FLAT).any():
            break
        basis[np.where(eligible, inverse[-1] / np.maximum(change, FLAT), math.inf).argmin()] = entering
    return np.clip(point[:-1], 0, 1), float(point[-1])
