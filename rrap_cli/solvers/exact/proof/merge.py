"""Work through a node's choices of options in one sweep, instead of splitting it again and again.

Modules in series only meet in the sums of their totals. So each is priced alone, and the few choices near its best
are combined. Branching would multiply the modules' search trees; this adds them.
"""

import math
from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.beam import Combined, Stages, combine
from rrap_cli.solvers.exact.proof.branch_and_bound import Search
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.program import MARGIN, Program
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.exact.proof.stages import Choices, Reach, group_choices, subsystem_choices
from rrap_cli.solvers.exact.proof.twins import Twins
from rrap_cli.solvers.exact.search.ascent import tighten
from rrap_cli.solvers.outcome import Clock

WIDTHS = (64, 512, 4_096, 32_768, 131_072)
"""How many partial designs each successive merge of a node may carry."""
NUDGES = (-1, -0.15, -0.03, -0.004, 0.004, 0.03, 0.15, 1)
"""Each multiplier is also tried this much higher or lower, which prices a design's over- or underuse."""


class Merger:
    """With `by_group`, a group is one stage. Without, each subsystem is, and the node's tangent stands for the risk."""

    def __init__(self, program: Program, incumbents: Incumbents, by_group: bool, clock: Clock) -> None:
        self.program, self.incumbents, self.clock = program, incumbents, clock
        self.groups = program.risk.system.groups if by_group else ()
        self.separable = by_group or not program.risk.system.groups
        grouped = {index for group in self.groups for index in group.members}
        self.singles = np.array([index for index in range(len(program.risk.lone)) if index not in grouped], int)
        self.twins = Twins(program, self.separable)
        self.lag = 0.0
        """How far the sum of the stages' best choices was, last time, below the bound of the merged node."""

    def __call__(self, node: Nodes) -> Nodes:
        """The node with a better bound, one effort on."""
        effort, relaxation = int(node.effort[0]), Relaxation(self.program, node)
        node = replace(node, effort=node.effort + 1)
        multipliers = _nudged(node.multipliers[0])
        prices = relaxation.weights.repeat(len(multipliers), axis=0)
        prices[:, : multipliers.shape[1]] += multipliers
        values, offset = relaxation.piece_values(prices)
        owed = multipliers * relaxation.limits
        constant = relaxation.constant - owed.sum(axis=1) + (0.0 if self.separable else offset[:, 0])
        constant -= MARGIN * (np.abs(owed).sum(axis=1) + np.abs(relaxation.constant))

        lists = [subsystem_choices(self.program, node, values, self.singles)] if len(self.singles) else []
        unlisted = math.inf  # the least that a group adds to its best by taking a choice that is not listed
        for group in self.groups:
            choices, rest = group_choices(self.program, node, prices, group, self._reach(node, effort), self.clock)
            if choices is None or rest < choices.values[:, 0].min():
                return node
            lists.append(choices)
            unlisted = min(unlisted, rest - choices.values[:, 0].min())
        stages = self._stages(lists, constant)
        combined = combine(stages, self.incumbents.cutoff, WIDTHS[effort], self.incumbents.size, self.clock)
        if combined is None:
            return node

        # A limit that r cannot move is now known exactly, so its unused part need no longer be credited.
        known = relaxation.limited[0] & ~self.program.varies
        known[RISK] &= self.separable
        used = combined.least[:, : len(known)] * (1 + MARGIN)
        unused = np.maximum(relaxation.limits[0] * (1 - MARGIN) - used, 0) * known
        bounds = (combined.values + unused @ multipliers.T).max(axis=1)
        floor = min(combined.floor, combined.base + unlisted)
        floor = min(floor, self._finish(node, lists, combined, bounds, floor))
        node = replace(node, bound=np.maximum(node.bound, floor))
        self.lag = max(min(float(node.bound[0]), self.incumbents.best) - combined.base, 0.0)
        return node

    def _reach(self, node: Nodes, effort: int) -> Reach:
        gap = min(self.incumbents.cutoff - node.bound[0], float(self.program.goal.scale(node.bound)[0]))
        accuracy = gap / len(self.groups) * (0.1 if effort else 0.01)
        return Reach(8 * 6**effort * self.incumbents.size, (gap + self.lag) * 1.2**effort, accuracy)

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
        order, start, step, lowest = np.argsort(bounds, kind="stable"), 0, 16, math.inf

        def designs(batch: Ints) -> Nodes:
            held = program.restricted(node, _options(lists, combined.choices(batch)))
            return replace(held, bound=np.maximum(bounds[batch], node.bound))

        if program.pieces.continuous and len(order) and bounds[order[0]] < incumbents.cutoff:
            before, best = (
                incumbents.cutoff,
                designs(order[: incumbents.size * (1 + min(7, 50_000 // len(node.piece)))]),
            )
            relaxed = tighten(Relaxation(program, best), np.full(len(best), before), steps=3)
            incumbents.offer(relaxed.nodes, relaxed.cheapest, insist=True)
            # Searching the rest is wasted if another merge must follow, or if a new cutoff will thin their pieces.
            work = (bounds < incumbents.cutoff).sum() * len(node.piece)
            thinned = before - incumbents.cutoff > incumbents.cutoff - bounds.min() and work > 20_000
            if floor < incumbents.cutoff or thinned:
                return float(bounds.min())
        while start < len(order) and bounds[order[start]] < incumbents.cutoff and not self.clock.expired:
            batch = order[start : start + step]
            batch = batch[bounds[batch] < incumbents.cutoff]
            if program.pieces.continuous:
                lowest = min(lowest, Search(program, incumbents, self.clock).run(designs(batch)))
            else:
                incumbents.offer(node, _options(lists, combined.choices(batch)))
            start, step = start + len(batch), min(8 * step, 1 + 200_000 // len(node.piece))
        return min(lowest, bounds[order[start]] if start < len(order) else math.inf)


def _nudged(multipliers: Floats) -> Floats:
    """[price vectors, limits], starting with the node's own."""
    moves = [row * nudge for row in np.eye(len(multipliers))[multipliers > 0][:8] for nudge in NUDGES]
    return multipliers * (1 + np.array([np.zeros(len(multipliers)), *moves]))


def _options(lists: list[Choices], chosen: Ints) -> Ints:
    """[designs, subsystems] from the number of each stage's choice."""
    options = np.empty((len(chosen), sum(part.members.size for part in lists)), int)
    stage = offset = 0
    for part in lists:
        options[:, part.members] = part.options[chosen[:, stage : stage + len(part.sizes)] - offset]
        stage, offset = stage + len(part.sizes), offset + len(part.options)
    return options
