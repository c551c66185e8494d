"""A region of designs, and the exact minimum over it of the objective plus the priced limits."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints, log_complement
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK
from rrap_cli.solvers.exact.proof.lines import under_hazard
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK, Pieces
from rrap_cli.solvers.exact.proof.program import MARGIN, Program
from rrap_cli.solvers.exact.proof.weighted.hull import Hull, X, Y, vertices
from rrap_cli.solvers.exact.proof.weighted.trains import Gate, Train, trains_of
from rrap_cli.solvers.outcome import Clock

SYSTEM = -1
"""The last train."""
NO_HAZARD, MOST_MULTIPLIER = 1e-120, 1e60
"""A lower hazard counts as 0, and so does a higher multiplier. No slope can then overflow."""
TRAIN_IN_WORK, PAIRS_IN_WORK = 450, 15
"""What a train costs however short it is, and so many pairs of numbers cost one unit."""
FEW = 5
WIDER = np.array([1 - MARGIN, 1 + MARGIN])


@dataclass(frozen=True)
class Region:
    """The designs that are made of a node's pieces, and whose trains have their hazards within some ranges."""

    program: Program
    trains: list[Train]
    node: Nodes
    ranges: Floats  # [trains, (low, high)]

    @classmethod
    def whole(cls, program: Program) -> "Region":
        root, pieces, trains = program.root, program.pieces, trains_of(program.risk.system.tree)
        worst = root.each(np.maximum, most_hazard(pieces, root.piece))[0]
        ranges = np.zeros((len(trains), 2))
        for own, train in zip(ranges, trains):
            inner = (gate.hazard(list(ranges[list(gate.trains), 1:]))[0] for gate in train.gates)
            own[1] = (worst[list(train.subsystems)].sum() + sum(inner)) * (1 + MARGIN)
        return cls(program, trains, root, ranges)

    def split(self, train: int, hazard: float) -> list["Region"]:
        lower, upper = self.ranges.copy(), self.ranges.copy()
        lower[train, 1] = upper[train, 0] = np.fmin(np.fmax(hazard, lower[train, 0]), lower[train, 1])
        return [replace(self, ranges=lower), replace(self, ranges=upper)]

    def dealt(self, subsystem: int, last: int, one_order: bool) -> list["Region"]:
        """The subsystem takes a piece after the one at a place in the node, or it does not.

        With `one_order`, its twins then do not either: if one did, the two could change places.
        """
        node = self.node
        place = np.arange(len(node.piece)) - node.starts.repeat(node.sizes[0])
        after = place > last - node.starts[subsystem]
        held = np.isin(np.arange(node.sizes.size), self._twins(subsystem) if one_order else [subsystem])
        first = node.keeping(~after | ~node.spread(held[None]))
        second = node.keeping(after | ~node.in_subsystem(np.array([subsystem])))
        return [replace(self, node=child) for child in (first, second) if child.sizes.all()]

    def _twins(self, subsystem: int) -> list[int]:
        """The subsystems of its train that are the same in all but name, and have the same pieces left."""
        pieces, node, system = self.program.pieces, self.node, self.program.risk.system

        def kind(index: int) -> object:
            piece = node.piece[node.starts[index] :][: node.sizes[0, index]]
            options = pieces.option[piece] - pieces.options.first[index]
            return pieces.options.identities[index], options.tolist(), pieces.y[piece].tolist()

        own, effective = kind(subsystem), set(system.members)
        train = next(train for train in self.trains if subsystem in train.subsystems)
        alike = (index for index in train.subsystems if (index in effective) == (subsystem in effective))
        return [index for index in alike if kind(index) == own]

    def divided(self, wanted: Bools) -> "Region":
        return replace(self, node=self.node.divided(self.program.pieces, wanted))

    @cached_property
    def ends(self) -> "Ends":
        return Ends(self)

    @cached_property
    def limits(self) -> Floats:
        """On the hazard and each amount, with all that the evaluator allows for rounding."""
        goal = self.program.goal
        limits = np.full(len(goal.weights), math.inf)
        limits[: len(goal.limits)] = goal.limits + ROUNDING * np.abs(goal.limits)
        limits[RISK] = goal.hazard_at(limits[RISK])
        return limits

    def risk_at(self, hazard: Floats) -> Floats:
        if not self.program.goal.logarithmic:
            return hazard
        return np.where(hazard > 0, log_complement(-hazard), -math.inf)


def most_hazard(pieces: Pieces, piece: Ints) -> Floats:
    return np.where(pieces.lone[pieces.option[piece]], pieces.most[FAIL, piece], -pieces.least[WORK, piece])


def true_points(pieces: Pieces, option: Ints, y: Floats) -> tuple[Floats, Floats]:
    """The hazards and the amounts of options, each at a y."""
    features = pieces.exact(option, y)
    return np.where(pieces.lone[option], features[FAIL], -features[WORK]), features[AMOUNTS]


class Ends:
    """The ends of the lines under a region's pieces: by train, then subsystem, then hazard."""

    def __init__(self, region: Region) -> None:
        pieces, node = region.program.pieces, region.node
        option, ends = pieces.option[node.piece], pieces.ends.take(node.piece, axis=1)
        most = most_hazard(pieces, node.piece)[:, None]
        hazard = np.where(pieces.lone[option, None], ends[FAIL], most)
        if pieces.continuous and (curved := pieces.grouped[option] & pieces.options.chosen[option]).any():
            hazard[curved] = np.minimum(under_hazard(ends[FAIL, curved].T).T, most[curved])
        self.by_piece = hazard = np.where(hazard < NO_HAZARD, 0.0, hazard)
        """[pieces, ends]: the hazards, in the node's own order."""

        subsystems = np.array([index for train in region.trains for index in train.subsystems])
        order = np.lexsort([hazard.ravel(), node.spread(np.argsort(subsystems)[None]).repeat(ends.shape[2])])
        self.hazard, self.amounts = hazard.ravel()[order], ends[AMOUNTS].reshape(-1, len(order))[:, order]
        self.piece = order // ends.shape[2]
        """Its place in the node."""
        self.cuts = np.append(0, node.sizes[0, subsystems].cumsum() * ends.shape[2])
        """Between the subsystems."""
        self.firsts = np.append(0, np.cumsum([len(train.subsystems) for train in region.trains]))
        """Where each train's subsystems begin, among the cuts."""


class Weighing:
    """A region at one choice of multipliers, which turn all amounts into one spend.

    Each train and each gate has a hull of hazard against spend, under all its designs. The amounts are carried along.
    """

    def __init__(self, region: Region, multipliers: Floats, clock: Clock) -> None:
        self.region, self.goal, self.clock = region, region.program.goal, clock
        goal, limits, ends = self.goal, region.limits, region.ends
        valid = np.isfinite(limits) & (multipliers > 0) & (multipliers < MOST_MULTIPLIER)
        self.multipliers = np.where(valid, multipliers, 0.0)
        self.weights, self.offset = goal.weights.copy(), 0.0
        """Of the hazard and the amounts. Less the offset, and plus downtime, they stay under the objective."""
        if goal.replacement:  # (hazard - least hazard) x (capital - least capital) is not negative
            hazard, capital = region.ranges[SYSTEM, 0], np.minimum.reduceat(ends.amounts[CAPITAL], ends.cuts[:-1]).sum()
            self.weights[[RISK, CAPITAL]] += goal.replacement * np.array([capital, hazard])
            self.offset = goal.replacement * hazard * capital
        self.prices = self.weights + self.multipliers
        self.credit = self.offset + float(self.multipliers[valid] @ limits[valid])

        self.spend = self.prices[1:] @ ends.amounts
        self.hulls: list[Hull] = []
        self.unclipped: list[Hull] = []
        """The same, beyond each train's range too."""
        self.joined: dict[Gate, list[Hull]] = {}
        """The hulls of its trains, as coarse as the gate took them."""
        self.gates: dict[Gate, Hull] = {}
        self.work = TRAIN_IN_WORK * len(region.trains) + len(self.spend)
        self.lowest = self._climb()
        """The least that failure and spend come to together. It is infinite if the region is empty."""

    @property
    def bound(self) -> float:
        """On the region's feasible designs."""
        return self.bound_at(self.lowest)

    def bound_at(self, priced: float) -> float:
        """On a feasible design whose failure and spend come to so much."""
        value = priced * (1 - MARGIN) - self.credit * (1 + MARGIN)
        if not self.goal.maximises_reliability:
            return value
        return math.inf if value > self.region.ranges[SYSTEM, 1] else float(self.region.risk_at(np.array(value)))

    def allowed(self, cutoff: float) -> float:
        """The most that failure and spend may come to together, in a feasible design under the cutoff."""
        if self.goal.maximises_reliability:
            cutoff = min(self.goal.hazard_at(cutoff), self.region.ranges[SYSTEM, 1])
        return (cutoff + self.credit) * (1 + 2 * MARGIN)

    @cached_property
    def stake(self) -> float:
        """The scale of a gap: the price of the system's hazard, or the spend on a few subsystems if that is less."""
        return float(min(self.price_of(self.best[X]), FEW * self.best[Y] / self.region.node.sizes.size or math.inf))

    @cached_property
    def best(self) -> Floats:
        """The point of the system's hull at which failure and spend are least."""
        points = self.hulls[SYSTEM].points
        return points[:, (self.price_of(points[X]) + points[Y]).argmin()]

    def price_of(self, hazard: Floats) -> Floats:
        """Of the system's hazard. It is concave and rising."""
        return self.prices[RISK] * hazard - self.goal.downtime * np.expm1(-hazard)

    def _climb(self) -> float:
        ends, ranges = self.region.ends, (self.region.ranges * WIDER).tolist()
        kept, slopes = vertices(ends.hazard, self.spend, ends.cuts[1:].tolist())
        points = np.vstack([ends.hazard, self.spend, ends.amounts])[:, kept]
        cuts = np.searchsorted(kept, ends.cuts[ends.firsts]).tolist()
        for train, start, stop, (low, high) in zip(self.region.trains, cuts, cuts[1:], ranges):
            inner = [self._join(gate) for gate in train.gates]
            hull = Hull(points[:, start:stop], slopes[start:stop])
            if inner:
                both = [hull, *inner]
                hull = Hull(np.hstack([each.points for each in both]), np.concatenate([each.slopes for each in both]))
            if len(train.subsystems) + len(inner) > 1:
                hull = Hull.of_sums(hull.points, hull.slopes)
            if hull.points[X, 0] > high:
                return math.inf
            self.hulls.append(hull.between(low, high))
            self.unclipped.append(hull)
        system = self.hulls[SYSTEM].points
        return float((self.price_of(system[X]) + system[Y]).min())

    def _join(self, gate: Gate) -> Hull:
        self.clock.check()
        hulls, tuning = [self.hulls[train] for train in gate.trains], self.region.program.tuning.weighted
        sizes = gate.affordable([len(hull) for hull in hulls], tuning.most_combinations)
        self.joined[gate] = hulls = [hull.coarse(size) for hull, size in zip(hulls, sizes)]
        parts = [hull.points[:, picks] for hull, picks in zip(hulls, gate.candidates(hulls))]
        points, hazard = sum(parts[1:], parts[0]), gate.hazard([part[X] for part in parts])
        points[X] = np.where(hazard < NO_HAZARD, 0.0, hazard)
        self.work += len(hazard) * len(gate.diagram) // PAIRS_IN_WORK + len(hulls[0]) + len(hulls[1])
        self.gates[gate] = hull = Hull.of(points)
        return hull
