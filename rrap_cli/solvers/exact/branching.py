"""How to split a node: between pieces of one subsystem, or across its box."""

from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.goal import RISK
from rrap_cli.solvers.exact.nodes import Nodes
from rrap_cli.solvers.exact.pieces import AMOUNTS, FAIL
from rrap_cli.solvers.exact.program import Program
from rrap_cli.solvers.exact.relaxation import Relaxed
import os
EPS=float(os.environ.get("EPS",.05)); RES=float(os.environ.get("RES",1)); CONT=float(os.environ.get("CONT",1e-6)); WK=float(os.environ.get("WK",0))

def choose_cut(program: Program, relaxed: Relaxed, kept: Bools) -> tuple[Floats, Floats]:
    """How much each segment's mixing of its pieces is worth [nodes, subsystems], and each piece's side of the mean."""
    nodes, pieces, priced = relaxed.nodes, program.pieces, relaxed.priced
    share = (relaxed.share + EPS / nodes.spread(nodes.each(np.add, kept.astype(int)) + 1)) * kept + 1e-300
    share /= nodes.spread(nodes.each(np.add, share))
    features = pieces.ends[:, nodes.piece].sum(axis=2) / pieces.ends.shape[2]
    worth = np.vstack([features[FAIL] * nodes.spread(priced.tangent.fail+WK*priced.tangent.work*np.exp(np.minimum(nodes.anchor[:,0]-nodes.anchor[:,1],2))), RES*features[2 : 1 + len(program.goal.limits)]])
    worth *= np.repeat(priced.prices[:, : len(worth)].T, nodes.lengths, axis=1)
    worth -= np.repeat(nodes.each(np.add, worth * share).reshape(len(worth), -1), nodes.sizes.ravel(), axis=1)
    score = nodes.each(np.add, share * np.abs(worth).sum(axis=0))
    option = pieces.option[nodes.piece] - nodes.spread(pieces.option[nodes.piece[nodes.starts]].reshape(nodes.sizes.shape))
    log_y = np.log(pieces.middle(nodes.piece))
    places = np.array([option, log_y])
    return score, nodes.each(np.add, places * share) + np.array([pieces.option[nodes.piece[nodes.starts]].reshape(nodes.sizes.shape), np.zeros(nodes.sizes.shape)])


def split_pieces(program: Program, nodes: Nodes, score: Floats, means: Floats, times: int) -> Nodes:
    """Split each node in its best subsystem: between options while any are open, else between intervals."""
    pieces, origin = program.pieces, np.arange(len(nodes))
    score = score.copy()
    for _ in range(times):
        undecided = program.undecided(nodes)
        merit = np.where(undecided, score + 1e-280, np.where(nodes.sizes > 1, score * CONT + 1e-290, -1))
        subsystem, at = merit.argmax(axis=1), np.arange(len(nodes))
        by_option, can = undecided[at, subsystem], merit[at, subsystem] > 0
        inside = nodes.spread((np.arange(merit.shape[1]) == subsystem[:, None]) & can[:, None])
        piece, sizes = nodes.piece[inside], nodes.sizes[at, subsystem][can]
        starts = np.cumsum(sizes) - sizes
        place = np.where(np.repeat(by_option[can], sizes), pieces.option[piece], np.log(pieces.middle(piece)))
        mean = np.where(by_option, means[0][origin, subsystem], means[1][origin, subsystem])[can]
        first, last = place[starts], place[starts + sizes - 1]
        mean = np.where((first <= mean) & (mean < last), mean, (first + last) / 2)
        lower, upper = np.ones(len(inside), bool), nodes.spread(can)
        lower[inside] = place <= np.repeat(mean, sizes)
        upper[inside] = ~lower[inside]
        score[at, subsystem] *= 0.4
        nodes = Nodes.joined([nodes.keeping(lower), nodes.keeping(upper).alive()])
        origin, score = np.append(origin, origin[can]), np.vstack([score, score[can]])
    return nodes


def split_box(nodes: Nodes, side: Ints) -> Nodes:
    """Split each box across one side, near the relaxed optimum, where the chords then become exact."""
    at = np.arange(len(nodes))
    low, high = nodes.box[at, side].T
    low = np.maximum(low, high * 1e-30)
    point = np.clip(nodes.guess[at, side], low * (high / low) ** 0.02, low * (high / low) ** 0.98)
    lower, upper = nodes.box.copy(), nodes.box.copy()
    lower[at, side, 1] = upper[at, side, 0] = point
    return Nodes.joined([replace(nodes, box=lower), replace(nodes, box=upper)])
