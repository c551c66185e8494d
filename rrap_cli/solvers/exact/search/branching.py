"""How to refine or split a node: into narrower pieces, between the pieces of one subsystem, or across its box."""

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import FAIL, WORK
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.ascent import Relaxed

SMALL_BATCH = 1_500


def refinements(program: Program, relaxed: Relaxed, kept: Bools, gap: Floats) -> tuple[Bools, Bools]:
    """The pieces to divide, and the nodes whose gap comes largely from the width of those pieces."""
    nodes = relaxed.nodes
    if not program.pieces.continuous:
        return np.zeros(len(kept), bool), np.zeros(len(nodes), bool)
    tolerable = np.maximum(nodes.spread(0.05 * gap / nodes.sizes.shape[1]), 0.15 * relaxed.excess)
    # Blending the two ends of one piece loses too, and only a subsystem with several pieces can be split.
    few = nodes.spread(nodes.each(np.add, kept.astype(int)) <= 3)
    rough = relaxed.error > tolerable
    finer = program.pieces.divisible(nodes.piece, kept & (rough | few))
    lost = nodes.each(np.add, relaxed.error * relaxed.share).sum(axis=1)
    return finer, (lost > 0.3 * gap) & nodes.each(np.logical_or, finer & rough).any(axis=1)


def choose_cuts(program: Program, relaxed: Relaxed, kept: Bools) -> Floats:
    """[3, nodes, subsystems]: how much each segment gains by blending its pieces, its mean option and its mean ln y."""
    nodes, pieces, priced = relaxed.nodes, program.pieces, relaxed.priced
    share = (relaxed.share + nodes.spread(0.05 / nodes.sizes)) * kept + 1e-300
    share /= nodes.spread(nodes.each(np.add, share))
    features = pieces.ends.take(nodes.piece, axis=1)
    worth = features[WORK:, :, 0] + features[WORK:, :, -1]
    worth[RISK] = (features[FAIL, :, 0] + features[FAIL, :, -1]) * nodes.spread(priced.tangent.fail)
    worth *= priced.prices.T.repeat(nodes.lengths, axis=1)
    worth -= np.add.reduceat(worth * share, nodes.starts, axis=1).repeat(nodes.sizes.ravel(), axis=1)
    log_y = np.log(pieces.middle(nodes.piece)) if pieces.continuous else share
    return nodes.each(np.add, np.array([np.abs(worth).sum(axis=0), pieces.option[nodes.piece], log_y]) * share)


def split_pieces(program: Program, nodes: Nodes, cuts: Floats) -> Nodes:
    """Split each node in its best subsystem: between options while any are open, else between intervals.

    A small batch is split up to three times, since a round costs much the same for a few more nodes.
    """
    pieces = program.pieces
    for _ in range(1 + int(np.clip(np.log2(SMALL_BATCH / len(nodes.piece)), 0, 2))):
        score, undecided = cuts[0], program.undecided(nodes)
        merit = np.where(np.where(undecided.any(axis=1, keepdims=True), undecided, nodes.sizes > 1), score + 1e-290, -1)
        subsystem, at = merit.argmax(axis=1), np.arange(len(nodes))
        by_option, can = undecided[at, subsystem], merit[at, subsystem] > 0
        inside = nodes.spread((np.arange(merit.shape[1]) == subsystem[:, None]) & can[:, None])
        piece, sizes = nodes.piece[inside], nodes.sizes[at, subsystem][can]
        starts = sizes.cumsum() - sizes
        place = np.where(by_option[can].repeat(sizes), pieces.option[piece], np.log(pieces.middle(piece)))
        mean = np.where(by_option, cuts[1, at, subsystem], cuts[2, at, subsystem])[can]
        first, last = place[starts], place[starts + sizes - 1]
        mean = np.where((first <= mean) & (mean < last), mean, (first + last) / 2)
        lower, upper = np.ones(len(inside), bool), nodes.spread(can)
        lower[inside] = place <= mean.repeat(sizes)
        upper[inside] = ~lower[inside]
        score[at, subsystem] *= 0.4
        nodes = Nodes.joined([nodes.keeping(lower), nodes.keeping(upper).alive()])
        cuts = np.concatenate([cuts, cuts[:, can]], axis=1)
    return nodes


def split_box(program: Program, nodes: Nodes, side: Ints) -> Nodes:
    """Split each box across one side, near the relaxed optimum, where the chords then become exact."""
    at = np.arange(len(nodes))
    low, high = nodes.box[at, side].T
    low = np.maximum(low, high * 1e-30)
    point = np.clip(nodes.guess[at, side], low * (high / low) ** 0.02, low * (high / low) ** 0.98)
    lower, upper = nodes.box.copy(), nodes.box.copy()
    lower[at, side, 1] = upper[at, side, 0] = point
    return Nodes.joined([program.reboxed(nodes, lower), program.reboxed(nodes, upper)])
