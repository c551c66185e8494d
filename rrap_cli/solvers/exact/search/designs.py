"""Hands designs to the incumbents. Where r is chosen, it picks the most promising and polishes them first."""

from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Hints, Nodes
from rrap_cli.solvers.exact.search.polish import Polisher

SAME_POINT = 1e-14
"""A point this near a node's range of y, relatively, is within it but for rounding."""


class DesignFinder:
    def __init__(self, incumbents: Incumbents, hints: Hints) -> None:
        self.incumbents, self.program, self.hints = incumbents, incumbents.program, hints
        self.multipliers = hints.multipliers[0]
        self.looks = self.program.tuning.designs.looks
        self.polished: dict[bytes, list[Floats]] = {}

    @cached_property
    def polisher(self) -> Polisher:
        return Polisher(self.program, self.incumbents.gap)

    def take(self, piece: Ints) -> None:
        """One design, from a method that knows no multipliers."""
        if self.program.pieces.continuous:
            self.polish(piece, self.multipliers)
        else:
            self.incumbents.judge(piece[None])

    def polish_best(self) -> None:
        """The best incumbent, where it came from a search with another goal."""
        options, y = self.incumbents.best_options, self.incumbents.best_y
        self._admit(options, self.polisher(options, y, self.multipliers))

    def __call__(self, nodes: Nodes, piece: Ints, insist: bool = False) -> None:
        """With `insist`, the most promising design is polished even if it seems no better than the cutoff."""
        program, goal, incumbents = self.program, self.program.goal, self.incumbents
        options = program.pieces.option[piece]
        totals = program.totals(program.pieces.exact(options, program.pieces.middle(piece)))
        # A limit that moves with r will be met by polishing, at about the cost that its multiplier says.
        rows, insist = self.polisher.rows, insist or not incumbents.values
        value = goal.value(totals) + (nodes.multipliers[:, rows] * (totals[:, rows] - goal.limits[rows])).sum(axis=1)
        totals[:, rows] = -np.inf
        promising = np.flatnonzero(goal.may_fit(totals) & (insist | (value < incumbents.cutoff)))
        tries = incumbents.size
        for at in promising[np.argsort(value[promising], kind="stable")][: self.looks * incumbents.size]:
            if tries and (insist or value[at] < incumbents.cutoff) and not self._explored(nodes, at, options[at]):
                self.polish(piece[at], nodes.multipliers[at])
                tries -= 1

    def polish(self, piece: Ints, multipliers: Floats) -> None:
        """From the middle of one piece for each subsystem."""
        pieces = self.program.pieces
        options, y = pieces.option[piece], pieces.middle(piece)
        points = self.polisher(options, y, multipliers)
        self.polished.setdefault(options.tobytes(), []).append(points[0])
        # Polishing stays inside the limits, which misses a design that meets them only at the ends of r's range.
        self._admit(options, np.vstack([points, y, pieces.outermost(piece)]))

    def _admit(self, options: Ints, points: Floats) -> None:
        self.incumbents.admit(np.tile(options, (len(points), 1)), points, strictly=True)

    def _explored(self, nodes: Nodes, at: int, options: Ints) -> bool:
        """Whether polishing these options has already led to a point within the node."""
        if not (points := self.polished.get(options.tobytes(), [])[-self.looks :]):
            return False
        node = nodes.take(np.array([at]))
        low, high = self.program.pieces.y[node.piece].T
        low, high = node.each(np.minimum, low) * (1 - SAME_POINT), node.each(np.maximum, high) * (1 + SAME_POINT)
        return bool(((low <= points) & (points <= high)).all(axis=1).any())
