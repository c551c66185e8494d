"""A fixed rule for tied designs: of two subsystems that can trade places, the earlier gets more units."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.model.table import PartTable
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
    free = [index for index in range(len(kinds)) if index not in problem.copied_members]
    pairs = [(a, b) for a, b in combinations(free, 2) if kinds[a] == kinds[b]]
    if not pairs:
        return design
    found = measure(problem, case, design)
    while not clock.expired:
        units = np.add.reduceat(design.counts, parts.first[:-1])
        if not (swaps := [_swapped(parts, design, a, b) for a, b in pairs if units[a] < units[b]]):
            return design
        measures = measure(problem, case, Design.joined(swaps))
        tied = measures.within_limits & (measures.loss <= found.loss * (1 + TIED))
        if case.objective == RELIABILITY:  # near a reliability of 0, only the hazard has the digits
            tied &= measures.hazard <= found.hazard * (1 + TIED)
        if not tied.any():
            return design
        design = swaps[tied.argmax()]
    return design


def _swapped(parts: PartTable, design: Design, a: int, b: int) -> Design:
    rows, order = parts.rows.copy(), np.arange(len(parts.subsystems))
    rows[parts.of(a)], rows[parts.of(b)], order[[a, b]] = parts.of(b), parts.of(a), [b, a]
    running, intervals = (None if each is None else each[order] for each in (design.running, design.proof_test))
    return Design(design.counts[rows], design.r[rows], running, intervals, design.copies)
