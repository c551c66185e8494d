"""Solve through the modules, in ever finer passes. The allowances of each pass narrow the next."""

import numpy as np

from rrap_cli.solvers.exact.proof.fronts.join import Joining
from rrap_cli.solvers.exact.proof.fronts.listing import Listing, distinct_amounts
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.fronts.surrogate import Allowances, Surrogate, narrowed
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.method import Method, Steps, Task
from rrap_cli.solvers.exact.search.pricing import around, choose_multipliers, sample
from rrap_cli.solvers.exact.search.start import first_hints

TRIAL_SHARES = (1 / 16, 1 / 4)
"""Of the gap. Under several limits a listing grows fast with its cutoff, so lower ones are tried first."""
BOXES_IN_WORK = 6
"""So many boxes times nodes take about as long as one unit of work."""


class FrontPasses(Method):
    leads = True

    @staticmethod
    def applies(task: Task) -> bool:
        """Where r is chosen and groups are small, merges are quicker."""
        return not (task.program.pieces.continuous and task.groups_are_small)

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.incumbents, self.clock, self.modules = task.incumbents, task.clock, task.modules
        self.tuning, self.joinable = task.tuning.fronts, self.modules.all_joinable
        self.surrogates: list[Surrogate] = []
        self.multipliers = np.zeros(0)
        """Of the first surrogate."""
        self.allowances: dict[Surrogate, Allowances] = {}
        self.search: WholeSearch | None = None
        """Of the smallest problem that the passes have left."""

    def run(self) -> Steps:
        continuous = self.task.program.pieces.continuous
        for boxes, spread in zip(self.tuning.boxes, self.tuning.spreads) if self.joinable or not continuous else ():
            modules, joining = self.modules, self._joining(boxes)
            before = modules.work
            if self.joinable:
                self._add_surrogates(spread)
            self._tighten(joining)
            if self.incumbents.proved:
                return
            smaller: Program | None
            if continuous:
                smaller = self._narrow(boxes)
            elif modules.tree.root in (listing := self._list(self.tuning.listing_boxes * boxes)).fronts:
                return
            else:
                smaller = quotient(listing)
            if smaller and len(smaller.root) and (boxes != self.tuning.boxes[0] or not self.joinable):
                self._branch_on(smaller)
            yield (work := (modules.work - before) // BOXES_IN_WORK)
            for spent in self.search.rounds() if self.search else ():
                yield spent
                if (work := work - spent) < 0 and boxes != self.tuning.boxes[-1]:
                    break

    def _joining(self, boxes: int) -> Joining:
        return Joining.on_spend(boxes, self.clock, self.tuning)

    @property
    def _gap_is_wide(self) -> bool:
        last = self.incumbents.last
        return bool(last - self.incumbents.bound > self.tuning.wide_gap * self.modules.goal.scale(np.array(last)))

    def _add_surrogates(self, spread: float) -> None:
        modules = self.modules
        if not self.surrogates:
            self.multipliers = choose_multipliers(modules, self._joining(self.tuning.boxes[0]), self.task)
            added = [self.multipliers, *around(modules, self.multipliers, self.tuning.spreads[0])]
        elif self._gap_is_wide:
            added = around(modules, self.multipliers, spread)
        else:
            added = []
        self.surrogates += [Surrogate(modules, each) for each in added]

    def _narrow(self, boxes: int) -> Program:
        """Where r is chosen, the next pass gets finer pieces."""
        program = narrowed(self.modules, list(self.allowances.values()), boxes)
        if len(program.root):
            self.modules, self.surrogates, self.allowances = Modules(program), [], {}
        return program

    def _tighten(self, joining: Joining) -> None:
        """For each set of multipliers: a design, a bound, and the allowances for beating the incumbents."""
        for surrogate in self.surrogates:
            within = self.allowances.get(surrogate)
            if surrogate is self.surrogates[0] or (joining.boxes > self.tuning.boxes[0] and self._gap_is_wide):
                sample(surrogate, joining, within, self.task)
            surrogate.climb(joining, self.incumbents, within)
            if self.incumbents.proved:
                return
            self.allowances[surrogate] = surrogate.descend(self.incumbents.last, joining)

    def _list(self, boxes: int) -> Listing:
        """As much as can be listed of all that may beat the incumbents."""
        incumbents, joining = self.incumbents, self._joining(boxes // self.tuning.listing_boxes)
        several = len(distinct_amounts(self.modules)) > 1 and self.surrogates
        bound, gap = incumbents.bound, incumbents.last - incumbents.bound
        for share in TRIAL_SHARES if several else ():
            trial = [each.descend(bound + share * gap, joining) for each in self.surrogates]
            if not (listing := Listing(self.modules, trial, incumbents.size, boxes, self.clock)).add_all():
                break
            listing.settle(incumbents)
            if incumbents.proved:
                return listing
        listing = Listing(self.modules, list(self.allowances.values()), incumbents.size, boxes, self.clock)
        for step in self.modules.tree.gates:
            listing.add(step)
        if self.modules.tree.root in listing.fronts:
            listing.settle(incumbents)
        return listing

    def _branch_on(self, program: Program) -> None:
        old = self.search.program.sizes if self.search and not program.pieces.continuous else None
        if old is None or len(program.sizes) < len(old) or program.sizes.sum() < self.tuning.smaller * old.sum():
            hints, _ = first_hints(program)
            self.search = WholeSearch(program, hints, self.incumbents, Advisor, self.clock)
