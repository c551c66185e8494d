"""The best designs found so far, and the cutoff that they set for the search."""

import heapq
import math

import numpy as np

from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.model.numeric import Floats, Ints, log_complement
from rrap_cli.model.problem import RELIABILITY
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.polish import Polisher


class Ranking:
    """The best value of each of the `size` best choices of options. A node matters only below the cutoff."""

    keeps_leaves = False
    """Whether a settled choice's pieces are wanted right up to the cutoff, and not only those that may improve it."""

    def __init__(self, program: Program, size: int) -> None:
        self.program, self.size = program, size
        self.values: dict[bytes, float] = {}
        self.best = self.cutoff = math.inf

    def slack(self, value: float) -> float:
        """How far below a known value a bound may be, and still settle the matter."""
        raise NotImplementedError

    def offer(self, nodes: Nodes, piece: Ints) -> None:
        """Consider one design from each node: the middle of the pieces [nodes, subsystems]."""
        raise NotImplementedError

    def retire(self, nodes: Nodes) -> None:
        """Take note of nodes with one choice of options, whose value is known well enough."""

    def record(self, key: bytes, value: float) -> None:
        self.values[key] = min(value, self.values.get(key, math.inf))
        self.best = min(self.best, value)

    def rank(self) -> None:
        if len(self.values) >= self.size:
            self.values = dict(heapq.nsmallest(self.size, self.values.items(), key=lambda item: item[1]))
            last = max(self.values.values())
            self.cutoff = min(self.cutoff, last - self.slack(last))

    def settled_at(self, options: Ints) -> Floats:
        """For each row of options, the bound at which nothing more is to be learnt about it."""
        known = (self.values.get(row.tobytes(), math.inf) for row in options)
        return np.array([value - self.slack(value) if value < math.inf else value for value in known])


class Incumbents(Ranking):
    """Designs of the whole problem. Only the evaluator's word gets one in."""

    def __init__(self, program: Program, size: int, gap: float, ceiling: float) -> None:
        super().__init__(program, size)
        self.gap, self.cutoff = gap, ceiling
        self.designs: dict[bytes, Design] = {}
        self.polish = Polisher(program) if program.pieces.continuous else None
        self.polished: dict[bytes, list[Floats]] = {}

    def slack(self, value: float) -> float:
        """The gap is relative to the loss and, where reliability is maximised, also to the reliability."""
        goal = self.program.goal
        if goal.additive:  # the value is ln Q, so this is the smaller of 1 and R / Q
            return self.gap * min(1.0, math.expm1(min(-value, 1.0)))
        if not value:
            return math.inf  # nothing beats a loss of zero
        return self.gap * (min(value, 1.0) if goal.weights[RISK] else value)

    @property
    def floor(self) -> float:
        """A bound on the ranked choices of options. In a longer list, each is settled to within its slack."""
        inexact = self.size > 1 and self.program.pieces.continuous and self.values
        return self.best - self.slack(self.best) if inexact else self.best

    def ranked(self) -> tuple[Design, ...]:
        return tuple(self.designs[key] for key in sorted(self.values, key=self.values.__getitem__))

    def offer(self, nodes: Nodes, piece: Ints, insist: bool = False) -> None:
        """With `insist`, the most promising design is polished even if it seems no better than the cutoff."""
        program, goal = self.program, self.program.goal
        options, y = program.pieces.option[piece], program.pieces.middle(piece)
        totals = program.totals(program.pieces.exact(options, y))
        value = goal.value(totals)
        if self.polish is None:
            # No bound will speak for these designs again, so one that beats the best counts, however narrowly.
            fit = goal.may_fit(totals) & (value <= max(self.cutoff, self.best) + 1e-12 * np.abs(value))
            self.admit(options[fit], y[fit])
            return
        # A limit that moves with r will be met by polishing, at about the cost that its multiplier says.
        rows, insist = self.polish.rows, insist or not self.values
        value += (nodes.multipliers[:, rows] * (totals[:, rows] - goal.limits[rows])).sum(axis=1)
        totals[:, rows] = -np.inf
        promising = np.flatnonzero(goal.may_fit(totals) & (insist | (value < self.cutoff)))
        tries = self.size
        for at in promising[np.argsort(value[promising], kind="stable")][: 20 * self.size]:
            if (insist or value[at] < self.cutoff) and not self._explored(nodes, at, options[at]):
                points = self.polish(options[at], y[at], nodes.multipliers[at])
                self.polished.setdefault(options[at].tobytes(), []).append(points[0])
                # Polishing aims inside the limits, which misses a design that meets them only at the ends of r's range.
                points = np.vstack([points, y[at], program.pieces.outermost(piece[at])])
                self.admit(np.tile(options[at], (len(points), 1)), points, strictly=True)
                if not (tries := tries - 1):
                    break

    def _explored(self, nodes: Nodes, at: int, options: Ints) -> bool:
        """Whether polishing these options has already led to a point within the node."""
        if not (points := self.polished.get(options.tobytes())):
            return False
        node = nodes.take(np.array([at]))
        low, high = self.program.pieces.y[node.piece].T
        low, high = node.each(np.minimum, low) * (1 - 1e-14), node.each(np.maximum, high) * (1 + 1e-14)
        return bool(((low <= points[-20:]) & (points[-20:] <= high)).all(axis=1).any())

    def admit(self, options: Ints, y: Floats, strictly: bool = False) -> None:
        """With `strictly`, designs that need no allowance for rounding come before those that do."""
        if not len(options):
            return
        table, goal = self.program.pieces.options, self.program.goal
        designs = table.designs(options, y)
        measures = measure(table.problem, table.case, designs)
        value, feasible = measures.loss, measures.within_limits
        if table.case.objective == RELIABILITY:
            value = _log_unreliability(measures.hazard) if goal.logarithmic else measures.hazard
        if strictly:
            strict = feasible.copy()
            for name, limit in table.case.enforced.items():
                strict &= (measures.use[name] <= limit) | (measures.use[name] == measures.use[name][0]).all()
            if (strict & (value <= value[feasible].min(initial=math.inf) + 1e-10 * goal.scale(value))).any():
                feasible = strict
        for at in np.flatnonzero(feasible)[np.argsort(value[feasible], kind="stable")].tolist():
            if value[at] < self.values.get(key := options[at].tobytes(), math.inf):
                self.record(key, float(value[at]))
                self.designs[key] = Design(designs.counts[:, at].copy(), designs.r[:, at].copy())
                if self.size == 1:
                    break
        self.rank()
        self.designs = {key: self.designs[key] for key in self.values}


def _log_unreliability(hazard: Floats) -> Floats:
    return np.where(hazard > 0, log_complement(-hazard), -np.inf)
