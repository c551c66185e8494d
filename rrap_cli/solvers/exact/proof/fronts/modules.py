"""A problem as the fronts see it: a tree of gates, with each subsystem's pieces as points at its leaves."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, Ints, log_complement
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.fronts.gates import MOST_ODDS
from rrap_cli.solvers.exact.proof.fronts.join import Joined, Joining, Wanted, join
from rrap_cli.solvers.exact.proof.fronts.pareto import Front
from rrap_cli.solvers.exact.proof.fronts.tree import Tree
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL
from rrap_cli.solvers.exact.proof.program import Program


class Modules:
    """A piece counts with its least odds and its least amounts, which are exact where r is given."""

    def __init__(self, program: Program) -> None:
        self.program, self.goal = program, program.goal
        self.node = node = program.root
        features = program.pieces.least[:, node.piece]
        self.odds, self.amounts = self._odds_of(features), features[AMOUNTS]
        self.least = node.each(np.minimum, self.amounts)[:, 0]  # [amounts, subsystems]
        self.limits = np.full(len(self.amounts), np.inf)
        self.limits[: len(self.goal.limits) - 1] = self.goal.limits[1:] * (1 + ROUNDING)
        table = np.vstack([self.odds, self.amounts])
        kinds = [points.tobytes() for points in np.split(table, node.starts[1:], axis=1)]
        self.tree = Tree(program.risk.system.tree, kinds)
        self.work = 0
        """Of all joins so far, in boxes times nodes."""

    def joinable(self, step: int) -> bool:
        gate, tuning = self.tree.gates[step], self.program.tuning.fronts
        return len(set(gate.blocks)) <= tuning.most_blocks and len(gate.diagram) <= tuning.most_nodes

    @cached_property
    def all_joinable(self) -> bool:
        return all(map(self.joinable, self.tree.gates))

    def _odds_of(self, features: Floats) -> Floats:
        """From the features of the node's pieces."""
        pieces, fail = self.program.pieces, features[FAIL]
        option = pieces.option[self.node.piece]
        with np.errstate(over="ignore"):
            grouped = 1 / np.expm1(np.maximum(-fail, TINY))
            odds = np.select([pieces.lone[option], pieces.grouped[option]], [np.expm1(fail), grouped], 0.0)
        return np.minimum(odds, MOST_ODDS)

    def risk(self, odds: Floats) -> Floats:
        hazard = np.log1p(odds)
        return log_complement(-hazard) if self.goal.logarithmic else hazard

    def most_odds(self, risk: float) -> float:
        """The odds of the system at that risk, or at the target if that is lower."""
        risk = min(risk, self.goal.limits[RISK] + ROUNDING * abs(self.goal.limits[RISK]))
        with np.errstate(over="ignore"):
            odds = 1 / np.expm1(max(-risk, TINY)) if self.goal.logarithmic else np.expm1(risk)
        return min(float(odds), MOST_ODDS)

    def binding(self) -> Bools:
        """The amounts that matter: those in the objective, and those whose limit some design would break."""
        most = self.node.each(np.maximum, self.amounts)[:, 0].sum(axis=1)
        binding = (most > self.limits * (1 - 2 * ROUNDING)) | (self.goal.weights[1:] > 0)
        binding[-1:] |= bool(self.goal.replacement)
        return binding

    def leaves(self, points: Floats, wanted: Callable[[int], Wanted], joining: Joining) -> dict[int, Front]:
        """The front of each subsystem, from one point for each of the node's pieces."""
        fronts = {}
        for step in self.tree.leaves:
            joining.clock.check()
            start, size = self.node.starts[step], self.node.sizes[0, step]
            front = Front(points[:, start : start + size], np.arange(size)[None])
            fronts[step] = joining.reduced(front.take(np.flatnonzero(wanted(step)(front.points))))
        return fronts

    def join(self, step: int, fronts: dict[int, Front], wanted: Wanted, joining: Joining) -> Joined:
        gate = self.tree.gates[step]
        joined = join([fronts[block] for block in gate.blocks], gate.odds, wanted, joining)
        self.work += joined.work * len(gate.diagram)
        return joined

    def pieces_of(self, choices: Ints) -> Ints:
        """[designs, subsystems], from the choices that the fronts give, which are in the order of the tree."""
        return self.node.piece[self.node.starts + choices[:, np.argsort(self.tree.members[self.tree.root])]]
