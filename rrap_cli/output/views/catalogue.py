"""The built-in problems, their groups, and the solvers that are installed."""

from collections.abc import Iterable, Mapping, Sequence

from rrap_cli.files.builtin import FAMILIES
from rrap_cli.model.problem import Problem
from rrap_cli.output.document import Document, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row
from rrap_cli.wording import listed


def caveats(problems: Iterable[Problem]) -> list[str]:
    """Each once, after the names of all the problems that carry it."""
    names: dict[str, list[str]] = {}
    for problem in problems:
        if problem.comparison.caveat:
            names.setdefault(problem.comparison.caveat, []).append(problem.name)
    return [f"{listed(its, most=len(its))}: {caveat}" for caveat, its in names.items()]


def catalogue(problems: Sequence[Problem], groups: Mapping[str, list[str]], solvers: Sequence[str]) -> Document:
    group_of = {member: group for group, members in reversed(list(groups.items())) for member in members}
    rows: list[Row] = []
    for problem in problems:
        cases = list(problem.cases)
        shown = ", ".join(cases) if len(cases) <= 6 else f"{cases[0]} to {cases[-1]} ({len(cases)})"
        size = cells.count(len(problem.subsystems))
        rows.append([problem.name, problem.title, size, shown, group_of.get(problem.name, "")])
    notes = [
        *caveats(problems),
        "A group's name stands for its problems wherever a command takes several.",
        f"The group literature holds {listed(list(FAMILIES))}.",
        f"Solvers: {', '.join(solvers)}.",
    ]
    table = Table("", ["Problem", "Title", "Size", "Cases", "Group"], rows, notes)
    by_group: list[Section] = [
        Table(group, table.header[:-1], its)
        for group in groups
        if (its := [row[:-1] for row in rows if row[-1] == group])
    ]
    data = [
        {
            "name": p.name,
            "title": p.title,
            "source": p.source,
            "subsystems": len(p.subsystems),
            "cases": list(p.cases),
            "caveat": p.comparison.caveat,
        }
        for p in problems
    ]
    found = {"problems": data, "groups": dict(groups), "solvers": list(solvers)}
    return Document("", [*by_group, Text("", notes)], found, table)
