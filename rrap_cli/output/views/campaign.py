"""The results section of a benchmark campaign."""

from collections.abc import Sequence
from dataclasses import asdict

from rrap_cli.bench.significance import Pair, Ranking, friedman, pairwise
from rrap_cli.bench.statistics import Contest, Summary, summarise
from rrap_cli.model.problem import RELIABILITY
from rrap_cli.output import plots
from rrap_cli.output.document import Cell, Document, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row, filled
from rrap_cli.wording import listed

TESTS = (
    "The tests are two-sided Mann-Whitney U tests at the 5% level, with Holm's correction over the pairs of each "
    "table. A run without a feasible design ranks last."
)


def campaign(contests: Sequence[Contest], tolerance: float, pictures: bool = False) -> Document:
    summaries = [[summarise(contest, each, tolerance) for each in contest.entrants] for contest in contests]
    pairs, ranking = [pairwise(contest, tolerance) for contest in contests], friedman(contests, tolerance)
    sections: list[Section] = [_summary_table(*both) for both in zip(contests, summaries)]
    sections.append(Text("", _definitions(contests, tolerance)))
    sections += [_pair_table(group) for group in pairs if group] + [Text("", [TESTS])] * any(pairs)
    sections += [_rank_table(ranking)] if ranking else []
    if pictures and contests and plots.available():
        from rrap_cli.output.plots.campaign import draw

        sections.append(plots.picture("Convergence and final gaps", lambda: draw(contests, tolerance), []))
    elif pictures and contests:
        sections.append(Text("Convergence and final gaps", [plots.MISSING]))
    data = {
        "tolerance": tolerance,
        "summaries": [asdict(summary) for group in summaries for summary in group],
        "pairwise": [asdict(pair) for group in pairs for pair in group],
        "friedman": asdict(ranking) if ranking else None,
    }
    return Document("Benchmark results", sections, data)


def _summary_table(contest: Contest, summaries: list[Summary]) -> Table:
    def objective(summary: Summary, name: str) -> Cell:
        value = getattr(summary, name)
        if contest.aim != RELIABILITY:
            return cells.figure(value, 9)
        return cells.reliability(value, summary.losses.get(name))

    rows: list[Row] = [
        ["Runs", *(cells.count(each.runs) for each in summaries)],
        ["Feasible runs", *(cells.count(each.feasible) for each in summaries)],
        ["Failed runs", *(cells.count(each.failed or None) for each in summaries)],
        ["Skipped runs", *(cells.count(each.skipped or None) for each in summaries)],
        ["Best", *(objective(each, "best") for each in summaries)],
        ["Median", *(objective(each, "median") for each in summaries)],
        ["Mean", *(objective(each, "mean") for each in summaries)],
        ["Worst", *(objective(each, "worst") for each in summaries)],
        ["Standard deviation", *(cells.figure(each.std) for each in summaries)],
        ["Reach the optimum (%)", *(cells.fixed(None if e.reached is None else 100 * e.reached, 1) for e in summaries)],
        ["Best gap", *(cells.figure(each.best_gap) for each in summaries)],
        ["Median gap", *(cells.figure(each.median_gap) for each in summaries)],
        ["MPI (%)", *(cells.figure(each.mpi) for each in summaries)],
        ["Evaluations", *(cells.amount(each.evaluations or None) for each in summaries)],
        ["Seconds", *(cells.figure(each.seconds) for each in summaries)],
        ["Evaluations to target", *(cells.amount(each.evaluations_to_target or None) for each in summaries)],
        ["Seconds to target", *(cells.figure(each.seconds_to_target) for each in summaries)],
    ]
    notes = [_optimum(contest)]
    for entrant in contest.entrants:
        reasons: dict[tuple[str, str], list[str]] = {}
        for run in entrant.runs:
            if run["status"] in ("failed", "skipped"):
                reasons.setdefault((run["status"], run["reason"] or ""), []).append(str(run["run"]))
        notes += [
            f"{entrant.solver} {status.replace('skipped', 'was skipped')} in run {listed(numbers)}: {reason}"
            for (status, reason), numbers in list(reasons.items())[:5]
        ]
    header = ["Solver", *(each.solver for each in summaries)]
    return Table(f"{contest.problem}, case {contest.case}", header, filled(rows), notes)


def _optimum(contest: Contest) -> str:
    if contest.optimum["status"] == "infeasible":
        return "The case is proved infeasible."
    if not contest.proved:
        return "No optimum is proved, so gaps are to the best design known."
    value = contest.optimum["objective"]
    shown = cells.reliability(value, contest.best_loss) if contest.aim == RELIABILITY else cells.figure(value, 9)
    return f"The proved optimum has {contest.aim} {shown.text}."


def _definitions(contests: Sequence[Contest], tolerance: float) -> list[str]:
    budgets = sorted({str(run["budget"]) for contest in contests for each in contest.entrants for run in each.runs})
    return [
        f"The budget is {listed(budgets)} evaluations a run. Best to standard deviation are over feasible runs.",
        "Gaps are relative, and on unreliability where reliability is maximised. MPI is the share of the best run's "
        "unreliability that the optimum removes.",
        f"Values within {tolerance:g} of each other tie, and a run that ties with the optimum has reached the target. "
        "Evaluations and seconds are medians; those to target are over the runs that reach it.",
    ]


def _pair_table(pairs: list[Pair]) -> Table:
    rows: list[Row] = [
        [f"{pair.a} vs {pair.b}", cells.figure(pair.p), cells.figure(pair.p_holm), pair.verdict] for pair in pairs
    ]
    return Table(
        f"Pairwise tests: {pairs[0].problem}, case {pairs[0].case}", ["Solvers", "p", "Holm p", "Verdict"], rows
    )


def _rank_table(ranking: Ranking) -> Table:
    rows: list[Row] = [
        [solver, cells.fixed(rank)] for solver, rank in sorted(ranking.ranks.items(), key=lambda item: item[1])
    ]
    test = f" Chi-square {ranking.statistic:.3g}, p = {ranking.p:.3g}." if ranking.p is not None else ""
    notes = [f"Solvers are ranked by their median on each of {ranking.problems} problems and cases.{test}"]
    return Table("Friedman ranks", ["Solver", "Mean rank"], rows, [*notes, f"Verdict: {ranking.verdict}."])
