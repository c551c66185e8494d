"""Pareto fronts. A point is a column: a value, then some amounts, and less is better in each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.fillings import undominated
from rrap_cli.solvers.exact.tuning import USUAL, FrontTuning
from rrap_cli.solvers.outcome import Clock

VALUE = 0
RUN = 4
"""How many runs of points make one run of the next level."""


@dataclass(frozen=True, eq=False)
class Front:
    """Points in order of value. Each is made of one point from each of `parts`, or else is a subsystem's choice."""

    points: Floats  # [1 + amounts, points]
    picks: Ints  # [parts, points], or one row with the numbers of the choices
    parts: tuple["Front", ...] = ()
    subsystems: int = 1

    def __len__(self) -> int:
        return self.points.shape[1]

    def take(self, index: Ints) -> "Front":
        return Front(self.points[:, index], self.picks[:, index], self.parts, self.subsystems)

    @cached_property
    def levels(self) -> list[Floats]:
        """The points, then the least of each run of RUN points, and so on up to one."""
        levels = [self.points]
        while levels[-1].shape[1] > 1:
            levels.append(np.minimum.reduceat(levels[-1], np.arange(0, levels[-1].shape[1], RUN), axis=1))
        return levels

    def choices(self, index: Ints) -> Ints:
        """[points, subsystems]: what some points are made of, with the subsystems in the order of the parts."""
        columns, waiting = [], [(self, index)]
        while waiting:
            front, index = waiting.pop()
            if front.parts:
                waiting += reversed(list(zip(front.parts, front.picks[:, index])))
            else:
                columns.append(front.picks[0, index])
        return np.column_stack(columns)


def least_amount(points: Floats, value: Floats) -> Floats:
    """On a front with one amount, the least amount at each value or under. Infinite where there is no such point."""
    return np.append(np.inf, points[1])[np.searchsorted(points[VALUE], value, side="right")]


def nondominated(points: Floats, copies: int, clock: Clock, tuning: FrontTuning = USUAL.fronts) -> Ints:
    """In order of value, at least all those points that fewer than `copies` others match or beat in every row."""
    if copies == 1 and len(points) == 2:
        return _with_one_amount(points)
    if copies == 1 and len(points) == 3:
        return _with_two_amounts(points, tuning.block, clock)
    return undominated(points.T, copies, clock)


def _with_one_amount(points: Floats) -> Ints:
    order = np.argsort(points[VALUE])
    amount = points[1, order]
    order = order[amount < np.minimum.accumulate(np.append(np.inf, amount))[:-1]]
    value = points[VALUE, order]
    return order[value < np.append(value[1:], np.inf)]  # of equal values, the last has the least amount


def _with_two_amounts(points: Floats, size: int, clock: Clock) -> Ints:
    order = np.lexsort(points[::-1])
    kept, staircase = [order[:0]], np.zeros((2, 0))  # the front of the amounts alone, of all earlier points
    earlier = np.triu(np.ones((size, size), bool), 1)
    for start in range(0, len(order), size):
        clock.check()
        block = order[start : start + size]
        block = block[points[2, block] < least_amount(staircase, points[1, block])]
        a, b = points[1:, block]
        beats = (a[:, None] <= a) & (b[:, None] <= b) & earlier[: len(block), : len(block)]
        kept.append(block[~beats.any(axis=0)])
        staircase = np.hstack([staircase, points[1:, kept[-1]]])
        staircase = staircase[:, _with_one_amount(staircase)]
    return np.concatenate(kept)
