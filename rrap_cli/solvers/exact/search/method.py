"""What a method of the exact solver must supply, and what all the methods of one solve share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.grouping import with_groups_listed
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.exact.tuning import Tuning
from rrap_cli.solvers.outcome import Clock, Outcome

if TYPE_CHECKING:
    from rrap_cli.solvers.exact.proof.fronts.modules import Modules
    from rrap_cli.solvers.exact.search.local import LocalSearch


SMALLEST_GAP = 9e-11
"""Where r is chosen, floating point leaves no room to prove less."""

Steps = Iterator[int]
"""Does a little more on each call, and says how much work that was. A unit of work is about what one piece costs in
one round of the branch and bound, or half a microsecond."""
Methods = Callable[[], Iterable[type["Method"]]]


class Standing(Protocol):
    """The best designs so far, and the bound on all others. Only `proof` has such classes."""

    @property
    def proved(self) -> bool: ...

    def losses(self) -> tuple[float, float]:
        """The best so far, and the bound on it."""

    def outcome(self) -> Outcome: ...


class Task:
    """One problem to settle, to within a gap. Each part is built when a method first asks for it."""

    def __init__(self, options: Options, gap: float, clock: Clock, methods: Methods, tuning: Tuning) -> None:
        self.options, self.gap, self.clock, self.methods, self.tuning = options, gap, clock, methods, tuning

    @classmethod
    def on(cls, incumbents: Incumbents, clock: Clock, methods: Methods) -> "Task":
        """For a problem that a method has derived from its own."""
        task = cls(incumbents.options, incumbents.gap, clock, methods, incumbents.program.tuning)
        task.program, task.incumbents = incumbents.program, incumbents
        return task

    @cached_property
    def program(self) -> Program:
        return Program.of(self.options, self.clock, self.tuning)

    @cached_property
    def incumbents(self) -> Incumbents:
        gap = max(self.gap, SMALLEST_GAP) if self.program.pieces.continuous else self.gap
        return Incumbents(self.program, self.options.designs_wanted, gap)

    @cached_property
    def standing(self) -> Standing:
        """What the solve reports. A method that is alone, and needs no program, puts its own here."""
        return self.incumbents

    @cached_property
    def finder(self) -> DesignFinder:
        """It starts with a design at one rate of exchange between failure and spending."""
        incumbents, (hints, design) = self.incumbents, first_hints(self.program)
        incumbents.improve = finder = DesignFinder(incumbents, hints)
        incumbents.offer(self.program, self.program.root.hinted(hints), design)
        return finder

    @cached_property
    def branching(self) -> WholeSearch:
        """The branch and bound. Its program has each small group of a long series as one subsystem."""
        program, hints = self.program, self.finder.hints
        if smaller := with_groups_listed(program, self.incumbents.size, self.clock):
            program, (hints, _) = smaller, first_hints(smaller)
        return WholeSearch(program, hints, self.incumbents, Advisor, self.clock)

    @cached_property
    def groups_are_small(self) -> bool:
        groups = self.branching.program.risk.system.groups
        return all(len(group.members) <= self.tuning.schedule.small_group for group in groups)

    @cached_property
    def local_search(self) -> "LocalSearch":
        from rrap_cli.solvers.exact.search.local import LocalSearch

        return LocalSearch(self.finder, self.clock)

    @cached_property
    def modules(self) -> "Modules":
        from rrap_cli.solvers.exact.proof.fronts.modules import Modules

        return Modules(self.program)

    def steps(self) -> Steps:
        """Runs until the incumbents are proved, or no bound can be made tighter. It may raise OutOfTime."""
        started: list[Method] = []
        for work in self._turns(started):
            yield work
            if self.standing.proved or any(method.exhausted for method in started):
                return

    def _turns(self, started: list["Method"]) -> Steps:
        """Each method has its head start, in order. Then the one that has done the least work goes next.

        No clock sets the turns, so a solve is repeatable.
        """
        running: dict[Method, Steps] = {}
        for kind in self.methods():
            if kind.applies(self):
                started.append(method := kind(self))
                running[method] = method.run()
                yield from for_a_while(running[method], method.head_start)
                if kind.alone:
                    break
        done = dict.fromkeys(sorted(running, key=lambda method: not method.leads), 0.0)
        while done:
            method = min(done, key=done.__getitem__)
            if (work := next(running[method], None)) is None:
                del done[method]
            else:
                done[method] += work * method.weight([other for other in done if other is not method])
                yield work


class Method(ABC):
    """One way to find designs or to bound them. It hands both to the task's incumbents."""

    alone = False
    """Whether the methods after it in the list are left out where it applies."""
    leads = False
    """Whether it usually decides the problems that it applies to, so that general methods should give way."""

    def __init__(self, task: Task) -> None:
        self.task = task

    @staticmethod
    @abstractmethod
    def applies(task: Task) -> bool:
        """Asked once, after the methods before it have had their head starts."""

    @abstractmethod
    def run(self) -> Steps:
        """It ends when it has no more to try. Other methods wait during a step, and a long one must watch the clock."""

    @property
    def head_start(self) -> float:
        """The work that it may do before the next method is asked."""
        return 0

    def weight(self, others: Sequence["Method"]) -> float:
        """How many times its last step's work counts, given the others that still run. More means fewer turns."""
        return 1

    @property
    def exhausted(self) -> bool:
        """Whether it has been through every design, so that no method can add anything."""
        return False


def for_a_while(steps: Steps, allowed: float) -> Steps:
    while allowed > 0 and (work := next(steps, None)) is not None:
        allowed -= work
        yield work
