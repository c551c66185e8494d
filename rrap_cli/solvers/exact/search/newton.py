"""One step of Newton's method on the smooth bound, in the multipliers and the anchors together.

It heads for the point where the soft choices meet the limits, and have their anchors as their means. A change in the
weights moves a mean by minus its covariance with that change, over the temperature.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.jensen import by_group
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS
from rrap_cli.solvers.exact.proof.relaxation import Priced, Relaxation

LEAST_ODDS = 0.135
"""Of working. ln p falls with ln q at the rate q / p, which would swamp the step near q = 1."""
HOLDING, MOST_DROP = 1e-3, 0.8
"""A multiplier that holds a chosen r back, by this share of the gain, drops by at most so much of itself in a step.
At 0, r would run to the end of its range."""
MOST_RISE = 0.9
"""An anchor goes at most this share of the way to q = 1."""
RIDGE = 1e-9
"""Keeps the Hessian invertible when two limits say the same thing."""


@dataclass(frozen=True, eq=False)
class Point:
    multipliers: Floats  # [nodes, limits]
    anchor: Floats  # [nodes, subsystems]

    @property
    def finite(self) -> Bools:
        return np.isfinite(self.multipliers.sum(axis=1) + self.anchor.sum(axis=1))

    def moved(self, direction: "Point", step_size: Floats) -> "Point":
        multipliers = np.maximum(self.multipliers + step_size[:, None] * direction.multipliers, 0)
        return Point(multipliers, self.anchor + step_size[:, None] * direction.anchor)

    def update(self, other: "Point", nodes: Bools) -> None:
        self.multipliers[nodes], self.anchor[nodes] = other.multipliers[nodes], other.anchor[nodes]


def newton_step(
    relaxation: Relaxation, priced: Priced, share: Floats, temperature: Floats, point: Point, most_gain: Floats
) -> Point:
    (count, subsystems), limits, starts = point.anchor.shape, point.multipliers.shape[1], relaxation.starts
    # Row 0 is what the anchors stand for, and the others are the limited totals.
    values = np.concatenate([priced.fail[None], priced.risk[None], relaxation.features[AMOUNTS][: limits - 1]])
    mean = np.add.reduceat(values * share, starts, axis=1)
    values -= mean.repeat(relaxation.sizes, axis=1)
    mean, weighted = mean.reshape(-1, count, subsystems), values * share
    hessian = np.empty((count, limits, limits))
    for row in range(limits):
        products = np.add.reduceat(weighted[1 + row] * values[1 + row :], starts[::subsystems], axis=1)
        hessian[:, row, row:] = hessian[:, row:, row] = (products / temperature).T
    slope = mean[1:].sum(axis=2).T - relaxation.limits
    slope[:, RISK] += priced.tangent.constant

    responses = []
    if priced.tangent.curvatures:
        covariances = np.add.reduceat(values * weighted[0], starts, axis=1).T.reshape(count, subsystems, -1)
        responses = _eliminate_anchors(priced, point.anchor, mean[0], covariances / temperature[:, None, None])
    for _, _, coupling in responses:
        slope -= coupling[..., 0]
        hessian -= coupling[..., 1:]

    holding = relaxation.program.varies & (np.abs(point.multipliers * slope) > HOLDING * most_gain[:, None])
    lowest = -point.multipliers * np.where(holding, MOST_DROP, 1.0)
    step = _bounded_step(hessian, np.where(relaxation.limited, slope, 0), lowest, relaxation.limited, most_gain)
    by_anchor = np.zeros(point.anchor.shape)
    for members, response, _ in responses:
        by_anchor[:, members] = (response[..., 0] - (response[..., 1:] @ step[:, :, None])[..., 0]).swapaxes(0, 1)
    return Point(step, np.minimum(by_anchor, MOST_RISE * np.maximum(-point.anchor, 0)))


def _eliminate_anchors(
    priced: Priced, anchor: Floats, mean: Floats, sides: Floats
) -> list[tuple[Ints, Floats, Floats]]:
    """For each block of groups: its members, how their anchors follow the multipliers, and what that does in return."""
    variance = sides[..., 0].copy()
    sides[..., 0] = mean - anchor
    follows = -1 / np.maximum(np.expm1(-np.clip(anchor, np.log(TINY), 0)), LEAST_ODDS)  # how ln p moves with ln q
    responses = []
    for members, curvature in priced.tangent.curvatures:
        side, by_p = by_group(sides, members), by_group(follows, members)
        bend = curvature(np.ones(by_p.shape), by_p) * priced.prices[:, RISK, None, None]
        response = np.linalg.solve(_eye(members.shape[1]) + by_group(variance, members)[..., None] * bend, side)
        responses.append((members, response, (side[..., 1:].mT @ (bend @ response)).sum(axis=0)))
    return responses


def _bounded_step(hessian: Floats, slope: Floats, lowest: Floats, free: Bools, most_gain: Floats) -> Floats:
    """Held above `lowest`, and short enough to promise no more than `most_gain` where the bound is flat."""
    eye = _eye(slope.shape[1])
    free = free & ((lowest < 0) | (slope > 0))
    diagonal = np.abs(hessian.diagonal(axis1=1, axis2=2))
    scale = 1 / np.sqrt(diagonal * (1 + RIDGE) + slope * (slope / most_gain[:, None]) + TINY)
    hessian = hessian * scale[:, :, None] * scale[:, None, :] * (1 - eye) + eye
    slope, lowest, step = slope * scale, lowest / scale, np.zeros(slope.shape)
    for _ in eye:
        solved = np.linalg.solve(np.where(free[:, :, None], hessian, eye), np.where(free, slope, step)[..., None])
        step = np.where(free, solved[..., 0], step)
        below = free & (step < lowest)
        step, free = np.maximum(step, lowest), free & ~below
        if not below.any():
            break
    return step * scale


@cache
def _eye(size: int) -> Floats:
    return np.eye(size)
