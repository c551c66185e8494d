"""Join some fronts into one, without trying every combination of their points.

A box holds one run of points from each front. Its corner combines the least of each run, so no combination in the box
is better. A box whose corner is not wanted, or is dominated, is dropped whole. The others are split.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.fronts.pareto import RUN, VALUE, Front, least_amount, nondominated
from rrap_cli.solvers.exact.tuning import USUAL, FrontTuning
from rrap_cli.solvers.outcome import Clock

Combine = Callable[[Sequence[Floats]], Floats]
"""The value of a combination, from the values of its points. It never falls as one of those rises."""
Wanted = Callable[[Floats], Bools]
"""Whether each point is of use. If one is not, neither is any that it dominates."""


@dataclass(frozen=True)
class Joining:
    """Dominance looks at the first `rows` rows, and keeps `copies` of a point. `boxes` is the most to hold at once."""

    rows: int
    copies: int
    boxes: int
    clock: Clock
    tuning: FrontTuning = USUAL.fronts

    @classmethod
    def on_spend(cls, boxes: int, clock: Clock, tuning: FrontTuning = USUAL.fronts) -> "Joining":
        """Dominance in the value and one spend alone, which leaves a staircase."""
        return cls(rows=2, copies=1, boxes=boxes, clock=clock, tuning=tuning)

    @property
    def leaves_staircase(self) -> bool:
        return self.rows == 2 and self.copies == 1

    def reduced(self, front: Front) -> Front:
        return front.take(nondominated(front.points[: self.rows], self.copies, self.clock, self.tuning))


@dataclass(frozen=True)
class Joined:
    """Each wanted combination is matched or beaten by a point of `found`, or by a corner of an unfinished box."""

    found: Front
    unfinished: Floats
    work: int


def join(fronts: Sequence[Front], combine: Combine, wanted: Wanted, joining: Joining) -> Joined:
    boxes = _Boxes(fronts, combine, wanted, joining)
    found = boxes.sample(boxes.runs[:, :0])
    while True:
        corners = boxes.keep_wanted()
        if not any(boxes.levels):
            return Joined(_united(found, boxes.as_front(corners, boxes.runs), joining), corners[:, :0], boxes.work)
        if joining.leaves_staircase:
            found = _united(found, boxes.sample(boxes.runs), joining)
            undominated = corners[1] < least_amount(found.points, corners[VALUE])
            boxes.runs, corners = boxes.runs[:, undominated], corners[:, undominated]
        if not boxes.runs.size or RUN * boxes.runs.size > 2 * joining.boxes:  # as if of two fronts
            return Joined(found, corners, boxes.work)
        boxes.split()


def _united(a: Front, b: Front, joining: Joining) -> Front:
    if len(a):
        b = Front(np.hstack([a.points, b.points]), np.hstack([a.picks, b.picks]), a.parts, a.subsystems)
    return joining.reduced(b)


class _Boxes:
    """Each column of `runs` is a box: the number of a run in each front, at that front's level."""

    def __init__(self, fronts: Sequence[Front], combine: Combine, wanted: Wanted, joining: Joining) -> None:
        self.fronts, self.combine, self.wanted, self.clock = tuple(fronts), combine, wanted, joining.clock
        # Identical members of a vote may take their points in any order, so one order is enough.
        self.twins = [at for at in range(1, len(fronts)) if fronts[at] is fronts[at - 1] and joining.copies == 1]
        self.tuning, self.work = joining.tuning, joining.tuning.first_boxes
        self.levels, counts = [0] * len(fronts), [len(front) for front in fronts]
        while math.prod(counts) > self.tuning.first_boxes:
            at = counts.index(max(counts))
            self.levels[at] += 1
            counts[at] = self._count(at)
        self.runs = np.empty((len(fronts), math.prod(counts)), np.int32)
        rest = np.arange(self.runs.shape[1])
        for at, count in enumerate(counts):
            rest, self.runs[at] = np.divmod(rest, count)

    def _count(self, at: int) -> int:
        return self.fronts[at].levels[self.levels[at]].shape[1]

    def keep_wanted(self) -> Floats:
        """Drop the boxes that hold nothing of use, and return the corners of the rest."""
        for at in self.twins:
            first_before = self.runs[at - 1] * RUN ** self.levels[at - 1]
            self.runs = self.runs[:, first_before < (self.runs[at] + 1) * RUN ** self.levels[at]]
        corners, self.runs = self._wanted_corners(self.levels, self.runs)
        return corners

    def sample(self, runs: Ints) -> Front:
        """The combination in the middle of each box, where it is wanted."""
        lengths = RUN ** np.array(self.levels)[:, None]
        last = np.array([len(front) - 1 for front in self.fronts])[:, None]
        middles = np.minimum(runs * lengths + lengths // 2, last)
        return self.as_front(*self._wanted_corners([0] * len(self.fronts), middles))

    def as_front(self, points: Floats, picks: Ints) -> Front:
        return Front(points, picks, self.fronts, sum(front.subsystems for front in self.fronts))

    def split(self) -> None:
        """Across the front with the longest runs."""
        at = self.levels.index(max(self.levels))
        self.levels[at] -= 1
        runs = self.runs.repeat(RUN, axis=1)
        runs[at] = (RUN * self.runs[at, :, None] + np.arange(RUN)).ravel()
        self.runs = runs[:, runs[at] < self._count(at)]

    def _wanted_corners(self, levels: list[int], runs: Ints) -> tuple[Floats, Ints]:
        self.work += runs.shape[1]
        kept_corners, kept_runs = [self.fronts[0].points[:, :0]], [runs[:, :0]]
        for start in range(0, runs.shape[1], self.tuning.chunk):
            self.clock.check()
            chunk = runs[:, start : start + self.tuning.chunk]
            least = [front.levels[level].take(run, axis=1) for front, level, run in zip(self.fronts, levels, chunk)]
            corners = sum(least[1:], least[0])
            corners[VALUE] = self.combine([each[VALUE] for each in least])
            kept = np.flatnonzero(self.wanted(corners))
            kept_corners.append(corners.take(kept, axis=1))
            kept_runs.append(chunk.take(kept, axis=1))
        return np.hstack(kept_corners), np.hstack(kept_runs)
