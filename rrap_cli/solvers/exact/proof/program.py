"""What a search works on: a table of pieces, the risk of a system or of one group, and a goal."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import RISK, VALUE, Goal
from rrap_cli.solvers.exact.proof.jensen import Risk
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, Pieces, spans

MARGIN = 1e-13
"""Every bound is lowered by this share of the numbers that it adds up, several hundred times their rounding."""


@dataclass(frozen=True)
class Program:
    pieces: Pieces
    risk: Risk
    goal: Goal

    def totals(self, features: Floats) -> Floats:
        """[designs, totals] from true features [features, designs, subsystems]."""
        return np.column_stack([self.risk.of(features[FAIL]), *features[AMOUNTS].sum(axis=2)])

    @cached_property
    def varies(self) -> Bools:
        """Which limited totals change with a chosen r."""
        amounts = self.pieces.options.per_price.any(axis=1)
        return np.append(self.pieces.continuous, amounts)[: len(self.goal.limits)]

    def undecided(self, nodes: Nodes) -> Bools:
        """[nodes, subsystems]: where more than one option is left."""
        last = nodes.piece[nodes.starts + nodes.sizes.ravel() - 1].reshape(nodes.sizes.shape)
        return self.pieces.option[nodes.first] != self.pieces.option[last]

    def narrowed(self, nodes: Nodes, cutoff: float | Floats = np.inf) -> Nodes:
        """Apply what follows from each subsystem's extremes alone: drop what cannot fit, bound, and shrink the box."""
        goal, rows = self.goal, slice(2, 1 + len(self.goal.limits))
        least = self.pieces.least.take(nodes.piece, axis=1)
        lowest = nodes.each(np.minimum, least)
        spare = goal.limits[1:, None] * (1 + ROUNDING) - lowest[rows].sum(axis=2)
        allowed = (spare[..., None] + lowest[rows]).reshape(len(spare), nodes.sizes.size)
        fits = (least[rows] <= np.repeat(allowed, nodes.sizes.ravel(), axis=1)).all(axis=0)
        best = self.totals(lowest)
        best[:, RISK] -= MARGIN * np.abs(best[:, RISK])
        possible = goal.may_fit(best)
        value = goal.value(best)
        nodes = replace(nodes, bound=np.maximum(nodes.bound, value - MARGIN * np.abs(value)))
        if not goal.linear:
            worst = self.totals(nodes.each(np.maximum, self.pieces.most.take(nodes.piece, axis=1)))
            low = np.maximum(nodes.box[..., 0], best[:, [RISK, VALUE]] * (1 - MARGIN))
            high = np.minimum(nodes.box[..., 1], worst[:, [RISK, VALUE]] * (1 + MARGIN))
            high = np.minimum(high, goal.affordable(cutoff - best @ goal.weights + MARGIN * cutoff, low))
            possible &= (low <= high).all(axis=1)
            nodes = self.reboxed(nodes, np.stack([low, np.maximum(low, high)], axis=-1))
        fits &= nodes.spread(possible)
        return nodes if fits.all() else nodes.keeping(fits).alive()

    def reboxed(self, nodes: Nodes, box: Floats) -> Nodes:
        """In other boxes. Where the limit on risk has a price, that takes up the change in the plane's slope."""
        multipliers = nodes.multipliers.copy()
        old, new = (self.goal.plane(each, nodes.guess)[0][:, RISK] for each in (nodes.box, box))
        multipliers[:, RISK] = np.maximum(multipliers[:, RISK] + old - new, 0) * (multipliers[:, RISK] > 0)
        return replace(nodes, box=box, multipliers=multipliers)

    def restricted(self, node: Nodes, options: Ints) -> Nodes:
        """Copies of one node, each held to one row of options [copies, subsystems]."""
        own = self.pieces.option[node.piece]
        starts = np.searchsorted(own, options)
        sizes = np.searchsorted(own, options, side="right") - starts
        copies = replace(node, piece=node.piece[:0], sizes=node.sizes * 0).take(np.zeros(len(options), int))
        return replace(copies, piece=node.piece[spans(starts.ravel(), sizes.ravel())], sizes=sizes)
