"""Lower convex hulls. A point is a column: x, then y, then any rows that are only carried along."""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Floats, Ints

X, Y = 0, 1


@dataclass(frozen=True)
class Hull:
    """The points that minimise w x + y for some weight w of 0 or more, in order of x.

    A concave function that never falls as x rises, plus y, is least at one of them.
    """

    points: Floats
    slopes: Floats
    """How fast y falls on the way to each point. They fall too, from infinity."""

    @classmethod
    def of(cls, points: Floats) -> "Hull":
        order = np.argsort(points[X], kind="stable")
        y = points[Y, order]
        order = order[y <= np.minimum.accumulate(y)]
        kept, slopes = vertices(points[X, order], points[Y, order], [len(order)])
        return cls(points[:, order[kept]], slopes)

    @classmethod
    def of_sums(cls, points: Floats, slopes: Floats) -> "Hull":
        """Of all sums of one point from each of some hulls, which are given end to end. Its edges are theirs."""
        first = slopes == math.inf
        edges = np.argsort(-slopes, kind="stable")[first.sum() :]
        steps = points[:, edges] - points[:, edges - 1]
        # Each row is added up from its low end, which keeps its digits.
        sums = np.empty((len(points), len(edges) + 1))
        sums[:, 0], sums[:, 1:] = points[:, np.append(first[1:], True)].sum(axis=1), -steps[:, ::-1]
        sums = sums.cumsum(axis=1)[:, ::-1]
        sums[X] = np.append(points[X, first].sum(), steps[X]).cumsum()
        return cls(sums, np.append(math.inf, slopes[edges]))

    def __len__(self) -> int:
        return len(self.slopes)

    def best(self, weights: Floats) -> Ints:
        """For each weight, the point with the least w x + y."""
        return np.searchsorted(-self.slopes, -weights) - 1

    def least(self, weights: Floats) -> Floats:
        """The least w x + y for each weight. That is concave and rising in w."""
        at = self.best(weights)
        return weights * self.points[X][at] + self.points[Y][at]

    def height(self, x: Floats) -> Floats:
        """The least y at each x, from the first point on."""
        return np.interp(-x, -self.points[X, ::-1], self.points[Y, ::-1])

    def between(self, low: float, high: float) -> "Hull":
        """Of the part with x in a range, which must reach the first point."""
        x = self.points[X]
        if low <= x[0] and x[-1] <= high:
            return self
        low = max(low, x[0])
        high = max(min(high, x[-1]), low)
        start, stop = np.searchsorted(x, low, side="right"), np.searchsorted(x, high)
        if low == high:
            return Hull(self._point_at(low, start), self.slopes[:1])
        points = np.hstack([self._point_at(low, start), self.points[:, start:stop], self._point_at(high, stop)])
        return Hull(points, np.append(math.inf, self.slopes[start : stop + 1]))

    def coarse(self, size: int) -> "Hull":
        """With at most so many points, and nowhere higher: some edges are prolonged until they meet."""
        if len(self) <= size:
            return self
        edges, slopes = np.arange(size + 1) * len(self) // size, np.append(self.slopes, 0)
        first, last = self.points[:, edges[:-1]], self.points[:, edges[1:] - 1]
        steep, flat, width = slopes[edges[:-1]], slopes[edges[1:]], last[X] - first[X]
        way = np.clip((first[Y] - last[Y] - flat * width) / np.maximum(steep - flat, TINY), 0, width)
        y, between = last[Y] + flat * (width - way), (first + last) / 2
        corners = between * (y / np.maximum(between[Y], TINY))
        corners[X], corners[Y] = first[X] + way, y
        return Hull(corners, steep)

    def _point_at(self, x: float, following: int | np.intp) -> Floats:
        if following == len(self):
            point = self.points[:, -1].copy()
        else:
            before, after = self.points[:, following - 1], self.points[:, following]
            point = after + (before - after) * ((after[X] - x) / (after[X] - before[X]))
        point[X] = x
        return point[:, None]


def vertices(x: Floats, y: Floats, stops: list[int]) -> tuple[Ints, Floats]:
    """The points and the slopes of several hulls, end to end. Each is of the points up to a stop, in order of x."""
    xs, ys, start = x.tolist(), y.tolist(), 0
    kept: list[int] = []
    slopes: list[float] = []
    for stop in stops:
        first = len(kept)
        kept.append(start)
        slopes.append(math.inf)
        for at in range(start + 1, stop):
            if ys[at] >= ys[kept[-1]]:
                continue
            while len(kept) > first:
                last = kept[-1]
                slope = (ys[last] - ys[at]) / (xs[at] - xs[last]) if xs[at] > xs[last] else math.inf
                if slope < slopes[-1]:
                    break
                del kept[-1], slopes[-1]
            kept.append(at)
            slopes.append(slope if len(kept) > first + 1 else math.inf)
        start = stop
    return np.array(kept), np.array(slopes)
