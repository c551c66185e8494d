"""The incumbents, which are the best designs found so far, the cutoff that they set, and the bound on all others."""

import heapq
import math
from collections.abc import Callable

import numpy as np

from rrap_cli.evaluation.measure import Design, Measures, measure
from rrap_cli.model.numeric import NEVER_WORKS, TINY, Bools, Floats, Ints, log_complement
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.outcome import Outcome

NEAR = 1e-12
"""A design within this share of the last in the ranking may still be ahead of it by the evaluator's sums."""
NO_RELIABILITY = NEVER_WORKS + 2
"""At this -ln R, and a little under, a reliability is reported as 0."""
AS_GOOD = 1e-10
"""The share of the objective that is given up for a design that needs no allowance for rounding."""


class Ranking:
    """The best value of each of the `size` best choices of options. A node matters only under the cutoff."""

    keeps_leaves = False
    """Whether a settled choice's pieces are wanted right up to the cutoff, and not only those that may improve it."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.values: dict[bytes, float] = {}
        self.best = self.cutoff = math.inf

    def slack(self, value: float) -> float:
        """How far under a known value a bound may be, and still settle the matter."""
        raise NotImplementedError

    def offer(self, program: Program, nodes: Nodes, piece: Ints) -> None:
        """Consider one design from each node: the middle of the pieces [nodes, subsystems]."""
        raise NotImplementedError

    def retire(self, nodes: Nodes) -> None:
        """Take note of nodes with one choice of options, whose value is known well enough."""

    def record(self, key: bytes, value: float) -> None:
        self.values[key] = min(value, self.values.get(key, math.inf))
        self.best = min(self.best, value)

    def settled_at(self, options: Ints) -> Floats:
        """For each row of options, the bound at which nothing more is to be learnt about it."""
        known = (self.values.get(row.tobytes(), math.inf) for row in options)
        return np.array([value - self.slack(value) if value < math.inf else value for value in known])


class Incumbents(Ranking):
    """Designs of the whole problem. Only the evaluator's word gets one in."""

    def __init__(self, program: Program, size: int, gap: float) -> None:
        super().__init__(size)
        self.program, self.options, self.goal = program, program.options, program.goal
        self.gap, self.case = gap, self.options.case
        self.designs: dict[bytes, Design] = {}
        self.ceiling = self.cutoff = self.last = program.ceiling()
        """`last` is the value to beat for a place in the ranking."""
        self.bound = -math.inf
        """On every design that the ranking does not stand for."""
        self.improve: Callable[[Nodes, Ints, bool], None] = lambda nodes, piece, insist: None
        """Where r is chosen, looks for designs near those offered, and hands them to `admit`."""
        self.require(program)

    def require(self, program: Program, copies: float = math.inf) -> None:
        """A bound on a program counts only if that is this problem, with this goal, and holds enough designs."""
        if program.options is not self.options or program.goal is not self.goal:
            raise ValueError("the program is for another problem than the incumbents")
        if min(copies, program.copies, program.options.designs_wanted) < self.size:
            raise ValueError("too few copies were listed for the designs that are wanted")

    @property
    def proved(self) -> bool:
        return self.bound >= self.cutoff

    @property
    def lowest(self) -> float:
        """A bound on every design. Where r is chosen, each of several ranked choices is settled to within its slack."""
        inexact = self.size > 1 and self.program.pieces.continuous and self.values
        return min(self.bound, self.best - self.slack(self.best) if inexact else self.best)

    def record_bound(self, bound: float) -> None:
        """A bound that rules out every design that can work leaves only those that never do."""
        if bound >= self.at_hazard(self.program.faintest + 1):
            bound = max(bound, self.at_hazard(NO_RELIABILITY))
        self.bound = max(self.bound, bound)

    def at_hazard(self, hazard: float) -> float:
        """The value of a design with that -ln R, or with no chance. Infinite unless the objective is the risk."""
        goal, hazard = self.goal, min(hazard, NO_RELIABILITY)
        if goal.weights[RISK] != 1 or goal.weights[1:].any():
            return math.inf
        return math.log1p(-math.exp(-hazard)) if goal.logarithmic else hazard

    def slack(self, value: float) -> float:
        """The gap is relative to the loss and, where reliability is maximised, also to the reliability."""
        goal = self.goal
        if value > (hopeless := self.at_hazard(self.program.faintest + 2)):
            return value - hopeless  # designs that never work are all as good, whatever stands in for their risk
        if goal.additive:  # the value is ln Q, so this is the smaller of 1 and R / Q
            return self.gap * min(1.0, math.expm1(min(-value, 1.0)))
        if not value:
            return math.inf  # nothing beats a loss of zero
        return self.gap * (min(value, 1.0) if goal.maximises_reliability else value)

    def losses(self) -> tuple[float, float]:
        return self.goal.loss(self.best), self.goal.loss(self.lowest)

    def outcome(self) -> Outcome:
        """A bound on options that leave out the mixes says nothing of the problem, so none is given."""
        if not self.options.complete:
            return Outcome(self.ranked(), 0.0)
        if (bound := self.lowest) >= self.ceiling:
            return Outcome(self.ranked(), math.inf)
        return Outcome(self.ranked(), self.goal.loss(bound), self.goal.most_reliable(bound))

    def ranked(self) -> tuple[Design, ...]:
        return tuple(self.designs[key] for key in sorted(self.values, key=self.values.__getitem__))

    @property
    def best_options(self) -> Ints:
        return np.frombuffer(min(self.values, key=self.values.__getitem__), int)

    @property
    def best_y(self) -> Floats:
        """Of the first part in each subsystem, which is the only one where r is chosen."""
        return -np.log(np.maximum(self.ranked()[0].r[self.options.parts.first[:-1]], TINY))

    def offer(self, program: Program, nodes: Nodes, piece: Ints) -> None:
        if program.pieces.continuous:
            self.improve(nodes, piece, False)
            return
        totals = program.totals(program.pieces.least[:, piece])
        value = program.goal.value(totals)
        # No bound will speak for these designs again, so one that beats the last counts, however narrowly.
        promising = program.goal.may_fit(totals) & (value <= self.last + NEAR * np.abs(value))
        if promising.any():
            self.judge(program.expand(piece[promising]))

    def judge(self, piece: Ints) -> None:
        """The designs in the middle of some pieces [designs, subsystems]."""
        pieces = self.program.pieces
        self.admit(pieces.option[piece], pieces.middle(piece))

    def admit(self, options: Ints, y: Floats, strictly: bool = False) -> None:
        """With `strictly`, designs that need no allowance for rounding come before those that do."""
        if not len(options):
            return
        table = self.options
        if (table.owner[options] != np.arange(options.shape[1])).any():
            raise ValueError("a design must give each subsystem one of its own options")
        designs = table.designs(options, y)
        measures = measure(table.problem, self.case, designs)
        value, feasible = self._values(measures), measures.within_limits
        if strictly:
            feasible = self._strictly_feasible(measures, value)
        for at in np.flatnonzero(feasible)[np.argsort(value[feasible], kind="stable")].tolist():
            if value[at] < self.values.get(key := options[at].tobytes(), math.inf):
                self.record(key, float(value[at]))
                self.designs[key] = designs.take(at)
                if self.size == 1:
                    break
        self._keep_the_best()

    def _values(self, measures: Measures) -> Floats:
        goal = self.goal
        if not goal.maximises_reliability:
            return measures.loss
        if not goal.logarithmic:
            return measures.hazard
        return np.where(measures.hazard > 0, log_complement(-measures.hazard), -np.inf)

    def _strictly_feasible(self, measures: Measures, value: Floats) -> Bools:
        """Those, if one of them is as good as any; else all that are feasible."""
        feasible = measures.within_limits
        strict = feasible.copy()
        for name, limit in self.case.enforced.items():
            use = measures.use[name]
            strict &= (use <= limit) | (use == use[0]).all()
        as_good = value <= value[feasible].min(initial=math.inf) + AS_GOOD * self.goal.scale(value)
        return strict if (strict & as_good).any() else feasible

    def _keep_the_best(self) -> None:
        if len(self.values) >= self.size:
            self.values = dict(heapq.nsmallest(self.size, self.values.items(), key=lambda item: item[1]))
            self.designs = {key: self.designs[key] for key in self.values}
            self.last = max(self.values.values())
            self.cutoff = min(self.cutoff, self.last - self.slack(self.last))
