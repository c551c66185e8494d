"""Solved cases, with the decision first. The CSV keeps its own order, which scripts rely on."""

from collections.abc import Sequence
from dataclasses import replace

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.document import Document, Section, Text
from rrap_cli.output.views import cells, results
from rrap_cli.output.views.decision import (
    BAND_LEAVES_OUT,
    against_as_built,
    against_installed,
    by_spares,
    decision,
    is_large,
)
from rrap_cli.output.views.easing import binding
from rrap_cli.output.views.shopping import MOST_NAMED
from rrap_cli.studies.as_built import as_built
from rrap_cli.studies.easing import Constraint
from rrap_cli.studies.upgrade import has_installed


def one_case(problem: Problem, case: Case, result: Result, limits: Sequence[Constraint] = ()) -> Document:
    outcome = results.outcome_table(problem, case, result)
    question = Text("", [cells.question(case, problem)])
    listed: list[Section]
    if result.design:
        resources = results.resource_table(result)
        sections = [
            question,
            *decided(problem, case, result, binding(problem, case, result, limits)),
            replace(outcome, notes=()),
            replace(resources, notes=outcome.notes),
        ]
        listed = [question, results.design_table(problem, case, result), resources, outcome]
    else:
        sections = [question, *decided(problem, case, result), replace(outcome, notes=result.notes)]
        listed = [question, outcome]
    sheet = results.side_by_side(problem, [case], [result])
    return Document(cells.heading(problem), sections, result.to_dict(), sheet, listed)


def all_cases(
    problem: Problem, cases: Sequence[Case], solved: Sequence[Result], limits: Sequence[Sequence[Constraint]] = ()
) -> Document:
    sections: list[Section] = []
    caveats: set[str] = set()
    for case, result, eased in zip(cases, solved, limits or [()] * len(cases)):
        changes = _against_today(problem, case, result)
        said = [
            cells.question(case, problem),
            *decision(problem, case, result),
            *binding(problem, case, result, eased),
            *changes,
        ]
        sections.append(Text("", [line for line in said if line != BAND_LEAVES_OUT], lead=True))
        caveats |= {BAND_LEAVES_OUT} & set(said)
        if is_large(problem) and result.design:
            sections.append(Text("", by_spares(problem, result.design)))
    sections += [Text("", [caveat]) for caveat in caveats]
    if not is_large(problem) and any(result.design for result in solved):
        sections.append(results.designs_table(problem, solved))
    sections.append(results.side_by_side(problem, cases, solved, designs=False, reasons=False))
    sheet = results.side_by_side(problem, cases, solved)
    return Document(cells.heading(problem), sections, results.data_of(problem, solved), sheet, [sheet])


def decided(problem: Problem, case: Case, result: Result, remarks: Sequence[str] = ()) -> list[Section]:
    """The decision, the units to buy, and what changes from the design as built."""
    sections: list[Section] = [Text("", [*decision(problem, case, result), *remarks], lead=True)]
    if result.design and is_large(problem):
        sections.append(Text("", by_spares(problem, result.design)))
    elif result.design:
        sections.append(results.design_table(problem, case, result))
    if result.steps:
        sections.append(results.steps_table(result))
    if result.design and has_installed(problem) and len(problem.subsystems) > MOST_NAMED / 2:
        sections.append(results.shopping_table(problem, result.design))
    if changes := _against_today(problem, case, result):
        sections.append(Text("", changes, lead=True))
    return sections


def _against_today(problem: Problem, case: Case, result: Result) -> list[str]:
    return [
        *against_installed(problem, case, result.design),
        *against_as_built(problem, as_built(problem, case), result),
    ]
