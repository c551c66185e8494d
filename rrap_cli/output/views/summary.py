"""A comparison on one screen: each case's published figure beside its proved optimum."""

from collections import Counter
from collections.abc import Sequence

from rrap_cli.model.problem import RELIABILITY
from rrap_cli.output.document import Cell, Document, Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row
from rrap_cli.studies.agreement import TOLERANCE, Agreement, Verdict, agreement
from rrap_cli.studies.audit import Fault
from rrap_cli.studies.compare import Compared
from rrap_cli.wording import counted, listed

DERIVED = "A cost that was not printed follows from the printed slack and reliability."
ANSWERS = {
    Verdict.AGREES: "yes",
    Verdict.IMPROVED: "no: beaten",
    Verdict.UNREACHABLE: "no: too good",
    Verdict.UNPROVED: "not proved",
    Verdict.UNPUBLISHED: "",
}
OWN_DESIGN = ANSWERS | {Verdict.AGREES: "optimal", Verdict.IMPROVED: "beaten", Verdict.UNREACHABLE: "infeasible"}
"""For a design that claims nothing, such as the one built."""


def summary(studies: Sequence[Compared]) -> Document:
    rows: list[Row] = []
    found: list[Agreement] = []
    for study in studies:
        for result in study.results:
            case, each = study.problem.case(result.case), agreement(study, result)
            ours = cells.chance(result) if case.objective == RELIABILITY else cells.amount(result.objective)
            ours = ours if result.design else Cell(result.status)
            published = _published(each.published, case.objective == RELIABILITY)
            answer = (ANSWERS if each.claimed else OWN_DESIGN)[each.verdict]
            rows.append([each.problem, each.case, each.design or "", published, ours, answer])
            found.append(each)
    proved = all(each.status in ("optimal", "infeasible") for each in found)
    theirs, verdict = ("Published", "Agree") if any(each.claimed for each in found) else ("It gives", "It is")
    header = ["Problem", "Case", "Design", theirs, "Proved optimum" if proved else "Best found", verdict]
    table = Table("Summary", header, rows, [*_tally(found), *_inferred(studies), *_on_the_print(studies)], keys=2)
    return Document("", [table], {"summary": [each.to_dict() for each in found]}, table)


def _published(value: float | None, maximised: bool) -> Cell:
    """With no more digits than the source gave."""
    if value is None:
        return Cell("none")
    return cells.shorter(cells.setting(value), cells.reliability(value) if maximised else cells.amount(value))


def _tally(found: Sequence[Agreement]) -> list[str]:
    verdicts = Counter(each.verdict for each in found if each.claimed)
    if not (published := verdicts.total()):
        return []
    return [f"{verdicts[Verdict.AGREES]} of {published} agree, to the digits printed or within {TOLERANCE:.2%}."]


def _inferred(studies: Sequence[Compared]) -> list[str]:
    keys = {key: None for study in studies for case in study.problem.cases.values() for key in case.inferred}
    return [f"Inferred, not given: {listed(list(keys))}."] if keys else []


def _on_the_print(studies: Sequence[Compared]) -> list[str]:
    if not any(entry.printed for study in studies for entry in study.problem.published):
        return []
    kinds = Counter(finding.kind for study in studies for finding in study.findings)
    if not (misprints := kinds.total() - kinds[Fault.INFEASIBLE]):
        return [DERIVED, "No misprint was found."]
    rounded = f", {kinds[Fault.ROUNDED]} of them from rounding too early" if kinds[Fault.ROUNDED] else ""
    return [DERIVED, f"rrap audit lists {counted(misprints, 'misprint')}{rounded}."]
