"""The method for large modules with shared events: it chooses what to list, the multipliers and the branches."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.fronts.listing import Listing
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.importance_bound import CornerRelaxation, hazards
from rrap_cli.solvers.exact.proof.importance_tree import CornerSearch
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Hints, Nodes
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.queue import Queue
from rrap_cli.solvers.exact.search.importance_designs import Descent
from rrap_cli.solvers.exact.search.importance_prices import Pricer, additive_cutoff
from rrap_cli.solvers.exact.search.method import Method, Steps, Task
from rrap_cli.solvers.exact.search.start import NOT_ZERO

NODES_IN_WORK, LAYER_IN_WORK, ROUND_IN_WORK = 25, 80, 8_000
"""Two passes over so many nodes of a diagram are a unit of work. Then what a layer and a round cost at the least."""
LISTING_IN_WORK = 150_000
"""About what it takes to list the small modules."""
LONE_SHARE = 1e-3
"""The planes are exact in a lone subsystem, so its range counts for little in the choice of a branch."""


class Importances(Method):
    """Branch and bound on two planes from Birnbaum importances, with each small module as one subsystem."""

    @staticmethod
    def applies(task: Task) -> bool:
        return not (task.program.pieces.continuous or task.groups_are_small or task.modules.all_joinable)

    def weight(self, others: Sequence[Method]) -> float:
        return self._weight

    @cached_property
    def _weight(self) -> float:
        """These planes do best on a large module of parts that seldom fail. Elsewhere Jensen's bound is as good."""
        modules, program, tuning = self.task.modules, self.task.program, self.task.tuning
        step = max(
            modules.tree.gates, key=lambda step: (not modules.joinable(step), len(modules.tree.gates[step].blocks))
        )
        worst = program.root.each(np.maximum, hazards(program, program.root))[0, modules.tree.members[step]]
        even = tuning.importance.even_blocks * max(1.0, float(np.median(worst)) / tuning.importance.seldom)
        weight = (even / len(modules.tree.gates[step].blocks)) ** 4
        return min(max(weight, 1 / tuning.importance.most_favoured), tuning.schedule.minor)

    def run(self) -> Steps:
        yield LISTING_IN_WORK  # beforehand, so that a solve which others soon finish never pays for it
        task, program = self.task, self._with_modules_listed()
        incumbents, tuning, groups = task.incumbents, task.tuning.importance, program.risk.system.groups
        size, layers = sum(len(each.diagram) for each in groups), sum(len(each.members) for each in groups)
        guide, queue = Guide(program, incumbents), Queue(size // tuning.nodes_in_piece, task.tuning.branch)
        hints = guide.first_hints()
        root = program.root.hinted(hints)
        starts = root.take(np.zeros(min(tuning.starts, 1 + task.tuning.branch.round // queue.work(root)), int))
        descent, pause, stale = Descent(program, starts, task), 0, 0

        def work(nodes: Nodes) -> int:
            return ROUND_IN_WORK + LAYER_IN_WORK * layers + len(nodes.piece) + len(nodes) * size // NODES_IN_WORK

        for nodes in CornerSearch(program, hints, incumbents, guide, queue, task.clock).rounds():
            yield work(nodes)
            if (pause := pause - work(nodes)) <= 0:  # the pauses grow for as long as the descents find nothing
                last, spent = incumbents.last, work(starts) * tuning.descent_steps // 2
                descent.offer()
                stale = 0 if incumbents.last < last else stale + 1
                pause = spent * 2**stale
                yield spent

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
        """Each limit is priced as if it were worth the whole objective."""
        root, goal = self.program.root, self.program.goal
        limits = np.append(goal.hazard_at(goal.limits[RISK]), goal.limits[1:])
        whole = np.clip(additive_cutoff(self.incumbents), NOT_ZERO, 1 if goal.maximises_reliability else np.inf)
        worth = whole / np.maximum(limits, NOT_ZERO)
        anchor = root.each(np.minimum, hazards(self.program, root))
        return Hints(np.tile(worth, (1, 2, 1)), anchor, root.guess, root.step_size)

    def advise(self, relaxation: CornerRelaxation) -> Hints:
        nodes = relaxation.nodes
        pricer = Pricer(
            relaxation.price, nodes.multipliers.swapaxes(0, 1), additive_cutoff(self.incumbents), self.tuning.settled
        )
        pricer.ascend(self.tuning.steps)
        anchor = relaxation.hazard[pricer.cheapest[pricer.bound.argmax(axis=0), np.arange(len(nodes))]]
        return Hints(pricer.multipliers.swapaxes(0, 1), anchor, nodes.guess, nodes.step_size)

    def cut(self, nodes: Nodes, slopes: Floats) -> tuple[Ints, Ints]:
        """The member of a group that can do most at the worst corner, in the middle of its range."""
        hazard = hazards(self.program, nodes)
        low, high = nodes.each(np.minimum, hazard), nodes.each(np.maximum, hazard)
        gain = slopes.max(axis=0) * (high - low) * np.where(self.program.risk.lone, LONE_SHARE, 1)
        subsystem = np.where(nodes.sizes > 1, gain, -1).argmax(axis=1)
        at = np.arange(len(nodes)), subsystem
        worse = nodes.each(np.add, (hazard > nodes.spread((low + high) / 2)).astype(int))
        return subsystem, np.clip(worse[at], 1, nodes.sizes[at] - 1)
