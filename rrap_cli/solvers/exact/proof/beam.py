"""Combine one choice from each stage, keeping only the partial designs that can still beat the cutoff."""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.solvers.exact.tuning import MergeTuning
from rrap_cli.solvers.outcome import Clock

ALIKE = 1e-14
"""The same numbers, added in another order, may differ by this much."""


@dataclass(frozen=True, eq=False)
class Stages:
    """All choices, stage by stage. The bound on a design is the largest entry of `constant` plus its values."""

    sizes: Ints  # [stages]
    constant: Floats  # [price vectors]
    values: Floats  # [choices, price vectors]
    least: Floats  # [choices, totals]
    limits: Floats  # on the first totals
    tags: Ints
    """[choices, 2]. Two partial designs whose tags add up alike differ only in the totals of their untagged choices."""
    ordered: Bools
    """[totals]: those in which less is simply better, when all the others are equal."""


@dataclass(frozen=True, eq=False)
class Combined:
    bounds: Floats  # [designs]
    least: Floats  # [designs, totals]
    values: Floats  # [designs, price vectors]
    base: float
    """The sum of each stage's best at the first price vector."""
    floor: float
    """A bound on every design that was left out, unless it is no better than one that was kept."""
    first: Ints
    trail: list[tuple[int, Ints, Ints]]
    work: int = 0
    """The pairs that were tried."""

    def choices(self, designs: Ints) -> Ints:
        """[designs, stages], by following each design back through the stages."""
        chosen = np.tile(self.first, (len(designs), 1))
        for stage, parent, choice in reversed(self.trail):
            chosen[:, stage], designs = choice[designs], parent[designs]
        return chosen


def combine(stages: Stages, cutoff: float, width: int, copies: int, clock: Clock, tuning: MergeTuning) -> Combined:
    """At most `width` partial designs are carried, and at most `copies` of those that are alike."""
    starts = np.cumsum(stages.sizes) - stages.sizes
    stage_of = np.repeat(np.arange(len(starts)), stages.sizes)
    # A partial design counts each stage still to come at its best, so a choice only ever adds its reduced cost.
    best_values, best_least = np.minimum.reduceat(stages.values, starts), np.minimum.reduceat(stages.least, starts)
    reduced_cost, extra = stages.values - best_values[stage_of], stages.least - best_least[stage_of]
    values, least = (stages.constant + best_values.sum(axis=0))[None], best_least.sum(axis=0)[None]
    base = float(values[0, 0])
    alone = (values + reduced_cost).max(axis=1)
    useful = alone < cutoff
    floor = float(alone[~useful].min(initial=math.inf))
    counts = np.add.reduceat(useful.astype(int), starts)
    first = np.maximum.reduceat(np.where(useful, np.arange(len(useful)), 0), starts)
    if not counts.all():
        return Combined(np.zeros(0), least[:0], values[:0], base, floor, first, [])
    values, least = values + reduced_cost[first[counts == 1]].sum(axis=0), least + extra[first[counts == 1]].sum(axis=0)
    # Stages with a clear favourite go first, which keeps the list short for longest.
    runner_up = np.minimum.reduceat(np.where(useful & (reduced_cost[:, 0] > 0), reduced_cost[:, 0], math.inf), starts)
    # Twins may have been left different pieces, so their least totals say nothing about which is better.
    untagged = np.where(stages.tags.any(axis=1, keepdims=True), 0.0, stages.least)
    tags, rest, trail = np.zeros((1, 2), np.int64), np.zeros_like(least), []
    limited, work = len(stages.limits), 0
    for stage in [stage for stage in np.argsort(-runner_up, kind="stable").tolist() if counts[stage] > 1]:
        choices = starts[stage] + np.flatnonzero(useful[starts[stage] :][: stages.sizes[stage]])
        pairs, work = _Pairs(cutoff, width, tuning), work + len(values) * len(choices)
        for start in range(0, len(values), step := max(1, tuning.pairs // len(choices))):
            clock.check()
            totals = least[start : start + step, None, :limited] + extra[choices, :limited]
            old, new = np.nonzero((totals <= stages.limits).all(axis=2))
            old, new = old + start, choices[new]
            pairs.add(old, new, (values[old] + reduced_cost[new]).max(axis=1))
        parent, choice, bound, floor = pairs.parent, pairs.choice, pairs.bound, min(floor, pairs.floor)
        rest, tags = rest[parent] + untagged[choice], tags[parent] + stages.tags[choice]
        keep = _distinct(rest, tags, stages.ordered, copies)
        if len(keep) > width:
            keep = keep[np.argsort(bound[keep], kind="stable")]
            floor, keep = min(floor, float(bound[keep[width]])), keep[:width]
        parent, choice, rest, tags = parent[keep], choice[keep], rest[keep], tags[keep]
        values, least = values[parent] + reduced_cost[choice], least[parent] + extra[choice]
        trail.append((stage, parent.astype(np.int32), choice.astype(np.int32)))
    return Combined(values.max(axis=1), least, values, base, floor, first, trail, work)


class _Pairs:
    """Of a partial design and a choice. `floor` is a bound on the pairs that were left out."""

    def __init__(self, cutoff: float, width: int, tuning: MergeTuning) -> None:
        self.cutoff, self.kept, self.unsorted = cutoff, tuning.spare_widths * width, tuning.unsorted
        self.parent, self.choice, self.bound, self.floor = np.zeros(0, int), np.zeros(0, int), np.zeros(0), math.inf

    def add(self, parent: Ints, choice: Ints, bound: Floats) -> None:
        under = bound < self.cutoff
        self.floor = min(self.floor, float(bound.min(initial=math.inf, where=~under)))
        self.parent, self.choice = np.append(self.parent, parent[under]), np.append(self.choice, choice[under])
        self.bound = np.append(self.bound, bound[under])
        if len(self.bound) > self.kept + max(self.kept // 2, self.unsorted):
            order = np.argsort(self.bound, kind="stable")
            self.cutoff, keep = float(self.bound[order[self.kept]]), order[: self.kept]
            self.floor = min(self.floor, self.cutoff)
            self.parent, self.choice, self.bound = self.parent[keep], self.choice[keep], self.bound[keep]


def _distinct(least: Floats, tags: Ints, ordered: Bools, copies: int) -> Ints:
    """Of partial designs that are alike but for their ordered totals, drop those that `copies` others match or beat."""
    if len(least) < 2:
        return np.arange(len(least))
    # One number stands for the totals that must be equal. It only brings rivals together; they are then compared.
    equal = least[:, ~ordered]
    irrational = np.sqrt(np.arange(equal.shape[1]) + math.e)
    mixed = np.round((equal / (equal.max(axis=0) + TINY)) @ irrational, 10)
    order = np.lexsort([*least[:, ordered].T[::-1], mixed, tags[:, 0]])
    least, tags, mixed = least[order], tags[order], mixed[order]
    group = np.append(0, (tags[1:] != tags[:-1]).any(axis=1) | (mixed[1:] != mixed[:-1])).cumsum()
    leader = np.searchsorted(group, group)
    beaten = np.arange(len(order)) - leader >= copies
    for rank in range(copies):
        beaten &= (least[np.minimum(leader + rank, len(order) - 1)] <= least * (1 + ALIKE)).all(axis=1)
    return order[~beaten]
