"""What the readers of all three kinds share: cells from stored values, merged ranges, and the limit on cells."""

import datetime
import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.files.sheets.grid import Cell, Grid, Row, trimmed
from rrap_cli.files.sheets.units import currency_of

UNSAVED = Cell(
    "=",
    fault="this formula has no saved value. Open the workbook in a spreadsheet, let it recalculate, and save it.",
)
BLANKS_A_CELL = 100
"""The libraries pad a sheet up to its last cell. So many of those blanks count as one cell against the limit."""
FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|[eE][-+]|(.)', re.IGNORECASE)


@dataclass
class Sheet:
    """Rows count from 1, and columns from 0."""

    name: str
    hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[tuple[range, range]] = field(default_factory=list)
    """The rows and the columns of each range."""


class Book:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.grids: list[Grid] = []
        self.cells = 0

    def put(self, sheet: Sheet, row: int, column: int, cell: Cell | None) -> None:
        if cell:
            self.count(1)
            sheet.rows.setdefault(row, {})[column] = cell

    def count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > limits.CELLS:
            raise InputError(
                f"{self.path}: this workbook is over the limit of {limits.CELLS:,} cells. Copy the parts list into a "
                "workbook of its own."
            )

    def add(self, sheet: Sheet) -> None:
        """A merged cell holds for every filled row that it spans. Only a number also holds for every column."""
        numbers = sorted(sheet.rows)
        for rows, columns in sheet.merged:
            first = sheet.rows.get(rows.start, {}).get(columns.start)
            for row in numbers[bisect_left(numbers, rows.start) : bisect_right(numbers, rows.stop - 1)]:
                self.count(min(len(columns), len(sheet.rows[row]) + 1))
                covered = [at for at in sheet.rows[row] if at in columns and (row, at) != (rows.start, columns.start)]
                for at in covered:  # a merge may hide old values
                    del sheet.rows[row][at]
                for at in (columns if first.stored else columns[:1]) if first else ():
                    if first and (row, at) != (rows.start, columns.start):
                        self.put(sheet, row, at, replace(first, copied=True))
        found = [Row(at, dict(sorted(sheet.rows[at].items())), at in sheet.hidden_rows) for at in numbers]
        self.grids.append(Grid(self.path, [row for row in found if row.cells], sheet.name, hidden=sheet.hidden))


def cell_of(value: object, number_format: str = "") -> Cell | None:
    """A number keeps the percent sign, currency or unit that its format shows."""
    match value:
        case None:
            return None
        case bool():
            return Cell(str(value).lower())
        case int() | float():
            return number_cell(value, *_shown_with(number_format))
        case datetime.time():
            return cell_of(datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
        case datetime.timedelta():
            return number_cell(value / datetime.timedelta(hours=1), unit="h")
        case datetime.date():
            return date_cell(str(value))
    return Cell(text) if (text := trimmed(str(value))) else None


def number_cell(value: float, is_percent: bool = False, unit: str = "") -> Cell:
    digits = repr(value).removesuffix(".0")
    if is_percent:
        return Cell(f"{Decimal(repr(value)).scaleb(2):f}%", stored=True)
    first, _, rest = unit.partition(" ")
    if currency_of(first):
        return Cell(f"{first} {digits} {rest}".strip(), stored=True)
    return Cell(f"{digits} {unit}".strip(), stored=True)


def date_cell(shown: str) -> Cell:
    fault = f"this cell holds the date {shown[:10]}, which may once have been typed as a number. Type it again."
    return Cell(shown[:10], fault=fault)


def error_cell(shown: str) -> Cell:
    return Cell(shown, fault=f"this cell holds the error {shown[:20]}. Correct its formula, or type the value.")


def _shown_with(number_format: str) -> tuple[bool, str]:
    """Whether the format is a percentage, and the text that it puts beside a positive number."""
    literal, code = "", ""
    for text, escaped, currency, other in FORMAT_PARTS.findall(number_format[:300]):
        if other == ";":
            break
        is_code = other in tuple("0#?.,%@/()+-")
        literal += text + escaped + currency + (" " if is_code else other)
        code += other if is_code else ""
    if re.search(r"[0#],+(?![0#?,])", code):  # it shows thousands, so its `k` is not the stored number's
        literal = ""
    return "%" in code, " ".join(literal.strip(" -()").split())
