"""The solves of one study, which share their settings and all stop at one Ctrl-C."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.outcome import Progress
from rrap_cli.solvers.solve import EVALUATIONS, EXACT, GAP, SEED, TIME_LIMIT, solve
from rrap_cli.studies.ahead import working_ahead

Job = tuple[Problem, Case]
QUICK = 1.0
"""Seconds that a solve may take on a spare core. A longer one needs its progress shown, and may need much memory."""


@dataclass
class Solver:
    gap: float = GAP
    time_limit: float = TIME_LIMIT
    name: str = EXACT
    evaluations: int = EVALUATIONS
    seed: int = SEED
    watch: Callable[[Problem, Case], AbstractContextManager[Progress | None]] = lambda problem, case: nullcontext()
    interrupted: bool = False
    _ahead: Callable[[Job], Result | None] | None = None

    @contextmanager
    def expecting(self, jobs: Sequence[Job]) -> Iterator[None]:
        """Let a spare core start on solves that will be asked for. One that beats its clock gives the same result."""
        helper = Solver(self.gap, min(self.time_limit, QUICK), self.name, self.evaluations, self.seed)

        def in_time(job: Job) -> Result | None:
            return result if (result := helper(*job)).seconds < helper.time_limit else None

        try:
            with working_ahead(in_time, jobs) as self._ahead:
                yield
        finally:
            self._ahead = None

    def __call__(self, problem: Problem, case: Case) -> Result:
        if self._ahead and (ready := self._ahead((problem, case))):
            return ready
        if self.interrupted:
            return Result(
                problem=problem.name,
                case=case.name,
                solver=self.name,
                status="unknown",
                reason="the work was interrupted before this solve",
                interrupted=True,
            )
        with self.watch(problem, case) as progress:
            result = solve(
                problem,
                case,
                gap=self.gap,
                time_limit=self.time_limit,
                solver=self.name,
                evaluations=self.evaluations,
                seed=self.seed,
                progress=progress,
            )
        self.interrupted = result.interrupted
        return result


def all_cases(problems: Sequence[Problem]) -> list[Job]:
    return [(problem, case) for problem in problems for case in problem.cases.values()]
