"""A comparison on one screen: each case's published figure beside its proved optimum."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import RELIABILITY, Problem
from rrap_cli.output.document import Cell, Document, Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.catalogue import caveats
from rrap_cli.output.views.findings import misprints
from rrap_cli.output.views.printed import amount_in
from rrap_cli.output.views.results import Row
from rrap_cli.studies.agreement import Agreement, Verdict, agreements
from rrap_cli.studies.audit import Fault
from rrap_cli.studies.compare import Compared
from rrap_cli.studies.figures import TOLERANCE
from rrap_cli.wording import counted, listed

DERIVED = "A cost that was not printed follows from the printed slack and reliability."
FOLDED = "Of a long run of cases with nothing published, the first and the last are shown."
LONGEST_RUN = 6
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
    problems = [study.problem for study in studies]
    found: list[Agreement] = []
    rows: list[Row] = []
    for study in studies:
        for result in study.results:
            found += (its := agreements(study, result))
            rows += [_row(study.problem, result, each) for each in its]
    proved = all(each.status in ("optimal", "infeasible") for each in found)
    is_own = any(each.design for each in found) and not any(each.claimed for each in found)
    theirs, verdict = ("It gives", "It is") if is_own else ("Published", "Agree")
    header = ["Problem", "Case", "Design", theirs, "Proved optimum" if proved else "Best found", verdict]
    notes = [*_tally(found), *_inferred(studies), *_on_the_print(studies), *caveats(problems)]
    sheet = table = Table("Summary", header, rows, notes, keys=2)
    if _is_of_the_literature(problems, found):
        sizes = {problem.name: cells.count(len(problem.subsystems)) for problem in problems}
        sheet = replace(
            sheet, header=[*header, "Size"], rows=[[*row, sizes[each.problem]] for row, each in zip(rows, found)]
        )
        heads, *rows = ([*row[:2], row[-1], *row[3:-1]] for row in (sheet.header, *sheet.rows))
        table = replace(table, header=heads, rows=rows)
    if len(studies) > 1 and (inner := _inner_rows(found)):
        table = replace(table, rows=[row for at, row in enumerate(rows) if at not in inner], notes=[FOLDED, *notes])
    return Document("", [table], {"summary": [each.to_dict() for each in found], "caveats": caveats(problems)}, sheet)


def _is_of_the_literature(problems: Sequence[Problem], found: Sequence[Agreement]) -> bool:
    """With one published value at most for each case, a problem's size says more than the name of the design."""
    one_each = len(found) == sum(len(problem.cases) for problem in problems)
    return bool(caveats(problems)) and one_each and all(each.claimed or not each.design for each in found)


def _row(problem: Problem, result: Result, found: Agreement) -> Row:
    goal = problem.case(result.case).objective
    ours = cells.chance(result) if goal == RELIABILITY else amount_in(problem, goal, result.objective)
    return [
        found.problem,
        found.case,
        found.design or "",
        _published(problem, found, goal),
        ours if result.design else Cell(result.status),
        (ANSWERS if found.claimed else OWN_DESIGN)[found.verdict],
    ]


def _inner_rows(found: Sequence[Agreement]) -> set[int]:
    """All but the ends of each long run of cases that have nothing to compare with."""
    runs = groupby(range(len(found)), lambda at: (found[at].problem, found[at].verdict))
    unpublished = [list(run) for (_, verdict), run in runs if verdict == Verdict.UNPUBLISHED]
    return {at for run in unpublished if len(run) > LONGEST_RUN for at in run[1:-1]}


def _published(problem: Problem, found: Agreement, goal: str) -> Cell:
    """With no more digits than the source gave."""
    if (value := found.published) is None:
        return Cell("none")
    rounded = cells.reliability(value, found.down) if goal == RELIABILITY else amount_in(problem, goal, value)
    is_printed = found.down is None
    return cells.shorter(cells.setting(value), rounded) if is_printed and value < 1000 else rounded


def _tally(found: Sequence[Agreement]) -> list[str]:
    verdicts = Counter(each.verdict for each in found if each.claimed)
    if not (published := verdicts.total()):
        return []
    return [f"{verdicts[Verdict.AGREES]} of {published} agree, to the digits printed or within {TOLERANCE:.2%}."]


def _inferred(studies: Sequence[Compared]) -> list[str]:
    keys = {key: None for study in studies for case in study.problem.cases.values() for key in case.inferred}
    return [f"Inferred, not given: {listed(list(keys))}."] if keys else []


def _on_the_print(studies: Sequence[Compared]) -> list[str]:
    if not (prints := [entry.figures for study in studies for entry in study.problem.published if entry.printed]):
        return []
    kinds = Counter(finding.kind for study in studies for finding in study.findings)
    derived = any(key.endswith(" slack") for printed in prints for key in printed)
    rounded = f", {kinds[Fault.ROUNDED]} of them from rounding too early" if kinds[Fault.ROUNDED] else ""
    counts = [counted(kinds[Fault.IMPOSSIBLE], "impossible claim")] * bool(kinds[Fault.IMPOSSIBLE])
    counts += [counted(misprints(kinds), "misprint") + rounded] * bool(misprints(kinds))
    if counts:
        return [*[DERIVED] * derived, f"rrap audit lists {listed(counts)}."]
    proved = all(result.status in ("optimal", "infeasible") for study in studies for result in study.results)
    return [DERIVED] * derived + ["No misprint was found."] * proved
