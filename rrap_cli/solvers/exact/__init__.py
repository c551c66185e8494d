"""The exact solver. `proof` holds all that must be right, and `search` all that must only be fast.

docs/proof.md explains the bounds. This module joins the two, and turns the proved value into a loss.
"""

import math
from contextlib import suppress

from rrap_cli.model.numeric import TINY
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.exact.proof.goal import Goal
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.method import Task
from rrap_cli.solvers.exact.search.schedule import methods
from rrap_cli.solvers.outcome import Clock, Outcome, OutOfTime, Progress

SMALLEST_GAP = 1e-10
"""Where r is chosen, floating point leaves no room to prove less."""
GAP_SHARE = 0.9
"""The search aims a little inside the gap, which the evaluator's own sums then still meet."""
NEGLIGIBLE = 1e11 * TINY
"""A risk below this may come from the stand-in for a probability of zero, which the evaluator counts as none."""
GRACE = 0.2
"""Seconds to look for a design without mixed parts, when time ran out before the mixes were listed."""


def solve_exactly(
    problem: Problem, case: Case, gap: float, clock: Clock, progress: Progress | None = None, designs: int = 1
) -> Outcome:
    """The best `designs` designs that differ in their units or parts, and a bound on the loss of the first."""
    try:
        options = Options(problem, case, designs, clock)
    except OutOfTime:
        return _without_mixes(problem, case, gap)
    return _solve(Program.of(options, clock), gap, clock, progress, designs)


def _without_mixes(problem: Problem, case: Case, gap: float) -> Outcome:
    """Its bound would say nothing of the mixes, so none is given."""
    clock = Clock(GRACE)
    try:
        program = Program.of(Options(problem, case, 1, clock, mixes=False), clock)
    except OutOfTime:
        return Outcome((), 0.0)
    return Outcome(_solve(program, gap, clock, None, 1).designs, 0.0)


def _solve(program: Program, gap: float, clock: Clock, progress: Progress | None, designs: int) -> Outcome:
    if not len(program.root):
        return Outcome((), math.inf)
    goal, gap = program.goal, max(gap, SMALLEST_GAP) if program.pieces.continuous else gap
    incumbents = Incumbents(program, designs, GAP_SHARE * gap)
    with suppress(OutOfTime):
        for _ in Task(incumbents, clock, methods).steps():
            if progress:
                progress(_loss(goal, incumbents.best), _loss(goal, incumbents.lowest))
            clock.check()
    if (bound := incumbents.lowest) >= incumbents.ceiling:
        return Outcome(incumbents.ranked(), math.inf)
    return Outcome(incumbents.ranked(), _loss(goal, bound), goal.most_reliable(bound))


def _loss(goal: Goal, value: float) -> float:
    if goal.maximises_reliability and value < math.inf:
        value = math.exp(min(value, 0.0)) if goal.logarithmic else -math.expm1(-max(value, 0.0))
    return value if value > NEGLIGIBLE * (1 + goal.downtime) else 0.0
