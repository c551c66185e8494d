"""The same problem with fewer subsystems: each listed module stands as one, whose options are its Pareto front."""

from functools import partial

import numpy as np

from rrap_cli.model.decompose import tidied
from rrap_cli.model.logic.flatten import flatten
from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.model.system import Module, ModuleTree, System
from rrap_cli.solvers.exact.proof.fronts.gates import Parallel, Series
from rrap_cli.solvers.exact.proof.fronts.listing import TRUE_ODDS, Listing
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, Front
from rrap_cli.solvers.exact.proof.jensen import Risk
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK, Pieces
from rrap_cli.solvers.exact.proof.program import Program


class FixedPieces(Pieces):
    """Options with given features [features, options], which are never divided."""

    def __init__(self, features: Floats, lone: np.ndarray) -> None:
        self.continuous, self.count, self.lone = False, features.shape[1], lone
        self.grouped, self.features = ~lone, len(features)
        self.option, self.first_child = np.arange(self.count), np.zeros(self.count, int)
        self.y = np.ones((self.count, 2))
        self.least, self.most, self.ends = features, features, features[..., None]

    def divisible(self, piece: Ints, wanted: Bools) -> Bools:
        return np.zeros(len(piece), bool)


def quotient(listing: Listing) -> Program | None:
    """None if it would be no smaller, or inexact. One of its designs matches or beats each that the listing allows.

    It carries the listing's cutoff and its number of copies, and the incumbents check both before a bound counts.
    """
    fronts, system = _collapsed(listing)
    whole = listing.modules.program
    if len(fronts) >= len(whole.sizes) or not all(map(len, fronts)):
        return None
    if whole.goal.logarithmic and not system.groups:  # ln Q is the risk of a group, and none is left
        return None
    sizes = np.array([len(front) for front in fronts])
    lone = np.isin(np.arange(len(fronts)), system.lone).repeat(sizes)
    points = np.hstack([front.points[:, ::-1] for front in fronts])  # options run from the least reliable
    # Capped odds could hide the best design, unless all that have them never work and their hazards cost nothing.
    if (points[VALUE] > TRUE_ODDS).any() and (whole.faintest > np.log(TRUE_ODDS) or whole.goal.replacement):
        return None
    hazard, log_q = np.log1p(points[VALUE]), -np.log1p(1 / np.maximum(points[VALUE], TINY))
    features = np.zeros((whole.pieces.features, sizes.sum()))
    features[FAIL], features[WORK] = np.where(lone, hazard, log_q), np.where(lone, 0.0, -hazard)
    features[AMOUNTS] = listing.amounts_of(points)
    risk = Risk(system, len(fronts), whole.goal.logarithmic, listing.joining.clock, tuning=whole.tuning.branch)
    expand = partial(_expanded, listing, fronts)
    pieces, copies = FixedPieces(features, lone), min(whole.copies, listing.joining.copies)
    return Program(pieces, risk, whole.goal, sizes, expand, listing.cutoff, whole.tuning, whole, copies)


def _collapsed(listing: Listing) -> tuple[list[Front], System]:
    """The highest listed steps, in the order of their subsystems, and the structure above them."""
    tree = listing.modules.tree
    steps, waiting = [], [tree.root]  # each gate before its blocks, and a step as often as it stands for a member
    while waiting:
        steps.append(step := waiting.pop())
        waiting += () if step in listing.fronts else reversed(tree.gates[step].blocks)
    fronts = [listing.fronts[step] for step in steps if step in listing.fronts]

    modules: list[Module] = []
    blocks, leaf = [], len(fronts)
    for step in reversed(steps):
        if step in listing.fronts:
            blocks.append(leaf := leaf - 1)
            continue
        gate = tree.gates[step]
        count = 2 if isinstance(gate, Series) else 1 if isinstance(gate, Parallel) else None
        modules.append(Module(tuple(blocks.pop() for _ in gate.blocks), count, None if count else gate.diagram))
        blocks.append(len(fronts) + len(modules) - 1)
    return fronts, flatten(tidied(ModuleTree(len(fronts), (*modules, Module((blocks[0],), 1)))))


def _expanded(listing: Listing, fronts: list[Front], designs: Ints) -> Ints:
    lasts = np.cumsum([len(front) for front in fronts]) - 1
    choices = [front.choices(last - column) for front, last, column in zip(fronts, lasts, designs.T)]
    return listing.modules.program.expand(listing.modules.pieces_of(np.hstack(choices)))
