"""The Pareto front of a whole system, in one resource and reliability, from one listing."""

from dataclasses import replace

import numpy as np

from rrap_cli.evaluation.measure import Design
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.exact.proof.fronts.listing import TRUE_ODDS, Listing
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, nondominated
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.outcome import Clock

MOST_BOXES = 2_000_000
"""For one join, which bounds the memory."""


def pareto_front(problem: Problem, case: Case, resource: str, clock: Clock) -> Design | None:
    """A batch of designs, cheapest first, that match or beat every design within the case's limits.

    The target is ignored. None where r is chosen, or the listing would be too large. It may raise OutOfTime.
    """
    if any(subsystem.chosen for subsystem in problem.subsystems):
        return None
    options = Options(problem, replace(case.without_ownership(resource), target=None), 1, clock)
    program = Program.of(options, clock)
    if not len(program.root):
        return options.designs(np.zeros((0, len(program.sizes)), int), np.zeros((0, len(program.sizes))))
    modules = Modules(program)
    listing = Listing(modules, [], 1, MOST_BOXES, clock)
    if not listing.add_all():
        return None
    root = listing.fronts[modules.tree.root]
    if (root.points[VALUE] > TRUE_ODDS).any():
        return None
    amounts = listing.amounts_of(root.points)
    fitting = np.flatnonzero(program.goal.may_fit(np.column_stack([np.zeros(len(root)), *amounts])))
    best = fitting[nondominated(np.array([amounts[-1], root.points[VALUE]])[:, fitting], 1, clock)]
    piece = modules.pieces_of(root.choices(best))
    return options.designs(program.pieces.option[piece], program.pieces.middle(piece))
