"""Join fronts of several amounts, by passing every combination through a sieve made of the best so far.

Runs of such points are too scattered for the boxes of `join` to drop many at once.
"""

import math
from collections.abc import Sequence

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.fronts.join import Combine, Wanted
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, Front, nondominated
from rrap_cli.solvers.outcome import Clock


class Sieve:
    """A grid over the amounts. Each crossing has the least value of the points that use no more than it does."""

    def __init__(self, points: Floats, cells: int) -> None:
        most = max(1, int(cells ** (1 / (len(points) - 1))) - 1)
        self.lines = [each[:: -1 - len(each) // most][::-1] for each in map(np.unique, points[1:])]
        self.least = np.full([1 + len(each) for each in self.lines], np.inf)  # the first is under every line
        above = tuple(1 + np.searchsorted(each, amount) for each, amount in zip(self.lines, points[1:]))
        np.minimum.at(self.least, above, points[VALUE])
        for axis in range(self.least.ndim):
            np.minimum.accumulate(self.least, axis, out=self.least)

    def passes(self, points: Floats) -> Bools:
        """False only where one of the sieve's own points is no worse in any row."""
        below = tuple(np.searchsorted(each, amount, side="right") for each, amount in zip(self.lines, points[1:]))
        return points[VALUE] < self.least[below]


def sieved(
    fronts: Sequence[Front], combine: Combine, wanted: Wanted, clock: Clock, chunk: int = 10_000, cells: int = 250_000
) -> Front:
    """Each wanted combination is matched or beaten by a point of the result. `chunk` and `cells` decide only time."""
    sizes, subsystems = [len(front) for front in fronts], sum(front.subsystems for front in fronts)
    total = math.prod(sizes)
    passes = 1 + total // chunk
    while math.gcd(passes, total or 1) > 1:  # so that each pass is a fair sample of every front
        passes += 1
    points, picks = [fronts[0].points[:, :0]], [np.zeros((len(fronts), 0), int)]
    sieve, waiting = None, 0
    for start in range(min(passes, total)):
        clock.check()
        some = np.array(np.unravel_index(np.arange(start, total, passes), sizes))
        parts = [front.points.take(at, axis=1) for front, at in zip(fronts, some)]
        joined = sum(parts[1:], parts[0].copy())
        joined[VALUE] = combine([each[VALUE] for each in parts])
        kept = np.flatnonzero(wanted(joined))
        if sieve:
            kept = kept[sieve.passes(joined.take(kept, axis=1))]
        points.append(joined[:, kept])
        picks.append(some[:, kept])
        waiting += len(kept)
        if waiting > points[0].shape[1] and start + 1 < passes:
            best = _unbeaten(Front(np.hstack(points), np.hstack(picks)), clock)
            points, picks, sieve, waiting = [best.points], [best.picks], Sieve(best.points, cells), 0
    return _unbeaten(Front(np.hstack(points), np.hstack(picks), tuple(fronts), subsystems), clock)


def _unbeaten(front: Front, clock: Clock) -> Front:
    return front.take(nondominated(front.points, 1, clock))
