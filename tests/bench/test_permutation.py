"""Each p-value against a count of all rearrangements, or against SciPy."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy import stats

from rrap_cli.bench import permutation
from rrap_cli.bench.permutation import friedman_test, rank_sum, signed_rank


@pytest.mark.parametrize("seed", range(12))
def test_rank_sum_counts_all_splits(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.integers(0, 4, rng.integers(1, 7)), rng.integers(1, 6, rng.integers(1, 7))
    pooled = np.r_[a, b]

    def distance(chosen):
        return abs(np.sign(pooled[list(chosen), None] - np.delete(pooled, chosen)).sum())

    splits = [distance(chosen) >= distance(range(len(a))) for chosen in combinations(range(len(pooled)), len(a))]
    assert rank_sum(a, b) == (pytest.approx(np.mean(splits)), "exact")


def test_rank_sum_is_exact_for_thirty_runs_and_approximate_for_more():
    a, b = np.random.default_rng(1).normal([[0], [0.5]], size=(2, 60))
    for sizes, method in (((30, 30), "exact"), ((60, 3), "exact"), ((60, 60), "asymptotic")):
        samples = a[: sizes[0]], b[: sizes[1]]
        assert rank_sum(*samples).p == pytest.approx(stats.mannwhitneyu(*samples, method=method).pvalue)


@pytest.mark.parametrize("seed", range(12))
def test_signed_rank_counts_all_signs(seed):
    differences = np.random.default_rng(seed).integers(-2, 5, 9)
    kept = differences[differences != 0]
    ranks = stats.rankdata(abs(kept))
    as_far = [abs(ranks @ signs) >= abs(ranks @ np.sign(kept)) for signs in product((-1, 1), repeat=len(kept))]
    plus, minus, test = signed_rank(differences)
    assert (plus, minus, test.p) == pytest.approx((ranks[kept > 0].sum(), ranks[kept < 0].sum(), np.mean(as_far)))


def test_signed_rank_on_many_problems_follows_scipy():
    differences = np.random.default_rng(1).normal(0.1, size=250)
    assert signed_rank(differences)[2] == (pytest.approx(stats.wilcoxon(differences).pvalue), "normal approximation")


@pytest.mark.parametrize(("seed", "shape"), list(enumerate([(3, 3), (4, 3), (2, 4), (4, 3), (2, 5)])))
def test_friedman_counts_all_orders(seed, shape):
    table = np.random.default_rng(seed).integers(0, 3, shape) + np.arange(shape[1])
    ranks = stats.rankdata(table, axis=1)
    spreads = [(np.sum(rows, axis=0) ** 2).sum() for rows in product(*map(permutations, ranks))]
    statistic, test = friedman_test(table)
    assert statistic == pytest.approx(stats.friedmanchisquare(*table.T).statistic)
    assert test == (pytest.approx(np.mean(np.array(spreads) >= spreads[0])), "exact")


def test_friedman_is_sampled_and_then_approximated_as_it_grows(monkeypatch):
    table = np.random.default_rng(2).integers(0, 6, (40, 4)) + np.array([0, 0, 1, 1])
    exact = friedman_test(table[:4])[1]
    monkeypatch.setattr(permutation, "EXACT_FRIEDMAN", 30)
    assert friedman_test(table[:4])[1] == (pytest.approx(exact.p, abs=0.005), "permutation")
    assert friedman_test(np.tile(range(4), (12, 1)))[1].p == 1e-5  # the table itself counts, so p is never 0
    assert friedman_test(table)[1].p == pytest.approx(stats.friedmanchisquare(*table.T).pvalue)


def test_each_method_holds_as_far_as_the_docs_say():
    approximate = "normal approximation"
    assert [rank_sum(range(a), range(b)).method for a, b in ((20, 80), (23, 64))] == ["exact", approximate]
    assert [signed_rank(range(1, n + 1))[2].method for n in (200, 201)] == ["exact", approximate]
    methods = [friedman_test(np.tile(range(9), (n, 1)))[1].method for n in (30, 31)]
    assert methods == ["permutation", "chi-square approximation"]
