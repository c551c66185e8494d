"""The list of methods, and when the general ones apply."""

import math
from collections.abc import Iterator, Sequence

from rrap_cli.solvers.exact.proof.whole import is_long_series
from rrap_cli.solvers.exact.search.curves import LoadCurves
from rrap_cli.solvers.exact.search.method import Method, Steps, Task, for_a_while


def methods() -> Iterator[type[Method]]:
    """In the order of their head starts. Most solves end in the first, and never import the later ones."""
    yield LoadCurves
    yield NothingFits
    yield RulingOutWorking
    yield Branching
    from rrap_cli.solvers.exact.search.weighted import WeightedTrains

    yield WeightedTrains
    yield Improving
    yield ReachingTarget
    yield MoreBranching
    from rrap_cli.solvers.exact.search.passes import FrontPasses

    yield FrontPasses
    from rrap_cli.solvers.exact.search.importance import Importances

    yield Importances


class NothingFits(Method):
    """The limits leave some subsystem no option, which the incumbents' ceiling already shows."""

    alone = True

    @staticmethod
    def applies(task: Task) -> bool:
        return not len(task.program.root)

    def run(self) -> Steps:
        return iter(())


class RulingOutWorking(Method):
    """Where the limits pay for no design that works, all designs are as good."""

    head_start = math.inf

    @staticmethod
    def applies(task: Task) -> bool:
        return task.program.goal.maximises_reliability and not task.program.can_work.all()

    def run(self) -> Steps:
        from rrap_cli.solvers.exact.proof.hopeless import rule_out_working

        rule_out_working(self.task.incumbents)
        yield self.task.program.risk.work


class Branching(Method):
    """The branch and bound on the Lagrangian relaxation, which serves any structure."""

    @staticmethod
    def applies(task: Task) -> bool:
        return True

    def run(self) -> Steps:
        return self.task.branching.rounds()

    @property
    def head_start(self) -> float:
        return _usual_work(self.task) if self.task.groups_are_small else 0

    def weight(self, others: Sequence[Method]) -> float:
        gives_way = not self.task.groups_are_small and any(other.leads for other in others)
        return self.task.tuning.schedule.minor if gives_way else 1

    @property
    def exhausted(self) -> bool:
        return not self.task.branching.queue


class Improving(Method):
    """The greedy rule, then a local search. Its turns come less often the longer the incumbents stay as they are."""

    @staticmethod
    def applies(task: Task) -> bool:
        return True

    def run(self) -> Steps:
        incumbents, tuning = self.task.incumbents, self.task.tuning.designs
        best, stale = incumbents.best, 0
        for work in self.task.local_search.run():
            best, stale = incumbents.best, stale + 1 if incumbents.best == best else 0
            yield int(work * min(1 + stale / tuning.patience, tuning.stalest))

    @property
    def head_start(self) -> float:
        """One step, which is the greedy rule. Where r is chosen and groups are small, polishing beats it."""
        task = self.task
        return 0 if task.groups_are_small and task.program.pieces.continuous and task.incumbents.values else 1

    def weight(self, others: Sequence[Method]) -> float:
        """Where every gate is small, the other methods find good designs themselves."""
        return self.task.tuning.schedule.minor if self.task.modules.all_joinable else 1


class ReachingTarget(Method):
    """Maximise the reliability until a design meets the target, which gives the incumbents their first."""

    head_start = math.inf

    @staticmethod
    def applies(task: Task) -> bool:
        return bool(task.incumbents.case.target) and not task.incumbents.values

    def run(self) -> Steps:
        from rrap_cli.solvers.exact.proof.reach import MostReliable

        task, incumbents = self.task, self.task.incumbents
        reliable = MostReliable(incumbents)
        for work in Task.on(reliable, task.clock, task.methods).steps():
            reliable.report()
            if incumbents.values or incumbents.proved:
                break
            yield work
        else:
            reliable.report()
        if task.program.pieces.continuous and incumbents.values:
            task.finder.polish_best()
        yield 0


class MoreBranching(Method):
    """On a long series of small groups, merges are quicker than the fronts under several limits, and than the local
    search where r is chosen.
    """

    head_start = math.inf

    @staticmethod
    def applies(task: Task) -> bool:
        program = task.branching.program
        several_limits = len(program.goal.limits) > 2
        return (several_limits or program.pieces.continuous) and task.groups_are_small and is_long_series(program)

    def run(self) -> Steps:
        return for_a_while(
            self.task.branching.rounds(), self.task.tuning.schedule.long_head_start * _usual_work(self.task)
        )


def _usual_work(task: Task) -> int:
    tuning = task.tuning.schedule
    return tuning.head_start + tuning.head_start_per_piece * len(task.branching.program.root.piece)
