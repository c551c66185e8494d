"""The method for large modules with shared events: it chooses what to list, the multipliers and the branches."""

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.fronts.listing import Listing
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.importance_bound import CornerRelaxation, as_hazard, hazards
from rrap_cli.solvers.exact.proof.importance_tree import CornerSearch
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Hints, Nodes
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.queue import Queue
from rrap_cli.solvers.exact.search.importance_prices import Pricer
from rrap_cli.solvers.exact.search.method import Method, Steps, Task

NODES_IN_WORK, LAYER_IN_WORK, ROUND_IN_WORK = 25, 80, 8_000
"""Two passes over so many nodes of a diagram are a unit of work. Then what a layer and a round cost at the least."""
LONE_SHARE = 1e-3
"""The planes are exact in a lone subsystem, so its range counts for little in the choice of a branch."""


class Importances(Method):
    """Branch and bound on two planes from Birnbaum importances, with each small module as one subsystem."""

    leads = True

    @staticmethod
    def applies(task: Task) -> bool:
        return not (task.program.pieces.continuous or task.groups_are_small or task.modules.all_joinable)

    def run(self) -> Steps:
        task, program = self.task, self._with_modules_listed()
        groups = program.risk.system.groups
        size, layers = sum(len(each.diagram) for each in groups), sum(len(each.members) for each in groups)
        guide = Guide(program, task.incumbents)
        queue = Queue(size // task.tuning.importance.nodes_in_piece, program.tuning.branch)
        for nodes in CornerSearch(program, guide.first_hints(), task.incumbents, guide, queue, task.clock).rounds():
            yield ROUND_IN_WORK + LAYER_IN_WORK * layers + len(nodes.piece) + len(nodes) * size // NODES_IN_WORK

    def _with_modules_listed(self) -> Program:
        task, modules, tuning = self.task, self.task.modules, self.task.tuning.importance
        listing = Listing(modules, [], task.incumbents.size, tuning.boxes, task.clock)
        for step in modules.tree.gates:
            if step != modules.tree.root and listing.add(step) and len(listing.fronts[step]) > tuning.longest_front:
                del listing.fronts[step]
        smaller = quotient(listing)
        return smaller if smaller and len(smaller.root) else task.program


class Guide:
    def __init__(self, program: Program, incumbents: Incumbents) -> None:
        self.program, self.incumbents, self.tuning = program, incumbents, program.tuning.importance

    def first_hints(self) -> Hints:
        root = self.program.root
        multipliers = np.zeros((1, 2, len(self.program.goal.limits)))
        return Hints(multipliers, root.each(np.minimum, hazards(self.program, root)), root.guess, root.step_size)

    def advise(self, relaxation: CornerRelaxation) -> Hints:
        nodes, goal, cutoff = relaxation.nodes, self.program.goal, self.incumbents.cutoff
        pricer = Pricer(relaxation, as_hazard(goal, cutoff) if goal.additive else cutoff, self.tuning.settled)
        pricer.ascend(self.tuning.steps)
        self._offer(relaxation, pricer)
        anchor = relaxation.hazard[pricer.cheapest[pricer.bound.argmax(axis=0), np.arange(len(nodes))]]
        return Hints(pricer.multipliers.swapaxes(0, 1), anchor, nodes.guess, nodes.step_size)

    def _offer(self, relaxation: CornerRelaxation, pricer: Pricer) -> None:
        """Of the relaxed designs that may beat the cutoff, those nearest to it: there the planes flatter least."""
        nodes, designs = relaxation.nodes, np.concatenate(pricer.cheapest)
        risk = (relaxation.risk[:, designs].sum(axis=2) + np.tile(relaxation.planes.constant, 2)).max(axis=0)
        totals = np.column_stack([np.maximum(risk, 0), *relaxation.amounts[:, designs].sum(axis=2)])
        fits = (totals[:, : len(relaxation.limits)] <= relaxation.limits)[:, relaxation.limited].all(axis=1)
        value = self.program.goal.value(totals)
        if len(at := np.flatnonzero(fits & (value < pricer.cutoff))):
            chosen = at[np.argsort(-value[at], kind="stable")[: self.tuning.offers]]
            self.incumbents.offer(self.program, nodes.take(chosen % len(nodes)), nodes.piece[designs[chosen]])

    def cut(self, nodes: Nodes, slopes: Floats) -> tuple[Ints, Ints]:
        """The member of a group that can do most at the worst corner, in the middle of its range."""
        hazard = hazards(self.program, nodes)
        low, high = nodes.each(np.minimum, hazard), nodes.each(np.maximum, hazard)
        gain = slopes.max(axis=0) * (high - low) * np.where(self.program.risk.lone, LONE_SHARE, 1)
        subsystem = np.where(nodes.sizes > 1, gain, -1).argmax(axis=1)
        at = np.arange(len(nodes)), subsystem
        worse = nodes.each(np.add, (hazard > nodes.spread((low + high) / 2)).astype(int))
        return subsystem, np.clip(worse[at], 1, nodes.sizes[at] - 1)
