"""The solves of one study, which share their settings and all stop at one Ctrl-C."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.notes import Kind, Note
from rrap_cli.solvers.outcome import Progress
from rrap_cli.solvers.solve import EVALUATIONS, EXACT, GAP, SEED, TIME_LIMIT, solve


@dataclass
class Solver:
    gap: float = GAP
    time_limit: float = TIME_LIMIT
    name: str = EXACT
    evaluations: int = EVALUATIONS
    seed: int = SEED
    watch: Callable[[Problem, Case], AbstractContextManager[Progress | None]] = lambda problem, case: nullcontext()
    interrupted: bool = False

    def __call__(self, problem: Problem, case: Case) -> Result:
        if self.interrupted:
            return Result(
                problem=problem.name,
                case=case.name,
                solver=self.name,
                status="unknown",
                measure=case.measure,
                reason=Note("the work was interrupted before this solve", Kind.UNPROVED),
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
