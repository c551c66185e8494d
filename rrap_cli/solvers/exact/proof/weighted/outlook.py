"""What each train's hazard costs the whole system, when all else is at its best. That rules out hazards and pieces.

The cost is concave and rising in the hazard, so between two knots it lies above its chord. A chord's slope is a
weight, at which the train is a plain series whose members are each minimised alone.
"""

from dataclasses import dataclass, replace

import numpy as np

from rrap_cli.model.numeric import Floats
from rrap_cli.solvers.exact.proof.program import MARGIN
from rrap_cli.solvers.exact.proof.weighted.hull import Hull, X, Y
from rrap_cli.solvers.exact.proof.weighted.regions import (
    NO_HAZARD,
    PAIRS_IN_WORK,
    TRAIN_IN_WORK,
    WIDER,
    Region,
    Weighing,
)
from rrap_cli.solvers.exact.proof.weighted.trains import Gate
from rrap_cli.solvers.exact.tuning import WeightedTuning

APART, RISING = 1 + 1e-5, 1 + 1e-10
"""Where knots or their costs are closer, rounding would spoil a chord's slope. The bounds would hold, but be weak."""


@dataclass(frozen=True)
class Chords:
    """Of one train. Any of its designs that may beat the cutoff costs the rest at least the least of these lines."""

    weights: Floats
    intercepts: Floats
    members: Floats
    """[subsystems then gates, lines]: each member's least weighted hazard plus spend."""
    knots: Floats
    totals: Floats
    """At each knot, the cost to the rest plus the train's own least spend."""


class Outlook:
    """Of a region whose bound is under the cutoff."""

    def __init__(self, weighing: Weighing, cutoff: float) -> None:
        self.weighing, self.cutoff, self.allowed = weighing, cutoff, weighing.allowed(cutoff)
        region = weighing.region
        self.chords: dict[int, Chords] = {}
        self.gates: dict[Gate, Hull] = {}
        """The `least` of each is under what that gate's hazard costs the rest."""
        self.ranges = region.ranges * WIDER
        self.pieces = np.full(len(region.node.piece), np.inf)
        """The least that failure and spend come to with each piece."""
        self.weights = np.zeros(len(region.node.piece))
        """The weight of its hazard then."""
        self.work = TRAIN_IN_WORK * len(region.trains)
        above = {train: gate for each in region.trains for gate in each.gates for train in gate.trains}
        self.empty = not all(self._descend(train, above.get(train)) for train in reversed(range(len(region.trains))))
        self.kept = self.pieces <= self.allowed

    @property
    def region(self) -> Region | None:
        """What may hold a design under the cutoff."""
        whole = self.weighing.region
        node = whole.node.keeping(self.kept).alive()
        return None if self.empty or not len(node) else replace(whole, node=node, ranges=self.ranges)

    def _descend(self, train: int, above: Gate | None) -> bool:
        self.weighing.clock.check()
        hull, tuning = self.weighing.hulls[train], self.weighing.region.program.tuning.weighted
        points, knots = hull.points[X], _first_knots(hull, self.ranges[train, 1], tuning)
        close = min(self.allowed, self.weighing.lowest + tuning.widest_gap * self.weighing.stake)
        for left_to_do in reversed(range(tuning.knot_rounds)):
            cost = self._cost_within(above, train, knots) if above else self.weighing.price_of(knots)
            rises = np.concatenate([[True], cost[1:-1] > RISING * cost[:-2], [True]])
            knots, cost = knots[rises], cost[rises]
            left, right = knots[:-1], knots[1:]
            weights = np.maximum(cost[1:] - cost[:-1], 0) / np.maximum(right - left, NO_HAZARD)
            best = np.minimum(np.maximum(points[hull.best(weights)], left), right)
            least = cost[:-1] + weights * (best - left) + hull.height(best)
            # A chord may be far under a point of the hull that has no knot.
            under = np.minimum(np.searchsorted(left, points, side="right") - 1, len(left) - 1)
            more = points[(least[under] < close) & (APART * left[under] < points) & (APART * points < right[under])]
            if not (len(more) and left_to_do and above):
                break
            knots = _with(knots, more[:: 1 + len(more) // tuning.knots])
        if not (kept := least <= self.allowed).any():
            return False
        weights, intercepts = self._tilted(train, weights[kept], (cost[:-1] - weights * left)[kept])
        self.ranges[train] = left[kept][0], right[kept][-1]
        members = self._price_members(train, weights, intercepts)
        self.chords[train] = Chords(weights, intercepts, members, knots, cost + hull.height(knots))
        return True

    def _tilted(self, train: int, weights: Floats, intercepts: Floats) -> tuple[Floats, Floats]:
        """A line that would draw the train out of its range is turned about that end, which lowers it within."""
        hull, (low, high) = self.weighing.unclipped[train], self.ranges[train]
        slopes, points = np.append(hull.slopes, 0), hull.points[X]
        most, least = slopes[np.searchsorted(points, low)], slopes[np.searchsorted(points, high, side="right")]
        turned = np.minimum(np.maximum(weights, least), most)
        pivot = np.where(turned > weights, high * (1 + MARGIN), low * (1 - MARGIN))
        return turned, intercepts - (turned - weights) * pivot

    def _cost_within(self, gate: Gate, train: int, knots: Floats) -> Floats:
        """The least over the points of the gate's other trains."""
        others = [hull.points for other, hull in zip(gate.trains, self.weighing.joined[gate]) if other != train]
        if len(others) > 1:
            picks = np.indices([each.shape[1] for each in others]).reshape(len(others), -1)
            others = [each[: Y + 1, own] for each, own in zip(others, picks)]
        hazards = [each[X] for each in others]
        hazards.insert(gate.trains.index(train), knots[:, None])
        cost = self.gates[gate].least(gate.hazard(hazards)) + sum(each[Y] for each in others)
        self.work += cost.size // PAIRS_IN_WORK
        return cost.min(axis=1)

    def _price_members(self, train: int, weights: Floats, intercepts: Floats) -> Floats:
        weighing, ends = self.weighing, self.weighing.region.ends
        gates = weighing.region.trains[train].gates
        cuts = ends.cuts[ends.firsts[train] : ends.firsts[train + 1] + 1]
        own = slice(cuts[0], cuts[-1])
        priced = ends.hazard[own, None] * weights + weighing.spend[own, None]
        cheapest = np.minimum.reduceat(priced, cuts[:-1] - cuts[0])
        members = np.vstack([cheapest, *(weighing.gates[gate].least(weights) for gate in gates)])
        others = intercepts + members.sum(axis=0) - members
        priced += others[: len(cheapest)].repeat(np.diff(cuts), axis=0)
        np.minimum.at(self.pieces, ends.piece[own], priced.min(axis=1))
        self.weights[ends.piece[own]] = weights[priced.argmin(axis=1)]
        for gate, rest in zip(gates, others[len(cheapest) :]):
            self.gates[gate] = Hull.of(np.array([weights, rest]))
        self.work += priced.size // PAIRS_IN_WORK
        return members


def _first_knots(hull: Hull, high: float, tuning: WeightedTuning) -> Floats:
    """At least two, from the hull's least hazard to the highest that the train may have."""
    hazards = hull.points[X]
    low = max(hazards[0], NO_HAZARD)
    even = low * (max(high, low) / low) ** (np.arange(1, tuning.even_knots) / tuning.even_knots)
    ends = np.array([hazards[0], max(high, hazards[0])])
    return _with(ends, np.append(hazards[:: 1 + len(hazards) // tuning.knots], even))


def _with(knots: Floats, more: Floats) -> Floats:
    """The first and the last stay as they are."""
    every = np.sort(np.append(knots[:-1], more))
    inner = every[1:][(every[1:] > APART * every[:-1]) & (APART * every[1:] < knots[-1])]
    return np.concatenate([knots[:1], inner, knots[-1:]])
