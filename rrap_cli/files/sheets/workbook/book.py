"""Sheets as the readers of all three kinds fill them: merged ranges, what is hidden, and the limit on cells."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.files.sheets.grid import Cell, Grid, Row


@dataclass
class Sheet:
    """Rows count from 1, and columns from 0."""

    name: str
    hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    groups: dict[int, int] = field(default_factory=dict)
    """How deep each row stands in groups that can be folded."""
    hidden_columns: list[range] = field(default_factory=list)
    strikes_by_rule: bool = False
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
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
            if first:
                first = sheet.rows[rows.start][columns.start] = replace(first, span=len(columns))
            for row in numbers[bisect_left(numbers, rows.start) : bisect_right(numbers, rows.stop - 1)]:
                self.count(min(len(columns), len(sheet.rows[row]) + 1))
                covered = [at for at in sheet.rows[row] if at in columns and (row, at) != (rows.start, columns.start)]
                for at in covered:  # a merge may hide old values
                    del sheet.rows[row][at]
                for at in (columns if first.stored else columns[:1]) if first else ():
                    if first and (row, at) != (rows.start, columns.start):
                        self.put(sheet, row, at, replace(first, copied=True))
        found = [
            Row(at, dict(sorted(sheet.rows[at].items())), at in sheet.hidden_rows, group=sheet.groups.get(at, 0))
            for at in numbers
        ]
        filled = [row for row in found if row.cells]
        hidden = tuple(sheet.hidden_columns)
        self.grids.append(
            Grid(self.path, filled, sheet.name, None, sheet.hidden, hidden, sheet.strikes_by_rule, sheet.comments)
        )
