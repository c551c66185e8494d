"""Straight lines that stay under a subsystem's curves on an interval of y = -ln r.

The arguments are taken at three points, shaped [3, pieces]: LOW, the reliable and dear end; MIDDLE, halfway; and HIGH,
the unreliable and cheap end. A line is its values at the two ends, shaped [2, pieces].
"""

import numpy as np

from rrap_cli.model.laws import Law
from rrap_cli.model.numeric import TINY, Floats, Ints, log_complement, log_sum

LOW, MIDDLE, HIGH = 0, 1, 2
ENDS = slice(LOW, HIGH + 1, 2)

SUM_ROUNDING = 1e-15
"""Covers the rounding in a sum of terms. Where q is near 1, that would otherwise be large beside ln q."""
LEAST_SHARE = 0.5
"""A tangent in the middle is used if it keeps this share of the curve's least value. The proof needs 0 or more."""


def under_states(law: Law, x: Ints, y: Floats, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats]:
    """A line under ln q that does not fall, and a line under ln p."""
    if law.log_concave:
        return log_q[ENDS], log_p[ENDS]  # a concave function is above its chord
    enough = np.maximum(x, law.redundancy.required)
    terms = [strategy.log_terms(enough, y) for strategy in law.strategies(enough)]
    # q is the least of the strategies'. The least of several lines is concave, so it too is above its chord.
    line_q = np.min([_under_sum(fails) for fails, _ in terms], axis=0)
    # p is the greatest of the strategies', so any one of their lines will do.
    lines_p = np.array([_under_sum(works) for _, works in terms])
    line_p = np.take_along_axis(lines_p, lines_p.sum(axis=1).argmax(axis=0)[None, None], axis=0)[0]
    # q rises with y, so its first value is under it throughout. With too few units, q and p are constant.
    line_q = np.where((line_q[1] < line_q[0]) | (x < enough), log_q[LOW], line_q)
    return line_q, np.where(x < enough, log_p[HIGH], line_p)


def _under_sum(log_terms: Floats) -> Floats:
    """A line under ln(sum of T), for terms [terms, 3, pieces] whose logarithms are concave.

    For any shares w that sum to 1, Jensen's inequality gives ln(sum of T) >= sum of w (ln T - ln w). That is concave,
    and so above its chord. The terms' own shares in the middle make it exact there.
    """
    if len(log_terms) == 1:
        return log_terms[0, ENDS]
    log_share = (log_terms[:, MIDDLE] - log_sum(log_terms[:, MIDDLE]))[:, None]
    return (np.exp(log_share) * (log_terms[:, ENDS] - log_share)).sum(axis=0) - SUM_ROUNDING


def under_hazard(line_q: Floats) -> Floats:
    """A line under -ln p that neither falls nor goes below 0, from a line under ln q that does not fall.

    -ln p = -ln(1 - exp(u)) is convex and rising in u = ln q, so any tangent in u will do.
    """

    def tangent(u: Floats) -> Floats:
        u = np.minimum(u, -TINY)
        log_p = log_complement(u)
        return -log_p + np.exp(u - log_p) * (line_q - u)

    in_middle, at_low_end = tangent(line_q.mean(axis=0)), tangent(line_q[0])
    return np.where(in_middle[0] >= LEAST_SHARE * at_low_end[0], in_middle, at_low_end)


def under_price(y: Floats, price: Floats, slope: Floats) -> Floats:
    """A line under the price that neither rises nor goes below 0. The price is convex, so any tangent will do."""
    in_middle = price[MIDDLE] + slope[MIDDLE] * (y[ENDS] - y[MIDDLE])
    at_high_end = price[HIGH] + slope[HIGH] * (y[ENDS] - y[HIGH])
    return np.where(in_middle[1] >= LEAST_SHARE * price[HIGH], in_middle, at_high_end)
