"""The built-in problems and the solvers that are installed."""

from collections.abc import Sequence

from rrap_cli.model.problem import Problem
from rrap_cli.output.document import Document, Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row


def catalogue(problems: Sequence[Problem], solvers: Sequence[str]) -> Document:
    rows: list[Row] = []
    for problem in problems:
        cases = list(problem.cases)
        shown = ", ".join(cases) if len(cases) <= 6 else f"{cases[0]} to {cases[-1]} ({len(cases)})"
        rows.append([problem.name, problem.title, cells.count(len(problem.subsystems)), shown])
    table = Table("", ["Problem", "Title", "Size", "Cases"], rows, [f"Solvers: {', '.join(solvers)}."])
    data = [
        {"name": p.name, "title": p.title, "source": p.source, "subsystems": len(p.subsystems), "cases": list(p.cases)}
        for p in problems
    ]
    return Document("", [table], {"problems": data, "solvers": list(solvers)}, table)
