"""The Lagrangian relaxation of the limits, with each of the two planes from importances in place of the risk."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rrap_cli.model.numeric import NO_CHANCE, Bools, Floats, Ints, log_complement
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK, Goal
from rrap_cli.solvers.exact.proof.importance_planes import BEST, WIDEST, WORST, Region, planes_under_risk
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK
from rrap_cli.solvers.exact.proof.program import MARGIN, UNBOUNDED, Program
from rrap_cli.solvers.exact.proof.relaxation import MOST_MULTIPLIER
from rrap_cli.solvers.outcome import Clock


@dataclass(frozen=True)
class Priced:
    """At one choice of multipliers for each plane of each node."""

    bound: Floats  # [planes, nodes]
    reduced_cost: Floats  # [planes, pieces]
    cheapest: Ints  # [planes, nodes, subsystems]: places among the nodes' pieces
    excess: Floats  # [planes, nodes, limits]: of those pieces, which is the bound's slope in each multiplier


@dataclass(frozen=True)
class Separable:
    """Minimise constant + weights . totals within the limits, where each total adds up over a node's subsystems."""

    nodes: Nodes
    risk: Floats  # [planes, pieces]
    base: Floats  # [planes, nodes]: is added to the risk
    size: Floats  # [planes, nodes]: of the numbers that may cancel in the risk
    amounts: Floats  # [amounts, pieces]
    weights: Floats  # [nodes, totals]
    constant: Floats  # [nodes]
    limits: Floats  # of the first totals, and 0 where there is none
    limited: Bools

    def price(self, multipliers: Floats) -> Priced:
        """For multipliers [planes, nodes, limits]. One that is negative, absurd, or on no limit counts as 0."""
        nodes, count = self.nodes, len(self.limits)
        multipliers = np.where(self.limited & (multipliers > 0) & (multipliers < MOST_MULTIPLIER), multipliers, 0.0)
        prices = np.tile(self.weights, (len(multipliers), 1, 1))
        prices[..., :count] += multipliers
        value = prices[..., RISK].repeat(nodes.lengths, axis=1) * self.risk
        for column, amount in enumerate(self.amounts, start=1):
            value += prices[..., column].repeat(nodes.lengths, axis=1) * amount
        least, priced_limits = nodes.each(np.minimum, value), multipliers @ self.limits
        bound = least.sum(axis=2) + self.constant + prices[..., RISK] * self.base - priced_limits
        size = np.abs(least).sum(axis=2) + np.abs(self.constant) + prices[..., RISK] * self.size + priced_limits
        value -= by_piece(nodes, least)
        cheapest = nodes.each(np.maximum, np.where(value > 0, 0, np.arange(len(nodes.piece))))
        excess = np.where(self.limited, self.totals(cheapest)[..., :count] - self.limits, 0.0)
        return Priced(bound - MARGIN * size, value, cheapest, excess)

    def totals(self, designs: Ints) -> Floats:
        """[planes, nodes, totals], for one design on each plane."""
        risk = self.base + np.array([own.take(design).sum(axis=1) for own, design in zip(self.risk, designs)])
        return np.stack([risk, *self.amounts.take(designs, axis=1).sum(axis=3)], axis=2)


class CornerRelaxation:
    """It speaks for the nodes' designs with a value under `last`, and keeps the best bounds that it has been shown.

    Risk is -ln R here, even where the goal's is ln Q. A node's anchor holds hazards.
    """

    def __init__(self, program: Program, nodes: Nodes, last: float, clock: Clock) -> None:
        if program.pieces.continuous:
            raise ValueError("importances give a bound only where every r is given")
        self.goal = goal = program.goal
        self.nodes, self.hazard = nodes, hazards(program, nodes)
        self.amounts = program.pieces.least[AMOUNTS].take(nodes.piece, axis=1)
        least = np.column_stack([np.zeros(len(nodes)), *nodes.each(np.minimum, self.amounts).sum(axis=2)])
        limits = np.append(goal.hazard_at(goal.limits[RISK]), goal.limits[1:]) * (1 + MARGIN)
        most_risk = np.minimum(limits[RISK], _most_risk(goal, least, last) * (1 + MARGIN))

        corners = np.array([nodes.each(np.minimum, self.hazard), nodes.each(np.maximum, self.hazard)])
        region = Region(corners, most_risk, *self._affordable_gains(program, corners, last))
        self.planes = planes = planes_under_risk(program.risk, region, nodes.anchor, clock)
        risk = by_piece(nodes, planes.slope) * (self.hazard - by_piece(nodes, planes.origin))
        weights, constant = _under_objective(goal, least, np.minimum(planes.span, most_risk))
        limited = np.isfinite(limits)
        self.separable = Separable(
            nodes,
            risk,
            planes.constant,
            planes.size,
            self.amounts,
            weights,
            constant,
            np.where(limited, limits, 0.0),
            limited,
        )
        self._piece_bounds = nodes.spread(np.where(planes.span[BEST] > most_risk, math.inf, -math.inf))

    def price(self, multipliers: Floats) -> Priced:
        priced = self.separable.price(multipliers)
        for piece_bounds in priced.reduced_cost + priced.bound.repeat(self.nodes.lengths, axis=1):
            np.fmax(self._piece_bounds, piece_bounds, out=self._piece_bounds)  # an overflow gives NaN, and no bound
        return priced

    def proved(self) -> tuple[Nodes, Floats]:
        """The nodes with their bounds, and for each piece a bound on the node's designs that use it."""
        nodes, piece_bounds = self.nodes, self._piece_bounds
        if self.goal.additive:
            piece_bounds = np.where(piece_bounds > NO_CHANCE, log_complement(-piece_bounds), -math.inf)
            piece_bounds[self._piece_bounds == math.inf] = math.inf
        bound = np.maximum(nodes.bound, nodes.each(np.minimum, piece_bounds).max(axis=1))
        return nodes.changed(bound=bound), np.maximum(piece_bounds, nodes.spread(bound))

    def _affordable_gains(self, program: Program, corners: Floats, last: float) -> tuple[Floats, Floats]:
        """At any price for an amount, hazards fall by no more than the worth of what is spare, plus their net gains."""
        nodes, goal = self.nodes, self.goal
        most = np.where(goal.weights[1:] > 0, last, math.inf)
        most[: len(goal.limits) - 1] = goal.limits[1:]
        amounts, most = self.amounts[np.isfinite(most)], most[np.isfinite(most), None]
        least = nodes.each(np.minimum, amounts)
        spare = np.maximum(most - least.sum(axis=2), 0) + ROUNDING * most + NO_CHANCE
        whole = (corners[WORST] - corners[BEST]) @ (1 - program.risk.lone)
        allowance = np.multiply.outer(program.tuning.importance.shares, np.minimum(whole, WIDEST))
        fall = nodes.spread(corners[WORST]) - self.hazard
        gains = np.empty((len(amounts), len(allowance), *nodes.sizes.shape))
        for amount, lowest, room, gain in zip(amounts, least, spare, gains):
            share = np.minimum(amount - nodes.spread(lowest), 2 * nodes.spread(room)) / nodes.spread(room)
            gain[:] = nodes.each(np.maximum, fall - allowance.repeat(nodes.lengths, axis=1) * share)
        return np.maximum(gains, 0).reshape(-1, *nodes.sizes.shape), np.tile(allowance, (len(amounts), 1))


def by_piece(nodes: Nodes, values: Floats) -> Floats:
    """[planes, nodes, subsystems] to [planes, pieces]."""
    return values.reshape(len(values), -1).repeat(nodes.sizes.ravel(), axis=1)


def hazards(program: Program, nodes: Nodes) -> Floats:
    """-ln p of each of the nodes' pieces, or 0 in a subsystem that has no effect."""
    features = program.pieces.least
    return np.where(program.pieces.lone, features[FAIL], -features[WORK])[nodes.piece]


def _most_risk(goal: Goal, least: Floats, last: float) -> Floats:
    """[nodes]: a design with more has a value above `last`."""
    if goal.maximises_reliability:
        return np.full(len(least), goal.hazard_at(last))
    if goal.linear:
        return np.full(len(least), math.inf)
    return goal.affordable(last - least @ goal.weights + MARGIN * last, least[:, [CAPITAL, CAPITAL]])[:, 0]


def _under_objective(goal: Goal, least: Floats, span: Floats) -> tuple[Floats, Floats]:
    """Weights [nodes, totals] and a constant. (risk - its least) (capital - its least) is never negative."""
    box = np.minimum(span, UNBOUNDED).T[:, None]
    weights, constant = replace(goal, replacement=0.0).plane(box, box[..., 0])
    if goal.replacement:
        weights[:, RISK] += goal.replacement * least[:, CAPITAL]
        weights[:, CAPITAL] += goal.replacement * box[:, 0, 0]
        constant -= goal.replacement * box[:, 0, 0] * least[:, CAPITAL]
    return weights, constant
