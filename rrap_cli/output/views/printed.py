"""Published tables just as they were printed, misprints included."""

from collections.abc import Sequence
from typing import Any

from rrap_cli.model.lives import time_text
from rrap_cli.model.problem import RELIABILITY, TCO, Problem
from rrap_cli.model.published import Claim, Figure, Published, sources_of
from rrap_cli.output.document import Cell, Document, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.catalogue import caveats
from rrap_cli.output.views.results import Row
from rrap_cli.studies.figures import MPI

LABELS = {RELIABILITY: "R_s", MPI: "MPI (%)", TCO: "TCO"}


def as_printed(problems: Sequence[Problem]) -> Document:
    sections: list[Section] = []
    for problem in problems:
        sources = sources_of(problem.published)
        sections += [_table(problem, source) for source in sources]
        if problem.comparison.caveat:
            sections.append(Text("", caveats([problem])))
        if not sources:
            sections.append(Text(cells.heading(problem), ["This problem lists nothing under `published`."]))
    data = [
        {"problem": each.name, "designs": list(map(_data, each.published)), "caveat": each.comparison.caveat}
        for each in problems
    ]
    return Document("", sections, {"comparisons": data})


def amount_in(problem: Problem, name: str, value: float | None) -> Cell:
    """Of a resource or the TCO. Beside printed figures, money keeps the digits that papers give."""
    return cells.amount(value) if has_print(problem) else cells.amount_of(name, value)


def has_print(problem: Problem) -> bool:
    return any(entry.printed for entry in problem.published)


def label(key: str) -> str:
    """Of a key under `printed`."""
    resource, _, kind = key.rpartition(" ")
    return f"{kind.capitalize()} of {resource}" if resource and kind in ("slack", "use") else LABELS.get(key, key)


def _table(problem: Problem, source: str) -> Table:
    """Designs stand in columns, as in the source that gives them. Other tables have a row for each."""
    entries = [entry for entry in problem.published if source in (entry.source, *entry.printed)]
    figures: list[dict[str, Figure]] = [entry.printed.get(source, {}) for entry in entries]
    keys = list(dict.fromkeys(key for printed in figures for key in printed))
    title = f"{cells.heading(problem)} ({', '.join(filter(None, [source, 'as printed']))})"
    claims = [entry.claim if entry.source == source else None for entry in entries]
    if not any(claims):
        by_design: list[Row] = [[e.name, *(_cell(its.get(key)) for key in keys)] for e, its in zip(entries, figures)]
        return Table(title, ["Design", *map(label, keys)], by_design)
    rows: list[Row] = [
        ["x", *(Cell(f"({','.join(map(cells.filling, claim.x))})" if claim else "") for claim in claims)]
    ]
    for at, subsystem in enumerate(problem.subsystems):
        if subsystem.chosen:
            rows.append([f"r {subsystem.name}", *(_cell(claim.r[at] if claim else None) for claim in claims)])
    for group in problem.copied:
        counts = (claim.copies.get(group.name) if claim and claim.copies else None for claim in claims)
        rows.append([f"Copies of {group.name}", *map(cells.count, counts)])
    if any(claim and claim.proof_test for claim in claims):
        rows.append(["Proof tests", *(_intervals(claim) if claim else cells.EMPTY for claim in claims)])
    rows += [[label(key), *(_cell(printed.get(key)) for printed in figures)] for key in keys]
    return Table(title, ["Design", *(entry.name for entry in entries)], rows)


def _intervals(claim: Claim) -> Cell:
    return Cell(", ".join(time_text(each) if each else "-" for each in claim.proof_test or ()))


def _cell(figure: Figure | None) -> Cell:
    return Cell(figure.text + (f" ({figure.rank})" if figure.rank else ""), figure.value) if figure else cells.EMPTY


def _data(entry: Published) -> dict[str, Any]:
    printed = {
        source: {key: {"value": each.value, "text": each.text, "rank": each.rank} for key, each in figures.items()}
        for source, figures in entry.printed.items()
    }
    x, r = (entry.claim.x, [each.value if each else None for each in entry.claim.r]) if entry.claim else (None, None)
    design = {"x": x, "r": r} | {
        key: value for key in ("proof_test", "copies") if (value := getattr(entry.claim, key, None))
    }
    return {"name": entry.name, "source": entry.source, "case": entry.case, **design, "printed": printed}
