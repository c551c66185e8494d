"""The Pareto front of a whole system, in reliability and some resources, from one listing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rrap_cli import limits
from rrap_cli.evaluation.measure import Design
from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.exact.proof.fronts.gates import MOST_ODDS, Gate, Parallel, Series
from rrap_cli.solvers.exact.proof.fronts.listing import TRUE_ODDS, Listing
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, Front, nondominated
from rrap_cli.solvers.exact.proof.fronts.sieve import sieved
from rrap_cli.solvers.exact.proof.goal import NEGLIGIBLE
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.outcome import Clock, Outcome

MOST_BOXES = 2_000_000
"""For one join, which bounds the memory."""
MOST_COMBINATIONS = 200_000_000
"""For one join in several resources, which then takes about half a minute."""


@dataclass(frozen=True)
class Frontier:
    """A batch of designs, from the least reliable up, that match or beat every design within the case's limits."""

    designs: Design
    odds: Floats
    """For each: no design within the limits that uses no more of the resources has lower odds of failure."""
    whole: bool = True
    """If not, it says nothing of designs that use less than all of these."""

    def bound(self, at: int) -> Outcome:
        """On the highest reliability or availability, at the budgets of one design."""
        odds = float(self.odds[at])
        if odds == math.inf:
            return Outcome((), 1.0, 0.0)
        return Outcome((), odds / (1 + odds) if odds > NEGLIGIBLE else 0.0, 1 / (1 + odds))


def pareto_front(problem: Problem, case: Case, resources: Sequence[str], clock: Clock) -> Frontier | None:
    """The target is ignored. None where r is chosen, no design fits, or the listing would be too large.

    Under a load curve a module has odds at each step, so there is none either.
    With over two resources some designs may be beaten by others of the batch, and the bounds of those do not hold.
    It may raise OutOfTime.
    """
    if problem.load_curve or any(subsystem.chosen for subsystem in problem.subsystems):
        return None
    # The options have a column for each limit and one for the objective, and those with a weight are kept apart.
    first, *others = resources
    case = problem.what_if(case, {name: limits.MAGNITUDE for name in others if name not in case.enforced})
    options = Options(problem, replace(case.without_ownership(first), target=None), 1, clock)
    axes = [len(case.enforced), *map(list(case.enforced).index, others)]
    program = Program.of(options, clock)
    weights = program.goal.weights.copy()
    weights[1:][axes] = 1
    program = replace(program, goal=replace(program.goal, weights=weights))
    if not len(program.root):
        return None
    modules = Modules(program)
    listing = Listing(modules, [], 1, MOST_BOXES, clock)
    if not (_sieve_all(listing, clock) if others else listing.add_all()):
        return None
    root = listing.fronts[modules.tree.root]
    capped = root.points[VALUE] > TRUE_ODDS
    if capped.any() and program.faintest > math.log(TRUE_ODDS):
        return None
    odds = np.where(capped, np.inf, root.points[VALUE])  # no design that can work has such odds
    amounts = listing.amounts_of(root.points)
    fitting = np.flatnonzero(program.goal.may_fit(np.column_stack([np.zeros(len(root)), *amounts])))
    best = fitting[nondominated(np.vstack([np.minimum(odds, MOST_ODDS), amounts[axes]])[:, fitting], 1, clock)][::-1]
    if not len(best):
        return None
    piece = modules.pieces_of(root.choices(best))
    return Frontier(options.designs(program.pieces.option[piece], program.pieces.middle(piece)), odds[best])


def _sieve_all(listing: Listing, clock: Clock) -> bool:
    """A long series or parallel module takes one block at a time, since its two halves would both be large."""
    modules, fronts, tree = listing.modules, listing.fronts, listing.modules.tree

    def joined(gate: Gate, parts: list[Front], members: list[int]) -> Front | None:
        if math.prod(map(len, parts)) > MOST_COMBINATIONS:
            return None
        left = modules.limits - (modules.least.sum(axis=1) - modules.least[:, members].sum(axis=1))
        room = np.array([left[same].min() for same in listing.columns])
        return sieved(parts, gate.odds, partial(_fits, room), clock)

    if not modules.all_joinable:
        return False
    chains: dict[int, list[int]] = {}
    for step, gate in tree.gates.items():
        if isinstance(gate, Series | Parallel):
            alike = [block for block in gate.blocks if type(tree.gates.get(block)) is type(gate)]
            chains[step] = [
                each for block in gate.blocks for each in (chains.pop(block) if block in alike else [block])
            ]
    for step, gate in tree.gates.items():
        front: Front | None
        if step in chains:
            first, *rest = chains[step]
            front, members = fronts[first], tree.members[first]
            for block in rest:
                members = members + tree.members[block]
                if (front := joined(gate, [front, fronts[block]], members)) is None:
                    return False
        elif isinstance(gate, Series | Parallel):
            continue  # it is part of a longer chain
        elif (front := joined(gate, [fronts[block] for block in gate.blocks], tree.members[step])) is None:
            return False
        fronts[step] = front
    return True


def _fits(room: Floats, points: Floats) -> Bools:
    return np.logical_and.reduce(points[1:] <= room[:, None])
