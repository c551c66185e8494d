"""Solved cases: one in detail, or several side by side."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from rrap_cli.evaluation.result import Allocation, Evaluation, Result
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Document, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.cells import EMPTY
from rrap_cli.wording import listed

Scored = Result | Evaluation
Row = list[str | Cell]
COSTS = ("procurement", "replacement", "downtime")


def one_case(problem: Problem, case: Case, result: Result) -> Document:
    sections: list[Section] = [Text("", [cells.question(case)])]
    summary = [*_outcome_rows([case], [result]), *system_rows([result]), *cost_rows([result])]
    if result.design:
        sections += [design_table(problem, result.design), resource_table(result)]
    sections.append(Table("", ["Result", ""], summary, notes([result])))
    return Document(cells.heading(problem), sections, result.to_dict(), side_by_side(problem, [case], [result]))


def all_cases(problem: Problem, cases: Sequence[Case], results: Sequence[Result]) -> Document:
    table = side_by_side(problem, cases, results)
    return Document(cells.heading(problem), [table], data_of(problem, results), table)


def data_of(problem: Problem, results: Sequence[Result]) -> dict[str, Any]:
    return {"problem": problem.name, "results": [result.to_dict() for result in results]}


def side_by_side(problem: Problem, cases: Sequence[Case], results: Sequence[Result], designs: bool = True) -> Table:
    rows = [*_outcome_rows(cases, results), *system_rows(results), *cost_rows(results)]
    lifted = {name for case in cases for name in case.limits if name not in case.enforced}
    for name in problem.resources:
        uses = [result.resources.get(name) for result in results]
        rows.append([f"Use of {name}", *(cells.amount(use.used if use else None) for use in uses)])
        rows.append([f"Limit on {name}", *(cells.setting(case.limits.get(name)) for case in cases)])
        slacks = [(cells.slack(use), "a" * bool(use and use.limit is not None and not use.enforced)) for use in uses]
        rows.append([f"Slack of {name}", *(Cell(cell.text, cell.value, mark) for cell, mark in slacks)])
    rows += design_rows(problem, [each.design for each in results]) if designs else []
    remarks = ["(a) This case does not enforce the limit."] * bool(lifted) + notes(results)
    return Table("", ["Case", *(case.name for case in cases)], filled(rows), remarks)


def design_table(problem: Problem, design: Sequence[Allocation]) -> Table:
    width = 3 + any(each.parts for each in design)
    rows: list[Row] = [
        [each.name, cells.count(each.x), cells.unit_reliability(subsystem, each), cells.units(each) * bool(each.parts)]
        for subsystem, each in zip(problem.subsystems, design)
    ]
    return Table("", ["Subsystem", "x", "r", "Parts"][:width], [row[:width] for row in rows])


def resource_table(scored: Scored) -> Table:
    rows: list[Row] = [
        [name, cells.amount(use.used), cells.setting(use.limit), cells.slack(use), "yes" if use.enforced else "no"]
        for name, use in scored.resources.items()
    ]
    return Table("", ["Resource", "Used", "Limit", "Slack", "Enforced"], rows)


def design_rows(problem: Problem, designs: Sequence[Sequence[Allocation]], compact: bool = False) -> list[Row]:
    """A column for each design. With `compact`, a short x stands in one row, as papers print it."""

    def row(label: str, at: int, cell: Callable[[Allocation], Cell]) -> Row:
        return [label, *(cell(design[at]) if design else EMPTY for design in designs)]

    subsystems = list(enumerate(problem.subsystems))
    rows = [
        row(f"x {each.name}", at, lambda given: Cell(cells.units(given), None if given.parts else given.x))
        for at, each in subsystems
    ]
    if compact and len(subsystems) <= 7 and not any(each.catalogue for _, each in subsystems):
        rows = [["x", *(Cell(f"({cells.vector(design)})") if design else EMPTY for design in designs)]]
    return rows + [
        row(f"r {each.name}", at, partial(cells.unit_reliability, each)) for at, each in subsystems if each.chosen
    ]


def system_rows(scored: Sequence[Scored]) -> list[Row]:
    return filled([
        ["Reliability", *(cells.reliability(each.reliability, each.unreliability) for each in scored)],
        ["Unreliability", *(cells.figure(each.unreliability, 6) for each in scored)],
    ])  # fmt: skip


def cost_rows(scored: Sequence[Scored]) -> list[Row]:
    labels = {cells.capital(part): part for part in COSTS} | {"TCO": "total"}
    return filled([
        [label, *(cells.amount(getattr(each.tco, part, None)) for each in scored)] for label, part in labels.items()
    ])  # fmt: skip


def filled(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(cell.text if isinstance(cell, Cell) else cell for cell in row[1:])]


def notes(results: Sequence[Result], but: Kind | None = None) -> list[str]:
    """Each note once, with the cases that it is about."""
    cases: dict[str, list[str]] = {}
    for result in results:
        reason = [f"{cells.capital(result.status)}: {result.reason}."] if result.reason else []
        for note in [*reason, *(note for note in result.notes if note.kind is not but)]:
            cases.setdefault(note, []).append(result.case)
    return [
        note if len(names) == len(results) else f"{'Cases' if len(names) > 1 else 'Case'} {listed(names)}. {note}"
        for note, names in cases.items()
    ]


def _outcome_rows(cases: Sequence[Case], results: Sequence[Result]) -> list[Row]:
    def bound(case: Case, result: Result) -> Cell:
        if result.gap == 0:
            return cells.objective(case, result)
        if case.objective != RELIABILITY:
            return cells.amount(result.bound)
        known = result.unreliability is not None and result.gap is not None
        return cells.reliability(result.bound, (result.unreliability or 0) * (1 - (result.gap or 0)) if known else None)

    return filled([
        ["Status", *(Cell(result.status) for result in results)],
        ["Solver", *(Cell(result.solver * (result.solver != "exact")) for result in results)],
        ["Objective", *(cells.objective(*pair) for pair in zip(cases, results))],
        ["Bound", *(bound(*pair) for pair in zip(cases, results))],
        ["Gap", *(cells.figure(result.gap, 2) for result in results)],
        ["Target", *(cells.setting(case.target) for case in cases)],
    ])  # fmt: skip
