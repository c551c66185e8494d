"""Branch and bound, a batch of nodes at a time."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.branching import choose_cut, split_box, split_pieces
from rrap_cli.solvers.exact.incumbents import Ranking
from rrap_cli.solvers.exact.nodes import Nodes, Queue
from rrap_cli.solvers.exact.program import Program
from rrap_cli.solvers.exact.relaxation import Relaxation, Relaxed
from rrap_cli.solvers.outcome import Clock
import os
BATCH = int(os.environ.get("BATCH",30_000))
STEPS=int(os.environ.get("STEPS",3)); FINE=float(os.environ.get("FINE",.05)); SMALL=int(os.environ.get("SMALL",1500)); GRADE=float(os.environ.get("GRADE",.15))
FOCUS=float(os.environ.get('FOCUS',.5))
STATS={"rounds":0,"nodes":0,"pieces":0}
TRACE=os.environ.get("TRACE")

Merge = Callable[[Nodes, "Search"], Nodes]
"""Works through one node's choices of options, and returns what is left of the node."""


class Search:
    """`merges` is how many times `merge` may try a node before the node is split instead."""

    def __init__(self, program: Program, ranking: Ranking, clock: Clock, merge: Merge | None = None, merges: int = 0):
        self.program, self.ranking, self.clock, self.merge, self.merges = program, ranking, clock, merge, merges
        self.queue = Queue(len(program.risk.lone) + sum(block.work for block in program.risk.blocks) // 20)
        self.floor = math.inf
        """The lowest bound among the nodes and pieces that have been set aside."""
        self.on_round: Callable[[float], None] = lambda bound: None

    def run(self, nodes: Nodes) -> float:
        """Search until nothing is below the cutoff or time is up. Returns a bound on what is not in the ranking."""
        self.queue.push(nodes, BATCH)
        while self.queue and not self.clock.expired:
            nodes = self.queue.pop(BATCH)
            self.on_round(min(self.floor, self.queue.bound, float(nodes.bound.min())))
            if len(nodes := self._open(nodes)) and len(nodes := self._open(self.program.narrowed(nodes))):
                for batch in self._round(nodes):
                    self.queue.push(batch, BATCH)
        return min(self.floor, self.queue.bound)

    def _open(self, nodes: Nodes) -> Nodes:
        if (below := nodes.bound < self.ranking.cutoff).all():
            return nodes
        self._set_aside(nodes.bound[~below])
        return nodes.take(np.flatnonzero(below))

    def _set_aside(self, bounds: Floats) -> None:
        self.floor = min(self.floor, float(bounds.min(initial=math.inf)))

    def _round(self, nodes: Nodes) -> list[Nodes]:
        program, pieces, ranking = self.program, self.program.pieces, self.ranking
        STATS["rounds"]+=1; STATS["nodes"]+=len(nodes); STATS["pieces"]+=len(nodes.piece)
        before = nodes.bound
        decided = ~program.undecided(nodes).any(axis=1)
        relaxed = Relaxation(program, nodes).tighten(self._aims(nodes, decided), STEPS)
        nodes = relaxed.nodes
        if len(alive := np.flatnonzero(nodes.bound < ranking.cutoff)):
            best = nodes.piece[nodes.each(np.maximum, np.where(relaxed.excess <= 0, np.arange(len(nodes.piece)), 0))[alive]]
            ranking.offer(nodes.take(alive), pieces.option[best], pieces.middle(best))

        # Drop the pieces that cannot beat the cutoff, and retire the nodes of which all is known.
        aim = self._aims(nodes, decided)
        kept = np.maximum(relaxed.piece_bound, nodes.spread(nodes.bound)) < ranking.cutoff
        self._set_aside(np.maximum(relaxed.piece_bound, nodes.spread(nodes.bound))[~kept])
        is_open = nodes.bound < ranking.cutoff
        single = decided & (nodes.sizes == 1).all(axis=1)
        exhausted = single & ~nodes.each(np.logical_or, pieces.y[nodes.piece, 0] < pieces.y[nodes.piece, 1]).any(axis=1) & (not pieces.continuous)
        done = is_open & ((nodes.bound >= aim) | exhausted)
        if done.any():
            ranking.retire(nodes.keeping(kept).take(np.flatnonzero(done)))
            self._set_aside(nodes.bound[done & ~exhausted] if ranking.counts_retired else nodes.bound[:0])
        is_open &= ~done
        if TRACE: print("round",len(nodes),len(nodes.piece),"open",is_open.sum(),"decided",decided.sum(),nodes.bound.min(),ranking.cutoff,ranking.best,nodes.box[0].ravel() if not program.goal.linear else "",self.clock.elapsed)
        if not is_open.any():
            return []

        gap = np.minimum(aim - nodes.bound, FOCUS * relaxed.scale / nodes.sizes.shape[1] + 1e-300)
        progress = np.maximum(nodes.bound - before, relaxed.climb * (nodes.bound > before)) > gap
        score, means = choose_cut(program, relaxed, kept)
        finer = np.zeros(len(kept), bool)
        coarse = np.zeros(len(nodes), bool)
        if pieces.continuous:
            coarse = nodes.each(np.add, relaxed.error * relaxed.share).sum(axis=1) > 0.3 * gap
            tolerable = np.maximum(nodes.spread(FINE * gap / nodes.sizes.shape[1]), GRADE * relaxed.excess)
            finer = (relaxed.error > tolerable) | nodes.spread(single)
            finer &= kept & nodes.spread(is_open) & pieces.divisible(nodes.piece)
            coarse &= nodes.each(np.logical_or, finer).any(axis=1)
        plane_errors = program.goal.plane_errors(nodes.box, nodes.guess)
        boxed = (plane_errors.sum(axis=1) > 0.3 * gap) & ~coarse
        index = np.flatnonzero(is_open)
        finer = finer[kept][(nodes := nodes.keeping(kept)).positions(index)]
        nodes = nodes.take(index)
        if finer.any():
            nodes = nodes.divided(pieces, finer)
        undecided = program.undecided(nodes).any(axis=1)
        mergeable = undecided & (nodes.effort < self.merges)
        wait = coarse[index] | (progress[index] & (mergeable | ~undecided)) | (~undecided & ~decided[index])
        boxed = boxed[index]
        stuck = (nodes.sizes == 1).all(axis=1) & decided[index]
        self._set_aside(nodes.bound[stuck])
        results = []
        if len(at := np.flatnonzero(wait & ~boxed & ~stuck)):
            results.append(nodes.take(at))
        if len(at := np.flatnonzero(boxed & ~stuck)):
            results.append(split_box(nodes.take(at), plane_errors[index[at]].argmax(axis=1)))
        rest = ~wait & ~boxed & ~stuck
        if len(at := np.flatnonzero(rest & ~mergeable)):
            part = nodes.take(at)
            times = 1 + int(np.clip(np.log2(SMALL / len(part.piece)), 0, 2))
            results.append(split_pieces(program, part, score[index[at]], means[:, index[at]], times))
        at = np.flatnonzero(rest & mergeable)
        for one in at[np.argsort(nodes.bound[at], kind="stable")]:
            node = nodes.take(np.array([one]))
            results.append(self.merge(node, self) if self.merge and node.bound[0] < ranking.cutoff and not self.clock.expired else node)
        return [Nodes.joined(results)] if results else []

    def _aims(self, nodes: Nodes, decided: Bools) -> Floats:
        """The bound that would close each node."""
        aims = np.full(len(nodes), self.ranking.cutoff)
        if self.ranking.size > 1 and decided.any():
            options = self.program.pieces.option[nodes.piece[nodes.starts]].reshape(nodes.sizes.shape)
            aims[decided] = np.minimum(aims[decided], self.ranking.settled_at(options[decided]))
        return aims
