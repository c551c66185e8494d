"""The guide of the branch and bound: it works on whatever holds a node's bound down."""

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.guide import Cut, Move, Plan
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import BRANCHES, FAIL, WORK
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.exact.search.ascent import ascend
from rrap_cli.solvers.exact.search.cutting import Cutter

OFF_THE_EDGE, WIDEST_SIDE = 0.02, 1e30
"""A box is split at least this share of the way in, on a logarithmic scale that spans at most such a ratio."""


class Advisor:
    def __init__(self, relaxation: Relaxation, cutoffs: Floats, thorough: bool) -> None:
        self.relaxation, self.program, self.nodes = relaxation, relaxation.program, relaxation.nodes
        self.tuning = tuning = self.program.tuning.branch
        self.ascent = ascend(relaxation, cutoffs, tuning.steps_before_merge if thorough else tuning.steps)
        self.hints, self.cheapest = self.ascent.hints, self.ascent.cheapest
        self.kept = np.ones(len(self.nodes.piece), bool)
        self.cutter: Cutter | None = None

    def plan(self, kept: Bools, is_open: Bools, cutoffs: Floats, may_merge: Bools) -> Plan:
        nodes, ascent, self.kept = self.nodes, self.ascent, kept
        gap = np.minimum(cutoffs - ascent.bound, ascent.per_module / 2)
        finer, coarse = self._refinements(kept & nodes.spread(is_open), gap)
        plane_errors = self.program.goal.plane_errors(nodes.box, self.hints.guess)

        was_decided, decided = self.program.decided(nodes), np.ones(len(nodes), bool)
        decided[is_open] = self.program.decided(nodes.keeping(kept).where(is_open))
        mergeable = may_merge & ~decided
        climbing = (np.maximum(ascent.bound - nodes.bound, ascent.gain) > gap) & (nodes.rounds < self.tuning.patience)

        moves = np.where(mergeable, Move.MERGE, Move.SPLIT_PIECES)
        moves[(climbing & (mergeable | decided)) | (decided & ~was_decided)] = Move.BOUND_AGAIN
        moves[plane_errors.sum(axis=1) > self.tuning.to_blame * gap] = Move.SPLIT_BOX
        moves[coarse] = Move.BOUND_AGAIN

        few = kept.sum() + (BRANCHES - 1) * finer.sum() < self.tuning.few_pieces
        side = plane_errors.argmax(axis=1)
        return Plan(finer, bool(few and was_decided.all() and finer.any()), moves, side, self._box_points(side))

    def cut(self, nodes: Nodes, parents: Ints) -> Cut | None:
        self.cutter = self.cutter or Cutter(self.program, self.nodes, self.ascent, self.kept, len(nodes.piece))
        return self.cutter.cut(nodes, parents)

    def _refinements(self, kept: Bools, gap: Floats) -> tuple[Bools, Bools]:
        """The pieces to divide, and the nodes whose gap comes largely from the width of those pieces."""
        nodes, pieces = self.nodes, self.program.pieces
        if not pieces.continuous:
            return np.zeros(len(kept), bool), np.zeros(len(nodes), bool)
        error = self._priced_error()
        reduced_cost = self.relaxation.by_piece(np.minimum, self.ascent.priced.reduced_cost)
        per_subsystem = nodes.spread(self.tuning.share_of_gap * gap / nodes.sizes.shape[1])
        rough = error > np.maximum(per_subsystem, self.tuning.share_of_reduced_cost * reduced_cost)
        last = nodes.spread(nodes.each(np.add, kept.astype(int)) <= self.tuning.last_pieces)
        finer = pieces.divisible(nodes.piece, kept & (rough | last))
        lost = nodes.each(np.add, error * self.ascent.share).sum(axis=1)
        return finer, (lost > self.tuning.to_blame * gap) & nodes.each(np.logical_or, finer & rough).any(axis=1)

    def _priced_error(self) -> Floats:
        """What each piece's lines lose."""
        nodes, priced = self.nodes, self.ascent.priced
        lost = self.program.pieces.error.take(nodes.piece, axis=1)
        # Past its peak a piece counts as the peak, whatever its lines are.
        lost[[FAIL, WORK]] *= self.relaxation.by_piece(np.logical_or, priced.fail == self.relaxation.features[FAIL])
        lost[WORK] = nodes.spread(priced.tangent.fail) * lost[FAIL] + nodes.spread(priced.tangent.work) * lost[WORK]
        return np.einsum("ij,ij->j", priced.prices.T.repeat(nodes.lengths, axis=1), lost[WORK:])

    def _box_points(self, side: Ints) -> Floats:
        """Near the relaxed optimum, where the chords then become exact."""
        if self.program.goal.linear:
            return np.zeros(len(side))
        at = np.arange(len(side))
        low, high = self.nodes.box[at, side].T
        low = np.maximum(low, high / WIDEST_SIDE)
        ratio = np.divide(high, low, out=np.ones(len(low)), where=low > 0)
        return np.clip(self.hints.guess[at, side], low * ratio**OFF_THE_EDGE, low * ratio ** (1 - OFF_THE_EDGE))
