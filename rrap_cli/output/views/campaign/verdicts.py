"""The tests between solvers, on each case and across them."""

from rrap_cli.bench.results import CaseResults, Results
from rrap_cli.bench.significance import LEVEL, Pair, fewest_cases, too_few_runs
from rrap_cli.output.document import Cell, Footnotes, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.campaign.summary import best_in_bold
from rrap_cli.output.views.results import Row
from rrap_cli.wording import listed


def pair_table(case: CaseResults) -> Section:
    title = f"Pairwise tests: {case.contest.name}"
    if not case.pairs:
        return Text(title, ["There is no test, since fewer than two solvers ran on this case."])
    rows: list[Row] = [
        [f"{pair.a} vs {pair.b}", cells.figure(pair.p), cells.figure(pair.p_holm), cells.fixed(pair.a12), pair.verdict]
        for pair in case.pairs
    ]
    notes = ["With so few runs, no test can find a difference. Add runs."] if too_few_runs(case.contest) else []
    return Table(title, ["Solvers", "p", "Holm p", "A12", "Verdict"], rows, notes)


def methods(results: Results) -> Text:
    used = sorted({pair.method for case in results.cases for pair in case.pairs})
    tests = (
        f"The tests are two-sided Mann-Whitney U tests ({listed(used)}) at the {LEVEL:.0%} level, with Holm's "
        "correction over the pairs of each table. A run without a feasible design ranks last, as does one that "
        "failed. A12 is the chance that a run of the first solver beats a run of the second, with ties as half."
    )
    return Text("", [tests] if used else [])


def versus_table(results: Results) -> Section:
    focus, title = results.focus, f"{results.focus} against each of the others"
    if not results.duels:
        return Text(title, [f"There is no table, since no other solver ran on a case that {focus} did."])
    footnotes = Footnotes()

    def outcome(pair: Pair | None) -> Cell:
        if pair is None:
            return cells.EMPTY
        sign = "=" if pair.better is None else "+" if pair.better == focus else "-"
        a12 = pair.a12 if pair.a == focus else 1 - pair.a12
        return Cell(f"{sign} {a12:.2f}", mark=footnotes.mark([f"{cells.capital(pair.caveat)}."] if pair.caveat else []))

    rows: list[Row] = []
    for case in results.cases:
        pairs = {frozenset((pair.a, pair.b)): pair for pair in case.pairs}
        rows.append([case.contest.name, *(outcome(pairs.get(frozenset((focus, d.other)))) for d in results.duels)])
    rows.append(["Total +/=/-", *(Cell(f"{duel.wins}/{duel.draws}/{duel.losses}") for duel in results.duels)])
    key = f"A + means that {focus} is better by the pairwise test, and a - that it is worse. The figure is its A12."
    return Table(title, ["Case", *(duel.other for duel in results.duels)], rows, [key, *footnotes.notes()])


def signed_rank_table(results: Results) -> Section:
    title = f"Signed-rank tests of {results.focus} across cases"
    most = max((duel.wins + duel.draws + duel.losses for duel in results.duels), default=0)
    if most < 2:
        return Text(title, ["There is no test, since it needs two cases that both solvers ran on."])
    rows: list[Row] = [
        [
            d.other,
            cells.setting(d.r_plus),
            cells.setting(d.r_minus),
            cells.figure(d.p),
            cells.figure(d.p_holm),
            d.verdict,
        ]
        for d in results.duels
    ]
    notes = [
        f"Wilcoxon's two-sided test ({listed(sorted({duel.method for duel in results.duels}))}) ranks the cases by the "
        f"ratio of the two median losses, and leaves out ties. R+ is the sum of the ranks where {results.focus} leads."
    ]
    if most < (fewest := fewest_cases(len(results.duels))):
        notes.append(f"With fewer than {fewest} cases it cannot find a difference.")
    return Table(title, ["Against", "R+", "R-", "p", "Holm p", "Verdict"], rows, notes)


def rank_table(results: Results) -> Section:
    if not (ranking := results.ranking):
        return Text("Friedman ranks", ["There are no ranks, since they need two cases that every solver ran on."])
    solvers = sorted(ranking.ranks, key=ranking.ranks.__getitem__)
    ranks = [ranking.ranks[solver] for solver in solvers]
    rows: list[Row] = [list(row) for row in zip(solvers, best_in_bold([cells.fixed(rank) for rank in ranks], ranks))]
    basis = (
        f"Solvers are ranked by their median on each of {ranking.problems} problems and cases, with runs that found no "
        "feasible design as the worst."
    )
    if left_out := len(results.cases) - ranking.problems:
        basis += f" Not every solver ran on the other {left_out}."
    if ranking.p is not None:
        basis += f" Chi-square {ranking.statistic:.3g}, p = {ranking.p:.3g} ({ranking.method})."
    notes = [
        basis,
        f"Nemenyi's critical difference between mean ranks is {ranking.critical_difference:.2f}.",
        f"Verdict: {ranking.verdict}.",
    ]
    return Table("Friedman ranks", ["Solver", "Mean rank"], rows, notes)
