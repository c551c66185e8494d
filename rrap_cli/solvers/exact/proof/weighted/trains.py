"""A structure as trains within trains. A train is a series of subsystems and gates, and a gate joins trains.

A train's hazard, -ln p, is the sum of its members'. A gate works with the chance A + B exp(-h), where h is the hazard
of any one of its trains and A and B are not negative. So its own hazard is concave and rising in each of theirs.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram
from rrap_cli.model.numeric import TINY, Floats, Ints
from rrap_cli.model.system import ModuleTree
from rrap_cli.solvers.exact.proof.fronts.gates import EITHER
from rrap_cli.solvers.exact.proof.weighted.hull import Hull, X

QUICKER = 50
"""A pair goes through so many times more combinations, since it drops most of them at a glance."""
SAME_WEIGHT = 1e-9
"""Covers the rounding in a weight's logarithm."""


@dataclass(frozen=True, eq=False)
class Gate:
    trains: tuple[int, ...]
    diagram: Diagram

    def hazard(self, hazards: Sequence[Floats]) -> Floats:
        """From its trains' hazards, which are broadcast."""
        stacked = np.array(np.broadcast_arrays(*hazards))
        flat = -stacked.reshape(len(stacked), -1)
        q, p = -np.expm1(flat), np.exp(flat)
        fails = self.diagram.chance(FAILS, q, p)
        hazard = -np.log1p(-np.minimum(fails, 0.5))
        if (likely := fails > 0.5).any():
            hazard[likely] = -np.log(np.maximum(self.diagram.chance(WORKS, q[:, likely], p[:, likely]), TINY))
        return hazard.reshape(stacked.shape[1:])

    def affordable(self, sizes: Sequence[int], combinations: float) -> list[int]:
        """How many points each train's hull may keep, if their combinations times the nodes are to be no more."""
        allowed, left = list(sizes), combinations / len(self.diagram)
        for done, at in enumerate(sorted(range(len(sizes)), key=sizes.__getitem__)):
            allowed[at] = max(min(sizes[at], int(left ** (1 / (len(sizes) - done)))), 1)
            left /= allowed[at]
        return allowed

    def candidates(self, hulls: Sequence[Hull]) -> Sequence[Ints]:
        """Combinations of a point from each train's hull, among which are all the points of the gate's."""
        return list(np.indices([len(hull) for hull in hulls]).reshape(len(hulls), -1))


class Pair(Gate):
    """Two trains in parallel."""

    def hazard(self, hazards: Sequence[Floats]) -> Floats:
        a, b = hazards
        q = -np.expm1(-a)
        fails = q * -np.expm1(-b)
        if fails.max(initial=0) <= 0.5:
            return -np.log1p(-fails)
        works = np.maximum(np.exp(-a) + q * np.exp(-b), TINY)
        return np.where(fails > 0.5, -np.log(works), -np.log1p(-np.minimum(fails, 0.5)))

    def affordable(self, sizes: Sequence[int], combinations: float) -> list[int]:
        return super().affordable(sizes, QUICKER * combinations)

    def candidates(self, hulls: Sequence[Hull]) -> Sequence[Ints]:
        """A concave function's least point is least on its tangent too. That weighs a train's hazard by p / q, times
        a factor that is the same for both. So only points that are best for one and the same factor go together.
        """
        (low, high), (other_low, other_high) = map(_factors, hulls)
        return np.nonzero((low[:, None] <= other_high) & (other_low <= high[:, None]))


def _factors(hull: Hull) -> tuple[Floats, Floats]:
    """The logarithms of the least and the greatest weight, times q / p, for which each point is best."""
    hazard = hull.points[X]
    with np.errstate(divide="ignore"):
        log_odds, log_slopes = hazard + np.log(-np.expm1(-hazard)), np.log(hull.slopes[1:])
    low, high = np.full(len(hull), -math.inf), np.full(len(hull), math.inf)
    low[:-1], high[1:] = log_slopes + log_odds[:-1] - SAME_WEIGHT, log_slopes + log_odds[1:]
    return low, high


@dataclass(frozen=True)
class Train:
    subsystems: tuple[int, ...]
    gates: tuple[Gate, ...]


def trains_of(tree: ModuleTree) -> list[Train]:
    """Each after those within it. The last is the whole system, with the subsystems that have no effect."""
    trains: list[Train] = []
    blocks = [Train((index,), ()) for index in range(tree.size)]

    def numbered(train: Train) -> int:
        trains.append(train)
        return len(trains) - 1

    for module in tree.modules:
        inner = [blocks[block] for block in module.blocks]
        if module.is_series:
            subsystems = tuple(index for each in inner for index in each.subsystems)
            blocks.append(Train(subsystems, tuple(gate for each in inner for gate in each.gates)))
        elif module.is_parallel:
            for first, second in zip(pairs := iter(inner), pairs):  # each new pair joins the end of the line
                inner.append(Train((), (Pair((numbered(first), numbered(second)), EITHER),)))
            blocks.append(inner[-1])
        else:
            blocks.append(Train((), (Gate(tuple(map(numbered, inner)), module.diagram),)))
    outside = set(range(tree.size)).difference(*(train.subsystems for train in trains))
    return [*trains, Train(tuple(sorted(outside)), blocks[-1].gates)]
