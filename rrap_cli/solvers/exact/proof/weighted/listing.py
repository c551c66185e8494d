"""List the designs of a region that may beat the cutoff, train by train, with their true amounts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.fronts.join import Combine, Joining, join
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, Front
from rrap_cli.solvers.exact.proof.program import MARGIN
from rrap_cli.solvers.exact.proof.weighted.hull import Hull
from rrap_cli.solvers.exact.proof.weighted.outlook import Outlook
from rrap_cli.solvers.exact.proof.weighted.regions import true_points

SPEND = -1
BOXES_IN_WORK, POINT_IN_WORK = 4, 3
RETREATS = 6
"""So many times a join that runs out of boxes starts again, with half the window."""


@dataclass(frozen=True)
class Beam:
    window: float
    """How far above the region's least a design's failure and spend may be."""
    width: int
    """How many points a join keeps."""


class _NothingLeft(Exception):
    """Some part of the system has no design to go on with."""


class Listing:
    """Of the designs that are made of some of the pieces, each at one y, and keep within some limits.

    A point has its hazard, then the amounts, and its spend. The amounts in `columns` come first. They and the hazard
    settle dominance, and a point goes when `copies` others match or beat it.
    """

    def __init__(
        self, outlook: Outlook, among: Bools, limits: Floats, columns: Sequence[int], copies: int, beam: Beam
    ) -> None:
        self.outlook, self.width, self.region = outlook, beam.width, outlook.weighing.region
        pieces, tuning = self.region.program.pieces, self.region.program.tuning
        boxes = tuning.weighted.boxes_per_point * beam.width
        self.joining = Joining(1 + len(columns), copies, boxes, outlook.weighing.clock, tuning.fronts)
        self.allowed = min(outlook.allowed, outlook.weighing.lowest + beam.window)
        self.floor = self.allowed if self.allowed < outlook.allowed else math.inf
        """The least that failure and spend come to in a design that is left out, though it may beat the cutoff."""
        self.cut_short, self.work = False, 0
        self._trains: dict[int, tuple[Front, list[int]]] = {}

        self.node = node = self.region.node.keeping(among & (outlook.pieces <= self.allowed))
        hazard, amounts = true_points(pieces, pieces.option[node.piece], pieces.outermost(node.piece))
        order = np.array([*columns, *(at for at in range(len(amounts)) if at not in columns)], int)
        self.points = np.vstack([hazard, amounts[order], outlook.weighing.prices[1:] @ amounts])
        self.multipliers = np.where(limits < math.inf, outlook.weighing.multipliers, 0)[[VALUE, *(1 + order)]]
        try:
            if not node.sizes.all():
                raise _NothingLeft
            self.least = node.each(np.minimum, self.points[1:SPEND])[:, 0]
            self.spare = limits[1 + order] * (1 + MARGIN) - self.least.sum(axis=1)
            *inner, system = range(len(self.region.trains))
            for number in inner:
                self._trains[number] = self._train(number, math.inf)
            self._root, self._members = self._train(system, limits[0])
        except _NothingLeft:
            self._root = Front(self.points[:, :0], np.zeros((1, 0), int))
        self.totals = self._root.points[[VALUE, *(1 + np.argsort(order))]].T
        """[designs, the hazard and the amounts]"""

    def designs(self, index: Ints) -> Ints:
        """The pieces [designs, subsystems] of some rows of the totals."""
        return self.node.piece[self.node.starts + self._root.choices(index)[:, np.argsort(self._members)]]

    def _train(self, number: int, high: float) -> tuple[Front, list[int]]:
        """Its designs, and the subsystems in the order of their choices."""
        train, chords = self.region.trains[number], self.outlook.chords[number]
        low, high = self.outlook.ranges[number, 0], min(high, self.outlook.ranges[number, 1]) * (1 + MARGIN)
        parts = [(self._subsystem(index), [index]) for index in train.subsystems]
        for gate in train.gates:
            fronts, inner = zip(*map(self._trains.pop, gate.trains))
            members = [index for each in inner for index in each]
            parts.append((self._join(fronts, gate.hazard, self.outlook.gates[gate], high, members), members))

        # Members with one design go first, all at once, and then those with few.
        order = sorted(range(len(parts)), key=lambda at: len(parts[at][0]))
        settled = max(sum(len(front) == 1 for front, _ in parts), 1)
        front = _sum([parts[at][0] for at in order[:settled]])
        members = [index for at in order[:settled] for index in parts[at][1]]
        for done in range(settled, len(order)):
            other, own = parts[order[done]]
            members += own
            rest = chords.intercepts + chords.members[order[done + 1 :]].sum(axis=0)
            front = self._join([front, other], _added, Hull.of(np.array([chords.weights, rest])), high, members)
        # A design under the range is another region's, and so is the proof for those that it has beaten here.
        if not len(inside := np.flatnonzero(front.points[VALUE] >= low * (1 - MARGIN))):
            raise _NothingLeft
        return front.take(inside), members

    def _subsystem(self, index: int) -> Front:
        points = self.points[:, self.node.starts[index] :][:, : self.node.sizes[0, index]]
        order = np.argsort(points[VALUE], kind="stable")
        return Front(points[:, order], order[None])

    def _join(self, fronts: Sequence[Front], combine: Combine, cost: Hull, high: float, members: list[int]) -> Front:
        """`cost` is what a hazard here costs the rest of the system."""
        wanted = partial(self._wanted, cost, np.append(high, self.spare + self.least[:, members].sum(axis=1)))
        lowest = self.outlook.weighing.lowest
        for _ in range(RETREATS):
            joined = join(fronts, combine, wanted, self.joining)
            self.work += joined.work // BOXES_IN_WORK + POINT_IN_WORK * len(joined.found)
            if not joined.unfinished.size:
                break
            self.allowed = min(self.allowed, (lowest + self.allowed) / 2)
            self._leave_out(self.allowed)
        else:
            self._leave_out(-math.inf)
            raise _NothingLeft
        if not len(front := joined.found):
            raise _NothingLeft
        if len(front) > self.width and len(members) < len(self.node.starts):
            front = front.take(self._most_promising(cost, front.points))
        return front

    def _most_promising(self, cost: Hull, points: Floats) -> Ints:
        """And a few that are best where one limit is dearer, without which all might end up breaking it."""
        priced, kept = _priced(cost, points), np.zeros(points.shape[1], bool)
        kept[np.argpartition(priced, self.width)[: self.width]] = True
        tuning = self.region.program.tuning.weighted
        few = self.width // tuning.thrifty
        for row in np.flatnonzero(self.multipliers).tolist():
            charge = self.multipliers[row] * points[row] if row else priced - points[SPEND]
            kept[np.argpartition(priced + np.outer(tuning.dearer, charge), few)[:, :few]] = True
        if not kept.all():
            self._leave_out(priced[~kept].min())
        return np.flatnonzero(kept)

    def _leave_out(self, priced: float) -> None:
        self.floor, self.cut_short = min(self.floor, float(priced)), True

    def _wanted(self, cost: Hull, room: Floats, points: Floats) -> Bools:
        return (points[:SPEND] <= room[:, None]).all(axis=0) & (_priced(cost, points) <= self.allowed)


def _priced(cost: Hull, points: Floats) -> Floats:
    return cost.least(points[VALUE]) + points[SPEND]


def _added(hazards: Sequence[Floats]) -> Floats:
    return hazards[0] + hazards[1]


def _sum(fronts: list[Front]) -> Front:
    """Of one front, or of several with one point each."""
    if len(fronts) == 1:
        return fronts[0]
    return Front(np.sum([front.points for front in fronts], axis=0), np.zeros((len(fronts), 1), int), tuple(fronts))
