"""Combine one choice from each stage, keeping only the partial designs that can still beat the cutoff."""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.outcome import Clock


@dataclass(frozen=True)
class Stages:
    """All choices, stage by stage. The bound on a design is the largest entry of `constant` plus its values."""

    sizes: Ints  # [stages]
    constant: Floats  # [price vectors]
    values: Floats  # [choices, price vectors]
    least: Floats  # [choices, totals]
    limits: Floats  # on the first totals
    tags: Ints
    """[choices]. Two partial designs whose tags add up alike differ only in their totals."""
    ordered: Bools
    """[totals]: those in which less is simply better, when all the others are equal."""


@dataclass(frozen=True)
class Combined:
    bounds: Floats  # [designs]
    least: Floats  # [designs, totals]
    values: Floats  # [designs, price vectors]
    floor: float
    """A bound on every design that was left out, unless it is no better than one that was kept."""
    first: Ints
    trail: list[tuple[int, Ints, Ints]]

    def choices(self, designs: Ints) -> Ints:
        """[designs, stages], by following each design back through the stages."""
        chosen = np.tile(self.first, (len(designs), 1))
        for stage, parent, choice in reversed(self.trail):
            chosen[:, stage], designs = choice[designs], parent[designs]
        return chosen


def combine(stages: Stages, cutoff: float, width: int, copies: int, clock: Clock) -> Combined | None:
    """At most `width` partial designs are carried, and at most `copies` of those that are alike. None if time is up."""
    starts, rows = np.cumsum(stages.sizes) - stages.sizes, len(stages.limits)
    stage_of = np.repeat(np.arange(len(starts)), stages.sizes)
    # A partial design counts each stage still to come at its best, so a choice only ever adds its excess.
    best_values, best_least = np.minimum.reduceat(stages.values, starts), np.minimum.reduceat(stages.least, starts)
    excess, extra = stages.values - best_values[stage_of], stages.least - best_least[stage_of]
    values, least = (stages.constant + best_values.sum(axis=0))[None], best_least.sum(axis=0)[None]
    alone = (values + excess).max(axis=1)
    useful = alone < cutoff
    floor = float(alone[~useful].min(initial=math.inf))
    counts = np.add.reduceat(useful.astype(int), starts)
    first = np.maximum.reduceat(np.where(useful, np.arange(len(useful)), 0), starts)
    if not counts.all():
        return Combined(np.zeros(0), least[:0], values[:0], floor, first, [])
    values, least = values + excess[first[counts == 1]].sum(axis=0), least + extra[first[counts == 1]].sum(axis=0)
    # Stages with a clear favourite go first, which keeps the list short for longest.
    runner_up = np.minimum.reduceat(np.where(useful & (excess[:, 0] > 0), excess[:, 0], math.inf), starts)
    tags, trail = np.zeros(1, np.int64), []
    for stage in [stage for stage in np.argsort(-runner_up, kind="stable").tolist() if counts[stage] > 1]:
        if clock.expired:
            return None
        choices = starts[stage] + np.flatnonzero(useful[starts[stage] :][: stages.sizes[stage]])
        found = []
        for start in range(0, len(values), step := max(1, 20_000 // len(choices))):
            fits = (least[start : start + step, None, :rows] + extra[choices, :rows] <= stages.limits).all(axis=2)
            parent, choice = np.nonzero(fits)
            parent, choice = parent + start, choices[choice]
            bound = (values[parent] + excess[choice]).max(axis=1)
            floor = min(floor, float(bound.min(initial=math.inf, where=bound >= cutoff)))
            found.append([column[bound < cutoff] for column in (parent, choice, bound)])
            if sum(len(part[0]) for part in found) > 8 * width + 50_000:
                parent, choice, bound = (np.concatenate(column) for column in zip(*found))
                cutoff = float(np.partition(bound, 4 * width)[4 * width])
                floor, found = min(floor, cutoff), [[column[np.argsort(bound, kind="stable")[: 4 * width]] for column in (parent, choice, bound)]]
        if not found:
            break
        parent, choice, bound = (np.concatenate(column) for column in zip(*found))
        least, tags = least[parent] + extra[choice], tags[parent] + stages.tags[choice]
        keep = _distinct(least, tags, stages.ordered, copies)
        if len(keep) > width:
            keep = keep[np.argsort(bound[keep], kind="stable")]
            floor, keep = min(floor, float(bound[keep[width]])), keep[:width]
        parent, choice, least, tags = parent[keep], choice[keep], least[keep], tags[keep]
        values = values[parent] + excess[choice]
        trail.append((stage, parent.astype(np.int32), choice.astype(np.int32)))
    return Combined(values.max(axis=1), least, values, floor, first, trail)


def _distinct(least: Floats, tags: Ints, ordered: Bools, copies: int) -> Ints:
    """Of partial designs that are alike but for their ordered totals, drop those that `copies` others match or beat."""
    if len(least) < 2:
        return np.arange(len(least))
    equal = least[:, ~ordered]
    mixed = (equal / (equal.max(axis=0) + 1e-300)) @ np.sqrt(np.arange(2.0, 2 + equal.shape[1]) + 0.1)
    order = np.lexsort([*least[:, ordered].T[::-1], np.round(mixed, 10), tags])
    least, tags = least[order], tags[order]
    earlier, later = least[:-copies], least[copies:]
    group = np.cumsum(np.append(0, (tags[1:] != tags[:-1]) | (np.diff(np.round(mixed, 10)[order]) != 0)))
    leader = np.searchsorted(group, group)
    beaten = np.arange(len(order)) - leader >= copies
    for rank in range(copies):
        rival = least[np.minimum(leader + rank, len(order) - 1)]
        beaten &= (rival <= least * (1 + 1e-14)).all(axis=1)
    return order[~beaten]
