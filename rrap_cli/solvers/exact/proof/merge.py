"""Work through a node's choices of options in one sweep, instead of splitting it again and again.

Modules in series only meet in the sums of their totals. So each is priced alone, and the few choices near its best
are combined. Branching would multiply the modules' search trees; this adds them.
"""

import math

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.beam import Combined, Stages, combine
from rrap_cli.solvers.exact.proof.branch_and_bound import BranchAndBound
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.guide import Guide
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.program import MARGIN, Program
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.exact.proof.stages import Choices, Shortlist, group_choices, subsystem_choices
from rrap_cli.solvers.exact.proof.twins import Twins
from rrap_cli.solvers.outcome import Clock

NUDGES = (-1, -0.15, -0.03, -0.004, 0.004, 0.03, 0.15, 1)
"""The shares by which a multiplier is also tried higher or lower."""


class Merger:
    """With `by_group`, a group is one stage. Without, each subsystem is, and the node's tangent stands for the risk."""

    def __init__(self, program: Program, incumbents: Incumbents, by_group: bool, guide: Guide, clock: Clock) -> None:
        self.program, self.incumbents, self.guide, self.clock = program, incumbents, guide, clock
        self.groups = program.risk.system.groups if by_group else ()
        self.separable = by_group or not program.risk.system.groups
        grouped = {index for group in self.groups for index in group.members}
        self.singles = np.array([index for index in range(len(program.sizes)) if index not in grouped], int)
        self.twins = Twins(program, self.separable)
        self.tuning, self.work = program.tuning.merge, 0
        self.lag = 0.0
        """How far the sum of the stages' best choices lay under the last merge's bound. Shortlists must reach further
        by as much, or what they leave out would hold the bound down. Only speed depends on it."""

    def __call__(self, node: Nodes) -> Nodes:
        """The node with a better bound, one merge on."""
        attempt, relaxation = int(node.merges[0]), Relaxation(self.program, node)
        node = node.changed(merges=node.merges + 1)
        multipliers = _nudged(relaxation.valid(node.multipliers)[0], self.tuning.most_nudged)
        prices = relaxation.weights.repeat(len(multipliers), axis=0)
        prices[:, : multipliers.shape[1]] += multipliers
        values, tangent_constant = relaxation.piece_values(prices)
        priced_limits = multipliers * relaxation.limits
        constant = relaxation.constant - priced_limits.sum(axis=1)
        constant -= MARGIN * (np.abs(priced_limits).sum(axis=1) + np.abs(relaxation.constant))
        if not self.separable:
            constant += tangent_constant[:, 0]
        if not (np.isfinite(values).all() and np.isfinite(constant).all()):
            return node

        lists = [subsystem_choices(self.program, node, values, self.singles)] if len(self.singles) else []
        unlisted = math.inf  # the least that a group adds to its best by taking a choice that is not listed
        for group in self.groups:
            shortlist = self._shortlist(node, attempt)
            choices, rest = group_choices(self.program, node, prices, group, shortlist, self.guide, self.clock)
            self.work += shortlist.work
            if choices is None or rest < choices.values[:, 0].min():
                return node
            lists.append(choices)
            unlisted = min(unlisted, rest - choices.values[:, 0].min())
        stages = self._stages(lists, constant)
        combined = combine(
            stages, self.incumbents.cutoff, self.tuning.widths[attempt], self.incumbents.size, self.clock, self.tuning
        )

        self.work += combined.work
        floor = min(combined.floor, combined.base + unlisted)
        floor = min(floor, self._finish(node, lists, combined, self._bounds(relaxation, combined, multipliers), floor))
        node = node.changed(bound=np.maximum(node.bound, floor))
        self.lag = max(min(float(node.bound[0]), self.incumbents.best) - combined.base, 0.0)
        return node

    def _shortlist(self, node: Nodes, attempt: int) -> Shortlist:
        gap = min(self.incumbents.cutoff - node.bound[0], float(self.program.goal.scale(node.bound)[0]))
        window, accuracy = (
            self.tuning.windows[attempt] * (gap + self.lag),
            self.tuning.accuracies[attempt] * gap / len(self.groups),
        )
        wanted = self.incumbents.size
        return Shortlist(
            self.tuning.listed[attempt] * wanted, window, accuracy, self.tuning.most_work[attempt] * wanted
        )

    def _bounds(self, relaxation: Relaxation, combined: Combined, multipliers: Floats) -> Floats:
        """The relaxation adds multiplier x (total - limit), which is a credit for staying under a limit.

        In a combined design a total that r cannot move is known exactly, so that credit can be taken back.
        """
        known = relaxation.limited[0] & ~self.program.varies
        known[RISK] &= self.separable
        used = combined.least[:, : len(known)] * (1 + MARGIN)
        unused = np.where(known, np.maximum(relaxation.limits[0] * (1 - MARGIN) - used, 0), 0)
        return (combined.values + unused @ multipliers.T).max(axis=1)

    def _stages(self, lists: list[Choices], constant: Floats) -> Stages:
        goal = self.program.goal
        limits = goal.limits + ROUNDING * np.abs(goal.limits)
        limits[RISK] = limits[RISK] if self.separable else math.inf
        return Stages(
            sizes=np.concatenate([part.sizes for part in lists]),
            constant=constant,
            values=np.concatenate([part.values for part in lists]),
            least=np.concatenate([part.least for part in lists]),
            limits=limits,
            tags=np.concatenate([self.twins.tags(part) for part in lists]),
            ordered=np.append(True, goal.weights[1:] > 0),
        )

    def _finish(self, node: Nodes, lists: list[Choices], combined: Combined, bounds: Floats, floor: float) -> float:
        """Solve the combined designs, best first. Returns a bound on those that the incumbents do not stand for."""
        program, incumbents = self.program, self.incumbents
        order = np.argsort(bounds, kind="stable")

        def as_nodes(batch: Ints) -> Nodes:
            held = program.restricted(node, _options(lists, combined.choices(batch)))
            return held.changed(bound=np.maximum(bounds[batch], node.bound))

        if program.pieces.continuous and len(order) and bounds[order[0]] < incumbents.cutoff:
            before = incumbents.cutoff
            count = incumbents.size * min(self.tuning.most_polished, 1 + self.tuning.pieces_polished // len(node.piece))
            self._polish(as_nodes(order[:count]))
            # Searching the rest is wasted if another merge must follow, or if a new cutoff will thin their pieces.
            halved_gap = before - incumbents.cutoff > incumbents.cutoff - bounds.min()
            work = (bounds < incumbents.cutoff).sum() * len(node.piece)
            if floor < incumbents.cutoff or (halved_gap and work > self.tuning.worth_thinning):
                return float(bounds.min())
        start, size, lowest = 0, self.tuning.first_batch, math.inf
        enough = self.work + self.tuning.most_work[int(node.merges[0]) - 1] * incumbents.size * len(lists)
        while start < len(order) and bounds[order[start]] < incumbents.cutoff:
            if self.work > enough or self.clock.expired:
                break
            batch = order[start : start + size]
            batch = batch[bounds[batch] < incumbents.cutoff]
            if program.pieces.continuous:
                search = BranchAndBound(program, as_nodes(batch), incumbents, self.guide, self.clock)
                lowest = min(lowest, search.run(enough - self.work))
                self.work += search.work
            else:
                incumbents.offer(program, node, _options(lists, combined.choices(batch)))
            start, size = (
                start + len(batch),
                min(self.tuning.growth * size, 1 + self.tuning.pieces_in_batch // len(node.piece)),
            )
        return min(lowest, bounds[order[start]] if start < len(order) else math.inf)

    def _polish(self, nodes: Nodes) -> None:
        advice = self.guide(Relaxation(self.program, nodes), np.full(len(nodes), self.incumbents.cutoff), False)
        self.incumbents.improve(nodes.hinted(advice.hints), advice.cheapest, True)


def _nudged(multipliers: Floats, most: int) -> Floats:
    """[price vectors, limits], starting with the node's own."""
    moves = [row * nudge for row in np.eye(len(multipliers))[multipliers > 0][:most] for nudge in NUDGES]
    return multipliers * (1 + np.array([np.zeros(len(multipliers)), *moves]))


def _options(lists: list[Choices], chosen: Ints) -> Ints:
    """[designs, subsystems] from the number of each stage's choice."""
    options = np.empty((len(chosen), sum(part.members.size for part in lists)), int)
    stage = offset = 0
    for part in lists:
        options[:, part.members] = part.options[chosen[:, stage : stage + len(part.sizes)] - offset]
        stage, offset = stage + len(part.sizes), offset + len(part.options)
    return options
