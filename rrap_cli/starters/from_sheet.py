"""A problem file for a parts list. Its budget and target are those of a design with one spare in each subsystem."""

import math
import os
import statistics
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.designs import Units
from rrap_cli.evaluation.evaluate import evaluate
from rrap_cli.evaluation.result import Evaluation
from rrap_cli.files.fields import RATES
from rrap_cli.files.load import from_text
from rrap_cli.files.node import Node
from rrap_cli.files.sheets.columns import guess_for
from rrap_cli.files.sheets.grid import letters
from rrap_cli.files.sheets.headings import Vocabulary
from rrap_cli.files.sheets.request import DANGEROUS_RATES, GIVEN_LIFE, VENDOR_FIGURES, Request
from rrap_cli.files.sheets.rules import DESCRIPTIONS
from rrap_cli.files.sheets.table import Table
from rrap_cli.model.problem import Problem
from rrap_cli.starters import MISSION_TIME, Starter, commented, scalar
from rrap_cli.starters.parts import USUAL_FIGURES, Fields, PartsList, first_rows, read_parts, size_of
from rrap_cli.wording import listed

SPARES = 3
"""Beyond the units needed, in the assumed max_units."""
CASES = {"reliability": "the most reliable design within the limits", "availability": "the most available one"}
MOST_MIXES = 20_000
SAFETY_LEVELS = range(1, 5)


def from_sheet(path: Path, source: Path, request: Request, mission_time: float | None, notes: list[str]) -> Starter:
    parts = read_parts(source, request, notes)
    table, starter = parts.table, Starter(understood=first_rows(parts), notes=notes)
    measures = _measures(parts)
    defaults = _defaults(parts, mission_time, "reliability" in measures, starter)
    settings = [*_columns(table, starter), *_rules(parts, starter), "", *defaults]
    figures = [name for name in table.columns if name in table.request.figures and name != "cost"]
    shown = [
        commented(f"  {scalar(name)}: {{}}", "shown in results. To bound it, write {limit: ...}") for name in figures
    ]
    cases = ["cases:"]
    for measure in measures:
        why = "the least PFDavg within the limits" if _is_safety_loop(parts) else CASES[measure]
        cases += [commented(f"  {measure}:", why), f"    maximize: {measure}"]

    trial = [f"subsystems: {scalar(str(source))}", *settings, "resources:", "  cost: {}", *shown, *cases]
    notes.clear()
    try:
        problem = from_text("\n".join(trial), path, Path())
    except InputError:
        if unused := [quoted(cell.text) for at, cell in table.header.cells.items() if at not in table.used]:
            notes.append(f"{table.place}: nothing uses {listed(unused)}. To take one, add --column FIELD=HEADING.")
        raise
    notes += problem.notes
    is_plant = parts.any_has("capacity") or parts.any_has("installed")
    aim = measures[-1] if is_plant else measures[0]
    spared = _with_one_spare(problem, aim)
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
        *_cheapest(spared, aim, _is_safety_loop(parts), starter),
    ]
    starter.files = {path: "\n".join(lines) + "\n"}
    return starter


def _lacks_proof_test(parts: PartsList) -> bool:
    """Dangerous rates are those of a safety loop, whose failures stay hidden until a test."""
    return any(name in parts.table.columns for name in DANGEROUS_RATES) and not parts.all_have("proof_test", "pfd")


def _is_safety_loop(parts: PartsList) -> bool:
    return parts.all_have("pfd") or parts.any_has("proof_test") or _lacks_proof_test(parts)


def _measures(parts: PartsList) -> list[str]:
    """Those for which every part has the figures."""
    has_rates = parts.all_have(*RATES, *VENDOR_FIGURES) and parts.all_have("mttr", *VENDOR_FIGURES)
    lacks_life = not parts.all_have(*GIVEN_LIFE, *RATES, "unreliability", "life", "scale", "pfd")
    if _is_safety_loop(parts) or (lacks_life and (parts.any_has("availability") or parts.any_has("unavailability"))):
        return ["availability"]
    return ["reliability", "availability"] if has_rates else ["reliability"]


def _cheapest(spared: Evaluation, measure: str, is_safety_loop: bool, starter: Starter) -> list[str]:
    if not 0 < (target := 1 - _rounded_up(max(spared.down, 1e-12), 1)) < 1:
        return []
    levels = [level for level in SAFETY_LEVELS if is_safety_loop and spared.down <= 10.0**-level]
    return [
        commented("  cost:", "the cheapest design that reaches a target"),
        "    minimize: cost",
        *([f"    measure: {measure}"] if measure != "reliability" else []),
        starter.assume(
            f"    target: {f'SIL {levels[-1]}' if levels else f'{target:f}'}", "about what those spares give"
        ),
    ]


def _rules(parts: PartsList, starter: Starter) -> list[str]:
    lines = []
    for kind, (rule, labels) in parts.decided.items():
        line, why = f"  {kind}: {rule}", f"{DESCRIPTIONS[kind]}: {listed(labels, 4) or 'none'}"
        lines.append(commented(line, why) if kind in parts.table.request.rows else starter.assume(line, why))
    return (
        [commented("rows:", "for rows that may be no subsystems. `read` reads them as such"), *lines] if lines else []
    )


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
    words, ignored = Vocabulary(replace(table.request, is_new=False)), []
    for at, cell in table.header.cells.items():
        if at in table.used:
            continue
        heading = " ".join(cell.text.split())
        meant = [each.field for each in words.meanings(heading) if each.field not in ("part", "beta", *USUAL_FIGURES)]
        guess = meant[0] if meant else guess_for(at, heading, table.rows, table.columns, words)
        if guess and guess not in (*table.columns, "part", "redundancy") and at not in table.ignored:
            lines.append(commented(f"  # {guess}: {scalar(heading)}", "not taken. Remove the first # if it means that"))
        else:
            ignored.append(heading)
    if ignored:
        lines.append(f"ignore_columns: [{', '.join(map(scalar, dict.fromkeys(ignored)))}]")
        starter.taken.append(f"ignored: {', '.join(map(quoted, ignored))}")
    return lines


def _defaults(parts: PartsList, mission_time: float | None, has_mission: bool, starter: Starter) -> list[str]:
    lines, rows = [commented("defaults:", "for the cells that are empty")], parts.rows

    def is_timed(row: Fields) -> bool:
        has_chance = any(name in row for name in (*GIVEN_LIFE, "unreliability", "pfd"))
        return "mission_time" not in row and (not has_chance or "alpha" in row)

    def assume(name: str, value: str, why: str) -> None:
        """A value that the sheet states beside the table goes first."""
        value, why = parts.stated(name) or (value, why)
        lines.append(starter.assume(f"  {name}: {scalar(value)}", why))

    if mission_time:
        lines.append(f"  mission_time: {mission_time:.15g} h")
    elif has_mission and any(map(is_timed, rows)):
        assume("mission_time", f"{MISSION_TIME:g} h", "one year")
    if any("shape" in row and "life" not in row for row in rows):
        lines.append(starter.assume("  life: weibull", "for the rows with a shape"))
    if _lacks_proof_test(parts):
        assume("proof_test", "1 y", "the sheet gives no interval")
    if "load" not in parts.table.columns and (sizes := [row["capacity"] for row in rows if "capacity" in row]):
        least = min(sizes, key=lambda size: size_of(size) or (math.inf, ""))
        assume("load", least.text(), "the smallest capacity, since the sheet gives no load")
    unpriced, prices = [row for row in rows if "cost" not in row], parts.numbers("cost")
    if unpriced and not (prices and all("installed" in row and row["installed"].number() for row in unpriced)):
        why = f"the median, for {len(unpriced)} without a price" if prices else "no prices, so cost counts the units"
        lines.append(starter.assume(f"  cost: {statistics.median(prices or [1]):.12g}", why))
    load = parts.stated("load")
    counts = [*parts.numbers("required"), *parts.numbers("min_units"), *parts.numbers("installed")]
    counts += [_to_carry(row.get("load") or (load and Node(load[0], "")), row.get("capacity")) for row in rows]
    most = min(int(max(counts)) + SPARES, limits.UNITS)
    if _mixes_old_and_new(parts, most):
        lines.append(starter.assume("  mixing: true", "new units may join those that are installed"))
    return [*lines, starter.assume(f"  max_units: {most}", "the most units in one subsystem")]


def _mixes_old_and_new(parts: PartsList, most: int) -> bool:
    """Unless the sheet has a say in it, or the mixes would be too many to list."""
    if not any("part" in row and "installed" in row for row in parts.rows):
        return False
    widest = max(Counter(row["name"].value for row in parts.rows).values())
    is_open = parts.table.columns.keys().isdisjoint(("mixing", "common_cause", "redundancy"))
    return is_open and widest > 1 and any(parts.numbers("installed")) and math.comb(widest + most, most) <= MOST_MIXES


def _to_carry(load: Node | None, capacity: Node | None) -> int:
    sizes = [size[0] for node in (load, capacity) if node and (size := size_of(node))]
    return math.ceil(min(sizes[0] / sizes[1], limits.UNITS)) if len(sizes) == 2 else 1


def _with_one_spare(problem: Problem, case: str) -> Evaluation:
    x: list[Units] = []
    r: list[float | None] = []
    for subsystem in problem.subsystems:
        part, needed = min(zip(subsystem.parts, subsystem.duty.required), key=lambda each: each[0].at_most is not None)
        count = max(needed + 1, part.installed + 1, subsystem.min_units)
        count = min(count, subsystem.max_units or count, part.at_most or count)
        x.append({part.name: count} if subsystem.catalogue else count)
        r.append(math.sqrt(part.min_reliability * part.max_reliability) if subsystem.chosen else None)
    intervals = [subsystem.proof_test[0] if subsystem.proof_test else None for subsystem in problem.subsystems]
    return evaluate(problem, case, x, r, proof_test=intervals)


def _rounded_up(value: float, digits: int) -> Decimal:
    return Context(digits, ROUND_CEILING).create_decimal(f"{value:.14g}")


def _seen_from(folder: Path, file: Path) -> str:
    """With forward slashes, which every system takes."""
    path = os.path.join(os.path.realpath(file.parent), file.name)
    with suppress(ValueError):  # on Windows, no relative path leads to another drive
        path = os.path.relpath(path, os.path.realpath(folder))
    return path.replace(os.sep, "/")
