"""Whether an optimum holds when the failure and repair figures are wrong. docs/stress.md gives the method."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from os import PathLike

from rrap_cli import limits as most
from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.arguments import as_problem, check_precision, check_question
from rrap_cli.solvers.solve import SEED, solve
from rrap_cli.studies.stress.draws import commonest, score_draw, solve_draw, summarise
from rrap_cli.studies.stress.figures import Figure, uncertain_figures
from rrap_cli.studies.stress.findings import Draws, Missing, Range, Robust, Stress
from rrap_cli.studies.stress.ranges import by_importance, range_of
from rrap_cli.studies.stress.trial import Trial
from rrap_cli.studies.stress.workers import Workers

DRAWS, FACTOR, GAP, TIME_LIMIT = 200, 3.0, 1e-8, 50.0
MOST_JOBS = 1024
CANDIDATES, RIVALS = 200, 30
"""Of the commonest optima: those that may be the robust design, and those that each range starts from."""
GRACE = 1.0
"""Seconds to score the draws that were solved before Ctrl-C."""

Progress = Callable[[int, int], None]
"""Called with the number of draws and figures that are done, and the number of them all."""


def stress(
    problem: Problem | str | PathLike[str],
    case: str | Case | None = None,
    *,
    limits: Mapping[str, float] | None = None,
    target: float | None = None,
    factor: float = FACTOR,
    draws: int = DRAWS,
    seed: int = SEED,
    jobs: int = 1,
    gap: float = GAP,
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
    catch_interrupt: bool = True,
) -> Stress:
    """Solve a case, and find whether its optimum holds when the failure and repair figures are wrong.

    `factor` is the error factor of the figures that the problem gives none. The same `seed` gives the same answer for
    any number of `jobs`. At `time_limit` seconds in all, or on Ctrl-C, what is done is returned. `progress` is called
    with the number of draws and figures that are done, and the number of them all.
    """
    check_question(case, limits, target)
    check_precision(gap, time_limit)
    _check(factor, draws, seed, jobs, progress)
    problem = as_problem(problem)
    case = problem.what_if(case, limits, target)
    problem.parts_for(case)  # a case that the figures do not serve is refused as by `solve`
    if not uncertain_figures(problem, case, factor):
        raise InputError(_why_certain(problem, case))
    result = solve(problem, case, gap=gap, time_limit=time_limit, catch_interrupt=catch_interrupt)
    seconds = (time_limit or math.inf) - result.seconds
    found = stress_of(problem, case, result, seconds, factor, int(draws), int(seed), int(jobs), gap, progress)
    if found.interrupted and not catch_interrupt:
        raise KeyboardInterrupt
    return found


def stress_of(
    problem: Problem,
    case: Case,
    result: Result,
    seconds: float = TIME_LIMIT,
    factor: float = FACTOR,
    draws: int = DRAWS,
    seed: int = SEED,
    jobs: int = 1,
    gap: float = GAP,
    progress: Progress | None = None,
) -> Stress:
    """For a case that is solved already. Only a proved optimum is put on trial."""
    figures = uncertain_figures(problem, case, factor)
    trial = Trial(problem, case, result, figures, gap, patience=max(seconds / 4, 2 * result.seconds))
    with closing(Workers(trial, jobs)) as workers:
        work = _Work(trial, workers, Draws(0, draws, seed), list(figures), progress)
        interrupted = result.interrupted
        try:
            if result.status == "optimal" and not interrupted:
                work.run(time.monotonic() + seconds)
        except KeyboardInterrupt:
            interrupted = True
    missing = work.figures[len(work.ranges) :] if result.design else []
    proved = all(each.proved for each in work.ranges) and not work.draws.unproved
    return Stress(
        problem=problem.name,
        case=case.name,
        result=result,
        ranges=tuple(sorted(work.ranges, key=lambda each: each.margin)),
        draws=work.draws,
        robust=work.robust,
        missing=tuple(Missing(*figure.names(problem)) for figure in missing),
        complete=result.status == "optimal" and proved and not missing and work.draws.count == draws,
        interrupted=interrupted,
    )


def has_uncertain_figures(problem: Problem, case: Case) -> bool:
    return bool(uncertain_figures(problem, case, FACTOR))


@dataclass
class _Work:
    """What is done so far, which is the answer whenever the work stops."""

    trial: Trial
    workers: Workers
    draws: Draws
    figures: list[Figure]
    progress: Progress | None
    optima: list[Result | None] = field(default_factory=list)
    ranges: list[Range] = field(default_factory=list)
    robust: Robust | None = None

    def run(self, deadline: float) -> None:
        """The draws and the ranges share the time, and each gets what the other leaves."""
        self.figures = by_importance(self.trial, _share(deadline, 0.1))
        self._draw(_share(deadline, 0.4), _share(deadline, 0.7))
        self._find_ranges(deadline)
        if self.draws.count < self.draws.asked:
            self._draw(_share(deadline, 0.75), deadline)

    def _find_ranges(self, deadline: float) -> None:
        """In waves, each with the rivals that those before it met. They are the same for any number of jobs."""
        successors: list[Result] = []
        while wave := self.figures[len(self.ranges) : max(2, 2 * len(self.ranges))]:
            due, rivals = len(self.ranges) + len(wave), commonest([*successors, *self.optima], RIVALS)
            for found, met in self.workers.map(partial(range_of, rivals=rivals, deadline=deadline), wave):
                self.ranges.append(found)
                successors += met
                self._report()
            if len(self.ranges) < due:
                return

    def _draw(self, solved_by: float, deadline: float) -> None:
        seed, numbers = self.draws.seed, range(len(self.optima), self.draws.asked)
        try:
            for found in self.workers.map(partial(solve_draw, seed=seed, deadline=solved_by), numbers):
                self.optima.append(found)
                self._report()
        except KeyboardInterrupt:
            self._score(min(deadline, time.monotonic() + GRACE), Workers(self.trial, 1))
            raise
        self._score(deadline, self.workers)

    def _score(self, deadline: float, workers: Workers) -> None:
        candidates = commonest(self.optima, CANDIDATES)
        step = partial(score_draw, seed=self.draws.seed, batch=self.trial.batch(candidates), deadline=deadline)
        scores = list(workers.map(step, range(len(self.optima))))
        if len(scores) > self.draws.count:
            self.draws, self.robust = summarise(self.trial, self.draws, self.optima, candidates, scores)

    def _report(self) -> None:
        if self.progress:
            self.progress(len(self.optima) + len(self.ranges), self.draws.asked + len(self.figures))


def _share(deadline: float, share: float) -> float:
    """The moment at which that share of the time that is left will have passed."""
    now = time.monotonic()
    return now + share * (deadline - now)


def _check(factor: float, draws: int, seed: int, jobs: int, progress: object) -> None:
    if isinstance(factor, bool) or not (isinstance(factor, Real) and 1 <= factor <= most.ERROR_FACTOR):
        raise InputError(f"the factor must be from 1 to {most.ERROR_FACTOR:,}, such as 3, not {quoted(factor)}.")
    for name, value, least, highest in (
        ("draws", draws, 0, most.POINTS),
        ("the seed", seed, 0, 2**64 - 1),
        ("jobs", jobs, 1, MOST_JOBS),
    ):
        if isinstance(value, bool) or not (isinstance(value, Real) and least <= value <= highest and value % 1 == 0):
            raise InputError(f"{name} must be a whole number from {least} to {highest:,}, not {quoted(value)}.")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of two counts, not {quoted(progress)}.")


def _why_certain(problem: Problem, case: Case) -> str:
    if has_uncertain_figures(problem, case):
        return f"no figure of {problem.name} has an error factor above 1. Raise the factor, or give an error_factor."
    if all(subsystem.chosen for subsystem in problem.subsystems):
        return (
            f"{problem.name} chooses every reliability, so it has no failure figure that could be wrong. "
            "To vary its prices, use `rrap sweep --vary`."
        )
    return f"no figure of {problem.name} is uncertain: each has an error_factor of 1, or cannot fail. Raise one."
