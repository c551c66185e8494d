"""The filled cells of one sheet, whatever kind of file it came from."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from rrap_cli.errors import quoted
from rrap_cli.files.node import Place

INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"
RAISED, LEVEL = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+"
ROWS_ABOVE_HEADER = 200


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    stored: bool = False
    """The workbook holds a number here, so its decimal mark is in no doubt."""
    fault: str = ""
    """Why it has no value. That is an error only if the cell is needed."""
    copied: bool = False
    """It repeats the first cell of a merged range."""
    span: int = 1
    """The columns that it is merged over."""
    struck: bool = False
    """All of it is struck out."""
    indent: float = 0
    scale: int = 0
    """Its format shows the number smaller by this power of ten."""
    says_scale: bool = False
    """And makes up for that, as in `40k`."""


@dataclass(frozen=True)
class Row:
    number: int
    cells: dict[int, Cell]
    """By column, from 0."""
    hidden: bool = False
    width: int | None = None
    """In a CSV file, the number of its cells, filled or not."""
    group: int = 0
    """How deep it stands in the workbook's groups of rows."""


@dataclass(frozen=True)
class Grid:
    path: Path
    rows: list[Row]
    sheet: str | None = None
    delimiter: str | None = None
    hidden: bool = False
    hidden_columns: tuple[range, ...] = ()
    strikes_by_rule: bool = False
    """A conditional format may strike out cells. Only a spreadsheet can tell which."""
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    """By the number of the row, and the column."""

    def hides(self, column: int) -> bool:
        return any(column in columns for columns in self.hidden_columns)

    def place(self, row: Row, column: int | None = None) -> str:
        file = str(self.path) if self.sheet is None else f"{self.path}, sheet {quoted(self.sheet)}"
        if column is None:
            return Place(file, self.line(row))
        return f"{file}, {self.line(row) if self.sheet is None else f'cell {letters(column)}{row.number}'}"

    def line(self, row: Row) -> str:
        return f"{'line' if self.sheet is None else 'row'} {row.number}"


def texts_in(at: int, rows: list[Row]) -> list[str]:
    return [row.cells[at].text for row in rows if at in row.cells]


@cache
def letters(column: int) -> str:
    """A for 0, and AA for 26."""
    before, last = divmod(column, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def trimmed(text: str) -> str:
    """`_x000D_` is how Excel stores half of a line break, and exports often keep it."""
    return text.replace("_x000D_\n", "\n").replace("_x000D_", "\n").strip().strip("\u200b\ufeff").strip()


def folded(text: str) -> str:
    """Equal for texts that differ only in case, spacing or Unicode form."""
    visible = text if text.isascii() else unicodedata.normalize("NFKC", re.sub(f"[{INVISIBLE}]", "", text))
    return " ".join(visible.replace("_x000D_", " ").casefold().split())
