"""Branch and bound, a batch of nodes at a time."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.incumbents import Ranking
from rrap_cli.solvers.exact.proof.nodes import Nodes, Queue
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.exact.search.ascent import Relaxed, tighten
from rrap_cli.solvers.exact.search.branching import choose_cuts, refinements, split_box, split_pieces
from rrap_cli.solvers.outcome import Clock

BATCH = 30_000
"""Pieces in a round: enough to spread Python's cost, few enough to stay in the processor's cache."""
PATIENCE = 30
"""A node whose bound still climbs gets up to this many rounds before it is split."""
FEW_PIECES = 600
"""With fewer, a round's time is all Python's, so nodes whose options are decided have their pieces divided twice."""

Merge = Callable[[Nodes], Nodes]
"""Works through one node's choices of options, and returns what is left of the node."""


class Search:
    """`merges` is how many times `merge` may try a node before the node is split instead."""

    def __init__(self, program: Program, ranking: Ranking, clock: Clock, merge: Merge | None = None, merges: int = 0):
        self.program, self.ranking, self.clock, self.merge, self.merges = program, ranking, clock, merge, merges
        self.queue = Queue(len(program.risk.lone) + sum(block.work for block in program.risk.blocks) // 20, BATCH)
        self.floor = math.inf
        """The lowest bound on what has been set aside."""
        self.on_round: Callable[[float], None] = lambda bound: None

    def run(self, nodes: Nodes) -> float:
        """Search until nothing is below the cutoff or time is up. Returns a bound on what is not in the ranking."""
        self.queue.push(nodes)
        while self.queue and not self.clock.expired:
            nodes = self.queue.pop()
            self.on_round(min(self.floor, self.queue.bound, float(nodes.bound.min())))
            if len(nodes := self._open(nodes)) and len(nodes := self._open(self._narrowed(nodes))):
                self._round(nodes)
        return min(self.floor, self.queue.bound)

    def _set_aside(self, bounds: Floats) -> None:
        self.floor = min(self.floor, float(bounds.min(initial=math.inf)))

    def _open(self, nodes: Nodes) -> Nodes:
        below = nodes.bound < self.ranking.cutoff
        self._set_aside(nodes.bound[~below])
        return nodes.where(below)

    def _narrowed(self, nodes: Nodes) -> Nodes:
        if self.program.goal.linear:
            return self.program.narrowed(nodes)
        self.floor = min(self.floor, self.ranking.cutoff)  # for what the boxes lose
        return self.program.narrowed(nodes, self._aims(nodes, ~self.program.undecided(nodes).any(axis=1)))

    def _aims(self, nodes: Nodes, decided: Bools) -> Floats:
        """The bound that would close each node."""
        aims = np.full(len(nodes), self.ranking.cutoff)
        if self.ranking.size > 1 and decided.any():
            options = self.program.pieces.option[nodes.first[decided]]
            aims[decided] = np.minimum(aims[decided], self.ranking.settled_at(options))
        return aims

    def _round(self, nodes: Nodes) -> None:
        """Bound the nodes, try a design from each, and drop the pieces and nodes that cannot beat the cutoff."""
        program, pieces, ranking = self.program, self.program.pieces, self.ranking
        before, decided = nodes.bound, ~program.undecided(nodes).any(axis=1)
        # A merge lives by its multipliers, so it is worth more steps to get them right.
        steps = 10 if self.merges > 1 and (~decided & (nodes.effort < self.merges)).any() else 3
        relaxed = tighten(Relaxation(program, nodes), self._aims(nodes, decided), steps)
        nodes = relaxed.nodes
        if (alive := nodes.bound < ranking.cutoff).any():
            ranking.offer(nodes.where(alive), relaxed.cheapest[alive])

        kept, is_open = relaxed.piece_bound < ranking.cutoff, nodes.bound < ranking.cutoff
        self._set_aside(relaxed.piece_bound[~kept])
        aims = self._aims(nodes, decided)
        if ranking.size > 1 and not ranking.keeps_leaves:
            kept &= relaxed.piece_bound < nodes.spread(aims)
        judged = decided & (not pieces.continuous)  # its one design has just been offered
        if (done := is_open & (judged | (nodes.bound >= aims))).any():
            ranking.retire(nodes.keeping(kept).where(done))
        if (is_open := is_open & ~done).any():
            gap = np.minimum(aims - nodes.bound, relaxed.unit / 2)
            climbing = (np.maximum(nodes.bound - before, relaxed.climb) > gap) & (nodes.waits < PATIENCE)
            self._follow(relaxed, kept, is_open, decided, gap, climbing)

    def _follow(
        self, relaxed: Relaxed, kept: Bools, is_open: Bools, was_decided: Bools, gap: Floats, climbing: Bools
    ) -> None:
        """Work on whatever holds each open node's bound down: its pieces' width, its box, or its choices."""
        program, nodes = self.program, relaxed.nodes
        finer, coarse = refinements(program, relaxed, kept & nodes.spread(is_open), gap)
        plane_errors = program.goal.plane_errors(nodes.box, nodes.guess)
        boxed = (plane_errors.sum(axis=1) > 0.3 * gap) & ~coarse
        nodes = nodes.keeping(kept).divided(program.pieces, finer[kept])
        if was_decided.all() and len(nodes.piece) < FEW_PIECES and finer.any():
            nodes = nodes.divided(program.pieces, program.pieces.divisible(nodes.piece, nodes.spread(is_open)))
        decided = np.ones(len(nodes), bool)
        decided[is_open] = ~program.undecided(nodes.where(is_open)).any(axis=1)
        mergeable = ~decided & (nodes.effort < self.merges)
        waiting = ~boxed & (coarse | (climbing & (mergeable | decided)) | (decided & ~was_decided))

        # Floating point allows no narrower piece here, so the bound stays as it is.
        stuck = is_open & was_decided & (nodes.sizes == 1).all(axis=1)
        self._set_aside(nodes.bound[stuck])
        is_open = is_open & ~stuck
        nodes = replace(nodes, waits=(nodes.waits + 1) * waiting)
        following, choosing = [nodes.where(is_open & waiting)], is_open & ~waiting & ~boxed
        if (at := is_open & boxed).any():
            following.append(split_box(program, nodes.where(at), plane_errors[at].argmax(axis=1)))
        if (at := choosing & ~mergeable).any():
            following.append(split_pieces(program, nodes.where(at), choose_cuts(program, relaxed, kept)[:, at]))
        if self.merge and len(index := np.flatnonzero(choosing & mergeable)):
            for one in index[np.argsort(nodes.bound[index], kind="stable"), None]:
                node = nodes.take(one)
                worthwhile = node.bound[0] < self.ranking.cutoff and not self.clock.expired
                following.append(self.merge(node) if worthwhile else node)
        self.queue.push(Nodes.joined(following))
