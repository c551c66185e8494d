"""The field's standard table: best designs side by side, with their slacks and the MPI over each."""

from typing import Any

from rrap_cli.bench.designs import PRINTED, SOLVER, BestDesign
from rrap_cli.bench.results import CaseResults
from rrap_cli.evaluation.result import Use
from rrap_cli.model.lives import time_text
from rrap_cli.model.problem import RELIABILITY, TCO
from rrap_cli.output.document import Cell, Footnotes, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.campaign.summary import best_in_bold, caveat, objective
from rrap_cli.output.views.results import Row, filled
from rrap_cli.wording import reliability_text

MOST_SUBSYSTEMS, MOST_IN_A_CELL = 25, 8
"""For which x and r are shown at all, and for which x fits one cell."""
VERDICTS = {
    "rounding": "As printed it breaks a limit, but by no more than the rounding of r explains.",
    "infeasible": "It is not feasible.",
}


def design_table(case: CaseResults, tolerance: float) -> Section:
    contest, designs = case.contest, [each for each in case.designs if each.verdict != PRINTED]
    title = f"Best designs: {contest.name}"
    if not any(each.kind == SOLVER for each in designs):
        return Text(title, ["There is no table, since no run found a feasible design."])
    footnotes, notes = Footnotes(), []
    header = [Cell(each.name, mark=footnotes.mark(_remarks(each))) for each in designs]
    rows: list[Row] = []
    if max(len(each.design) for each in designs) <= MOST_SUBSYSTEMS:
        rows += _allocation_rows(designs)
    else:
        notes.append(f"With over {MOST_SUBSYSTEMS} subsystems, x and r are only in the JSON report.")

    values = [objective(contest, each.objective, each.loss) for each in designs]
    losses = [each.loss if each.verdict == "feasible" else None for each in designs]
    aim = {RELIABILITY: contest.measure, TCO: "TCO"}.get(contest.aim, contest.aim)
    rows.append([cells.capital(aim), *best_in_bold(values, losses, tolerance)])
    if contest.aim != RELIABILITY:
        chances = [cells.reliability(None if each.down is None else 1 - each.down, each.down) for each in designs]
        rows.append([contest.measure.capitalize(), *chances])
    for name in dict.fromkeys(name for each in designs for name in each.resources):
        rows.append([f"Slack of {name}", *(_slack(each.resources.get(name)) for each in designs)])
    for own in (each for each in designs if each.mpi):
        rows.append([f"MPI of {own.name} (%)", *(cells.figure(own.mpi.get(other.name), 4) for other in designs)])

    if contest.aim == RELIABILITY:
        notes.append(f"MPI is the share of a column's un{contest.measure} that the solver's best design removes.")
    if "design" not in contest.optimum:
        notes.append(
            "These records lack slacks and the designs to compare with. Runs that `rrap bench` adds will have them."
        )
    return Table(title, ["", *header], filled(rows), [*footnotes.notes(), *notes, *caveat(contest)])


def printed_table(case: CaseResults) -> Table | None:
    """Published reliabilities that come without a design."""
    printed = [each for each in case.designs if each.verdict == PRINTED]
    solvers = [each for each in case.designs if each.mpi]
    if not (printed and solvers):
        return None
    rows: list[Row] = [
        [
            each.name,
            objective(case.contest, each.objective, each.loss),
            *(cells.figure(own.mpi[each.name], 4) for own in solvers),
        ]
        for each in printed
    ]
    header = ["Published", case.contest.measure.capitalize(), *(f"MPI of {own.name} (%)" for own in solvers)]
    note = "These figures are as printed, since there is no design to score."
    return Table(f"Other published results: {case.contest.name}", header, rows, [note, *caveat(case.contest)])


def _remarks(design: BestDesign) -> list[str]:
    return [VERDICTS[design.verdict]] if design.verdict in VERDICTS else []


def _allocation_rows(designs: list[BestDesign]) -> list[Row]:
    fullest = max((each.design for each in designs), key=len)
    columns = [{entry["name"]: entry for entry in each.design} for each in designs]
    names = [entry["name"] for entry in fullest]
    rows: list[Row]
    if len(names) <= MOST_IN_A_CELL and not any("parts" in entry for entry in fullest):
        rows = [["x", *(Cell(",".join(map(_units, each.design))) for each in designs)]]
    else:
        rows = [[f"x {name}", *(Cell(_units(column.get(name))) for column in columns)] for name in names]
    for name in names:
        entries = [column.get(name, {}) for column in columns]
        if not any("parts" in entry for entry in entries):
            rows.append([f"r {name}", *(_unit_reliability(entry.get("r")) for entry in entries)])
    for name in names:
        intervals = [column.get(name, {}).get("proof_test") for column in columns]
        rows.append([f"Proof test of {name}", *(Cell(time_text(each) if each else "", each) for each in intervals)])
    for name in dict.fromkeys(name for each in designs for name in each.copies):
        rows.append([f"Copies of {name}", *(cells.count(each.copies.get(name)) for each in designs)])
    return rows


def _units(entry: dict[str, Any] | None) -> str:
    if entry is None:
        return ""
    units, running = cells.filling(entry.get("parts") or entry["x"]), entry.get("running")
    return units if running in (None, entry["x"]) else f"{units} ({running} on)"


def _unit_reliability(r: float | None) -> Cell:
    return cells.EMPTY if r is None else Cell(reliability_text(r, places=7), r)


def _slack(use: dict[str, Any] | None) -> Cell:
    return cells.slack(Use(0.0, use["limit"], use["slack"], True)) if use else cells.EMPTY
