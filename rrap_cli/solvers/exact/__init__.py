"""The exact solver. docs/proof.md explains the bound; this module only wires the parts together."""

import math

import numpy as np

from rrap_cli.model.numeric import TINY
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.solvers.exact.proof.branch_and_bound import Search
from rrap_cli.solvers.exact.proof.goal import Goal
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.jensen import Risk
from rrap_cli.solvers.exact.proof.merge import WIDTHS, Merger
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.pieces import Pieces
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.start import first_prices, root_node
from rrap_cli.solvers.outcome import Clock, Outcome, Progress

SMALLEST_GAP = 1e-10
"""Where r is chosen, floating point leaves no room to prove less."""
NEGLIGIBLE = 1e11 * TINY
"""A risk below this may come from the stand-in for a probability of zero, which the evaluator counts as none."""


def build_program(problem: Problem, case: Case, designs: int = 1) -> Program:
    system = problem.system
    goal = Goal.of(case, one_group=len(system.groups) == 1 and not system.lone)
    return Program(
        Pieces(Options(problem, case, designs)), Risk(system, len(problem.subsystems), goal.logarithmic), goal
    )


def solve_exactly(
    problem: Problem, case: Case, gap: float, clock: Clock, progress: Progress | None = None, designs: int = 1
) -> Outcome:
    """The best `designs` designs that differ in their units or parts, and a bound on the loss of the first."""
    program = build_program(problem, case, designs)
    if not len(root := root_node(program)):
        return Outcome((), math.inf)
    goal, groups = program.goal, problem.system.groups
    # No design is worse than the worst of every feature, so a bound above that proves that there is none.
    worst = goal.value(program.totals(root.each(np.maximum, program.pieces.most[:, root.piece])))
    ceiling = float(worst[0] + 1e-3 * goal.scale(worst)[0] + 1e-290)
    gap = max(gap, SMALLEST_GAP) if program.pieces.continuous else gap
    incumbents = Incumbents(program, designs, 0.9 * gap, ceiling)
    root, first_design = first_prices(program, root)
    incumbents.offer(root, first_design)
    # Merging pays when much of the system lies outside its largest group. Otherwise one narrow merge finds a design.
    in_series = not groups or len(problem.subsystems) - max(len(group.members) for group in groups) > 6
    in_series &= not goal.logarithmic  # the rest then has no effect, and stages add up hazards, not logarithms
    search = Search(
        program, incumbents, clock, Merger(program, incumbents, in_series, clock), len(WIDTHS) if in_series else 1
    )

    def loss(value: float) -> float:
        if case.objective == RELIABILITY and value < math.inf:
            value = math.exp(min(value, 0.0)) if goal.logarithmic else -math.expm1(-max(value, 0.0))
        return value if value > NEGLIGIBLE * (1 + goal.downtime) else 0.0

    if progress:
        search.on_round = lambda bound: progress(loss(incumbents.best), loss(min(bound, incumbents.floor)))
    bound = min(search.run(root), incumbents.floor)
    if bound >= ceiling:
        return Outcome(incumbents.ranked(), math.inf)
    return Outcome(incumbents.ranked(), loss(bound), goal.most_reliable(bound))
