"""Tests between solvers. Values are tied first, so that no verdict rests on a last bit."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, count

import numpy as np
from scipy import stats

from rrap_cli.bench.permutation import EXACT, Test, friedman_test, rank_sum, signed_rank
from rrap_cli.bench.statistics import Contest, Entrant, solvers_in
from rrap_cli.wording import counted, listed

LEVEL = 0.05
TIE, UNDECIDED = "tie", "no significant difference"


@dataclass(frozen=True)
class Pair:
    """`a12` is Vargha and Delaney's effect size: the chance that a run of a beats a run of b, with ties as half."""

    problem: str
    case: str
    a: str
    b: str
    p: float
    p_holm: float
    better: str | None
    verdict: str
    a12: float
    method: str
    caveat: str | None


@dataclass(frozen=True)
class Duel:
    """One solver against another over all the cases that both entered. The counts and `r_plus` are in its favour."""

    solver: str
    other: str
    wins: int
    draws: int
    losses: int
    r_plus: float
    r_minus: float
    p: float
    p_holm: float
    better: str | None
    verdict: str
    method: str


@dataclass(frozen=True)
class Ranking:
    problems: int
    ranks: dict[str, float]
    statistic: float | None
    p: float | None
    verdict: str
    method: str | None
    critical_difference: float


def levels(values: Sequence[float], tolerance: float) -> list[int]:
    """Whole numbers in the order of the values. A level holds all within the tolerance of its least, so none chain."""
    level, least, found = -1, -math.inf, {}
    for value in sorted(set(values)):
        if value > least * (1 + tolerance):
            level, least = level + 1, value
        found[value] = level
    return [found[value] for value in values]


def holm(p_values: Sequence[float]) -> list[float]:
    adjusted, highest = [0.0] * len(p_values), 0.0
    for rank, at in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[at] = highest = min(1.0, max(highest, (len(p_values) - rank) * p_values[at]))
    return adjusted


def pairwise(contest: Contest, tolerance: float) -> list[Pair]:
    """Mann-Whitney U, since runs of different solvers share no seeds and so are not paired."""
    rivals = list(combinations([each for each in contest.entrants if each.losses], 2))
    tests = [_compared(first.losses, second.losses, tolerance) for first, second in rivals]
    pairs = []
    for (a, b), (test, a12, tied), adjusted in zip(rivals, tests, holm([test.p for test, _, _ in tests])):
        better = (a.solver if a12 > 0.5 else b.solver) if adjusted < LEVEL else None
        caveat = _caveat([a, b])
        verdict = _qualified(_verdict(better, tied), caveat)
        names = (contest.problem, contest.case, a.solver, b.solver)
        pairs.append(Pair(*names, test.p, adjusted, better, verdict, a12, test.method, caveat))
    return pairs


def too_few_runs(contest: Contest) -> bool:
    """Whether no pair could differ significantly, even with samples that do not overlap."""
    sizes = list(combinations([len(each.losses) for each in _entered(contest).values()], 2))
    # With ties, the mirror image of a split is sure to be as extreme only if both samples have the same size.
    least = min((2 if a == b else 1) / math.comb(a + b, a) for a, b in sizes)
    return least * len(sizes) >= LEVEL


def fewest_cases(rivals: int) -> int:
    """With which a signed-rank test can be significant: n cases give at best p = 2 / 2^n, before Holm's correction."""
    return next(cases for cases in count(1) if rivals * 2 / 2**cases < LEVEL)


def duels(solver: str, contests: Sequence[Contest], pairs: Sequence[Pair], tolerance: float) -> list[Duel]:
    """The totals of the pairwise tests, and Wilcoxon's signed-rank test on the logarithms of the ratios of medians."""
    met: dict[str, list[tuple[Entrant, Entrant]]] = {other: [] for other in solvers_in(contests)}
    for entered in map(_entered, contests):
        for other in entered.keys() - {solver} if solver in entered else ():
            met[other].append((entered[solver], entered[other]))
    leads = {other: [_lead(*both, tolerance) for both in meetings] for other, meetings in met.items() if meetings}
    tests = {other: signed_rank(own) for other, own in leads.items()}
    found = []
    for (other, (plus, minus, test)), adjusted in zip(tests.items(), holm([each[2].p for each in tests.values()])):
        winners = [pair.better for pair in pairs if {pair.a, pair.b} == {solver, other}]
        totals = (winners.count(solver), winners.count(None), winners.count(other))
        better = (solver if plus > minus else other) if adjusted < LEVEL else None
        caveat = _caveat(entrant for both in met[other] for entrant in both)
        verdict = _qualified(_verdict(better, not any(leads[other])), caveat)
        found.append(Duel(solver, other, *totals, plus, minus, test.p, adjusted, better, verdict, test.method))
    return found


def friedman(contests: Sequence[Contest], tolerance: float) -> Ranking | None:
    """Over the contests that every solver entered; there must be two, and two solvers."""
    entries = [_entered(contest) for contest in contests]
    solvers = [solver for solver in solvers_in(contests) if any(solver in entered for entered in entries)]
    rows = [[entered[solver] for solver in solvers] for entered in entries if len(entered) == len(solvers)]
    if len(rows) < 2 or len(solvers) < 2:
        return None
    table = np.array([levels([statistics.median(each.losses) for each in row], tolerance) for row in rows])
    ranks = dict(zip(solvers, stats.rankdata(table, axis=1).mean(axis=0).tolist()))
    statistic = p = method = None
    if not table.any():
        verdict = TIE
    elif len(solvers) < 3:
        verdict = "not tested, since the test needs three solvers"
    else:
        statistic, (p, method) = friedman_test(table)
        verdict = "the solvers differ" if p < LEVEL else UNDECIDED
    verdict = _qualified(verdict, _caveat(each for row in rows for each in row))
    return Ranking(len(rows), ranks, statistic, p, verdict, method, critical_difference(len(solvers), len(rows)))


def critical_difference(solvers: int, problems: int) -> float:
    """Nemenyi's: mean ranks that are further apart differ significantly."""
    studentized = stats.studentized_range.ppf(1 - LEVEL, solvers, math.inf)
    return float(studentized * math.sqrt(solvers * (solvers + 1) / (12 * problems)))


def _entered(contest: Contest) -> dict[str, Entrant]:
    return {each.solver: each for each in contest.entrants if each.losses}


def _compared(first: list[float], second: list[float], tolerance: float) -> tuple[Test, float, bool]:
    """The test, the effect size, and whether the two samples are the same."""
    pooled = levels([*first, *second], tolerance)
    a, b = pooled[: len(first)], pooled[len(first) :]
    if not any(pooled) or sorted(a) == sorted(b):
        return Test(1.0, EXACT), 0.5, True
    wins = stats.rankdata(pooled)[len(a) :].sum() - len(b) * (len(b) + 1) / 2
    return rank_sum(a, b), float(wins / (len(a) * len(b))), False


def _lead(own: Entrant, other: Entrant, tolerance: float) -> float:
    """Positive where `own` has the lower median. A ratio lets costs and unreliabilities be ranked together."""
    ours, theirs = statistics.median(own.losses), statistics.median(other.losses)
    if not any(levels([ours, theirs], tolerance)):
        return 0.0
    low, high = sorted((ours, theirs))
    return math.copysign(math.log(high / low) if low else math.inf, theirs - ours)


def _verdict(better: str | None, tied: bool) -> str:
    return TIE if tied else f"{better} is better" if better else UNDECIDED


def _qualified(verdict: str, caveat: str | None) -> str:
    return f"{verdict}, but {caveat}" if caveat else verdict


def _caveat(entrants: Iterable[Entrant]) -> str | None:
    """What a verdict rests on besides the solvers' merits."""
    failed, cut_short = Counter[str](), Counter[str]()
    for each in entrants:
        failed[each.solver] += each.failed
        cut_short[each.solver] += each.cut_short
    faults = [
        f"{counted(runs, 'run')} of {solver} {what}"
        for what, counts in (("failed", failed), ("met the time limit", cut_short))
        for solver, runs in counts.items()
        if runs
    ]
    return listed(faults) if faults else None
