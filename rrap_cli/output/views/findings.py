"""What the audit and the regression run found."""

from collections.abc import Sequence

from rrap_cli.model.published import Figure
from rrap_cli.output.document import Cell, Document, Footnotes, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.printed import label
from rrap_cli.output.views.results import Row
from rrap_cli.studies.audit import Fault, Finding
from rrap_cli.studies.check import Checked
from rrap_cli.wording import counted


def audit(findings: Sequence[Finding], entries: int) -> Document:
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.problem, finding.source), []).append(finding)
    infeasible = sum(finding.kind == Fault.INFEASIBLE for finding in findings)
    summary = (
        f"{counted(len(findings) - infeasible, 'misprint')} and {counted(infeasible, 'infeasible design')} in "
        f"{entries} published {'entry' if entries == 1 else 'entries'}. A figure is listed only if neither its own "
        "rounding nor that of r explains the difference."
    )
    sections = [_audit_table(", ".join(filter(None, key)), group) for key, group in groups.items()]
    sheet = Table(
        "",
        ["Problem", "Source", "Design", "Figure", "Printed", "Recomputed", "Cause"],
        [[each.problem, each.source, *_figures(each), each.cause] for each in findings],
    )
    data = {"findings": [finding.to_dict() for finding in findings]}
    return Document("Printed figures that disagree with recomputed ones", [*sections, Text("", [summary])], data, sheet)


def _audit_table(title: str, findings: list[Finding]) -> Table:
    footnotes = Footnotes()
    rows: list[Row] = [
        [*_figures(each), f"({footnotes.mark([each.cause])})" if each.cause else ""] for each in findings
    ]
    return Table(title, ["Design", "Figure", "Printed", "Recomputed", "Cause"], rows, footnotes.notes(), keys=2)


def _figures(finding: Finding) -> Row:
    if finding.printed is None or finding.recomputed is None:
        return [finding.design, label(finding.figure), cells.EMPTY, cells.EMPTY]
    places = max(Figure(finding.printed).places, 2)
    recomputed = Cell(f"{finding.recomputed:.{places}f}", finding.recomputed)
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
