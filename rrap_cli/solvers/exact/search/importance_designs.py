"""Designs for a large module, by the method of Frank and Wolfe.

Let each subsystem take its options by chance. Q is then that of the mean q's, so no such blend beats every design, and
a descent among the blends ends near a design. It gets past the dips that stop a search of one unit at a time.
"""

from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.importance_bound import CornerRelaxation, by_piece
from rrap_cli.solvers.exact.proof.importance_planes import HIGHEST_TOUCH
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.importance_prices import Pricer, additive_cutoff
from rrap_cli.solvers.exact.search.method import Task

SETTLED = 1e-3
"""Of the value on a tangent: its multipliers are good enough when no more is left to gain."""


class Descent:
    """A level is the hazard of a lone subsystem, or the q of any other."""

    def __init__(self, program: Program, starts: Nodes, task: Task) -> None:
        self.program, self.starts, self.task, self.tuning = program, starts, task, task.tuning.importance
        self.tried: set[bytes] = set()
        self.random = np.random.default_rng(0)

    def offer(self) -> None:
        """From a random blend in each of the starts. The best result that is new is made feasible."""
        designs, values = self._descend()
        near = np.count_nonzero(values < self.tuning.near * additive_cutoff(self.task.incumbents))
        for design in designs[np.argsort(values, kind="stable")[:near]]:
            if design.tobytes() not in self.tried:
                self.tried.add(design.tobytes())
                self.task.local_search.make_feasible(self.program.expand(design[None])[0])
                return

    def _descend(self) -> tuple[Ints, Floats]:
        """One design [nodes, subsystems] from each node, and its value with any excess or slack priced."""
        nodes = self.starts
        relaxation = CornerRelaxation(self.program, nodes, self.task.incumbents.last, self.task.clock)
        linear, hazard, multipliers = relaxation.separable, relaxation.hazard, nodes.multipliers[None, :, 0]
        level = np.where(self.program.pieces.lone[nodes.piece], hazard, -np.expm1(-hazard))
        best, worst = nodes.each(np.minimum, level), nodes.each(np.maximum, level)
        blend = best + (worst - best) * self.random.random(best.shape)
        for _ in range(self.tuning.descent_steps):
            risk, slope = self._tangent(blend)
            base = (risk - (slope * blend).sum(axis=1))[None]
            linear = replace(linear, risk=by_piece(nodes, slope[None]) * level, base=base, size=np.abs(base))
            pricer = Pricer(linear.price, multipliers, np.inf, SETTLED)
            pricer.ascend(self.tuning.steps)
            multipliers, design = pricer.multipliers, pricer.cheapest[0]
            blend += self.tuning.stride * (level[design] - blend)
        totals = np.column_stack([self._tangent(level[design])[0], *linear.amounts[:, design].sum(axis=2)])
        excess = totals[:, : len(linear.limits)] - linear.limits
        return nodes.piece[design], self.program.goal.value(totals) + (multipliers[0] * excess).sum(axis=1)

    def _tangent(self, level: Floats) -> tuple[Floats, Floats]:
        """-ln R and its slopes, at levels [designs, subsystems]."""
        lone = self.program.risk.lone
        risk, slope = level @ lone, np.tile(lone, (len(level), 1))
        for group in self.program.risk.system.groups:
            self.task.clock.check()
            q = level.T[list(group.members)]
            fails, importance = group.diagram.importances(q, 1 - q)
            fails = np.minimum(fails, HIGHEST_TOUCH)
            risk -= np.log1p(-fails)
            slope[:, group.members] = np.maximum(importance / (1 - fails), 0).T
        return risk, slope
