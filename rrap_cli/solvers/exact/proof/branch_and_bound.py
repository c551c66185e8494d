"""Branch and bound, a batch of nodes at a time. Every design is in the ranking, in the queue, or above the floor."""

import math
from collections.abc import Callable

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.guide import Advice, Guide, Move, Plan
from rrap_cli.solvers.exact.proof.incumbents import Ranking
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.queue import Queue
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.outcome import Clock, OutOfTime

ROUND_IN_WORK = 8_000
"""However few its pieces, a round costs as much as so many."""

Merge = Callable[[Nodes], Nodes]
"""Works through one node's choices of options, and returns the node with a better bound."""


class BranchAndBound:
    def __init__(self, program: Program, nodes: Nodes, ranking: Ranking, guide: Guide, clock: Clock) -> None:
        self.program, self.ranking, self.guide, self.clock = program, ranking, guide, clock
        self.queue = Queue(program.risk.work, program.tuning.branch)
        self.queue.push(nodes)
        self.floor = math.inf
        """The lowest bound on what has been set aside."""
        self.merge: Merge = lambda node: node
        self.work = self.steps = 0
        self.most_merges = 0
        """How many times a node may be merged before it must be split."""

    @property
    def bound(self) -> float:
        """On every design that the ranking does not stand for."""
        return min(self.floor, self.queue.bound)

    def run(self, most_work: float = math.inf) -> float:
        """Search until nothing is under the cutoff, or time or work runs out, and return the bound."""
        while self.queue and self.work < most_work and not self.clock.expired:
            self.step()
        return self.bound

    def step(self) -> None:
        popped, self.steps = self.queue.pop(), self.steps + 1
        try:
            if len(nodes := self._under_cutoff(popped)) and len(nodes := self._under_cutoff(self._narrowed(nodes))):
                self._round(nodes)
        except OutOfTime:
            self.queue.push(popped)
        self.work += ROUND_IN_WORK + self.program.risk.work_of_round + self.queue.work(popped)

    def _set_aside(self, bounds: Floats) -> None:
        """NaN is no bound, though it is under no cutoff either."""
        lowest = float(bounds.min(initial=math.inf))
        self.floor = -math.inf if math.isnan(lowest) else min(self.floor, lowest)

    def _under_cutoff(self, nodes: Nodes) -> Nodes:
        under = nodes.bound < self.ranking.cutoff
        self._set_aside(nodes.bound[~under])
        return nodes.where(under)

    def _narrowed(self, nodes: Nodes) -> Nodes:
        if self.program.goal.linear:
            return self.program.narrowed(nodes)
        self.floor = min(self.floor, self.ranking.cutoff)  # for what the boxes lose
        return self.program.narrowed(nodes, self._cutoffs(nodes, self.program.decided(nodes)))

    def _cutoffs(self, nodes: Nodes, decided: Bools) -> Floats:
        """The bound that would close each node. It is lower for a choice of options that is ranked already."""
        cutoffs = np.full(len(nodes), self.ranking.cutoff)
        if self.ranking.size > 1 and decided.any():
            options = self.program.pieces.option[nodes.first[decided]]
            cutoffs[decided] = np.minimum(cutoffs[decided], self.ranking.settled_at(options))
        return cutoffs

    def _round(self, nodes: Nodes) -> None:
        """Bound the nodes, try a design from each, drop what cannot beat the cutoff, and branch on the rest."""
        decided, may_merge = self.program.decided(nodes), nodes.merges < self.most_merges
        relaxation = Relaxation(self.program, nodes)
        thorough = self.most_merges > 1 and bool((may_merge & ~decided).any())
        advice = self.guide(relaxation, self._cutoffs(nodes, decided), thorough)
        nodes, piece_bounds = relaxation.proved()
        nodes = nodes.hinted(advice.hints)

        # With every r given, a decided node is one design, and is done with once that has been judged.
        single = decided & (not self.program.pieces.continuous)
        if (promising := nodes.bound < self.ranking.cutoff).any():
            designs = np.where(single[:, None], nodes.first, advice.cheapest)
            self.ranking.offer(self.program, nodes.where(promising), designs[promising])

        cutoffs = self._cutoffs(nodes, decided)
        kept = self._fix_by_reduced_cost(nodes, piece_bounds, cutoffs)
        is_open = nodes.bound < self.ranking.cutoff
        if (done := is_open & (single | (nodes.bound >= cutoffs))).any():
            self.ranking.retire(nodes.keeping(kept).where(done))
        if (is_open := is_open & ~done).any():
            plan = advice.plan(kept, is_open, cutoffs, may_merge)
            nodes = self._divided(nodes.keeping(kept), plan.finer[kept], is_open, plan.divide_again)
            # Floating point allows no narrower piece or no tighter bound in these, so their bounds stay as they are.
            stuck = is_open & decided & ((nodes.sizes == 1).all(axis=1) | (relaxation.but_for_rounding >= cutoffs))
            self._set_aside(nodes.bound[stuck])
            self._branch(nodes, is_open & ~stuck, plan, advice)

    def _fix_by_reduced_cost(self, nodes: Nodes, piece_bounds: Floats, cutoffs: Floats) -> Bools:
        """The pieces that a design under the cutoff may still use."""
        kept = piece_bounds < self.ranking.cutoff
        self._set_aside(piece_bounds[~kept])
        if self.ranking.size > 1 and not self.ranking.keeps_leaves:
            kept &= piece_bounds < nodes.spread(cutoffs)
        return kept

    def _divided(self, nodes: Nodes, finer: Bools, is_open: Bools, again: bool) -> Nodes:
        nodes = nodes.divided(self.program.pieces, finer)
        return nodes.divided(self.program.pieces, nodes.spread(is_open)) if again else nodes

    def _branch(self, nodes: Nodes, is_open: Bools, plan: Plan, advice: Advice) -> None:
        """Each open node returns to the queue, as it is or as children that cover it."""
        box = is_open & (plan.moves == Move.SPLIT_BOX)
        pieces = is_open & (plan.moves == Move.SPLIT_PIECES)
        merge = is_open & (plan.moves == Move.MERGE) & (nodes.merges < self.most_merges)
        again = is_open & ~(box | pieces | merge)
        nodes = nodes.changed(rounds=np.where(again, nodes.rounds + 1, 0))
        following = [nodes.where(again)]
        if box.any():
            following.append(self.program.split_box(nodes.where(box), plan.box_side[box], plan.box_point[box]))
        if pieces.any():
            children, parents = nodes.where(pieces), np.flatnonzero(pieces)
            while cut := advice.cut(children, parents):
                children, parents = children.split(cut.subsystem, cut.first_child)
            # A merge keeps one of two twin designs. Once pieces are dealt out, each child could keep the poorer one.
            following.append(children.changed(merges=np.maximum(children.merges, self.most_merges)))
        for at in sorted(np.flatnonzero(merge).tolist(), key=lambda at: nodes.bound[at]):
            node = nodes.take(np.array([at]))
            worthwhile = node.bound[0] < self.ranking.cutoff and not self.clock.expired
            following.append(self.merge(node) if worthwhile else node)
        self.queue.push(Nodes.joined(following))
