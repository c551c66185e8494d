"""CSV files, with any of the usual delimiters."""

import csv
import io
import re
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.sheets.grid import ROWS_ABOVE_HEADER, Cell, Grid, Row, trimmed

DELIMITERS = ",;\t|"
LONGEST_INDENT = 80


def tops(text: str, path: Path) -> list[Grid]:
    """The first rows as each delimiter splits them. The one that gives the best header is the file's."""
    grids, faults = [], []
    for delimiter in DELIMITERS:
        try:
            grids.append(_split(text, path, delimiter, ROWS_ABOVE_HEADER))
        except InputError as fault:
            faults.append(fault)
    if not grids:
        raise faults[0]
    return grids


def whole(text: str, path: Path, delimiter: str) -> Grid:
    grid = _split(text, path, delimiter, None)
    _check_quotes(text, delimiter, path)
    return grid


def _split(text: str, path: Path, delimiter: str, most: int | None) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    line, lines = 1, [] if most else text.split("\n")
    try:
        for texts in reader:
            if cells := {at: Cell(cell) for at, cell in enumerate(map(trimmed, texts)) if cell}:
                if 0 in cells and line <= len(lines):
                    start = lines[line - 1][:LONGEST_INDENT].removeprefix('"')
                    cells[0] = Cell(cells[0].text, indent=len(start) - len(start.lstrip(" \xa0")))
                rows.append(Row(line, cells, width=len(texts)))
            line = reader.line_num + 1
            if len(rows) == most:
                break
            if len(rows) > limits.ROWS:
                raise InputError(f"{path}: there are over {limits.ROWS:,} rows, which is the limit. Remove some.")
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: cannot read this row ({error}). Check for an unclosed quote.") from None
    return Grid(path, rows, delimiter=delimiter)


def _check_quotes(text: str, delimiter: str, path: Path) -> None:
    """An unclosed quote would silently swallow the rows after it."""
    for found in re.finditer(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*+("[ ]*(?=[,;\t|]|$))?', text, re.MULTILINE):
        if not found[1] and "\n" in found[0].rstrip():
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"{path}, line {line}: the quote in {quoted(found[0])} is not closed. Close or remove it.")
