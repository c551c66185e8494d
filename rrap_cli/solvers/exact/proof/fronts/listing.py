"""List the designs of each module that may be part of an optimum. Every r must be given."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.fronts.join import Joining, Wanted
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE
from rrap_cli.solvers.exact.proof.fronts.surrogate import Allowances, require_same
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.program import MARGIN
from rrap_cli.solvers.outcome import Clock

TRUE_ODDS = 1e130
"""Up to these odds, the cap on a module's odds changes no digit of the system's."""


class Listing:
    """A point has its odds, then each distinct amount that matters, then its spend for each of the allowances."""

    def __init__(self, modules: Modules, allowances: Sequence[Allowances], copies: int, boxes: int, clock: Clock):
        if modules.program.pieces.continuous:
            raise ValueError("designs can be listed only where every r is given")
        require_same(modules, allowances)
        self.modules, self.allowances = modules, allowances
        self.columns = distinct_amounts(modules)
        amounts = modules.amounts[[same[0] for same in self.columns]] if self.columns else 0 * modules.odds[None]
        self.joining = Joining(1 + len(amounts), copies, boxes, clock, modules.program.tuning.fronts)
        points = np.vstack([modules.odds, amounts, *(each.prices @ modules.amounts for each in allowances)])
        self.fronts = modules.leaves(points, self._wanted, self.joining)

    def add(self, step: int) -> bool:
        """List a gate, unless one of its blocks is not listed or it takes too many boxes."""
        gate = self.modules.tree.gates[step]
        if not self.modules.joinable(step) or any(block not in self.fronts for block in gate.blocks):
            return False
        joined = self.modules.join(step, self.fronts, self._wanted(step), self.joining)
        if not joined.unfinished.size:
            self.fronts[step] = joined.found
        return step in self.fronts

    def add_all(self) -> bool:
        return all(self.add(step) for step in self.modules.tree.gates)

    @property
    def cutoff(self) -> float:
        """Designs with a value of this or more may have been left out."""
        return min([self.modules.program.valid_under, *(each.cutoff for each in self.allowances)])

    def amounts_of(self, points: Floats) -> Floats:
        """[amounts, points]. One that does not matter counts as 0."""
        amounts = np.zeros((len(self.modules.amounts), points.shape[1]))
        for row, same in enumerate(self.columns, start=1):
            amounts[same] = points[row]
        return amounts

    def settle(self, incumbents: Incumbents) -> None:
        """Have the best designs of the whole system judged, and record the bound on all others."""
        incumbents.require(self.modules.program, self.joining.copies)
        modules, goal, root = self.modules, self.modules.goal, self.fronts[self.modules.tree.root]
        lowered = root.points * (1 - MARGIN)
        totals = np.column_stack([modules.risk(lowered[VALUE]), *self.amounts_of(lowered)])
        values = np.where(goal.may_fit(totals), goal.value(totals), np.inf)
        order, judged = np.argsort(values, kind="stable"), 0
        while judged < len(order) and values[order[judged]] < incumbents.last:
            self.joining.clock.check()
            batch = order[judged : judged + modules.program.tuning.fronts.judged_at_once]
            incumbents.judge(modules.program.expand(modules.pieces_of(root.choices(batch))))
            judged += len(batch)
        unjudged = values[order[judged:]].min(initial=math.inf)
        flattered = values[root.points[VALUE] > TRUE_ODDS].min(initial=math.inf)
        incumbents.record_bound(min(unjudged, flattered, self.cutoff))

    def _wanted(self, step: int) -> Wanted:
        """The rest of the system uses at least its least, which leaves the step only so much."""
        modules = self.modules
        rest = modules.least.sum(axis=1) - modules.least[:, modules.tree.members[step]].sum(axis=1)
        room = np.array([(modules.limits - rest)[same].min() for same in self.columns])
        return partial(self._fits, step, room)

    def _fits(self, step: int, room: Floats, points: Floats) -> Bools:
        fits = np.logical_and.reduce(points[1 : 1 + len(room)] <= room[:, None])
        for spend, allowances in zip(points[self.joining.rows :], self.allowances):
            at = np.flatnonzero(fits)
            fits[at] = allowances.allows(step, points[VALUE, at], spend[at])
        return fits


def distinct_amounts(modules: Modules) -> list[list[int]]:
    """The amounts that matter, with those together that are the same for every piece."""
    same: dict[bytes, list[int]] = {}
    for column in np.flatnonzero(modules.binding()).tolist():
        same.setdefault(modules.amounts[column].tobytes(), []).append(column)
    return list(same.values())
