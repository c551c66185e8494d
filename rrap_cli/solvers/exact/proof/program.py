"""What a search works on: a table of pieces, the risk of a system or of one group, and a goal."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import NEVER_WORKS, NO_CHANCE, Bools, Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK, Goal
from rrap_cli.solvers.exact.proof.jensen import Risk
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, BRANCHES, FAIL, WORK, Pieces, spans
from rrap_cli.solvers.exact.tuning import USUAL, Tuning
from rrap_cli.solvers.outcome import Clock

MARGIN = 1e-13
"""Every bound is lowered by this share of the numbers that it adds up, several hundred times their rounding."""
SURELY_DEAD = NEVER_WORKS + 12
"""Even 20,000 subsystems in parallel with this hazard never work together."""
UNBOUNDED = 1e100
"""The sides of the first box, above any risk or value that the limits on input allow."""


@dataclass(frozen=True, eq=False)
class Program:
    pieces: Pieces
    risk: Risk
    goal: Goal
    sizes: Ints
    """How many options each subsystem has."""
    expand: Callable[[Ints], Ints] = np.asarray
    """Where whole modules stand as subsystems, turns designs back into pieces of the problem itself."""
    valid_under: float = np.inf
    """Designs whose value is no lower than this may have been left out."""
    tuning: Tuning = USUAL
    whole: "Program | None" = None
    """The program that this is a quotient of."""
    copies: float = np.inf
    """A design that this quotient leaves out is matched or beaten by so many that it keeps."""

    @classmethod
    def of(cls, options: Options, clock: Clock, tuning: Tuning = USUAL) -> "Program":
        system = options.problem.system
        goal = Goal.of(options.case, one_group=len(system.groups) == 1 and not system.lone)
        pieces, sizes = Pieces(options, tuning.branch), options.sizes
        risk = Risk(system, len(sizes), goal.logarithmic, clock, pieces.continuous, tuning.branch)
        return cls(pieces, risk, goal, sizes, tuning=tuning)

    @property
    def options(self) -> Options:
        """Of the problem itself."""
        return self.whole.options if self.whole else self.pieces.options

    @cached_property
    def margin(self) -> float:
        """Where r is chosen, a limit's price can magnify a margin past the gap. So short sums get a smaller one."""
        return min(MARGIN, (25 + 2 * len(self.sizes)) * 2.0**-52) if self.pieces.continuous else MARGIN

    @cached_property
    def root(self) -> Nodes:
        """Every option that may fit. Empty if none does."""
        root = Nodes(
            piece=np.arange(self.sizes.sum()),
            sizes=self.sizes[None],
            bound=np.array([-np.inf]),
            box=np.array([[[0.0, min(self.goal.limits[RISK], UNBOUNDED)], [0.0, UNBOUNDED]]]),
            rounds=np.zeros(1, int),
            merges=np.zeros(1, int),
            multipliers=np.zeros((1, len(self.goal.limits))),
            anchor=np.zeros((1, len(self.sizes))),
            guess=np.zeros((1, 2)),
            step_size=np.ones(1),
        ).alive()
        while len(root) and len(root := self.narrowed(root)):
            low, high = self.pieces.y[root.piece].T
            tuning = self.tuning.branch
            # While there are few pieces, dividing them here is cheaper than the round that would ask for it.
            few = len(root.piece) < tuning.few_pieces
            wide = self.pieces.divisible(root.piece, high > tuning.first_width ** (0.5 if few else 1) * low)
            if not wide.any() or BRANCHES * wide.sum() > tuning.most_first_pieces:
                break
            root = root.divided(self.pieces, wide)
        return root

    def ceiling(self) -> float:
        """Well above the value of the worst of every feature. A bound that reaches it proves that no design exists."""
        if not len(self.root):
            return -np.inf
        totals = self.totals(self.root.each(np.maximum, self.pieces.most[:, self.root.piece]))
        # A bound may count a chance of zero as its stand-in, and so lie above the risk of a system that cannot fail.
        totals[:, RISK] = np.maximum(totals[:, RISK], np.log(NO_CHANCE) if self.goal.logarithmic else NO_CHANCE)
        worst = self.goal.value(totals)
        return float(worst[0] + 1e-3 * self.goal.scale(worst)[0] + 1e-290)

    @cached_property
    def can_work(self) -> Bools:
        """[pieces of the root]"""
        piece = self.root.piece
        return np.maximum(self.pieces.least[FAIL, piece], -self.pieces.most[WORK, piece]) < SURELY_DEAD

    @cached_property
    def faintest(self) -> float:
        """No design has a higher -ln R, unless it never works: one that can is no worse than a series of all."""
        hazard = np.maximum(self.pieces.most[FAIL, self.root.piece], -self.pieces.least[WORK, self.root.piece])
        return float(self.root.each(np.maximum, np.where(self.can_work, hazard, 0.0)).sum())

    def totals(self, features: Floats) -> Floats:
        """[designs, totals] from true features [features, designs, subsystems]."""
        return np.concatenate([self.risk.of(features[FAIL])[:, None], features[AMOUNTS].sum(axis=2).T], axis=1)

    @cached_property
    def varies(self) -> Bools:
        """Which limited totals change with a chosen r."""
        if not self.pieces.continuous:
            return np.zeros(len(self.goal.limits), bool)
        return np.append(True, self.pieces.options.per_price.any(axis=1))[: len(self.goal.limits)]

    def decided(self, nodes: Nodes) -> Bools:
        """[nodes]: where every subsystem has one option left."""
        return ~self.undecided(nodes).any(axis=1)

    def undecided(self, nodes: Nodes) -> Bools:
        """[nodes, subsystems]: where more than one option is left."""
        last = nodes.piece[nodes.starts + nodes.sizes.ravel() - 1].reshape(nodes.sizes.shape)
        return self.pieces.option[nodes.first] != self.pieces.option[last]

    def narrowed(self, nodes: Nodes, cutoff: float | Floats = np.inf) -> Nodes:
        """Apply what follows from each subsystem's extremes alone: drop what cannot fit, bound, and shrink the box."""
        least = self.pieces.least.take(nodes.piece, axis=1)
        lowest = nodes.each(np.minimum, least)
        best = self.totals(lowest)
        best[:, RISK] -= MARGIN * np.abs(best[:, RISK])
        possible, value = self.goal.may_fit(best), self.goal.value(best)
        nodes = nodes.changed(bound=np.maximum(nodes.bound, value - MARGIN * np.abs(value)))
        if not self.goal.linear:
            low, high = self._smallest_box(nodes, best, cutoff)
            possible &= (low <= high).all(axis=1)
            nodes = self._reboxed(nodes, np.stack([low, np.maximum(low, high)], axis=-1))
        fits = self._fitting(nodes, least[AMOUNTS], lowest[AMOUNTS]) & nodes.spread(possible)
        return nodes if fits.all() else nodes.keeping(fits).alive()

    def _fitting(self, nodes: Nodes, amounts: Floats, lowest: Floats) -> Bools:
        """The pieces that keep within the limits when every other subsystem uses its least."""
        limits = self.goal.limits[1:, None] * (1 + ROUNDING)
        amounts, lowest = amounts[: len(limits)], lowest[: len(limits)]
        spare = limits - lowest.sum(axis=2)
        allowed = (spare[..., None] + lowest).reshape(len(limits), nodes.sizes.size)
        return (amounts <= allowed.repeat(nodes.sizes.ravel(), axis=1)).all(axis=0)

    def _smallest_box(self, nodes: Nodes, best: Floats, cutoff: float | Floats) -> tuple[Floats, Floats]:
        """The low and the high ends of risk and capital, for the designs under the cutoff."""
        worst = self.totals(nodes.each(np.maximum, self.pieces.most.take(nodes.piece, axis=1)))
        low = np.maximum(nodes.box[..., 0], best[:, [RISK, CAPITAL]] * (1 - MARGIN))
        high = np.minimum(nodes.box[..., 1], worst[:, [RISK, CAPITAL]] * (1 + MARGIN))
        spare = cutoff - best @ self.goal.weights + MARGIN * cutoff
        return low, np.minimum(high, self.goal.affordable(spare, low))

    def split_box(self, nodes: Nodes, side: Ints, point: Floats) -> Nodes:
        """Two children of each node, which meet at a point on one side of its box."""
        at, lower, upper = np.arange(len(nodes)), nodes.box.copy(), nodes.box.copy()
        low, high = nodes.box[at, side].T
        lower[at, side, 1] = upper[at, side, 0] = np.fmin(np.fmax(point, low), high)
        return Nodes.joined([self._reboxed(nodes, lower), self._reboxed(nodes, upper)])

    def _reboxed(self, nodes: Nodes, box: Floats) -> Nodes:
        """In other boxes. Where the limit on risk has a multiplier, that takes up the change in the plane's slope."""
        multipliers = nodes.multipliers.copy()
        old, new = (self.goal.plane(each, nodes.guess)[0][:, RISK] for each in (nodes.box, box))
        multipliers[:, RISK] = np.where(multipliers[:, RISK] > 0, np.maximum(multipliers[:, RISK] + old - new, 0), 0)
        return nodes.changed(box=box, multipliers=multipliers)

    def restricted(self, node: Nodes, options: Ints) -> Nodes:
        """Copies of one node, each held to one row of options [copies, subsystems]."""
        own = self.pieces.option[node.piece]
        starts = np.searchsorted(own, options)
        sizes = np.searchsorted(own, options, side="right") - starts
        copies = node.changed(piece=node.piece[:0], sizes=node.sizes * 0).take(np.zeros(len(options), int))
        return copies.changed(piece=node.piece[spans(starts.ravel(), sizes.ravel())], sizes=sizes)
