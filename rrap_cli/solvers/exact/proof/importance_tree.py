"""Branch and bound on the planes from importances. Every design is in the ranking, in the queue, or above the floor."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.importance_bound import CornerRelaxation
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Hints, Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.queue import Queue
from rrap_cli.solvers.outcome import Clock


class CornerGuide(Protocol):
    """Any answers leave the proof valid; good ones make it short."""

    def advise(self, relaxation: CornerRelaxation) -> Hints:
        """Try multipliers on the relaxation, which keeps the best bounds that they give."""

    def cut(self, nodes: Nodes, slopes: Floats) -> tuple[Ints, Ints]:
        """For each node, a subsystem and how many of its pieces the first child gets. The slopes are the planes'."""


class CornerSearch:
    def __init__(
        self, program: Program, hints: Hints, incumbents: Incumbents, guide: CornerGuide, queue: Queue, clock: Clock
    ) -> None:
        incumbents.require(program)
        self.program, self.incumbents, self.guide, self.queue, self.clock = program, incumbents, guide, queue, clock
        queue.push(program.root.hinted(hints))
        self.floor = program.valid_under
        """The lowest bound on what has been set aside."""

    def rounds(self) -> Iterator[Nodes]:
        """Yields the nodes that each has bounded. If time runs out, the last bound recorded stands."""
        incumbents = self.incumbents
        while self.queue:
            popped = self.queue.pop()
            nodes = self._fitting(popped.where(self._under_cutoff(popped.bound)))
            if len(nodes):
                self._round(nodes)
            incumbents.record_bound(min(self.floor, self.queue.bound, incumbents.last))
            yield nodes

    def _under_cutoff(self, bounds: Floats) -> np.ndarray:
        under = bounds < self.incumbents.cutoff
        self.floor = min(self.floor, float(bounds[~under].min(initial=np.inf)))
        return under

    def _fitting(self, nodes: Nodes) -> Nodes:
        """Without the pieces that break a limit even when every other subsystem uses its least."""
        if not len(nodes):
            return nodes
        limits = self.program.goal.limits[1:] * (1 + ROUNDING)
        fits = np.ones(len(nodes.piece), bool)
        for limit, amount in zip(limits, self.program.pieces.least[AMOUNTS].take(nodes.piece, axis=1)):
            least = nodes.each(np.minimum, amount)
            fits &= amount <= nodes.spread(least + (limit - least.sum(axis=1, keepdims=True)))
        return nodes.keeping(fits).alive()

    def _round(self, nodes: Nodes) -> None:
        """Bound the nodes, drop the pieces that cannot beat the cutoff, judge single designs, and split the rest."""
        relaxation = CornerRelaxation(self.program, nodes, self.incumbents.last, self.clock)
        hints = self.guide.advise(relaxation)
        nodes, piece_bounds = relaxation.proved()
        kept = self._under_cutoff(piece_bounds)
        nodes = nodes.hinted(hints).keeping(kept)
        if (single := (nodes.sizes == 1).all(axis=1)).any():
            self.incumbents.offer(self.program, settled := nodes.where(single), settled.first)
        if (is_open := nodes.sizes.all(axis=1) & ~single).any():
            nodes, piece_bounds = nodes.where(is_open), piece_bounds[kept][nodes.spread(is_open)]
            subsystem, count = self.guide.cut(nodes, relaxation.planes.slope[:, is_open])
            place = np.arange(len(nodes.piece)) - nodes.starts.repeat(nodes.sizes.ravel())
            first_child, split = place < nodes.spread(count), nodes.in_subsystem(subsystem)
            sides = [~split | first_child, ~split | ~first_child]
            self.queue.push(Nodes.joined([_child(nodes, side, piece_bounds) for side in sides]))


def _child(nodes: Nodes, kept: np.ndarray, piece_bounds: Floats) -> Nodes:
    bound = nodes.each(np.minimum, np.where(kept, piece_bounds, np.inf)).max(axis=1)
    return nodes.keeping(kept).changed(bound=bound).alive()
