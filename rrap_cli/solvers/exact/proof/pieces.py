"""Pieces: an option together with an interval of y = -ln r, and straight lines that stay under its features.

The features of a subsystem, one row each, are

    FAIL    -ln p for a subsystem in series with all the rest, ln q for one in a group
    WORK    ln p for one in a group
    AMOUNTS the columns of its option, with its own replacement cost added to the objective's

The bound weighs features with weights that are never negative. So on a piece the weighted lines stay under the
weighted features, and are least at one end. An option with a given r is a piece with no width and one end.
"""

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints, log_complement, log_sum
from rrap_cli.solvers.exact.proof.options import Options

FAIL, WORK, AMOUNTS = 0, 1, slice(2, None)
BRANCHES = 4
MOST_PIECES = 1_000_000


class Pieces:
    """A table that only grows: nodes share it, and refer to pieces by number. Pieces 0.. are the whole options."""

    def __init__(self, options: Options) -> None:
        self.options, self.parts = options, options.problem.parts
        system, case = options.problem.system, options.case
        self.lone = np.isin(options.owner, system.lone)
        self.grouped = np.isin(options.owner, [index for group in system.groups for index in group.members])
        self.own_replacement = case.replacement_factor if case.replacement == "subsystem" else 0.0
        self.features = 2 + len(options.fixed) - bool(self.own_replacement)
        self.continuous = bool(options.chosen.any())
        self.count = 0
        self.option, self.first_child = np.zeros(0, int), np.zeros(0, int)
        self.y = np.zeros((0, 2))
        self.ends = np.zeros((self.features, 0, 1 + self.continuous))  # the lines, at each end
        self.error = np.zeros((self.features, 0))  # how far the lines are under the features in the middle
        self.least, self.most = np.zeros((self.features, 0)), np.zeros((self.features, 0))
        self._add(np.arange(len(options.row)), self.parts.min_y[options.row], options.max_y[options.row])

    def exact(self, option: Ints, y: Floats) -> Floats:
        """The true features [features, ...] of options at hazards y."""
        if not self.continuous:
            return self.least[:, option]
        flat, y = option.ravel(), y.ravel()
        log_q, log_p = self._states(flat, y)
        features = self._features(flat, log_q, log_p, -log_p, self.parts.price(self.options.row[flat], y))
        return features.reshape(-1, *option.shape)

    def middle(self, piece: Ints) -> Floats:
        return np.sqrt(self.y[piece, 0]) * np.sqrt(self.y[piece, 1])

    def outermost(self, piece: Ints) -> Floats:
        """The end of each piece that is also an end of its option's range, else its middle."""
        (low, high), (lowest, highest) = self.y[piece].T, self.y[self.option[piece]].T
        return np.where(low == lowest, low, np.where(high == highest, high, self.middle(piece)))

    def divisible(self, piece: Ints, wanted: Bools) -> Bools:
        """Those of the wanted pieces that are wider than the last bit of r, while the table has room."""
        if self.count + BRANCHES * wanted.sum() > MOST_PIECES:
            return wanted & (self.first_child[piece] > 0)
        return wanted & (self.y[piece, 1] > self.y[piece, 0] * (1 + 1e-12) + 2.0**-53)

    def divide(self, piece: Ints, which: Bools) -> tuple[Ints, Ints]:
        """Put each marked piece's children in its place. Also returns how many pieces each has become."""
        if len(new := np.unique(piece[which & (self.first_child[piece] == 0)])):
            low, high = self.y[new].T
            edges = low[:, None] * np.exp((np.log(high) - np.log(low))[:, None] * np.linspace(0, 1, BRANCHES + 1))
            edges[:, -1] = high
            edges = np.minimum(edges, high[:, None])
            self.first_child[new] = self.count + BRANCHES * np.arange(len(new))
            self._add(np.repeat(self.option[new], BRANCHES), edges[:, :-1].ravel(), edges[:, 1:].ravel())
        counts = np.where(which, BRANCHES, 1)
        return spans(np.where(which, self.first_child[piece], piece), counts), counts

    def _add(self, option: Ints, low: Floats, high: Floats) -> None:
        new = slice(self.count, self.count + len(option))
        self.count = new.stop
        if self.count > len(self.option):
            self._grow(self.count if not self.continuous else max(self.count, min(2 * self.count + 2000, MOST_PIECES)))
        self.option[new], self.y[new, 0], self.y[new, 1] = option, low, high
        # [3, pieces]: the reliable and dear end, the middle, and the unreliable and cheap end.
        y = np.array([low, (low + high) / 2, high])
        thrice = np.tile(option, 3)
        log_q, log_p = (state.reshape(3, -1) for state in self._states(thrice, y.ravel()))
        price = self.parts.price(self.options.row[thrice], y.ravel()).reshape(3, -1)
        self.least[:, new] = self._features(option, log_q[0], log_p[2], -log_p[0], price[2])
        self.most[:, new] = self._features(option, log_q[2], log_p[0], -log_p[2], price[0])
        self.ends[:, new] = self.least[:, new, None]
        if len(at := np.flatnonzero(self.options.chosen[option])):
            option, y, log_q, log_p, price = option[at], y[:, at], log_q[:, at], log_p[:, at], price[:, at]
            line_q, line_p = self._chords(option, y, log_q, log_p)
            hazard, under_price = _under_hazard(line_q), self._under_price(option, y, price)
            # Replacement multiplies a rising line by a falling one. That is concave, so its chord is under it too.
            ends = [self._features(option, line_q[e], line_p[e], hazard[e], under_price[e]) for e in (0, 1)]
            self.ends[:, new.start + at] = np.stack(ends, axis=-1)
            middle = self._features(option, log_q[1], log_p[1], -log_p[1], price[1])
            self.error[:, new.start + at] = middle - (ends[0] + ends[1]) / 2

    def _grow(self, size: int) -> None:
        def grown(array: np.ndarray, axis: int) -> np.ndarray:
            larger = np.zeros((*array.shape[:axis], size, *array.shape[axis + 1 :]), array.dtype)
            larger[tuple(map(slice, array.shape))] = array
            return larger

        self.option, self.first_child, self.y = (grown(a, 0) for a in (self.option, self.first_child, self.y))
        self.ends, self.error, self.least, self.most = (
            grown(array, 1) for array in (self.ends, self.error, self.least, self.most)
        )

    def _states(self, option: Ints, y: Floats) -> tuple[Floats, Floats]:
        options = self.options
        log_q, log_p = options.states[:, option]
        if len(at := np.flatnonzero(options.chosen[option])):
            log_q[at], log_p[at] = self.parts.log_states(options.row[option[at]], options.x[option[at]], y[at])
        return log_q, log_p

    def _features(self, option: Ints, log_q: Floats, log_p: Floats, hazard: Floats, price: Floats) -> Floats:
        amounts = self.options.fixed[:, option] + self.options.per_price[:, option] * price
        if self.own_replacement:
            amounts[-2] += self.own_replacement * hazard * amounts[-1]
        features = np.empty((self.features, len(option)))
        features[FAIL] = np.where(self.lone[option], hazard, log_q * self.grouped[option])
        features[WORK] = log_p * self.grouped[option]
        features[AMOUNTS] = amounts[: self.features - 2]
        return features

    def _chords(self, option: Ints, y: Floats, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats]:
        """Lines under ln q and ln p, as their values at the two ends.

        A concave function is above its chord. For a sum of log-concave terms, Jensen's inequality with the terms'
        shares in the middle first gives a concave function under the logarithm.
        """
        lines, rows, x = (log_q[::2].copy(), log_p[::2].copy()), self.options.row[option], self.options.x[option]
        for kind, at in self.parts.kinds(rows):
            if not kind.log_concave:
                for line, terms in zip(lines, kind.log_terms(x[at], y[:, at])):
                    log_share = terms[:, 1:2] - log_sum(terms[:, 1:2])
                    line[:, at] = (np.exp(log_share) * (terms[:, ::2] - log_share)).sum(axis=0)
        return lines

    def _under_price(self, option: Ints, y: Floats, price: Floats) -> Floats:
        """A tangent to the convex price: in the middle, or at the cheap end where that one would fall too far."""
        slope = self.parts.price(np.tile(self.options.row[option], 2), y[1:].ravel(), slope=True).reshape(2, -1)
        in_middle = price[1] + slope[0] * (y[::2] - y[1])
        return np.where(in_middle[1] >= price[2] / 2, in_middle, price[2] + slope[1] * (y[::2] - y[2]))


def _under_hazard(line_q: Floats) -> Floats:
    """A line under -ln p, from a line under ln q: -ln(1 - e^u) is convex and rising in u, so any tangent will do."""
    middle = line_q.mean(axis=0)
    touch = np.minimum(np.array([middle, line_q[0]]), -1e-300)
    log_p = log_complement(touch)
    lines = -log_p[:, None] + np.exp(touch - log_p)[:, None] * (line_q - touch[:, None])
    return np.where(lines[0, 0] >= -log_p[1] / 2, lines[0], lines[1])


def spans(starts: Ints, counts: Ints) -> Ints:
    """The ranges of `counts` numbers from each of `starts`, end to end."""
    stops = np.cumsum(counts)
    return np.repeat(starts - stops + counts, counts) + np.arange(stops[-1] if len(stops) else 0)
