"""The one bound that every method here shares.

Replace the risk by its tangent, and move the limits into the objective at prices that are not negative. What is left
is a sum over subsystems, so its minimum is the sum of each subsystem's cheapest piece. Any anchor and any multipliers
give a valid bound; `ascent` looks for good ones.
"""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.jensen import Tangent
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL
from rrap_cli.solvers.exact.proof.program import MARGIN, Program


@dataclass(frozen=True)
class Priced:
    """The bound at one choice of multipliers and anchors."""

    prices: Floats  # [nodes, totals]
    tangent: Tangent
    fail: Floats  # [ends]: the FAIL feature, as the tangent sees it
    risk: Floats  # [ends]: each end's share of the tangent
    excess: Floats  # [ends]: its priced value above the least in its segment
    bound: Floats  # [nodes]


class Relaxation:
    """The ends of the pieces of some nodes, in one flat array, and the plane under each node's objective."""

    def __init__(self, program: Program, nodes: Nodes) -> None:
        self.program, self.nodes, goal = program, nodes, program.goal
        ends = program.pieces.ends.take(nodes.piece, axis=1)
        self.per_piece = ends.shape[2]
        self.features = ends.reshape(len(ends), -1)
        self.sizes, self.starts = nodes.sizes.ravel() * self.per_piece, nodes.starts * self.per_piece
        self.lengths = nodes.lengths * self.per_piece
        self.least_fail = program.pieces.least[FAIL].take(nodes.piece).repeat(self.per_piece)
        self.weights, self.constant = goal.plane(nodes.box, nodes.guess)
        limits = goal.limits[None].repeat(len(nodes), axis=0)
        if not goal.linear:
            limits[:, RISK] = np.minimum(limits[:, RISK], nodes.box[:, 0, 1])
        self.limited = np.isfinite(limits)
        self.limits = np.where(self.limited, limits, 0.0)

    def price(self, multipliers: Floats, anchor: Floats) -> Priced:
        prices = self.weights.copy()
        prices[:, : multipliers.shape[1]] += multipliers
        tangent, fail, risk = self._risk(anchor)
        spread = prices.T.repeat(self.lengths, axis=1)
        value = spread[RISK] * risk + np.einsum("ij,ij->j", spread[1:], self.features[AMOUNTS])
        least = np.minimum.reduceat(value, self.starts)
        cheapest, owed = least.reshape(len(prices), -1), multipliers * self.limits
        bound = cheapest.sum(axis=1) + self.constant + prices[:, RISK] * tangent.constant - owed.sum(axis=1)
        size = np.abs(cheapest).sum(axis=1) + np.abs(self.constant) + prices[:, RISK] * tangent.size
        bound -= MARGIN * (size + np.abs(owed).sum(axis=1))
        return Priced(prices, tangent, fail, risk, value - least.repeat(self.sizes), bound)

    def piece_bounds(self, priced: Priced) -> Floats:
        """For the designs that use each piece. Only the lower of its two ends, at one set of prices, bounds a piece."""
        return self.nodes.spread(priced.bound) + self.by_piece(np.minimum, priced.excess)

    def piece_values(self, prices: Floats) -> tuple[Floats, Floats]:
        """Bounds on the priced pieces [price vectors, pieces], and the tangents' constants [price vectors, nodes]."""
        tangent, _, risk = self._risk(self.nodes.anchor)
        values = self.by_piece(np.minimum, prices @ np.vstack([risk, self.features[AMOUNTS]]))
        return values - MARGIN * np.abs(values), prices[:, RISK, None] * (tangent.constant - MARGIN * tangent.size)

    def cheapest(self, priced: Priced) -> Ints:
        """The best piece of each segment [nodes, subsystems]."""
        at = np.maximum.reduceat((priced.excess <= 0) * np.arange(len(priced.excess)), self.starts)
        return self.nodes.piece[at // self.per_piece].reshape(self.nodes.sizes.shape)

    def by_piece(self, combine: np.ufunc, values: Floats) -> Floats:
        return values if self.per_piece == 1 else combine(values[..., ::2], values[..., 1::2])

    def _risk(self, anchor: Floats) -> tuple[Tangent, Floats, Floats]:
        """a ln q + b ln p peaks at q = a / (a + b). Risk never falls as q rises, so a piece past the peak gets it."""
        tangent = self.program.risk.tangent(anchor)
        if not tangent.curvatures:
            return tangent, self.features[FAIL], self.features[FAIL]
        slopes = np.array([tangent.fail, tangent.work]).reshape(2, -1)
        positive = np.maximum(slopes, 1e-300)
        peak = np.log(positive / (positive[0] + positive[1]))
        peak[FAIL, np.minimum(slopes[0], slopes[1]) <= 1e-300] = np.inf
        peak = peak.repeat(self.sizes, axis=1)
        states = np.where(self.least_fail > peak[FAIL], peak, self.features[:2])
        return tangent, states[FAIL], np.einsum("ij,ij->j", slopes.repeat(self.sizes, axis=1), states)
