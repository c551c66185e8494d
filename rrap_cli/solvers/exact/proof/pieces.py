"""Pieces: an option together with an interval of y = -ln r, and straight lines that stay under its features.

The features of a subsystem, one row each, are

    FAIL    -ln p for a subsystem in series with all the rest, ln q for one in a group
    WORK    ln p for one in a group
    AMOUNTS the columns of its option, with its own replacement cost added to the objective's

The bound weighs features with weights that are never negative. So on a piece the weighted lines stay under the
weighted features, and are least at one end. An option with a given r is a piece with no width and one end.
"""

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.lines import HIGH, LOW, MIDDLE, under_hazard, under_price, under_states
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.tuning import USUAL, BranchTuning

FAIL, WORK, AMOUNTS = 0, 1, slice(2, None)
OBJECTIVE, CAPITAL = -2, -1
"""Among the columns of an option whose units are replaced."""

BRANCHES = 4
"""The children of a divided piece."""
EDGES = np.linspace(0, 1, BRANCHES + 1)
NARROWEST, LAST_BIT = 1e-12, 2.0**-53
"""A piece narrower than this share of y, plus the last bit of an r near 1, holds nothing more to tell apart."""


class Pieces:
    """A table that only grows: nodes share it, and refer to pieces by number. It starts with the whole options."""

    def __init__(self, options: Options, tuning: BranchTuning = USUAL.branch) -> None:
        self.options, self.parts, self.tuning = options, options.parts, tuning
        system, case = options.problem.system, options.case
        self.lone = np.isin(options.owner, system.lone)
        self.grouped = np.isin(options.owner, [index for group in system.groups for index in group.members])
        self.own_replacement = case.replacement_weight if case.replacement == "subsystem" else 0.0
        # A subsystem's own replacement cost goes into the objective, and uses up the column of capital.
        columns = len(options.fixed) - 1 if self.own_replacement else len(options.fixed)
        self.features = AMOUNTS.start + columns
        self.continuous = bool(options.chosen.any())
        self.count = 0
        self.option = np.zeros(0, int)
        self.first_child = np.zeros(0, int)  # 0 until the piece is divided
        self.y = np.zeros((0, 2))
        self.ends = np.zeros((self.features, 0, 2 if self.continuous else 1))  # the lines, at each end
        self.error = np.zeros((self.features, 0))  # how far the lines are under the features in the middle
        self.least = np.zeros((self.features, 0))  # no feature is lower anywhere on the piece
        self.most = np.zeros((self.features, 0))  # nor higher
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
        if self.count + BRANCHES * wanted.sum() > self.tuning.most_pieces:
            return wanted & (self.first_child[piece] > 0)
        return wanted & (self.y[piece, 1] > self.y[piece, 0] * (1 + NARROWEST) + LAST_BIT)

    def divide(self, piece: Ints, which: Bools) -> tuple[Ints, Ints]:
        """Put each marked piece's children in its place. Also returns how many pieces each has become."""
        if len(new := np.unique(piece[which & (self.first_child[piece] == 0)])):
            low, high = self.y[new].T
            edges = low[:, None] * np.exp((np.log(high) - np.log(low))[:, None] * EDGES)
            edges[:, -1] = high  # exactly, so that the children cover their parent
            edges = np.minimum(edges, high[:, None])
            self.first_child[new] = self.count + BRANCHES * np.arange(len(new))
            self._add(np.repeat(self.option[new], BRANCHES), edges[:, :-1].ravel(), edges[:, 1:].ravel())
        counts = np.where(which, BRANCHES, 1)
        return spans(np.where(which, self.first_child[piece], piece), counts), counts

    def _add(self, option: Ints, low: Floats, high: Floats) -> None:
        new = slice(self.count, self.count + len(option))
        self.count = new.stop
        if self.count > len(self.option):
            roomy = min(2 * self.count + self.tuning.spare_pieces, self.tuning.most_pieces) if self.continuous else 0
            self._grow(max(self.count, roomy))
        self.option[new], self.y[new, 0], self.y[new, 1] = option, low, high

        y, thrice = np.array([low, (low + high) / 2, high]), np.concatenate([option] * 3)
        log_q, log_p = (state.reshape(y.shape) for state in self._states(thrice, y.ravel()))
        price = self.parts.price(self.options.row[thrice], y.ravel()).reshape(y.shape)
        # q and the hazard rise with y, and p and the price fall.
        self.least[:, new] = self._features(option, log_q[LOW], log_p[HIGH], -log_p[LOW], price[HIGH])
        self.most[:, new] = self._features(option, log_q[HIGH], log_p[LOW], -log_p[HIGH], price[LOW])
        self.ends[:, new] = self.least[:, new, None]
        if len(at := np.flatnonzero(self.options.chosen[option])):
            self._draw_lines(new.start + at, y[:, at], log_q[:, at], log_p[:, at], price[:, at])

    def _draw_lines(self, piece: Ints, y: Floats, log_q: Floats, log_p: Floats, price: Floats) -> None:
        """For pieces with a chosen r, from their curves at the three points of lines.py."""
        option = self.option[piece]
        rows, x = self.options.row[option], self.options.x[option]
        line_q, line_p = np.empty((2, 2, len(piece)))
        for law, at in self.parts.laws(rows):
            line_q[:, at], line_p[:, at] = under_states(law, x[at], y[:, at], log_q[:, at], log_p[:, at])
        line_hazard = under_hazard(line_q)
        line_price = under_price(y, price, self.parts.price(rows, y.T, slope=True).T)
        # Replacement multiplies a rising line by a falling one, and neither is negative. The product is concave and
        # under the true one, so its chord is under that too.
        ends = [self._features(option, line_q[end], line_p[end], line_hazard[end], line_price[end]) for end in (0, 1)]
        self.ends[:, piece] = np.stack(ends, axis=-1)
        in_middle = self._features(option, log_q[MIDDLE], log_p[MIDDLE], -log_p[MIDDLE], price[MIDDLE])
        self.error[:, piece] = in_middle - (ends[0] + ends[1]) / 2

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
        if len(at := options.chosen[option].nonzero()[0]):
            log_q[at], log_p[at] = self.parts.log_states(options.row[option[at]], options.x[option[at]], y[at])
        return log_q, log_p

    def _features(self, option: Ints, log_q: Floats, log_p: Floats, hazard: Floats, price: Floats) -> Floats:
        """A subsystem that is neither lone nor grouped has no effect on the system, and 0 for FAIL and WORK."""
        amounts = self.options.fixed[:, option] + self.options.per_price[:, option] * price
        if self.own_replacement:
            amounts[OBJECTIVE] += self.own_replacement * hazard * amounts[CAPITAL]
            amounts = amounts[:CAPITAL]
        features, grouped = np.empty((self.features, len(option))), self.grouped[option]
        features[FAIL] = np.where(self.lone[option], hazard, np.where(grouped, log_q, 0.0))
        features[WORK] = np.where(grouped, log_p, 0.0)
        features[AMOUNTS] = amounts
        return features


def spans(starts: Ints, counts: Ints) -> Ints:
    """The ranges of `counts` numbers from each of `starts`, end to end."""
    stops = counts.cumsum()
    return (starts - stops + counts).repeat(counts) + np.arange(stops[-1] if len(stops) else 0)
