"""What the audit and the regression run found."""

from collections import Counter
from collections.abc import Sequence

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Problem
from rrap_cli.model.published import Figure
from rrap_cli.output.document import Cell, Document, Footnotes, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.catalogue import caveats
from rrap_cli.output.views.printed import label
from rrap_cli.output.views.results import Row
from rrap_cli.studies.audit import Fault, Finding
from rrap_cli.studies.check import Checked
from rrap_cli.wording import counted, listed


def audit(findings: Sequence[Finding], problems: Sequence[Problem], results: Sequence[Result]) -> Document:
    """`results` are the solves against which claims were set."""
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.problem, finding.source), []).append(finding)
    kinds, entries = Counter(each.kind for each in findings), sum(len(problem.published) for problem in problems)
    counts = [counted(misprints(kinds), "misprint"), counted(kinds[Fault.INFEASIBLE], "infeasible design")]
    counts += [counted(kinds[Fault.IMPOSSIBLE], "impossible claim")] * bool(kinds[Fault.IMPOSSIBLE])
    notes = [
        f"{listed(counts)} in {entries} published {'entry' if entries == 1 else 'entries'}. A figure is listed only if "
        "neither its own rounding nor that of r explains the difference.",
        *caveats(problems),
    ]
    if unproved := [f"{each.problem} {each.case}" for each in results if each.status in ("feasible", "unknown")]:
        notes.append(f"No optimum was proved for {listed(unproved)}, so an impossible claim may have passed.")
    sections = [_audit_table(", ".join(filter(None, key)), group) for key, group in groups.items()]
    sheet = Table(
        "",
        ["Problem", "Source", "Design", "Figure", "Printed", "Recomputed", "Cause"],
        [[each.problem, each.source, *_figures(each), each.cause] for each in findings],
        notes[1:],
    )
    data = {"findings": [finding.to_dict() for finding in findings], "caveats": notes[1:]}
    return Document("Printed figures that disagree with recomputed ones", [*sections, Text("", notes)], data, sheet)


def misprints(kinds: Counter[Fault]) -> int:
    return kinds.total() - kinds[Fault.INFEASIBLE] - kinds[Fault.IMPOSSIBLE]


def _audit_table(title: str, findings: list[Finding]) -> Table:
    footnotes = Footnotes()
    rows: list[Row] = [
        [*_figures(each), f"({footnotes.mark([each.cause])})" if each.cause else ""] for each in findings
    ]
    return Table(title, ["Design", "Figure", "Printed", "Recomputed", "Cause"], rows, footnotes.notes(), keys=2)


def _figures(finding: Finding) -> Row:
    if finding.printed is None:
        return [finding.design, label(finding.figure), cells.EMPTY, cells.EMPTY]
    places = max(Figure(finding.printed).places, 6 if finding.kind == Fault.IMPOSSIBLE else 2)
    recomputed = (
        cells.EMPTY if finding.recomputed is None else Cell(f"{finding.recomputed:.{places}f}", finding.recomputed)
    )
    return [finding.design, label(finding.figure), Cell(finding.printed, float(finding.printed)), recomputed]


def regression(checked: Sequence[Checked], tolerance: float, updated: bool) -> Document:
    """A row for each case that moved, and one for all the others of a problem."""
    moved = [each for each in checked if each.moved]
    rows: list[Row] = []
    for problem in dict.fromkeys(each.problem for each in checked):
        if held := [each for each in checked if each.problem == problem and not each.moved]:
            tied = sum(each.tied for each in held)
            cases = held[0].case if len(held) == 1 else f"{len(held)} cases"
            rows.append([problem, cases, f"ok, {tied} with a tied design" if tied else "ok"])
        rows += [[problem, each.case, "; ".join(each.moved)] for each in moved if each.problem == problem]
    summary = (
        f"{len(checked) - len(moved)} of {len(checked)} cases match their baselines within {tolerance:g}, relative."
    )
    if moved:
        summary += " The baselines are rewritten." if updated else " If the change is meant, run again with --update."
    sheet = Table(
        "",
        ["Problem", "Case", "Status", "Objective", "Moved"],
        [
            [each.problem, each.case, each.status or "", cells.amount(each.objective), "; ".join(each.moved)]
            for each in checked
        ],
    )
    data = {
        "passed": not moved,
        "updated": updated,
        "tolerance": tolerance,
        "cases": [each.to_dict() for each in checked],
    }
    return Document("", [Table("", ["Problem", "Case", "Outcome"], rows, [summary], keys=2)], data, sheet)
