"""Work through a node's choices of options in one sweep, instead of splitting it again and again.

Modules in series only meet in the sums of their totals. So each is priced alone, and the few choices near its best
are combined. Branching would multiply the modules' search trees; this adds them.
"""

import math
from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.beam import Combined, Stages, combine
from rrap_cli.solvers.exact.goal import RISK
from rrap_cli.solvers.exact.incumbents import Incumbents
from rrap_cli.solvers.exact.nodes import Nodes
from rrap_cli.solvers.exact.program import MARGIN, Program
from rrap_cli.solvers.exact.relaxation import Relaxation
from rrap_cli.solvers.exact.search import Search, TRACE
from rrap_cli.solvers.exact.stages import Choices, group_choices, subsystem_choices

WIDTHS = (64, 512, 4_096, 32_768, 131_072)
"""How many partial designs each successive merge of a node may carry."""
NUDGES = (-1, -0.15, -0.03, -0.004, 0.004, 0.03, 0.15, 1)
"""Each multiplier is also tried this much higher or lower, which prices a design's over- or underuse."""


class Merger:
    """With `by_group`, a group is one stage. Without, each subsystem is, and the node's tangent stands for the risk."""

    def __init__(self, program: Program, incumbents: Incumbents, by_group: bool) -> None:
        self.program, self.incumbents = program, incumbents
        self.groups = program.risk.system.groups if by_group else ()
        self.separable = by_group or not program.risk.system.groups
        grouped = [index for group in self.groups for index in group.members]
        self.singles = np.setdiff1d(np.arange(len(program.risk.lone)), grouped)
        self.tags: dict[object, int] = {}
        self.random = np.random.default_rng(0)
        kinds: dict[object, int] = {}
        subsystems = program.pieces.options.problem.subsystems
        self.kind = np.array([kinds.setdefault(subsystem, len(kinds)) for subsystem in subsystems])

    def __call__(self, node: Nodes, search: Search) -> Nodes:
        program, incumbents, goal = self.program, self.incumbents, self.program.goal
        effort = int(node.effort[0])
        relaxation = Relaxation(program, node)
        multipliers = self._nudged(node.multipliers[0], relaxation.limited[0])
        prices = np.tile(relaxation.weights, (len(multipliers), 1))
        prices[:, : multipliers.shape[1]] += multipliers
        owed = multipliers * relaxation.limits
        constant = relaxation.constant - owed.sum(axis=1) - MARGIN * (np.abs(owed).sum(axis=1) + np.abs(relaxation.constant))
        values, offset = relaxation.piece_values(prices)
        if not self.separable:
            constant += offset[:, 0]
        lists = [subsystem_choices(program, node, values, self.singles)] if len(self.singles) else []
        window = min(incumbents.cutoff - node.bound[0], float(goal.scale(node.bound)[0])) * 2**effort
        unlisted = math.inf
        for group in self.groups:
            choices, rest = group_choices(program, node, prices, group, 8 * 6**effort * incumbents.size, window, 0.1*window / len(self.groups)/2**effort/(1 if effort else 10), search.clock)
            if choices is None:
                return replace(node, effort=node.effort + 1)
            lists.append(choices)
            unlisted = min(unlisted, rest - choices.values[:, 0].min())
        stages = self._stages(lists, constant)
        base = constant[0] + np.minimum.reduceat(stages.values[:, 0], np.cumsum(stages.sizes) - stages.sizes).sum()
        combined = combine(stages, incumbents.cutoff, WIDTHS[effort], incumbents.size, search.clock)
        if combined is None or (unlisted < 0):
            return replace(node, effort=node.effort + 1)
        # A limit that r cannot move is now known exactly, so its unused part need no longer be credited.
        known = relaxation.limited[0] & ~program.varies & np.append(self.separable, np.ones(len(goal.limits) - 1, bool))
        unused = np.maximum(relaxation.limits[0] * (1 - MARGIN) - combined.least[:, : len(known)] * (1 + MARGIN), 0) * known
        bounds = (combined.values + unused @ multipliers.T).max(axis=1)
        floor = min(combined.floor, base + unlisted)
        if TRACE: print("merge",effort,"choices",len(stages.values),"designs",len(bounds),(bounds<incumbents.cutoff).sum(),"base",base,"beam",combined.floor,"unlisted",base+unlisted,bounds.min(initial=np.inf),incumbents.cutoff,search.clock.elapsed)
        floor = min(floor, self._finish(node, lists, combined, bounds, floor, search))
        return replace(node, bound=np.maximum(node.bound, floor), effort=node.effort + 1)

    def _nudged(self, multipliers: Floats, limited: np.ndarray) -> Floats:
        """[price vectors, limits], starting with the node's own."""
        moves = [np.eye(len(multipliers))[row] * nudge for row in np.flatnonzero(multipliers > 0)[:8] for nudge in NUDGES]
        return multipliers * (1 + np.array([np.zeros(len(multipliers)), *moves]))

    def _stages(self, lists: list[Choices], constant: Floats) -> Stages:
        goal = self.program.goal
        sizes, values, least = (np.concatenate([getattr(part, name) for part in lists]) for name in ("sizes", "values", "least"))
        limits = goal.limits + ROUNDING * np.abs(goal.limits)
        if not self.separable:
            limits[RISK] = math.inf
        ordered = goal.weights > 0
        ordered[RISK] = True
        return Stages(sizes, constant, values, least, limits, np.concatenate([self._tags(part) for part in lists]), ordered)

    def _tags(self, choices: Choices) -> Ints:
        """0 for a choice that its totals describe in full; else a random number, shared only by its exact twins."""
        table = self.program.pieces.options
        tags = np.zeros(len(choices.options), np.int64)
        members = np.repeat(choices.members, choices.sizes, axis=0)
        in_group = self.program.pieces.grouped[choices.options[:, 0]]
        shape = None
        if members.shape[1] > 1:
            group = next(group for group in self.groups if members[0, 0] in group.members)
            shape = (group.diagram, tuple(np.argsort(group.members).tolist()))
        for at in np.flatnonzero(table.chosen[choices.options].any(axis=1) | (in_group & (not self.separable))).tolist():
            kinds = self.kind[members[at]] if self.separable else members[at]
            lone = bool(self.program.pieces.lone[choices.options[at, 0]])
            key = (shape, lone, kinds.tobytes(), (choices.options[at] - table.first[members[at]]).tobytes())
            if key not in self.tags:
                self.tags[key] = int(self.random.integers(2**63))
            tags[at] = self.tags[key]
        return tags

    def _finish(self, node: Nodes, lists: list[Choices], combined: Combined, bounds: Floats, floor: float, search: Search) -> float:
        """Solve the combined designs, best first. Returns a bound on them."""
        program, incumbents = self.program, self.incumbents
        order, start, step, lowest = np.argsort(bounds, kind="stable"), 0, 16, math.inf

        def designs(batch: Ints) -> Nodes:
            options = self._options(lists, combined.choices(batch))
            return replace(program.restricted(node, options), bound=np.maximum(bounds[batch], node.bound))

        if program.pieces.continuous and len(order) and bounds[order[0]] < incumbents.cutoff:
            before = incumbents.cutoff
            incumbents.offer_best(designs(order[:8 * incumbents.size]))
            left = (bounds < incumbents.cutoff).sum()
            if floor < incumbents.cutoff or (before - incumbents.cutoff > incumbents.cutoff - bounds.min() and left * len(node.piece) > 20_000):
                return float(bounds.min())
        while start < len(order) and bounds[order[start]] < incumbents.cutoff and not search.clock.expired:
            batch = order[start : start + step]
            batch = batch[bounds[batch] < incumbents.cutoff]
            if program.pieces.continuous:
                lowest = min(lowest, Search(program, incumbents, search.clock).run(designs(batch)))
            else:
                incumbents.offer(node, self._options(lists, combined.choices(batch)))
            start, step = start + len(batch), min(8 * step, 1 + 200_000 // len(node.piece))
        return min(lowest, bounds[order[start]] if start < len(order) else math.inf)

    def _options(self, lists: list[Choices], chosen: Ints) -> Ints:
        options, stage, offset = np.empty((len(chosen), len(self.kind)), int), 0, 0
        for part in lists:
            options[:, part.members] = part.options[chosen[:, stage : stage + len(part.sizes)] - offset]
            stage, offset = stage + len(part.sizes), offset + len(part.options)
        return options
