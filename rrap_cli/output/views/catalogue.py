"""The built-in problems, their groups, and the solvers that are installed."""

from collections.abc import Mapping, Sequence

from rrap_cli.model.problem import Problem
from rrap_cli.output.document import Document, Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row
from rrap_cli.wording import listed


def catalogue(problems: Sequence[Problem], groups: Mapping[str, list[str]], solvers: Sequence[str]) -> Document:
    group_of = {member: group for group, members in groups.items() for member in members}
    rows: list[Row] = []
    for problem in problems:
        cases = list(problem.cases)
        shown = ", ".join(cases) if len(cases) <= 6 else f"{cases[0]} to {cases[-1]} ({len(cases)})"
        size = cells.count(len(problem.subsystems))
        rows.append([problem.name, problem.title, size, shown, group_of.get(problem.name, "")])
    notes = [
        f"The groups {listed(list(groups))} stand for their problems wherever a command takes several.",
        f"Solvers: {', '.join(solvers)}.",
    ]
    table = Table("", ["Problem", "Title", "Size", "Cases", "Group"], rows, notes)
    data = [
        {"name": p.name, "title": p.title, "source": p.source, "subsystems": len(p.subsystems), "cases": list(p.cases)}
        for p in problems
    ]
    return Document("", [table], {"problems": data, "groups": dict(groups), "solvers": list(solvers)}, table)
