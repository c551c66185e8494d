"""The stages of a merge: for each subsystem, or each group, its choices and their priced values."""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.system import Group, System
from rrap_cli.solvers.exact.proof.branch_and_bound import BranchAndBound
from rrap_cli.solvers.exact.proof.goal import Goal
from rrap_cli.solvers.exact.proof.guide import Guide
from rrap_cli.solvers.exact.proof.incumbents import Ranking
from rrap_cli.solvers.exact.proof.jensen import Risk
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, spans
from rrap_cli.solvers.exact.proof.program import MARGIN, Program
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.outcome import Clock

FINEST = 1e-11
"""The best accuracy that rounding allows, as a share of a value."""


@dataclass(frozen=True, eq=False)
class Choices:
    """Ways to fill some subsystems. Choices of one stage are adjacent, and `sizes` counts them."""

    members: Ints  # [stages, size]
    sizes: Ints  # [stages]
    options: Ints  # [choices, size]
    values: Floats  # [choices, price vectors]: lower bounds on the priced value
    least: Floats  # [choices, totals]: lower bounds, exact where r is given


def subsystem_choices(program: Program, node: Nodes, values: Floats, members: Ints) -> Choices:
    """One stage for each of `members`, from the values [price vectors, pieces] of the node's pieces."""
    pieces, at = program.pieces, spans(node.starts[members], node.sizes[0, members])
    options, firsts = np.unique(pieces.option[node.piece[at]], return_index=True)
    least = np.minimum.reduceat(pieces.least[:, node.piece[at]], firsts, axis=1)
    least = np.vstack([np.where(pieces.lone[options], least[FAIL], 0.0), least[AMOUNTS]])
    owner = np.searchsorted(program.sizes.cumsum(), options, side="right")
    sizes = np.unique(owner, return_counts=True)[1]
    values = np.minimum.reduceat(values[:, at], firsts, axis=1)
    return Choices(members[:, None], sizes, options[:, None], values.T, least.T)


class Shortlist(Ranking):
    """About `size` choices for one group at most, within `window` of its best, each known to within `accuracy`.

    Any cutoff is valid here, since the search returns a bound on whatever it leaves out.
    """

    keeps_leaves = True

    def __init__(self, size: int, window: float, accuracy: float, most_work: float) -> None:
        super().__init__(size)
        self.window, self.accuracy, self.most_work = window, accuracy, most_work
        self.work = 0
        self.leaves: list[Nodes] = []

    def slack(self, value: float) -> float:
        return self.accuracy + FINEST * abs(value)

    def offer(self, program: Program, nodes: Nodes, piece: Ints) -> None:
        options = program.pieces.option[piece]
        values = program.goal.value(program.totals(program.pieces.exact(options, program.pieces.middle(piece))))
        near = values < self.cutoff + self.accuracy
        for row, value in zip(options[near], values[near].tolist()):
            self.record(row.tobytes(), value)
        self.cutoff = min(self.cutoff, self.best + self.window)
        if len(self.values) >= self.size:
            last = float(np.partition(list(self.values.values()), self.size - 1)[self.size - 1])
            self.cutoff = min(self.cutoff, last + self.slack(last))

    def retire(self, nodes: Nodes) -> None:
        self.leaves.append(nodes)


def group_choices(
    program: Program, node: Nodes, prices: Floats, group: Group, shortlist: Shortlist, guide: Guide, clock: Clock
) -> tuple[Choices | None, float]:
    """Search one group alone at the first price vector. Returns its best choices, and a bound on all the others."""
    members = np.sort(group.members)
    local = Group(tuple(np.searchsorted(members, group.members).tolist()), group.diagram)
    risk = Risk(System.of_group(local), len(members), False, clock, program.pieces.continuous, program.tuning.branch)
    alone = Program(
        program.pieces, risk, Goal(prices[0], np.array([math.inf])), program.sizes[members], tuning=program.tuning
    )
    root = node.changed(
        piece=node.piece[spans(node.starts[members], node.sizes[0, members])],
        sizes=node.sizes[:, members],
        bound=np.array([-math.inf]),
        multipliers=np.zeros((1, 1)),
        anchor=node.anchor[:, members],
    )
    search = BranchAndBound(alone, root, shortlist, guide, clock)
    unlisted, shortlist.work = search.run(shortlist.most_work), search.work
    leaves = []
    for batch in shortlist.leaves:
        listed = batch.bound < shortlist.cutoff
        unlisted = min(unlisted, batch.bound.min(initial=math.inf, where=~listed))
        if listed.any():
            leaves.append(batch.where(listed))
    if clock.expired or not leaves:
        return None, unlisted
    options, values, least = (np.concatenate(part) for part in zip(*(_valued(alone, each, prices) for each in leaves)))
    # Several leaves may share one choice of options, which then gets the least of their bounds.
    order = np.lexsort(options.T)
    firsts = np.flatnonzero(np.append(True, np.diff(options[order], axis=0).any(axis=1)))
    values, least = np.minimum.reduceat(values[order], firsts), np.minimum.reduceat(least[order], firsts)
    return Choices(members[None], np.array([len(firsts)]), options[order[firsts]], values, least), unlisted


def _valued(program: Program, leaves: Nodes, prices: Floats) -> tuple[Ints, Floats, Floats]:
    """The options of each leaf, bounds on its value at every price vector, and its least totals."""
    piece_values, constant = Relaxation(program, leaves).piece_values(prices)
    least = program.totals(leaves.each(np.minimum, program.pieces.least[:, leaves.piece]))
    values = (leaves.each(np.minimum, piece_values).sum(axis=2) + constant).T
    values = np.fmax(values, least @ prices.T * (1 - MARGIN))  # an absurd anchor gives NaN, and no bound
    values[:, 0] = np.maximum(values[:, 0], leaves.bound)
    return program.pieces.option[leaves.first], values, least
