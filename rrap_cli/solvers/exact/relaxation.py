"""The one bound that every method here shares, and Newton's method to tighten it.

Replace the risk by its tangent, and move the limits into the objective at prices that are not negative. What is left
is a sum over subsystems, so its minimum is the sum of each subsystem's cheapest piece. Any anchor and any multipliers
give a valid bound; the rest of this module only looks for good ones.
"""

from dataclasses import dataclass, replace

import numpy as np

from rrap_cli.model.numeric import Floats, Ints, log_complement
from rrap_cli.solvers.exact.goal import RISK, VALUE
from rrap_cli.solvers.exact.jensen import Tangent, by_group
from rrap_cli.solvers.exact.nodes import Nodes
from rrap_cli.solvers.exact.pieces import AMOUNTS, FAIL, WORK
from rrap_cli.solvers.exact.program import MARGIN, Program
import os
KAPPA=float(os.environ.get("KAPPA",0.1)); POW=float(os.environ.get("POW",0.5)); TRUST=float(os.environ.get("TRUST",2)); KP=float(os.environ.get("KP",1)); BACK=float(os.environ.get("BACK",.3)); CAP=float(os.environ.get("CAP",1))
NORM=1; DEBUG=os.environ.get("DEBUG")

@dataclass(frozen=True)
class Priced:
    """The bound at one choice of multipliers and anchors."""

    prices: Floats  # [nodes, totals]
    tangent: Tangent
    states: Floats
    risk: Floats  # [ends]: each end's share of the tangent
    excess: Floats  # [ends]: its priced value above the least in its segment
    bound: Floats  # [nodes]


@dataclass(frozen=True)
class Relaxed:
    """Nodes with better bounds, multipliers and anchors, and what is known of their pieces."""

    nodes: Nodes
    piece_bound: Floats  # [pieces]: a bound for the designs of the node that use the piece
    excess: Floats  # [pieces]
    share: Floats  # [pieces]: its weight in the relaxed optimum
    error: Floats  # [pieces]: what its lines lose
    priced: Priced
    climb: Floats
    scale: Floats


class Relaxation:
    def __init__(self, program: Program, nodes: Nodes) -> None:
        self.program, self.nodes, goal = program, nodes, program.goal
        ends = program.pieces.ends[:, nodes.piece]
        self.per_piece = ends.shape[2]
        self.features = ends.reshape(len(ends), -1)
        self.sizes, self.starts = nodes.sizes.ravel() * self.per_piece, nodes.starts * self.per_piece
        self.least_fail = np.repeat(program.pieces.least[FAIL, nodes.piece], self.per_piece)
        self.lengths = nodes.lengths * self.per_piece
        self.weights, self.constant = goal.plane(nodes.box, nodes.guess)
        limits = np.tile(goal.limits, (len(nodes), 1))
        if not goal.linear:
            limits[:, RISK] = np.minimum(limits[:, RISK], nodes.box[:, 0, 1])
        self.limited = np.isfinite(limits)
        self.limits = np.where(self.limited, limits, 0.0)

    def price(self, multipliers: Floats, anchor: Floats) -> Priced:
        prices = self.weights.copy()
        prices[:, : multipliers.shape[1]] += multipliers
        tangent = self.program.risk.tangent(anchor[:, FAIL], anchor[:, WORK])
        states, risk = self.features[:0], self.features[FAIL]
        if tangent.curvatures:
            slopes = np.array([tangent.fail, tangent.work]).reshape(2, -1)
            with np.errstate(all="ignore"):
                peak = np.log(slopes / slopes.sum(axis=0))
            peak[:, ~(slopes > 0).all(axis=0)] = np.inf
            peak = np.repeat(peak, self.sizes, axis=1)
            states = np.where(self.least_fail > peak[FAIL], peak, self.features[:2])
            risk = np.einsum("ij,ij->j", np.repeat(slopes, self.sizes, axis=1), states)
        spread = np.repeat(prices.T, self.lengths, axis=1)
        value = spread[RISK] * risk + np.einsum("ij,ij->j", spread[1:], self.features[AMOUNTS])
        least = np.minimum.reduceat(value, self.starts)
        terms = np.column_stack(
            [least.reshape(len(prices), -1), self.constant, prices[:, RISK] * tangent.constant, -multipliers * self.limits]
        )
        size = np.abs(terms).sum(axis=1) + prices[:, RISK] * np.abs(tangent.risk - tangent.constant) * bool(tangent.curvatures)
        return Priced(prices, tangent, states, risk, value - np.repeat(least, self.sizes), terms.sum(axis=1) - MARGIN * size)

    def tighten(self, cutoff: Floats, steps: int) -> Relaxed:
        """Climb a smoothed bound, in which each minimum is soft at a temperature that falls with the node's gap."""
        nodes, goal = self.nodes, self.program.goal
        count, subsystems = nodes.sizes.shape
        multipliers, anchor = nodes.multipliers.copy(), nodes.anchor.copy()
        by_multipliers, by_anchor = np.zeros_like(multipliers), np.zeros_like(anchor)
        end_bound, bound, best = np.full(self.features.shape[1], -np.inf), nodes.bound, np.full(count, -np.inf)
        guess = nodes.guess
        for step in range(steps + 1):
            trial = multipliers + by_multipliers, anchor + by_anchor
            priced = self.price(*trial)
            np.maximum(end_bound, np.repeat(priced.bound, self.lengths) + priced.excess, out=end_bound)
            bound = np.maximum(bound, priced.bound)
            if step == 0:
                scale = goal.scale(np.maximum(np.maximum(np.abs(bound), np.abs(priced.bound)), priced.prices[:, RISK] * (1 if goal.logarithmic else np.abs(priced.tangent.risk))))
                floor = 1e-12 * scale + 1e-290
                heat = KAPPA * np.clip(cutoff - priced.bound, floor, CAP * scale / subsystems + floor) / subsystems**POW
                first = priced.bound
                cold = np.repeat(-1 / heat, self.lengths)
            with np.errstate(over="ignore"):
                share = np.exp(np.maximum(priced.excess * cold, -60))
            total = np.add.reduceat(share, self.starts)
            share /= np.repeat(total, self.sizes)
            smooth = priced.bound - heat * np.log(total).reshape(count, -1).sum(axis=1)
            better = smooth >= best
            if DEBUG: print("  ", step, better[0], priced.bound[0], smooth[0], cutoff[0], heat[0], trial[0][0])
            best[better], multipliers[better], anchor[better] = smooth[better], trial[0][better], trial[1][better]
            if step == 0 or better.all():
                kept_share, kept = share, priced
            elif better.any():
                kept_share = np.where(np.repeat(better, self.lengths), share, kept_share)
                kept = None
            if step == steps or (bound >= cutoff).all():
                break
            by_multipliers *= BACK
            by_anchor *= BACK
            if better.any():
                reach = TRUST * np.clip(cutoff - priced.bound, floor, 2 * scale + floor)
                newton = self._newton(priced, share, heat, *trial, reach)
                by_multipliers[better], by_anchor[better] = newton[0][better], newton[1][better]

        priced = kept or self.price(multipliers, anchor)
        if not goal.linear:
            risk, value = (np.add.reduceat(kept_share * row, self.starts[::subsystems]) for row in (priced.risk, self.features[VALUE]))
            guess = np.maximum(np.column_stack([risk + priced.tangent.constant, value]), 0)
        piece_bound = self._by_piece(np.minimum, end_bound)
        bound = np.maximum(bound, nodes.each(np.minimum, piece_bound).max(axis=1))
        error = np.zeros(len(nodes.piece))
        if self.program.pieces.continuous:
            lost = self.program.pieces.error[:, nodes.piece]
            error = nodes.spread(priced.tangent.fail) * lost[FAIL] + nodes.spread(priced.tangent.work) * lost[WORK]
            error = np.einsum("ij,ij->j", np.repeat(priced.prices.T, nodes.lengths, axis=1), np.vstack([error, lost[AMOUNTS]]))
        nodes = replace(nodes, bound=bound, multipliers=multipliers, anchor=anchor, guess=guess)
        return Relaxed(nodes, piece_bound, self._by_piece(np.minimum, priced.excess), self._by_piece(np.add, kept_share), error, priced, priced.bound - first, scale)

    def _by_piece(self, combine: np.ufunc, values: Floats) -> Floats:
        return values if self.per_piece == 1 else combine(values[::2], values[1::2])

    def _newton(
        self, priced: Priced, share: Floats, heat: Floats, multipliers: Floats, anchor: Floats, reach: Floats
    ) -> tuple[Floats, Floats]:
        """A step towards the point where the soft choices meet the limits, and have their anchors as their means.

        A change in the weights moves a mean by minus its covariance with that change, over the temperature.
        """
        (count, subsystems), rows = self.nodes.sizes.shape, multipliers.shape[1]
        tangent = priced.tangent
        grouped = 2 if tangent.curvatures else 0
        values = np.concatenate([priced.states, priced.risk[None], self.features[2 : 1 + rows]])
        mean = np.add.reduceat(values * share, self.starts, axis=1)
        values -= np.repeat(mean, self.sizes, axis=1)
        mean = mean.reshape(len(mean), count, subsystems)
        weighted = values[grouped:] * share
        first, second = np.triu_indices(rows) if rows not in _PAIRS else _PAIRS[rows]
        _PAIRS[rows] = first, second
        hessian = np.empty((count, rows, rows))
        hessian[:, first, second] = hessian[:, second, first] = (
            np.add.reduceat(weighted[first] * values[grouped + second], self.starts[::subsystems], axis=1) / heat
        ).T
        slope = mean[grouped:].sum(axis=2).T - self.limits
        slope[:, RISK] += tangent.constant
        by_anchor, responses = np.zeros_like(anchor), []
        if grouped:
            moments = np.add.reduceat(values[1:] * (values[FAIL] * share), self.starts, axis=1)
            variance = np.add.reduceat(values[FAIL] ** 2 * share, self.starts).reshape(count, subsystems) / heat[:, None]
            offset = mean[FAIL] - anchor[:, FAIL]
            sides = np.concatenate([offset[None], moments[1:].reshape(rows, count, subsystems) / heat[:, None]]).transpose(1, 2, 0)
            follows = -np.exp(np.minimum(anchor[:, FAIL] - anchor[:, WORK], 2))  # how ln p moves with ln q
            for members, curvature in tangent.curvatures:
                side, by_p = by_group(sides, members), by_group(follows, members)
                bend = curvature(np.ones_like(by_p), KP*by_p) * priced.prices[:, RISK, None, None]
                response = np.linalg.solve(np.eye(members.shape[1]) + by_group(variance, members)[..., None] * bend, side)
                coupling = (side[..., 1:].mT @ (bend @ response)).sum(axis=0)
                slope -= coupling[..., 0]
                hessian -= coupling[..., 1:]
                responses.append((members, response))
        lowest = -multipliers * np.where(self.program.varies() & (np.abs(multipliers * slope) > 1e-3 * reach[:, None]), 0.8, 1.0)
        step = _bounded_step(hessian, slope * self.limited, lowest, self.limited, reach)
        if grouped:
            for members, response in responses:
                moved = response[..., 0] - (response[..., 1:] @ step[:, :, None])[..., 0]
                by_anchor[:, FAIL, members] = moved.swapaxes(0, 1)
            by_anchor[:, WORK] = np.minimum(mean[WORK] + follows * (by_anchor[:, FAIL] - offset), 0) - anchor[:, WORK]
            by_anchor[:, FAIL] = np.minimum(by_anchor[:, FAIL], np.maximum(-anchor[:, FAIL], 0) * 0.9)
            if NORM:
                by_anchor[:, WORK] = log_complement(np.minimum(anchor[:,FAIL]+by_anchor[:,FAIL],-1e-9)) - anchor[:, WORK]
        return step, by_anchor

_PAIRS = {}

def _bounded_step(hessian: Floats, slope: Floats, lowest: Floats, free: np.ndarray, reach: Floats) -> Floats:
    """Newton's step, held above `lowest`, and short enough to promise no more than `reach` where the bound is flat."""
    eye = np.eye(slope.shape[1])
    diagonal = np.einsum("nii->ni", hessian)
    free = free & ((lowest < 0) | (slope > 0))
    unit = 1 / np.sqrt(np.abs(diagonal) * (1 + 1e-9) + slope * (slope / reach[:, None]) + 1e-300)
    hessian = hessian * unit[:, :, None] * unit[:, None, :] * (1 - eye) + eye
    slope, lowest, step = slope * unit, lowest / unit, np.zeros_like(slope)
    for _ in eye:
        system = np.where(free[:, :, None], hessian, eye)
        step = np.linalg.solve(system, np.where(free, slope, step)[..., None])[..., 0]
        if not (below := free & (step < lowest)).any():
            break
        step, free = np.maximum(step, lowest), free & ~below
    return step * unit
