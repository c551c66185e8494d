"""What each solver's runs on a case come to."""

from collections.abc import Sequence
from dataclasses import replace

from rrap_cli.bench.results import CaseResults, Results
from rrap_cli.bench.run import RunRecord
from rrap_cli.bench.significance import levels
from rrap_cli.bench.statistics import Contest, Entrant
from rrap_cli.model.problem import RELIABILITY
from rrap_cli.output.document import Cell, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row, filled
from rrap_cli.wording import listed


def best_in_bold(row: Sequence[Cell], losses: Sequence[float | None], tolerance: float = 0.0) -> list[Cell]:
    """All that tie for the least loss, if there is anything to compare."""
    known = [loss for loss in losses if loss is not None]
    level = dict(zip(known, levels(known, tolerance)))
    return [
        replace(cell, bold=True) if loss is not None and len(row) > 1 and level[loss] == 0 else cell
        for cell, loss in zip(row, losses)
    ]


def objective(contest: Contest, value: float | None, loss: float | None) -> Cell:
    return cells.reliability(value, loss) if contest.aim == RELIABILITY else cells.figure(value, 9)


def caveat(contest: Contest) -> list[str]:
    return [f"{contest.problem}: {contest.caveat}"] if contest.caveat else []


def summary_table(case: CaseResults, tolerance: float) -> Table:
    contest, summaries = case.contest, case.summaries

    def objectives(name: str) -> Row:
        losses = [each.losses.get(name) for each in summaries]
        row = [objective(contest, getattr(each, name), loss) for each, loss in zip(summaries, losses)]
        return [name.capitalize(), *best_in_bold(row, losses, tolerance)]

    rows: list[Row] = [
        ["Runs", *(cells.count(each.runs) for each in summaries)],
        ["Feasible runs", *(cells.count(each.feasible) for each in summaries)],
        ["Failed runs", *(cells.count(each.failed or None) for each in summaries)],
        ["Skipped runs", *(cells.count(each.skipped or None) for each in summaries)],
        ["Runs cut short", *(cells.count(each.cut_short or None) for each in summaries)],
        *map(objectives, ("best", "median", "mean", "worst")),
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
    notes = [_optimum(contest), *caveat(contest), *(note for entrant in contest.entrants for note in _mishaps(entrant))]
    return Table(contest.name, ["Solver", *(each.solver for each in summaries)], filled(rows), notes)


def target_table(case: CaseResults) -> Section:
    title = f"Targets: {case.contest.name}"
    if not case.reaches:
        why = "no feasible design is known" if case.contest.best_loss is None else "no solver spent evaluations"
        return Text(title, [f"There is no table, since {why}."])
    shares: list[Row] = []
    times: list[Row] = []
    for gap in dict.fromkeys(each.gap for each in case.reaches):
        own = [each for each in case.reaches if each.gap == gap]
        row = [cells.fixed(100 * each.share, 1) for each in own]
        misses = [1 - each.share if each.share else None for each in own]
        shares.append([f"Reach gap {gap:g} (%)", *best_in_bold(row, misses)])
        row = [cells.fixed(each.ert, 0) if each.ert else Cell("never") for each in own]
        times.append([f"ERT to gap {gap:g}", *best_in_bold(row, [each.ert for each in own])])
    return Table(title, ["Solver", *dict.fromkeys(each.solver for each in case.reaches)], [*shares, *times])


def definitions(results: Results) -> Text:
    runs = [run for case in results.cases for run in case.contest.runs]
    maximised = dict.fromkeys(case.contest.measure for case in results.cases if case.contest.aim == RELIABILITY)
    gaps = "Gaps are relative."
    if maximised:
        up, down = " or ".join(maximised), " or ".join(f"un{measure}" for measure in maximised)
        gaps = (
            f"Gaps are relative, and on {down} where {up} is maximised. MPI is the share of the best run's {down} "
            "that the optimum removes."
        )
    notes = [
        f"{_budget(runs)} Best to standard deviation are over feasible runs.",
        gaps,
        f"Values within {results.tolerance:g} of each other tie, and a run that ties with the optimum has reached the "
        "target. Evaluations and seconds are medians; those to target are over the runs that reach it.",
        "ERT is the expected running time: the evaluations that all runs spent before they reached a gap or ended, "
        "over the number that reached it.",
    ]
    for solver in results.solvers:
        notes += _provenance(solver, [run for run in runs if run["solver"] == solver])
    return Text("", notes)


def _budget(runs: list[RunRecord]) -> str:
    budgets = sorted({run["budget"] for run in runs})
    rates = {run["variables"] and run["budget"] / run["variables"] for run in runs}
    text = f"The budget is {listed(list(map(str, budgets)))} evaluations a run."
    if len(budgets) > 1 and len(rates) == 1 and None not in rates:
        text = f"The budget of a run is {rates.pop():.12g} evaluations for each variable."
    if any(run.get("whole_budget", 0) > run["budget"] for run in runs):
        text += (
            " The runs had more, and are judged from their traces, which hold no earlier designs and no time at that "
            "point. A solver that plans by its budget might have done better with the smaller one."
        )
    return text


def _optimum(contest: Contest) -> str:
    if contest.optimum["status"] == "infeasible":
        return "The case is proved infeasible."
    if not contest.proved:
        return "No optimum is proved, so gaps are to the best design known."
    shown = objective(contest, contest.optimum["objective"], contest.best_loss)
    return f"The proved optimum has {contest.measure if contest.aim == RELIABILITY else contest.aim} {shown.text}."


def _mishaps(entrant: Entrant) -> list[str]:
    numbers: dict[tuple[str, str], list[str]] = {}
    for run in entrant.runs:
        if run["status"] in ("failed", "skipped"):
            what = ("failed" if run["status"] == "failed" else "was skipped", run["reason"] or "")
        elif run["cut_short"]:
            what = ("was cut short", f"it met the time limit of {run['time_limit'] or 0:g} s, and keeps what it found.")
        else:
            continue
        numbers.setdefault(what, []).append(str(run["run"]))
    return [f"{entrant.solver} {what} in run {listed(own)}: {why}" for (what, why), own in list(numbers.items())[:5]]


def _provenance(solver: str, runs: list[RunRecord]) -> list[str]:
    """Whatever makes a solver's runs less than all alike."""
    versions: dict[str, set[str]] = {}
    for run in runs:
        for library, version in run["versions"].items():
            versions.setdefault(library, set()).add(str(version))
    mixed = [f"{library} {listed(sorted(own))}" for library, own in versions.items() if len(own) > 1]
    notes = [f"The runs of {solver} mix versions: {'; '.join(mixed)}."] if mixed else []
    if any(run["same_as"] for run in runs):
        notes.append(f"The files of {solver} changed between its runs, and it was declared --unchanged.")
    return notes
