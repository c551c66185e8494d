"""The exact solver. `proof` holds all that must be right, and `search` all that must only be fast.

docs/proof.md explains the bounds. This module joins the two.
"""

from contextlib import suppress
from functools import partial

from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.search.method import Task
from rrap_cli.solvers.exact.search.schedule import methods
from rrap_cli.solvers.exact.tuning import USUAL, Tuning
from rrap_cli.solvers.outcome import Clock, Outcome, OutOfTime, Progress

GAP_SHARE = 0.9
"""The search aims a little inside the gap, which the evaluator's own sums then still meet."""
GRACE = 0.2
"""Seconds to look for a design without mixed parts, when time ran out before the mixes were listed."""


def solve_exactly(
    problem: Problem,
    case: Case,
    gap: float,
    clock: Clock,
    progress: Progress | None = None,
    designs: int = 1,
    tuning: Tuning = USUAL,
) -> Outcome:
    """The best `designs` designs that differ in their units or parts, and a bound on the loss of the first."""
    try:
        options = Options(problem, case, designs, clock, tuning=tuning.options)
    except OutOfTime:
        try:
            options = Options(problem, case, 1, clock := Clock(GRACE), mixes=False)
        except OutOfTime:
            return Outcome((), 0.0)
        progress = None
    solve = partial(_solve, gap=GAP_SHARE * gap, clock=clock, progress=progress, tuning=tuning)
    if not case.replacement_weight:
        return solve(options)
    from rrap_cli.solvers.exact.proof.replacement import solve_with_replacement

    try:
        return solve_with_replacement(options, solve, clock)
    except OutOfTime:
        return Outcome((), 0.0)


def _solve(options: Options, gap: float, clock: Clock, progress: Progress | None, tuning: Tuning) -> Outcome:
    task = Task(options, gap, clock, methods, tuning)
    with suppress(OutOfTime):
        for _ in task.steps():
            if progress:
                progress(*task.standing.losses())
            clock.check()
    return task.standing.outcome()
