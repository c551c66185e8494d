"""The usual rules for spares, beside the optimum of one case."""

from collections.abc import Sequence

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Problem
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views import cells, results
from rrap_cli.studies.rules import Ruled
from rrap_cli.wording import listed


def rules_table(problem: Problem, optimum: Result, rules: Sequence[Ruled]) -> Table:
    case, found = problem.case(optimum.case), [each for each in rules if each.best]
    columns: list[results.Scored] = [*(each.best for each in found if each.best), optimum]
    rows = [*results.design_rows(problem, [each.design for each in columns]), *results.system_rows(columns, problem)]
    rows += [results.use_row(name, columns) for name in problem.resources]
    excesses = (cells.fixed(None if each.excess is None else 100 * each.excess, 1) for each in found)
    rows += [
        *results.cost_rows(columns),
        [f"Extra {cells.loss_name(case, problem)} (%)", *excesses, cells.EMPTY],
        [
            "Status",
            *(Cell("infeasible" if each.best and each.best.violations else "feasible") for each in found),
            Cell(optimum.status),
        ],
    ]
    header = ["Rule", *(each.rule for each in found), "Optimum" if optimum.status == "optimal" else "Best found"]
    about: dict[str, list[str]] = {}
    for each in rules:
        for remark in _remarks(each):
            about.setdefault(remark, []).append(each.rule)
    notes = [cells.question(case, problem), *(f"{listed(names)}: {remark}" for remark, names in about.items())]
    return Table(
        f"{cells.heading(problem)}, the usual rules in the case {case.name}", header, results.filled(rows), notes
    )


def _remarks(ruled: Ruled) -> list[str]:
    notes = []
    if not ruled.best:
        notes.append("no design was found.")
    elif faults := [fault.message for fault in ruled.best.violations]:
        notes.append(f"no design meets the case. In the nearest, {'; '.join(faults)}.")
    if ruled.best and not ruled.proved:
        notes.append("the sizes are not proved the best.")
    if ruled.exceptions:
        notes.append(f"the bounds on {listed(ruled.exceptions)} do not allow the rule, so the nearest count stands in.")
    return notes
