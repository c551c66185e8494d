"""Solve through the modules, in ever finer passes. The allowances of each pass narrow the next."""

from rrap_cli.solvers.exact.proof.fronts.join import Joining
from rrap_cli.solvers.exact.proof.fronts.listing import Listing
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.fronts.surrogate import Allowances, Surrogate
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.method import Method, Steps, Task
from rrap_cli.solvers.exact.search.pricing import choose_multipliers, sample
from rrap_cli.solvers.exact.search.start import first_hints

BOXES_IN_WORK = 6
"""So many boxes times nodes take about as long as one unit of work."""


class FrontPasses(Method):
    leads = True

    @staticmethod
    def applies(task: Task) -> bool:
        return not task.program.pieces.continuous

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.incumbents, self.clock, self.modules = task.incumbents, task.clock, task.modules
        self.tuning, self.joinable = task.tuning.fronts, self.modules.all_joinable
        self.allowances: Allowances | None = None
        self.search: WholeSearch | None = None
        """Of the smallest problem that the passes have left."""

    def run(self) -> Steps:
        modules, surrogate = self.modules, None
        for boxes in self.tuning.boxes:
            joining, before = Joining.on_spend(boxes, self.clock, self.tuning), modules.work
            if self.joinable:
                surrogate = surrogate or Surrogate(modules, choose_multipliers(modules, joining, self.task))
                self._tighten(surrogate, joining)
            if self.incumbents.proved or modules.tree.root in (listing := self._list(boxes)).fronts:
                return
            smaller = quotient(listing)
            if smaller and len(smaller.root) and (boxes != self.tuning.boxes[0] or not self.joinable):
                self._branch_on(smaller)
            yield (work := (modules.work - before) // BOXES_IN_WORK)
            for spent in self.search.rounds() if self.search else ():
                yield spent
                if (work := work - spent) < 0 and boxes != self.tuning.boxes[-1]:
                    break

    def _tighten(self, surrogate: Surrogate, joining: Joining) -> None:
        """A design, a bound, and the allowances for beating the incumbents."""
        sample(surrogate, joining, self.allowances, self.task)
        surrogate.climb(joining, self.incumbents, self.allowances)
        if not self.incumbents.proved:
            self.allowances = surrogate.descend(self.incumbents.last, joining)

    def _list(self, boxes: int) -> Listing:
        """As much as can be listed of all that may beat the incumbents."""
        allowances, boxes = [self.allowances] if self.allowances else [], self.tuning.listing_boxes * boxes
        listing = Listing(self.modules, allowances, self.incumbents.size, boxes, self.clock)
        for step in self.modules.tree.gates:
            listing.add(step)
        if self.modules.tree.root in listing.fronts:
            listing.settle(self.incumbents)
        return listing

    def _branch_on(self, program: Program) -> None:
        old = self.search.program.sizes if self.search else None
        if old is None or len(program.sizes) < len(old) or program.sizes.sum() < self.tuning.smaller * old.sum():
            hints, _ = first_hints(program)
            self.search = WholeSearch(program, hints, self.incumbents, Advisor, self.clock)
