"""Everything that a report says about a campaign, computed once."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from rrap_cli.bench.designs import BestDesign, best_designs
from rrap_cli.bench.significance import Duel, Pair, Ranking, duels, friedman, pairwise
from rrap_cli.bench.statistics import Contest, Summary, solvers_in, summarise
from rrap_cli.bench.targets import GAPS, Reach, counts_evaluations, reach
from rrap_cli.errors import InputError, unknown


@dataclass(frozen=True)
class CaseResults:
    contest: Contest
    summaries: list[Summary]
    designs: list[BestDesign]
    reaches: list[Reach]
    pairs: list[Pair]


@dataclass(frozen=True)
class Results:
    """`focus` is the solver that is set against each of the others."""

    tolerance: float
    gaps: list[float]
    solvers: list[str]
    focus: str
    cases: list[CaseResults]
    duels: list[Duel]
    ranking: Ranking | None

    def to_dict(self) -> dict[str, Any]:
        def of_all_cases(field: str) -> list[dict[str, Any]]:
            return [asdict(item) for case in self.cases for item in getattr(case, field)]

        return {
            "tolerance": self.tolerance,
            "summaries": of_all_cases("summaries"),
            "pairwise": of_all_cases("pairs"),
            "friedman": asdict(self.ranking) if self.ranking else None,
            "versus": [asdict(duel) for duel in self.duels],
            "designs": of_all_cases("designs"),
            "targets": of_all_cases("reaches"),
            "caveats": {case.contest.problem: case.contest.caveat for case in self.cases if case.contest.caveat},
        }


def analyse(
    contests: Sequence[Contest], tolerance: float, focus: str | None = None, gaps: Sequence[float] = GAPS
) -> Results:
    solvers = solvers_in(contests)
    if focus is not None and focus not in solvers:
        raise InputError("--focus: " + unknown("solver", focus, solvers))
    focus, gaps = focus or solvers[0], sorted(set(gaps), reverse=True)
    cases = [_of_case(contest, tolerance, gaps) for contest in contests]
    pairs = [pair for case in cases for pair in case.pairs]
    return Results(
        tolerance, gaps, solvers, focus, cases, duels(focus, contests, pairs, tolerance), friedman(contests, tolerance)
    )


def _of_case(contest: Contest, tolerance: float, gaps: Sequence[float]) -> CaseResults:
    counting = [each for each in contest.entrants if counts_evaluations(each) and each.entered]
    return CaseResults(
        contest,
        [summarise(contest, each, tolerance) for each in contest.entrants],
        best_designs(contest),
        [reach(contest, each, gap) for each in counting for gap in gaps] if contest.best_loss is not None else [],
        pairwise(contest, tolerance),
    )
