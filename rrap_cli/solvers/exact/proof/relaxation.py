"""The Lagrangian relaxation of the limits, which is the bound of the branch and bound.

Replace the risk by its tangent, and move the limits into the objective at multipliers that are not negative. What is
left is a sum over subsystems, so its minimum is the sum of each subsystem's cheapest piece. Any anchor and any
multipliers give a valid bound, and a `Relaxation` keeps the best that it has been shown.
"""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.jensen import Tangent
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL
from rrap_cli.solvers.exact.proof.program import MARGIN, Program

MOST_MULTIPLIER = 1e200
"""Times any total that the limits on input allow, this does not overflow."""
BLUR = 8
"""A bound so many margins short of its cutoff is as near as a search can be expected to get."""


@dataclass(frozen=True, eq=False)
class Priced:
    """The relaxation at one choice of multipliers and anchors."""

    prices: Floats  # [nodes, totals]: the objective's weights plus the multipliers
    tangent: Tangent
    fail: Floats  # [ends]: the FAIL feature, as the tangent sees it
    risk: Floats  # [ends]: each end's share of the tangent
    reduced_cost: Floats  # [ends]: its priced value above the least in its segment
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
        self._piece_bounds = nodes.spread(nodes.bound)
        self.but_for_rounding = nodes.bound
        """[nodes]: no bound. Under a cutoff below this, rounding at the target's price hides what is left to gain."""

    def valid(self, multipliers: Floats) -> Floats:
        """A multiplier that is negative, absurd, or on a total with no limit would give no bound. It counts as 0."""
        return np.where(self.limited & (multipliers > 0) & (multipliers < MOST_MULTIPLIER), multipliers, 0.0)

    def price(self, multipliers: Floats, anchor: Floats) -> Priced:
        multipliers, prices = self.valid(multipliers), self.weights.copy()
        prices[:, : multipliers.shape[1]] += multipliers
        tangent, fail, risk = self._risk(anchor)
        by_end = prices.T.repeat(self.lengths, axis=1)
        value = by_end[RISK] * risk + np.einsum("ij,ij->j", by_end[1:], self.features[AMOUNTS])
        least = np.minimum.reduceat(value, self.starts)
        cheapest, priced_limits = least.reshape(len(prices), -1), multipliers * self.limits
        bound = cheapest.sum(axis=1) + self.constant + prices[:, RISK] * tangent.constant - priced_limits.sum(axis=1)
        size = np.abs(cheapest).sum(axis=1) + np.abs(self.constant) + prices[:, RISK] * tangent.size
        bound -= self.program.margin * (size + np.abs(priced_limits).sum(axis=1))
        if self.program.pieces.continuous and self.program.goal.limits[RISK] < np.inf:
            blur = BLUR * self.program.margin * multipliers[:, RISK] * (np.abs(self.limits[:, RISK]) + tangent.size)
            self.but_for_rounding = np.fmax(self.but_for_rounding, bound + blur * (bound >= self.nodes.bound))
        reduced_cost = value - least.repeat(self.sizes)
        # Only the lower of a piece's two ends, at one set of prices, bounds it. An overflow gives NaN, and no bound.
        piece_bounds = self.nodes.spread(bound) + self.by_piece(np.minimum, reduced_cost)
        np.fmax(self._piece_bounds, piece_bounds, out=self._piece_bounds)
        return Priced(prices, tangent, fail, risk, reduced_cost, bound)

    def proved(self) -> tuple[Nodes, Floats]:
        """The nodes with the best bounds so far, and for each piece a bound on the node's designs that use it."""
        bound = self.nodes.each(np.minimum, self._piece_bounds).max(axis=1)
        return self.nodes.changed(bound=bound), np.maximum(self._piece_bounds, self.nodes.spread(bound))

    def piece_values(self, prices: Floats) -> tuple[Floats, Floats]:
        """Bounds on the priced pieces [price vectors, pieces], and the tangents' constants [price vectors, nodes]."""
        tangent, _, risk = self._risk(self.nodes.anchor)
        values = self.by_piece(np.minimum, prices @ np.vstack([risk, self.features[AMOUNTS]]))
        return values - MARGIN * np.abs(values), prices[:, RISK, None] * (tangent.constant - MARGIN * tangent.size)

    def cheapest(self, priced: Priced) -> Ints:
        """The best piece of each segment [nodes, subsystems]."""
        ends = np.where(priced.reduced_cost > 0, 0, np.arange(len(priced.reduced_cost)))
        return self.nodes.piece[np.maximum.reduceat(ends, self.starts) // self.per_piece].reshape(
            self.nodes.sizes.shape
        )

    def by_piece(self, combine: np.ufunc, values: Floats) -> Floats:
        return values if self.per_piece == 1 else combine(values[..., ::2], values[..., 1::2])

    def _risk(self, anchor: Floats) -> tuple[Tangent, Floats, Floats]:
        """a ln q + b ln p peaks at q = a / (a + b). Risk never falls as q rises, so a piece past the peak gets it."""
        tangent = self.program.risk.tangent(anchor)
        if not tangent.curvatures:
            return tangent, self.features[FAIL], self.features[FAIL]
        slopes = np.array([tangent.fail, tangent.work]).reshape(2, -1)
        positive = np.maximum(slopes, TINY)
        peak = np.log(positive / (positive[0] + positive[1]))
        peak[FAIL, np.minimum(slopes[0], slopes[1]) <= TINY] = np.inf
        peak = peak.repeat(self.sizes, axis=1)
        states = np.where(self.least_fail > peak[FAIL], peak, self.features[:2])
        return tangent, states[FAIL], np.einsum("ij,ij->j", slopes.repeat(self.sizes, axis=1), states)
