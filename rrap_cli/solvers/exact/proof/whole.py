"""The branch and bound of a whole problem: its root, its merges, and the bound that it hands to the incumbents."""

from collections.abc import Iterator

from rrap_cli.solvers.exact.proof.branch_and_bound import BranchAndBound
from rrap_cli.solvers.exact.proof.guide import Guide
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.merge import Merger
from rrap_cli.solvers.exact.proof.nodes import Hints
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.outcome import Clock


def is_long_series(program: Program) -> bool:
    sizes = [len(group.members) for group in program.risk.system.groups]
    return not sizes or len(program.sizes) - max(sizes) >= program.tuning.schedule.long_series


class WholeSearch(BranchAndBound):
    def __init__(self, program: Program, hints: Hints, incumbents: Incumbents, guide: Guide, clock: Clock) -> None:
        incumbents.require(program)
        super().__init__(program, program.root.hinted(hints), incumbents, guide, clock)
        self.incumbents = incumbents
        by_group = is_long_series(program) and not program.goal.logarithmic  # stages add up hazards, not logarithms
        self.merge = self.merger = Merger(program, incumbents, by_group, guide, clock)
        self.reorders = program.pieces.continuous and not is_long_series(program)
        """Whether the groups' terms follow the anchors. That pays where r is chosen and one group is most of all."""
        self.most_merges = len(program.tuning.merge.widths) if by_group else 1

    def step(self) -> None:
        super().step()
        self.incumbents.record_bound(min(self.bound, self.program.valid_under))
        if self.reorders and self.queue and self.steps in self.program.tuning.schedule.reordered_after:
            self.program.risk.reorder(self.queue.upcoming.anchor[0])

    def rounds(self) -> Iterator[int]:
        """Yields the work of each, with that of its merges."""
        while self.queue:
            before = self.work + self.merger.work
            self.step()
            yield self.work + self.merger.work - before
