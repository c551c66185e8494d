"""A problem file for a parts list. Its budget and target are those of a design with one spare in each subsystem."""

import math
import os
import statistics
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.evaluate import Units, evaluate
from rrap_cli.evaluation.result import Evaluation
from rrap_cli.files.fields import RATES
from rrap_cli.files.load import from_text
from rrap_cli.files.node import NUMBER, Node
from rrap_cli.files.sheets import read_table
from rrap_cli.files.sheets.columns import guess_for
from rrap_cli.files.sheets.grid import letters
from rrap_cli.files.sheets.headings import Vocabulary
from rrap_cli.files.sheets.request import GIVEN_LIFE, Request
from rrap_cli.files.sheets.table import Table, find_table
from rrap_cli.model.problem import Problem
from rrap_cli.starters import MISSION_TIME, Starter, commented, scalar
from rrap_cli.wording import listed

USUAL_FIGURES = ("weight", "volume", "area", "power")
SPARES = 3
"""Beyond the units required, in the assumed max_units."""

Fields = dict[str, Node]


def from_sheet(
    path: Path,
    source: Path,
    sheet: str | None,
    columns: Mapping[str, str],
    mission_time: float | None,
    notes: list[str],
) -> Starter:
    table, rows = _table(source, sheet, columns, notes)
    starter = Starter(notes=notes)
    repairs = all("mttr" in row and any(name in row for name in RATES) for row in rows)
    settings = [*_columns(table, starter), "", *_defaults(rows, mission_time, starter)]
    figures = [name for name in table.columns if name in table.request.figures and name != "cost"]
    shown = [
        commented(f"  {scalar(name)}: {{}}", "shown in results. To bound it, write {limit: ...}") for name in figures
    ]
    cases = [
        "cases:",
        commented("  reliability:", "the most reliable design within the limits"),
        "    maximize: reliability",
    ]
    if repairs:
        cases += [commented("  availability:", "the most available one, with repair"), "    maximize: availability"]

    trial = [f"subsystems: {scalar(str(source))}", *settings, "resources:", "  cost: {}", *shown, *cases]
    notes.clear()
    try:
        problem = from_text("\n".join(trial), path, Path())
    except InputError:
        if unused := [quoted(cell.text) for at, cell in table.header.cells.items() if at not in table.used]:
            notes.append(f"{table.place}: nothing uses {listed(unused)}. To take one, add --column FIELD=HEADING.")
        raise
    notes += problem.notes
    spared = _with_one_spare(problem)
    budget = _rounded_up(max(spared.resources["cost"].used, 0), 2)
    lines = [
        commented("", f"Written by `rrap init` for {source.name}. Check every line marked ASSUMED.").strip(),
        "# docs/problem-files.md and docs/sheets.md in rrap's repository describe every field.",
        "format: 1",
        "",
        "# How the subsystems combine, such as {series: [a, {parallel: [b, c]}, {at_least: 2, of: [d, e, f]}]}.",
        starter.assume("structure: series", "the system needs every subsystem"),
        "",
        f"subsystems: {scalar(_seen_from(path.parent, source))}",
        *settings,
        "",
        "resources:",
        starter.assume(f"  cost: {{limit: {budget:f}}}", "enough for one spare in each subsystem"),
        *shown,
        "",
        *cases,
    ]
    if 0 < (target := 1 - _rounded_up(max(spared.unreliability or 0, 1e-12), 1)) < 1:
        lines += [commented("  cost:", "the cheapest design that reaches a target"), "    minimize: cost"]
        lines.append(starter.assume(f"    target: {target:f}", "about what those spares give"))
    starter.files = {path: "\n".join(lines) + "\n"}
    return starter


def _table(source: Path, sheet: str | None, columns: Mapping[str, str], notes: list[str]) -> tuple[Table, list[Fields]]:
    """With the fields of each part. A usual figure is taken only where every part has a number for it."""
    request = Request(sheet=Node(sheet, "--sheet") if sheet else None)
    wanted = [name for name in columns if name not in request.fields]
    request = replace(
        request,
        figures=list(dict.fromkeys(["cost", *wanted, *USUAL_FIGURES])),
        columns={name: Node(heading, "--column", name) for name, heading in columns.items()},
    )
    table = find_table(source, request, notes)
    optional = [name for name in USUAL_FIGURES if name in table.columns and name not in columns]
    kept = {name: column for name, column in table.columns.items() if name not in optional}
    rows = _parts(replace(table, columns=kept), notes)
    for name in optional:
        try:
            parts = _parts(replace(table, columns=kept | {name: table.columns[name]}), [])
        except InputError:
            continue
        if len(_numbers(parts, name)) == len(parts):
            kept[name] = table.columns[name]
    kept = {name: column for name, column in table.columns.items() if name in kept}
    if "mttr" in kept:
        rows = _parts(replace(table, columns=kept, request=replace(request, repairs=True)), [])
    return replace(table, columns=kept), rows


def _parts(table: Table, notes: list[str]) -> list[Fields]:
    subsystems = [node.mapping() for node in read_table(table, notes).items()]
    return [
        fields | part.mapping()
        for fields in subsystems
        for part in (fields["parts"].items() if "parts" in fields else [Node({}, "")])
    ]


def _numbers(rows: list[Fields], name: str) -> list[float]:
    return [row[name].number() for row in rows if name in row and NUMBER.fullmatch(str(row[name].value))]


def _columns(table: Table, starter: Starter) -> list[str]:
    lines = []
    if table.grid.sheet is not None:
        lines.append(f"sheet: {scalar(table.grid.sheet)}")
        starter.taken.append(f"sheet: {table.grid.sheet}")
    lines.append(commented("columns:", "a field, and the heading of its column"))
    for name, column in table.columns.items():
        heading = " ".join(column.heading.split())
        line = f"  {scalar(name)}: {scalar(heading)}"
        is_guess = name == "part" and heading.lower() != "part" and name not in table.request.columns
        lines.append(starter.assume(line, "rows of one name are alternatives") if is_guess else line)
        unit = f", in {column.unit}" if column.unit else ""
        if column.unit_at is not None:
            unit = f", in the units of column {letters(column.unit_at)}"
        starter.taken.append(f"{name}: column {letters(column.at)}, {quoted(heading)}{unit}")
    words, ignored = Vocabulary(table.request), []
    for at, cell in table.header.cells.items():
        if at in table.used:
            continue
        heading = " ".join(cell.text.split())
        meant = [each.field for each in words.meanings(heading) if each.field not in ("part", *USUAL_FIGURES)]
        guess = meant[0] if meant else guess_for(at, heading, table.rows, table.columns, words)
        if guess and guess not in (*table.columns, "part"):
            lines.append(commented(f"  # {guess}: {scalar(heading)}", "not taken. Remove the first # if it means that"))
        else:
            ignored.append(heading)
    if ignored:
        lines.append(f"ignore_columns: [{', '.join(map(scalar, dict.fromkeys(ignored)))}]")
        starter.taken.append(f"ignored: {', '.join(map(quoted, ignored))}")
    return lines


def _defaults(rows: list[Fields], mission_time: float | None, starter: Starter) -> list[str]:
    lines = [commented("defaults:", "for the cells that are empty")]

    def is_timed(row: Fields) -> bool:
        has_chance = any(name in row for name in (*GIVEN_LIFE, "unreliability"))
        return "mission_time" not in row and (not has_chance or "alpha" in row)

    if mission_time:
        lines.append(f"  mission_time: {mission_time:.15g} h")
    elif any(map(is_timed, rows)):
        lines.append(starter.assume(f"  mission_time: {MISSION_TIME:g} h", "one year"))
    if unpriced := [row for row in rows if "cost" not in row]:
        prices = _numbers(rows, "cost")
        why = f"the median, for {len(unpriced)} without a price" if prices else "no prices, so cost counts the units"
        lines.append(starter.assume(f"  cost: {statistics.median(prices or [1]):.12g}", why))
    most = min(int(max([1, *_numbers(rows, "required"), *_numbers(rows, "min_units")])) + SPARES, limits.UNITS)
    return [*lines, starter.assume(f"  max_units: {most}", "the most units in one subsystem")]


def _with_one_spare(problem: Problem) -> Evaluation:
    x: list[Units] = []
    r: list[float | None] = []
    for subsystem in problem.subsystems:
        count = max(subsystem.redundancy.required + 1, subsystem.min_units)
        count = min(count, subsystem.max_units or count)
        part = subsystem.parts[0]
        x.append({part.name: count} if subsystem.catalogue else count)
        r.append(math.sqrt(part.min_reliability * part.max_reliability) if subsystem.chosen else None)
    return evaluate(problem, None, x, r)


def _rounded_up(value: float, digits: int) -> Decimal:
    return Context(digits, ROUND_CEILING).create_decimal(f"{value:.14g}")


def _seen_from(folder: Path, file: Path) -> str:
    """With forward slashes, which every system takes."""
    path = os.path.join(os.path.realpath(file.parent), file.name)
    with suppress(ValueError):  # on Windows, no relative path leads to another drive
        path = os.path.relpath(path, os.path.realpath(folder))
    return path.replace(os.sep, "/")
