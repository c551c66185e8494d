"""Tests between solvers. Values are tied first, so that no verdict rests on a last bit."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import stats

from rrap_cli.bench.statistics import Contest

LEVEL = 0.05
TIE, UNDECIDED = "tie", "no significant difference"


@dataclass(frozen=True)
class Pair:
    problem: str
    case: str
    a: str
    b: str
    p: float
    p_holm: float
    better: str | None
    verdict: str


@dataclass(frozen=True)
class Ranking:
    problems: int
    ranks: dict[str, float]
    statistic: float | None
    p: float | None
    verdict: str


def levels(values: Sequence[float], tolerance: float) -> list[int]:
    """Whole numbers in the order of the values. Two values within the tolerance always share one."""
    level, previous, found = 0, None, {}
    for value in sorted(set(values)):
        level += previous is not None and value > previous * (1 + tolerance)
        found[value], previous = level, value
    return [found[value] for value in values]


def holm(p_values: Sequence[float]) -> list[float]:
    adjusted, highest = [0.0] * len(p_values), 0.0
    for rank, at in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[at] = highest = min(1.0, max(highest, (len(p_values) - rank) * p_values[at]))
    return adjusted


def pairwise(contest: Contest, tolerance: float) -> list[Pair]:
    """Mann-Whitney U, since runs of different solvers share no seeds and so are not paired."""
    tests = []
    for first, second in combinations([each for each in contest.entrants if each.losses], 2):
        pooled = levels([*first.losses, *second.losses], tolerance)
        a, b = pooled[: len(first.losses)], pooled[len(first.losses) :]
        tied = not any(pooled) or sorted(a) == sorted(b)
        u, p = (0, 1.0) if tied else stats.mannwhitneyu(a, b)
        tests.append(
            (first.solver, second.solver, float(p), tied, first.solver if 2 * u < len(a) * len(b) else second.solver)
        )
    pairs = []
    for (one, other, p, tied, ahead), adjusted in zip(tests, holm([test[2] for test in tests])):
        better = ahead if adjusted < LEVEL else None
        verdict = TIE if tied else f"{better} is better" if better else UNDECIDED
        pairs.append(Pair(contest.problem, contest.case, one, other, p, adjusted, better, verdict))
    return pairs


def friedman(contests: Sequence[Contest], tolerance: float) -> Ranking | None:
    """Over the contests that every solver entered; there must be two."""
    medians = [{each.solver: statistics.median(each.losses) for each in c.entrants if each.losses} for c in contests]
    solvers = sorted({solver for row in medians for solver in row})
    table = np.array(
        [levels([row[solver] for solver in solvers], tolerance) for row in medians if len(row) == len(solvers)]
    )
    if len(table) < 2 or len(solvers) < 2:
        return None
    ranks = dict(zip(solvers, stats.rankdata(table, axis=1).mean(axis=0).tolist()))
    if not table.any():
        return Ranking(len(table), ranks, None, None, TIE)
    if len(solvers) < 3:
        return Ranking(len(table), ranks, None, None, "not tested, since the test needs three solvers")
    statistic, p = map(float, stats.friedmanchisquare(*table.T))
    return Ranking(len(table), ranks, statistic, p, "the solvers differ" if p < LEVEL else UNDECIDED)
