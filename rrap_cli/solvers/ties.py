"""A fixed rule for tied designs: of two subsystems that can trade places, the earlier gets more units."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.solvers.outcome import Clock

MOST_SUBSYSTEMS = 40
TIED = 1e-14
"""The same numbers, added in another order, may differ by this share."""


def break_ties(problem: Problem, case: Case, design: Design, clock: Clock) -> Design:
    """Subsystems are tried in pairs, so a large system keeps the design that the search met first."""
    if len(problem.subsystems) > MOST_SUBSYSTEMS:
        return design
    parts = problem.parts
    kinds = [
        replace(each, parts=tuple(replace(part, name="", figures=FrozenDict()) for part in each.parts))
        for each in problem.subsystems
    ]
    pairs = [(a, b) for a, b in combinations(range(len(kinds)), 2) if kinds[a] == kinds[b]]
    if not pairs:
        return design
    found = measure(problem, case, design)
    while not clock.expired:
        units = np.add.reduceat(design.counts, parts.first[:-1])
        if not (swaps := [(parts.of(a), parts.of(b)) for a, b in pairs if units[a] < units[b]]):
            return design
        rows = parts.rows[:, None].repeat(len(swaps), axis=1)
        for column, (earlier, later) in enumerate(swaps):
            rows[earlier, column], rows[later, column] = later, earlier
        measures = measure(problem, case, Design(design.counts[rows], design.r[rows]))
        tied = measures.within_limits & (measures.loss <= found.loss * (1 + TIED))
        if case.objective == RELIABILITY:  # near a reliability of 0, only the hazard has the digits
            tied &= measures.hazard <= found.hazard * (1 + TIED)
        if not tied.any():
            return design
        design = Design(design.counts[rows[:, tied.argmax()]], design.r[rows[:, tied.argmax()]])
    return design
