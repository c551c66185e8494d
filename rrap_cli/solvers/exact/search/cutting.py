"""Where to split a node: in the subsystem that gains most by blending its pieces, at the mean of the blend."""

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.guide import Cut
from rrap_cli.solvers.exact.proof.jensen import HIGHEST_ANCHOR
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import FAIL, WORK
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.ascent import Ascent
from rrap_cli.solvers.exact.search.start import NOT_ZERO

MOST_FALL = 0.99
"""Of Q, by one member. The estimate has a pole at 1."""


class Cutter:
    def __init__(self, program: Program, nodes: Nodes, ascent: Ascent, kept: Bools, pieces_to_cut: int) -> None:
        self.program, tuning = program, program.tuning.branch
        self.cuts_left = 1 + int(np.clip(np.log2(tuning.small_batch / pieces_to_cut), 0, tuning.most_cuts - 1))
        share = np.where(kept, ascent.share + nodes.spread(tuning.even_share / nodes.sizes), TINY)
        share /= nodes.spread(nodes.each(np.add, share))
        pieces = program.pieces
        log_y = np.log(pieces.middle(nodes.piece)) if pieces.continuous else share
        gain = _distance_from_blend(program, nodes, ascent, share)
        if program.risk.blocks and pieces.continuous:
            gain = tuning.blend_weight * gain + _lost_by_tangent(program, nodes, ascent)
        rows = [gain, pieces.option[nodes.piece], log_y]
        self.gain, self.mean_option, self.mean_log_y = nodes.each(np.add, np.array(rows) * share)

    def cut(self, nodes: Nodes, parents: Ints) -> Cut | None:
        """Between options while any are open, else between intervals of r."""
        if not self.cuts_left:
            return None
        self.cuts_left -= 1
        self.gain, self.mean_option = self.gain[parents], self.mean_option[parents]
        self.mean_log_y = self.mean_log_y[parents]
        undecided, at = self.program.undecided(nodes), np.arange(len(nodes))
        eligible = np.where(undecided.any(axis=1, keepdims=True), undecided, nodes.sizes > 1)
        subsystem = np.where(eligible, self.gain, -1).argmax(axis=1)
        self.gain[at, subsystem] *= self.program.tuning.branch.after_cut

        pieces, by_option, sizes = self.program.pieces, undecided[at, subsystem], nodes.sizes[at, subsystem]
        inside = nodes.in_subsystem(subsystem)
        piece, starts = nodes.piece[inside], sizes.cumsum() - sizes
        place = pieces.option[piece]
        if pieces.continuous:
            place = np.where(by_option.repeat(sizes), place, np.log(pieces.middle(piece)))
        mean = np.where(by_option, self.mean_option[at, subsystem], self.mean_log_y[at, subsystem])
        first, last = place[starts], place[starts + sizes - 1]
        mean = np.where((first <= mean) & (mean < last), mean, (first + last) / 2)
        inside[inside] = place <= mean.repeat(sizes)
        return Cut(subsystem, inside)


def _lost_by_tangent(program: Program, nodes: Nodes, ascent: Ascent) -> Floats:
    """How far the tangent lies under the true risk, at its price, when one member of a group takes each piece."""
    priced, log_q = ascent.priced, np.clip(ascent.hints.anchor, np.log(NOT_ZERO), HIGHEST_ANCHOR)
    a, b, q, p = priced.tangent.fail, priced.tangent.work, np.exp(log_q), -np.expm1(log_q)
    own = np.exp(np.minimum(program.pieces.ends[FAIL].take(nodes.piece, axis=0).mean(axis=1), 0))
    rise = nodes.spread(np.maximum(a / q - b / p, 0)) * (own - nodes.spread(q))  # Q is linear in each q
    seen = priced.risk.reshape(len(own), -1).mean(axis=1) - nodes.spread(a * log_q + b * np.log(p))
    price = priced.prices[:, RISK, None] * (1 - program.risk.lone)
    return nodes.spread(price) * np.maximum(np.log1p(np.maximum(rise, -MOST_FALL)) - seen, 0)


def _distance_from_blend(program: Program, nodes: Nodes, ascent: Ascent, share: Floats) -> Floats:
    """How far each piece's priced totals are from the mean of its segment."""
    ends, priced = program.pieces.ends.take(nodes.piece, axis=1), ascent.priced
    worth = ends[WORK:, :, 0] + ends[WORK:, :, -1]
    worth[RISK] = (ends[FAIL, :, 0] + ends[FAIL, :, -1]) * nodes.spread(priced.tangent.fail)
    worth *= priced.prices.T.repeat(nodes.lengths, axis=1)
    worth -= np.add.reduceat(worth * share, nodes.starts, axis=1).repeat(nodes.sizes.ravel(), axis=1)
    return np.abs(worth).sum(axis=0)
