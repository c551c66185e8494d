"""p-values of rank tests, from the distribution over all rearrangements of the ranks, ties included.

Large samples get the usual approximations. Ranks are doubled here, so that those of ties are whole numbers too.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy import stats

from rrap_cli.model.numeric import Floats, Ints

EXACT, SAMPLED, NORMAL, CHI_SQUARE = "exact", "permutation", "normal approximation", "chi-square approximation"
EXACT_RANK_SUM = 2_000
"""The most that the smaller sample times both together may be, which allows 30 runs against 30."""
EXACT_SIGNED_RANK = 200
EXACT_FRIEDMAN = 100_000
"""Rank sums that may be tried for one more problem."""
SAMPLED_FRIEDMAN, SHUFFLES = 30, 99_999
"""The most problems for which Friedman's statistic is sampled, and how often."""


class Test(NamedTuple):
    p: float
    method: str


def rank_sum(a: Sequence[float], b: Sequence[float]) -> Test:
    """Mann and Whitney's, two-sided: the share of splits whose rank sum is at least as far from its mean."""
    a, b = sorted((a, b), key=len)
    ranks = _doubled_ranks([*a, *b])
    if len(a) * len(ranks) > EXACT_RANK_SUM:
        return Test(float(stats.mannwhitneyu(a, b, method="asymptotic").pvalue), NORMAL)
    ways = np.zeros((len(a) + 1, np.sort(ranks)[-len(a) :].sum() + 1))  # by how many ranks are taken, and their sum
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    return Test(_tails(ways[-1], ranks[: len(a)].sum(), len(a) * (len(ranks) + 1)), EXACT)


def signed_rank(differences: Sequence[float]) -> tuple[float, float, Test]:
    """Wilcoxon's, two-sided, without the zeros. Also gives the rank sums of the positive and the negative ones."""
    signed = np.array([difference for difference in differences if difference])
    ranks = _doubled_ranks(np.abs(signed))
    total, positive = int(ranks.sum()), int(ranks[signed > 0].sum())
    if len(ranks) > EXACT_SIGNED_RANK:
        test = Test(float(stats.wilcoxon(ranks * np.sign(signed), method="asymptotic").pvalue), NORMAL)
    else:
        ways = np.zeros(total + 1)
        ways[0] = 1
        for rank in ranks:
            ways[rank:] += ways[:-rank].copy()
        test = Test(_tails(ways, positive, total / 2), EXACT)
    return positive / 2, (total - positive) / 2, test


def friedman_test(table: Ints) -> tuple[float, Test]:
    """The chi-square statistic of values [problems, solvers], and the test. They may not all be tied."""
    problems, solvers = table.shape
    centred = np.array([_doubled_ranks(row) for row in table]) - (solvers + 1)
    spread = int((centred.sum(axis=0) ** 2).sum())
    statistic = float((solvers - 1) * spread / (centred**2).sum())
    if (chances := _rank_sums(centred)) is not None:
        p = sum(chance for sums, chance in chances.items() if sum(each**2 for each in sums) >= spread)
        return statistic, Test(min(p, 1.0), EXACT)
    if problems > SAMPLED_FRIEDMAN:
        return statistic, Test(float(stats.chi2.sf(statistic, solvers - 1)), CHI_SQUARE)
    rng = np.random.default_rng(0)
    shuffled = np.zeros((SHUFFLES, solvers), int)
    for row in centred:
        shuffled += rng.permuted(np.tile(row, (SHUFFLES, 1)), axis=1)
    as_extreme = int(((shuffled**2).sum(axis=1) >= spread).sum())
    return statistic, Test((as_extreme + 1) / (SHUFFLES + 1), SAMPLED)


def _rank_sums(ranks: Ints) -> dict[tuple[int, ...], float] | None:
    """The chance of each sorted set of column sums when each row is shuffled, unless there are too many."""
    if math.factorial(ranks.shape[1]) > EXACT_FRIEDMAN:
        return None
    chances = {tuple(sorted(ranks[0].tolist())): 1.0}
    for row in ranks[1:].tolist():
        orders = set(permutations(row))
        if len(chances) * len(orders) > EXACT_FRIEDMAN:
            return None
        following: dict[tuple[int, ...], float] = defaultdict(float)
        for sums, chance in chances.items():
            for order in orders:
                following[tuple(sorted(map(int.__add__, sums, order)))] += chance / len(orders)
        chances = following
    return chances


def _doubled_ranks(values: Sequence[float] | Floats) -> Ints:
    return np.rint(2 * stats.rankdata(values)).astype(int)


def _tails(ways: Floats, observed: int, mean: float) -> float:
    as_far = np.abs(np.arange(len(ways)) - mean) >= abs(observed - mean)
    return float(ways[as_far].sum() / ways.sum())
