"""A parts list as `init` reads it: its columns, its parts, and the first of them in words."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from rrap_cli.errors import InputError, unknown
from rrap_cli.files.fields import RATE, SHARE, SIZE, TIME, WORD, Dimension
from rrap_cli.files.node import NUMBER, Node
from rrap_cli.files.sheets import read_table
from rrap_cli.files.sheets.columns import matching
from rrap_cli.files.sheets.headings import Vocabulary
from rrap_cli.files.sheets.remarks import stated
from rrap_cli.files.sheets.request import Request, row_rules
from rrap_cli.files.sheets.rows import TooLarge
from rrap_cli.files.sheets.rules import Decided
from rrap_cli.files.sheets.table import Table, find_table
from rrap_cli.model.lives import DAY, FIT, YEAR
from rrap_cli.starters.unread import refuse_unread
from rrap_cli.wording import counted, significant

USUAL_FIGURES = ("weight", "volume", "area", "power")
SHOWN = 5
WEIBULL = {"life": Node("weibull", "", "life")}

Fields = dict[str, Node]


@dataclass(frozen=True)
class PartsList:
    table: Table
    rows: list[Fields]
    """The fields of each part, with those of its subsystem."""
    decided: Decided

    def all_have(self, *names: str) -> bool:
        """Whether every part has one of these fields."""
        return all(any(name in row for name in names) for row in self.rows)

    def any_has(self, name: str) -> bool:
        return any(name in row for row in self.rows)

    def numbers(self, name: str) -> list[float]:
        return [row[name].number() for row in self.rows if name in row and NUMBER.fullmatch(str(row[name].value))]

    def stated(self, name: str) -> tuple[str, str] | None:
        return stated(name, self.table.grid, self.table.header, Vocabulary(self.table.request))

    def without(self, names: list[str]) -> "PartsList":
        rows = [{name: node for name, node in row.items() if name not in names} for row in self.rows]
        return PartsList(_without(self.table, names), rows, self.decided) if names else self


def first_request(
    sheet: str | None, columns: Mapping[str, str], ignored: Collection[str], rules: Mapping[str, str]
) -> Request:
    """From the options of `init`."""
    wanted = [name for name in columns if name not in Request().fields]
    return Request(
        figures=list(dict.fromkeys(["cost", *wanted, *USUAL_FIGURES])),
        sheet=Node(sheet, "--sheet") if sheet else None,
        columns={name: Node(heading, "--column", name) for name, heading in columns.items()},
        ignored=[Node(heading, "--ignore-column") for heading in ignored],
        rows=row_rules(Node({kind: Node(rule, "--rows", kind) for kind, rule in rules.items()}, "--rows")),
        is_new=True,
    )


def read_parts(source: Path, request: Request, notes: list[str]) -> PartsList:
    """A usual figure is taken only where every part has a number for it, and so is a capacity without a load."""
    table = find_table(source, request, notes)
    headings = {at: cell.text for at, cell in table.header.cells.items()}
    for node in request.ignored:
        if not matching(node.text(), headings):
            raise node.error(unknown("heading", node.text(), headings.values()))
    refuse_unread(table)
    defaults = WEIBULL if "shape" in table.columns and "life" not in table.columns else {}
    table = replace(table, request=replace(request, repairs="mttr" in table.columns, defaults=defaults))
    has_load = "load" in table.columns or stated("load", table.grid, table.header, Vocabulary(table.request))
    doubtful = [*USUAL_FIGURES, *([] if has_load else ["capacity"])]
    optional = [name for name in doubtful if name in table.columns and name not in request.columns]
    try:
        parts = _read(table, [] if optional else notes)
    except InputError as error:
        if not optional or isinstance(error, TooLarge):
            raise
        _read(_without(table, optional), notes)  # the fault may lie elsewhere
        faulty = [name for name in optional if not _reads(_without(table, [each for each in optional if each != name]))]
        parts = _read(_without(table, faulty), notes)
    is_whole = {name: len(parts.numbers(name)) == len(parts.rows) for name in optional}
    is_whole["capacity"] = "capacity" in optional and _may_share_a_load(parts)
    return parts.without([name for name in optional if not is_whole[name]])


def _may_share_a_load(parts: PartsList) -> bool:
    """Every part has a capacity in one unit, and nothing else says how many are needed."""
    sizes = [size_of(row["capacity"]) if "capacity" in row else None for row in parts.rows]
    if not all(sizes) or len({size[1] for size in sizes if size}) > 1 or parts.any_has("required"):
        return False
    return "capacity" in parts.table.columns["capacity"].heading.lower() or bool(parts.stated("load"))


def size_of(node: Node) -> tuple[float, str] | None:
    """The number and the unit of a load or a capacity."""
    number, _, unit = str(node.value).partition(" ")
    return (float(number), unit) if NUMBER.fullmatch(number) and "%" not in number and float(number) > 0 else None


def _without(table: Table, names: list[str]) -> Table:
    return replace(table, columns={name: column for name, column in table.columns.items() if name not in names})


def _reads(table: Table) -> bool:
    try:
        return bool(_read(table, []))
    except InputError:
        return False


def _read(table: Table, notes: list[str]) -> PartsList:
    listed, decided = read_table(table, notes)
    rows = []
    for fields in (node.mapping() for node in listed.items()):
        parts = [part.mapping() for part in fields["parts"].items()] if "parts" in fields else []
        rows += [fields | part | {"name": fields["name"], "part": part["name"]} for part in parts] or [fields]
    return PartsList(table, rows, decided)


def first_rows(parts: PartsList) -> list[str]:
    """As they were understood, with units, so that a misread is seen at once."""
    lines = []
    for row in parts.rows[:SHOWN]:
        label = ", ".join(" ".join(str(row[name].value).split()) for name in ("name", "part") if name in row)
        names = [name for name in row if name not in ("name", "part", "parts")]
        lines.append(f"{label}: {', '.join(f'{name} {_in_words(name, row[name], parts.table)}' for name in names)}")
    subsystems = len({str(row["name"].value) for row in parts.rows})
    if len(parts.rows) > SHOWN:
        lines.append(f"and {len(parts.rows) - SHOWN:,} more, which makes {counted(subsystems, 'subsystem')}")
    return lines


def _in_words(name: str, node: Node, table: Table) -> str:
    dimension = table.request.dimension(name)
    text = re.sub(r"^(\S+)[ /]h$", r"\1", str(node.value)) if table.request.is_timed(name) else str(node.value)
    if dimension in (WORD, SIZE) or not NUMBER.fullmatch(text) or (dimension == SHARE and "%" in text):
        return text
    value = replace(node, value=text).number()
    if dimension == TIME:
        return f"{significant(value, 6):,.12g} h" + (f" ({_time(value)})" if value >= 2 * DAY else "")
    if dimension == RATE:
        rate = value * FIT if name == "fit" else value
        return f"{value:.6g}{'' if name == 'fit' else '/h'}" + (f" (one in {_time(1 / rate)})" if rate > 0 else "")
    if name == "coverage":
        return f"{100 * value:.4g}%"
    unit = "/h" if dimension == Dimension.MONEY_RATE else ""
    if name in table.columns and dimension in (Dimension.MONEY, Dimension.NUMBER):
        unit = f" {table.columns[name].unit}".rstrip()
    return f"{value:,.12g}{unit}"


def _time(hours: float) -> str:
    size, unit = (YEAR, "y") if hours >= YEAR else (DAY, "d") if hours >= 2 * DAY else (1, "h")
    return f"{significant(hours / size, 3):,.10g} {unit}"
