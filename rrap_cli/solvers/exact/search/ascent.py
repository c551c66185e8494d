"""Look for multipliers and anchors that make the bound tight. Any prices of 0 or more on the limits are valid.

The bound is a sum of minima, so it has corners. Newton's method climbs a smooth version instead, in which each minimum
is soft, at a temperature that falls with the node's gap.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK, VALUE
from rrap_cli.solvers.exact.proof.jensen import by_group
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK
from rrap_cli.solvers.exact.proof.relaxation import Priced, Relaxation

HEAT = 0.1
"""The temperature, as a share of the gap. Any colder, and Newton's method sees too few pieces to find its way."""


@dataclass(frozen=True)
class Relaxed:
    """Nodes with better bounds, multipliers and anchors, and what is known of their pieces."""

    nodes: Nodes
    priced: Priced
    cheapest: Ints  # [nodes, subsystems]: the best pieces
    piece_bound: Floats  # [pieces]: a bound for the designs of the node that use the piece
    excess: Floats  # [pieces]: its priced value above the least in its segment
    share: Floats  # [pieces]: its weight in the relaxed optimum
    error: Floats  # [pieces]: what its lines lose
    climb: Floats  # [nodes]: what the steps gained
    unit: Floats  # [nodes]: how much of the objective falls to one module


def tighten(relaxation: Relaxation, aim: Floats, steps: int) -> Relaxed:
    """Take up to `steps` steps towards the bounds `aim`. Every point tried adds to what is known of the pieces."""
    nodes, program = relaxation.nodes, relaxation.program
    multipliers, pace = nodes.multipliers.copy(), np.minimum(2 * nodes.pace, 1)
    # An anchor below all that a subsystem can reach would only creep up, from one peak to the next.
    anchor = np.maximum(
        nodes.anchor, np.minimum.reduceat(relaxation.least_fail, relaxation.starts).reshape(-1, nodes.sizes.shape[1])
    )
    priced = relaxation.price(multipliers, anchor)
    # Steps gain about as much as the objective is large, so they would never undo prices that are far too high.
    room = 100 * program.goal.scale(np.maximum(np.abs(nodes.bound), np.abs(aim))) + 1e-100
    if (lost := nodes.bound - priced.bound > room).any():
        multipliers[lost] *= (0.01 * room[lost] / (nodes.bound - priced.bound)[lost])[:, None]
        priced = relaxation.price(multipliers, anchor)
    risk_size = 1 if program.goal.logarithmic else np.abs(priced.tangent.risk)
    sizes = [np.abs(nodes.bound), np.abs(priced.bound), priced.prices[:, RISK] * risk_size]
    scale = program.goal.scale(np.max(sizes, axis=0)) + 1e-280
    unit = scale / program.risk.modules

    def gap(most: Floats) -> Floats:
        return np.maximum(np.minimum(aim - priced.bound, most), 1e-12 * scale)

    heat = HEAT * gap(2 * unit) / np.sqrt(nodes.sizes.shape[1])
    share, best = _soften(relaxation, priced, heat)
    piece_bound, first = relaxation.piece_bounds(priced), priced.bound
    bound = np.maximum(nodes.bound, first)
    by_multipliers, by_anchor = np.zeros_like(multipliers), np.zeros_like(anchor)
    better = np.ones(len(nodes), bool)
    for _ in range(steps):
        if better.any():
            # Where Newton's method breaks down, the last direction serves again.
            with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
                newton = _newton(relaxation, priced, share, heat, multipliers, anchor, 2 * gap(2 * scale))
                better &= np.isfinite(newton[0].sum(axis=1) + newton[1].sum(axis=1))
                by_multipliers[better], by_anchor[better] = newton[0][better], newton[1][better]
        # Rounding can take a step just past zero, and a negative multiplier gives no bound.
        trial = np.maximum(multipliers + pace[:, None] * by_multipliers, 0), anchor + pace[:, None] * by_anchor
        priced = relaxation.price(*trial)
        np.fmax(piece_bound, relaxation.piece_bounds(priced), out=piece_bound)  # a step that overflows proves nothing
        bound = np.fmax(bound, priced.bound)
        share, smooth = _soften(relaxation, priced, heat)
        better, settled = smooth >= best, np.abs(smooth - best) < 0.02 * pace * gap(unit)
        best[better], multipliers[better], anchor[better] = smooth[better], trial[0][better], trial[1][better]
        pace = np.where(better, np.minimum(2 * pace, 1), np.maximum(0.3 * pace, 1e-4))
        if (settled | (bound >= aim)).all():
            break
    if not better.all():
        priced = relaxation.price(multipliers, anchor)
        share = _soften(relaxation, priced, heat)[0]

    bound = np.maximum(bound, nodes.each(np.minimum, piece_bound).max(axis=1))
    guess = nodes.guess if program.goal.linear else _mean_risk_and_value(relaxation, priced, share)
    return Relaxed(
        nodes=replace(nodes, bound=bound, multipliers=multipliers, anchor=anchor, guess=guess, pace=pace),
        priced=priced,
        cheapest=relaxation.cheapest(priced),
        piece_bound=np.maximum(piece_bound, nodes.spread(bound)),
        excess=relaxation.by_piece(np.minimum, priced.excess),
        share=relaxation.by_piece(np.add, share),
        error=_priced_error(relaxation, priced),
        climb=priced.bound - first,
        unit=unit,
    )


def _soften(relaxation: Relaxation, priced: Priced, heat: Floats) -> tuple[Floats, Floats]:
    """Each end's share of its segment's soft minimum, and the smooth bound."""
    with np.errstate(over="ignore"):
        share = np.exp(np.maximum(priced.excess * (-1 / heat).repeat(relaxation.lengths), -60))
    total = np.add.reduceat(share, relaxation.starts)
    share /= total.repeat(relaxation.sizes)
    return share, priced.bound - heat * np.log(total).reshape(len(heat), -1).sum(axis=1)


def _mean_risk_and_value(relaxation: Relaxation, priced: Priced, share: Floats) -> Floats:
    heads = relaxation.starts[:: relaxation.nodes.sizes.shape[1]]
    risk, value = (np.add.reduceat(share * row, heads) for row in (priced.risk, relaxation.features[VALUE]))
    return np.maximum(np.column_stack([risk + priced.tangent.constant, value]), 0)


def _priced_error(relaxation: Relaxation, priced: Priced) -> Floats:
    nodes, pieces = relaxation.nodes, relaxation.program.pieces
    if not pieces.continuous:
        return np.zeros(len(nodes.piece))
    lost = pieces.error.take(nodes.piece, axis=1)
    lost[WORK] = nodes.spread(priced.tangent.fail) * lost[FAIL] + nodes.spread(priced.tangent.work) * lost[WORK]
    return np.einsum("ij,ij->j", priced.prices.T.repeat(nodes.lengths, axis=1), lost[WORK:])


def _newton(
    relaxation: Relaxation,
    priced: Priced,
    share: Floats,
    heat: Floats,
    multipliers: Floats,
    anchor: Floats,
    reach: Floats,
) -> tuple[Floats, Floats]:
    """A step towards the point where the soft choices meet the limits, and have their anchors as their means.

    A change in the weights moves a mean by minus its covariance with that change, over the temperature.
    """
    (count, subsystems), rows, starts = anchor.shape, multipliers.shape[1], relaxation.starts
    values = np.concatenate([priced.fail[None], priced.risk[None], relaxation.features[AMOUNTS][: rows - 1]])
    mean = np.add.reduceat(values * share, starts, axis=1)
    values -= mean.repeat(relaxation.sizes, axis=1)
    mean, weighted = mean.reshape(-1, count, subsystems), values * share
    hessian = np.empty((count, rows, rows))
    for row in range(rows):
        products = np.add.reduceat(weighted[1 + row] * values[1 + row :], starts[::subsystems], axis=1)
        hessian[:, row, row:] = hessian[:, row:, row] = (products / heat).T
    slope = mean[1:].sum(axis=2).T - relaxation.limits
    slope[:, RISK] += priced.tangent.constant

    # Each group's anchors follow the multipliers, so they are eliminated first.
    responses = []
    if priced.tangent.curvatures:
        sides = np.add.reduceat(values * weighted[0], starts, axis=1).T.reshape(count, subsystems, -1)
        sides /= heat[:, None, None]
        variance, sides[..., 0] = sides[..., 0].copy(), mean[0] - anchor
        follows = -1 / np.maximum(np.expm1(-np.clip(anchor, -700, 0)), 0.135)  # how ln p moves with ln q
        for members, curvature in priced.tangent.curvatures:
            side, by_p = by_group(sides, members), by_group(follows, members)
            bend = curvature(np.ones(by_p.shape), by_p) * priced.prices[:, RISK, None, None]
            response = np.linalg.solve(_eye(members.shape[1]) + by_group(variance, members)[..., None] * bend, side)
            coupling = (side[..., 1:].mT @ (bend @ response)).sum(axis=0)
            slope -= coupling[..., 0]
            hessian -= coupling[..., 1:]
            responses.append((members, response))

    # A price that holds a chosen r back must not drop to zero at once, or r would run to the end of its range.
    holding = relaxation.program.varies & (np.abs(multipliers * slope) > 1e-3 * reach[:, None])
    lowest = -multipliers * np.where(holding, 0.8, 1.0)
    step = _bounded_step(hessian, slope * relaxation.limited, lowest, relaxation.limited, reach)
    by_anchor = np.zeros(anchor.shape)
    for members, response in responses:
        by_anchor[:, members] = (response[..., 0] - (response[..., 1:] @ step[:, :, None])[..., 0]).swapaxes(0, 1)
    return step, np.minimum(by_anchor, np.maximum(-anchor, 0) * 0.9)


def _bounded_step(hessian: Floats, slope: Floats, lowest: Floats, free: Bools, reach: Floats) -> Floats:
    """Newton's step, held above `lowest`, and short enough to promise no more than `reach` where the bound is flat."""
    eye = _eye(slope.shape[1])
    free = free & ((lowest < 0) | (slope > 0))
    diagonal = np.abs(hessian.diagonal(axis1=1, axis2=2))
    unit = 1 / np.sqrt(diagonal * (1 + 1e-9) + slope * (slope / reach[:, None]) + 1e-300)
    hessian = hessian * unit[:, :, None] * unit[:, None, :] * (1 - eye) + eye
    slope, lowest, step = slope * unit, lowest / unit, np.zeros(slope.shape)
    for _ in eye:
        solved = np.linalg.solve(np.where(free[:, :, None], hessian, eye), np.where(free, slope, step)[..., None])
        # The others must stay put exactly: even rounding would put a price on a total that has no limit.
        step = np.where(free, solved[..., 0], step)
        below = free & (step < lowest)
        step, free = np.maximum(step, lowest), free & ~below
        if not below.any():
            break
    return step * unit


@cache
def _eye(size: int) -> Floats:
    return np.eye(size)
