"""The exact solver. `proof` holds all that must be right, and `search` all that must only be fast.

docs/proof.md explains the bounds. This module joins the two.
"""

from contextlib import suppress

from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.verdict import loss_at, outcome_of, outcome_of_nothing
from rrap_cli.solvers.exact.search.method import Task
from rrap_cli.solvers.exact.search.schedule import methods
from rrap_cli.solvers.exact.tuning import USUAL, Tuning
from rrap_cli.solvers.outcome import Clock, Outcome, OutOfTime, Progress

SMALLEST_GAP = 1e-10
"""Where r is chosen, floating point leaves no room to prove less."""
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
        options = Options(problem, case, designs, clock)
    except OutOfTime:
        try:
            options = Options(problem, case, 1, clock := Clock(GRACE), mixes=False)
        except OutOfTime:
            return Outcome((), 0.0)
        progress = None
    if len(options.step_weights) > 1:
        from rrap_cli.solvers.exact.search.curves import solve_curve

        return solve_curve(options, gap, clock, progress)
    program = Program.of(options, clock, tuning)
    if not len(program.root):
        return outcome_of_nothing(options)
    gap = max(gap, SMALLEST_GAP) if program.pieces.continuous else gap
    incumbents = Incumbents(program, options.designs_wanted, GAP_SHARE * gap)
    with suppress(OutOfTime):
        for _ in Task(incumbents, clock, methods).steps():
            if progress:
                progress(loss_at(program.goal, incumbents.best), loss_at(program.goal, incumbents.lowest))
            clock.check()
    return outcome_of(incumbents)
