"""The surrogate relaxation: multipliers of 0 or more add all amounts up into one, a design's spend.

Going up, each module gets a front of odds against spend that lies under all its designs. The system's gives a bound.
Going down, each module gets its allowance: the most odds, at each spend, with which the system may beat a cutoff.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.fronts.gates import MOST_ODDS, Gate
from rrap_cli.solvers.exact.proof.fronts.join import Joined, Joining, Wanted, join
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, Front, least_amount
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.program import MARGIN

SPEND = 1


@dataclass(frozen=True)
class Allowances:
    """No design is under the cutoff unless each of its modules is allowed.

    A step's front has the points (-odds, -spend) of the most that it may have of both.
    """

    modules: Modules
    prices: Floats
    cutoff: float
    fronts: dict[int, Front]

    def allows(self, step: int, odds: Floats, spend: Floats) -> Bools:
        return _meets(self.fronts[step], odds, spend)


class Surrogate:
    def __init__(self, modules: Modules, multipliers: Floats) -> None:
        """One multiplier for each limit on a resource. One that is negative or absurd counts as 0."""
        multipliers = np.where((multipliers > 0) & (multipliers < MOST_ODDS), multipliers, 0.0)
        self.modules, self.goal = modules, modules.goal
        self.prices = self.goal.weights[1:].copy()
        self.prices[: len(multipliers)] += multipliers
        self.budget = float(multipliers @ modules.limits[: len(multipliers)])
        self.fronts: dict[int, Front] = {}
        self.cutoff = math.inf
        """The fronts stand only for designs under this."""

    def climb(self, joining: Joining, incumbents: Incumbents, within: Allowances | None = None) -> None:
        """Build the fronts, of allowed designs only if allowances are given, and record the bound that they give."""
        _require_staircase(joining)
        incumbents.require(self.modules.program)
        if within and within.prices is not self.prices:
            raise ValueError("the allowances are for other prices")

        def wanted(step: int) -> Wanted:
            return partial(_meets_points, within.fronts[step]) if within else anything

        modules = self.modules
        fronts = modules.leaves(np.array([modules.odds, self.prices @ modules.amounts]), wanted, joining)
        for step in modules.tree.gates:
            fronts[step] = _under(modules.join(step, fronts, wanted(step), joining), joining)
        self.fronts, self.cutoff = fronts, within.cutoff if within else modules.program.valid_under
        incumbents.record_bound(float(self.values(fronts[modules.tree.root].points).min(initial=self.cutoff)))

    def values(self, points: Floats) -> Floats:
        """For points of the whole system, a bound on the objective of the feasible designs that they lie under."""
        odds, spend = points[VALUE] * (1 - MARGIN), points[SPEND] * (1 - MARGIN)
        value, fits = self._price_of_failure(odds), odds <= self.modules.most_odds(math.inf)
        if self.goal.maximises_reliability:
            return np.where(fits & (spend <= self.budget), value, np.inf)
        return np.where(fits, value + spend - self.budget * (1 + MARGIN), np.inf)

    def descend(self, cutoff: float, joining: Joining) -> Allowances:
        """A block's allowance follows from its gate's, and from the fronts of the gate's other blocks.

        If a series may have odds of 0.3 at a spend of 10, and one block reaches 0.1 at 4, then the other may have
        0.2 / 1.1 at 6. More is better in an allowance, so it is negated, and the same join serves: -10 + 4 = -6.
        """
        _require_staircase(joining)
        tree, cutoff = self.modules.tree, min(cutoff, self.cutoff)
        allowed = {tree.root: _bare(self._allowance_of_system(cutoff), joining)}
        for step, gate in reversed(tree.gates.items()):
            for position, block in enumerate(gate.blocks):
                if block not in allowed:
                    others = [self.fronts[other] for at, other in enumerate(gate.blocks) if at != position]
                    combine, wanted = partial(_passed_down, gate, position), partial(_meets_points, self.fronts[block])
                    allowed[block] = _under(join([allowed[step], *others], combine, wanted, joining), joining)
        return Allowances(self.modules, self.prices, cutoff, allowed)

    def _allowance_of_system(self, cutoff: float) -> Floats:
        if self.goal.maximises_reliability:
            return -np.array([[self.modules.most_odds(cutoff) * (1 + MARGIN)], [self.budget * (1 + MARGIN)]])
        # Between two levels of odds, failure costs at least what it does at the lower.
        most = self.modules.most_odds(math.inf) * (1 + MARGIN)
        levels = self.fronts[self.modules.tree.root].points[VALUE]
        levels = np.concatenate([[0], levels[levels < most], [most]])
        failure = self._price_of_failure(levels[:-1]) * (1 - MARGIN)
        return -np.array([levels[1:], (cutoff + self.budget) * (1 + MARGIN) - failure])

    def _price_of_failure(self, odds: Floats) -> Floats:
        """The part of the objective that is not a sum of amounts, at its least."""
        totals = np.zeros((len(odds), len(self.goal.weights)))
        totals[:, RISK] = self.modules.risk(odds)
        if self.goal.replacement:
            totals[:, -1] = self.modules.least[-1].sum()
        return self.goal.value(totals)


def require_same(modules: Modules, allowances: Sequence[Allowances]) -> None:
    if any(each.modules is not modules for each in allowances):
        raise ValueError("the allowances are for other modules")


def anything(points: Floats) -> Bools:
    return np.ones(points.shape[1], bool)


def _require_staircase(joining: Joining) -> None:
    if not joining.leaves_staircase:
        raise ValueError("the surrogate's fronts must be staircases")


def _passed_down(gate: Gate, position: int, values: list[Floats]) -> Floats:
    return -gate.allowance(position, -values[0], values[1:])


def _meets(front: Front, value: Floats, spend: Floats) -> Bools:
    """Whether some point of the front, added to each given one, leaves neither sum above 0."""
    return spend + least_amount(front.points, -value) <= 0


def _meets_points(front: Front, points: Floats) -> Bools:
    return _meets(front, points[VALUE], points[SPEND])


def _under(joined: Joined, joining: Joining) -> Front:
    """A front that no wanted combination beats."""
    if not joined.unfinished.size:
        return Front(joined.found.points, joined.found.picks[:0])
    return _bare(np.hstack([joined.found.points, joined.unfinished]), joining)


def _bare(points: Floats, joining: Joining) -> Front:
    """Of points that stand for no one design."""
    return joining.reduced(Front(points, np.zeros((0, points.shape[1]), int)))
