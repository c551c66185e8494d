"""The tables of solved cases: one in detail, or several side by side."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rrap_cli.evaluation.result import Allocation, Evaluation, Result
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, Case, Problem
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Table, shown
from rrap_cli.output.views import cells
from rrap_cli.output.views.cells import EMPTY
from rrap_cli.solvers.solve import EXACT
from rrap_cli.wording import listed

Scored = Result | Evaluation
Row = list[str | Cell]
COSTS = ("procurement", "replacement", "downtime")


def outcome_table(case: Case, result: Result) -> Table:
    target: Row = ["Target", cells.setting(case.target)]
    rows = [*proof_rows([case], [result]), target, *system_rows([result]), *cost_rows([result])]
    return Table("", ["Result", ""], filled(rows), notes([result]))


def data_of(problem: Problem, results: Sequence[Result]) -> dict[str, Any]:
    return {"problem": problem.name, "results": [result.to_dict() for result in results]}


def side_by_side(
    problem: Problem,
    cases: Sequence[Case],
    results: Sequence[Result],
    designs: bool = True,
    reasons: bool = True,
    brief: bool = False,
) -> Table:
    """A `brief` one leaves the proof and the parts of the TCO to other tables."""
    proof, costs = ([], cost_rows(results)[-1:]) if brief else (proof_rows(cases, results), cost_rows(results))
    rows: list[Row] = [
        *proof,
        ["Target", *(cells.setting(case.target) for case in cases)],
        *system_rows(results),
        *costs,
    ]
    lifted = {name for case in cases for name in case.limits if name not in case.enforced}
    for name in problem.resources:
        uses = [result.resources.get(name) for result in results]
        rows.append([f"Use of {name}", *(cells.amount_of(name, use.used if use else None) for use in uses)])
        rows.append([f"Limit on {name}", *(cells.given(case.limits.get(name), name) for case in cases)])
        marks = ["a" if use and use.limit is not None and not use.enforced else "" for use in uses]
        rows.append([f"Slack of {name}", *(replace(cells.slack(use, name), mark=a) for use, a in zip(uses, marks))])
    rows += design_rows(problem, [each.design for each in results]) if designs else []
    remarks = ["(a) This case does not enforce the limit."] if lifted else []
    remarks += notes(results if reasons else [replace(result, reason=None) for result in results])
    return Table("", ["Case", *(case.name for case in cases)], filled(rows), remarks)


def design_table(problem: Problem, result: Result) -> Table:
    """Without the columns that would be empty. Availability does not rest on r."""
    design = result.design
    columns: dict[str, Sequence[str | Cell]] = {
        "Subsystem": [each.name for each in design],
        "x": [cells.count(each.x) for each in design],
        "r": list(map(cells.unit_reliability, problem.subsystems, design)) if result.measure == RELIABILITY else [],
        "Parts": [cells.units(each) if each.parts else "" for each in design],
        "Strategy": list(map(cells.strategy, problem.subsystems, design)),
        cells.ON_STANDBY: [cells.count(cells.waiting(each) or None) for each in design],
    }
    kept = {heading: column for heading, column in columns.items() if any(map(shown, column))}
    return Table("", list(kept), list(zip(*kept.values())))


def designs_table(problem: Problem, results: Sequence[Result]) -> Table:
    rows = design_rows(problem, [result.design for result in results])
    return Table("", ["Case", *(result.case for result in results)], filled(rows))


def resource_table(scored: Scored) -> Table:
    rows: list[Row] = [
        [
            name,
            cells.amount_of(name, use.used),
            cells.given(use.limit, name),
            cells.slack(use, name),
            "yes" if use.enforced else "no",
        ]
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
    rows += [row(f"r {each.name}", at, partial(cells.unit_reliability, each)) for at, each in subsystems if each.chosen]
    for at, each in subsystems:
        if each.redundancy.has_choice:
            rows.append(row(f"Strategy, {each.name}", at, partial(_strategy, each)))
        if each.redundancy.has_choice and any(cells.waiting(design[at]) for design in designs if design):
            rows.append(row(f"{cells.ON_STANDBY}, {each.name}", at, lambda given: cells.count(cells.waiting(given))))
    return rows


def _strategy(subsystem: Subsystem, allocation: Allocation) -> Cell:
    return Cell(cells.strategy(subsystem, allocation))


def system_rows(scored: Sequence[Scored]) -> list[Row]:
    return filled([
        ["Reliability", *(cells.reliability(each.reliability, each.unreliability) for each in scored)],
        ["Unreliability", *(cells.figure(each.unreliability, 6) for each in scored)],
        ["Availability", *(cells.reliability(each.availability, each.unavailability) for each in scored)],
        ["Unavailability", *(cells.figure(each.unavailability, 6) for each in scored)],
        [cells.HOURS_DOWN, *map(cells.hours_down, scored)],
    ])  # fmt: skip


def costs_of(scored: Sequence[Scored]) -> list[str]:
    """The parts of the TCO that apply to any of these: a mission has replacements, and a repaired system repairs."""
    owned = [each for each in scored if each.tco]
    applies = {
        "procurement": True,
        "replacement": any(each.measure == RELIABILITY for each in owned),
        "repair": any(each.measure == AVAILABILITY for each in owned),
        "running": any(each.tco.running for each in owned if each.tco),
        "downtime": True,
    }
    return [part for part, wanted in applies.items() if wanted]


def cost_labels(scored: Sequence[Scored]) -> dict[str, str]:
    """Each with its field of `Costs`."""
    return {cells.capital(part): part for part in costs_of(scored)} | {"TCO": "total"}


def cost_rows(scored: Sequence[Scored]) -> list[Row]:
    labels = cost_labels(scored)
    return filled([
        [label, *(cells.money(getattr(each.tco, part, None)) for each in scored)] for label, part in labels.items()
    ])  # fmt: skip


def filled(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(cell.text if isinstance(cell, Cell) else cell for cell in row[1:])]


def notes(results: Sequence[Result], but: Kind | None = None) -> list[str]:
    """Each note once. Those about all cases come first, and the others name theirs."""
    cases: dict[str, list[str]] = {}
    for result in results:
        reason = [f"{cells.capital(result.status)}: {result.reason}."] if result.reason else []
        for note in [*reason, *(note for note in result.notes if note.kind is not but)]:
            cases.setdefault(note, []).append(result.case)
    return [
        note if len(names) == len(results) else f"{'Cases' if len(names) > 1 else 'Case'} {listed(names)}. {note}"
        for note, names in sorted(cases.items(), key=lambda pair: len(pair[1]) < len(results))
    ]


def proof_rows(cases: Sequence[Case], results: Sequence[Result]) -> list[Row]:
    def bound(case: Case, result: Result) -> Cell:
        if result.gap == 0:
            return cells.objective(case, result)
        if case.objective != RELIABILITY:
            return cells.amount_of(case.objective, result.bound)
        if result.down is None or result.gap is None or result.down > 0.5:
            return cells.reliability(result.bound)
        return cells.reliability(result.bound, result.down * (1 - result.gap))  # the digits that the bound has lost

    return filled([
        ["Status", *(Cell(result.status) for result in results)],
        ["Solver", *(Cell("" if result.solver == EXACT else result.solver) for result in results)],
        ["Objective", *(cells.objective(*pair) for pair in zip(cases, results))],
        ["Bound", *(bound(*pair) for pair in zip(cases, results))],
        ["Gap", *(cells.figure(result.gap, 2) for result in results)],
    ])  # fmt: skip
