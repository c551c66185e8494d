"""Find the parts list in a file: its sheet or delimiter, its header, its columns and their units."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.sheets import delimited
from rrap_cli.files.sheets.columns import Column, choose_columns, heading_in, matching
from rrap_cli.files.sheets.grid import ROWS_ABOVE_HEADER, Grid, Row, folded
from rrap_cli.files.sheets.headings import HOURLY, SHARES, TIMES, WORDS, Vocabulary, key
from rrap_cli.files.sheets.request import LIFE, Request
from rrap_cli.files.text import OLE, ZIP, decoded, read_bytes
from rrap_cli.notes import reading
from rrap_cli.wording import listed

WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xltx", ".xls", ".ods")
UNIT_ROW_NAMES = ("", "unit", "units", "uom", "einheit", "text")
WIDEST_HEADER = 1_000


@dataclass(frozen=True)
class Table:
    request: Request
    grid: Grid
    header: Row
    columns: dict[str, Column]
    rows: list[Row]
    """Those below the header and any row of units."""

    @property
    def place(self) -> str:
        return self.grid.place(self.header)

    @property
    def used(self) -> set[int]:
        """The columns that are read."""
        return {at for column in self.columns.values() for at in (column.at, column.unit_at) if at is not None}


@dataclass(frozen=True)
class _Header:
    grid: Grid
    row: Row
    fields: set[str]
    says_name: bool
    """A heading is `name` itself, or what `columns` gives for it."""

    @property
    def merit(self) -> tuple[int, bool, int]:
        return len(self.fields), self.says_name, len(self.row.cells)


def find_table(path: Path, request: Request, notes: list[str]) -> Table:
    words = Vocabulary(request)
    data = read_bytes(path, limits.WORKBOOK_BYTES if path.suffix.lower() in WORKBOOK_ENDINGS else limits.FILE_BYTES)
    if data.startswith((ZIP, OLE)):
        from rrap_cli.files.sheets.workbook import read_workbook

        header = _in_workbook(read_workbook(data, path), path, words, notes)
    else:
        header = _in_text(data, path, words, notes)
    grid = header.grid
    below = [row for row in grid.rows if row.number > header.row.number]
    columns = choose_columns(grid, header.row, below, words, notes)
    if "name" not in columns:
        raise _no_header(grid, header.row, request)
    if below and _holds_units(below[0], columns):
        columns = {name: _with_unit(name, column, grid, below[0], words) for name, column in columns.items()}
        below = below[1:]
    return Table(request, grid, header.row, columns, below)


def _in_text(data: bytes, path: Path, words: Vocabulary, notes: list[str]) -> _Header:
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path} is not a workbook, and as text is over the limit of {limits.FILE_BYTES:,} bytes.")
    if path.suffix.lower() in WORKBOOK_ENDINGS and (b"<" in data[:8] or data[:2] == b"PK" or not data.strip()):
        raise InputError(f"{path} is not a workbook, whatever its name. Open it, and save it as .xlsx or CSV.")
    if sheet := words.request.sheet:
        raise sheet.key_error(f"{path.name} is not a workbook, so it has no sheet {quoted(sheet.value)}. Remove this.")
    text = decoded(data, path, notes)
    grids = delimited.tops(text, path)
    if not (headers := [header for grid in grids if (header := _header_of(grid, words))]):
        widest = max(grids, key=lambda grid: max((len(row.cells) for row in grid.rows), default=0))
        raise _no_header(widest, None, words.request)
    best = max(headers, key=lambda header: header.merit)
    return replace(best, grid=delimited.whole(text, path, best.grid.delimiter or ","))


def _in_workbook(grids: list[Grid], path: Path, words: Vocabulary, notes: list[str]) -> _Header:
    if wanted := words.request.sheet:
        named = [grid for grid in grids if folded(grid.sheet or "") == folded(wanted.text())]
        if not named:
            raise wanted.error(f"{path.name} has an " + unknown("sheet", wanted.text(), (g.sheet or "" for g in grids)))
        grids = named
    if not (headers := [header for grid in grids if (header := _header_of(grid, words))]):
        if not grids:
            raise InputError(f"{path} has no worksheet. Check that it is the right file.")
        raise _no_header(max(grids, key=lambda grid: len(grid.rows)), None, words.request)

    def standing(header: _Header) -> tuple[bool, bool, bool]:
        return bool(header.fields & set(LIFE)), len(header.fields) > 1, not header.grid.hidden

    best = max(headers, key=standing)
    if len(rivals := [header for header in headers if standing(header) == standing(best)]) > 1:
        names = [quoted(header.grid.sheet) for header in rivals]
        raise InputError(
            f"{path}: the sheets {listed(names)} each hold a parts list. Choose one with `sheet: {names[0]}` in the "
            "problem file, or with --sheet for rrap init."
        )
    for other in headers:
        if other is not best and len(other.fields) > 1:
            sentence = f"the sheet {quoted(best.grid.sheet)} is read, and not {{}}. `sheet` chooses another."
            notes.append(reading(str(path), sentence, quoted(other.grid.sheet)))
    return best


def _header_of(grid: Grid, words: Vocabulary) -> _Header | None:
    """The first of the rows that name the most fields."""
    found = []
    mapped = {name: heading_in(entry) for name, entry in words.request.columns.items()}
    for row in grid.rows[:ROWS_ABOVE_HEADER]:
        headings = {at: cell.text for at, cell in row.cells.items() if at < WIDEST_HEADER and not cell.stored}
        given = {name for name, heading in mapped.items() if matching(heading, headings)}
        meanings = [meaning for heading in set(headings.values()) for meaning in words.meanings(heading)[:1]]
        fields = given | {meaning.field for meaning in meanings}
        says_name = "name" in given or any(each.field == "name" and not each.rank for each in meanings)
        if says_name or (fields & {"name", "part"} and len(headings) > 1):
            found.append(_Header(grid, row, fields, says_name))
    return max(found, key=lambda header: header.merit, default=None)


def _no_header(grid: Grid, row: Row | None, request: Request) -> InputError:
    row = row or max(grid.rows[:ROWS_ABOVE_HEADER], key=lambda row: len(row.cells), default=Row(1, {}))
    seen = f"this row has {listed([quoted(cell.text) for cell in row.cells.values()])}" if row.cells else "it is empty"
    wanted = quoted(heading_in(request.columns["name"])) if "name" in request.columns else "`name`"
    return InputError(
        f"{grid.place(row)}: no header row has a column {wanted}; {seen}. Rename the column that names the "
        "subsystems, or give its heading as `columns: {name: ...}`, or as --column name=... for rrap init."
    )


def _holds_units(row: Row, columns: dict[str, Column]) -> bool:
    """It has no name, and words where figures belong."""
    texts = {name: cell.text for name, column in columns.items() if (cell := row.cells.get(column.at))}
    texts = {name: text for name, text in texts.items() if text != columns[name].heading}
    if any(key(texts.get(name, "")).strip("()[]\u2013\u2014") not in UNIT_ROW_NAMES for name in ("name", "part")):
        return False
    figures = [text for name, text in texts.items() if name not in WORDS]
    return any(not re.search("[0-9]", text) for text in figures) or (
        bool(figures) and all(re.search(r"(?i)^[(\[x\N{MULTIPLICATION SIGN}]|per|/|10\^", text) for text in figures)
    )


def _with_unit(name: str, column: Column, grid: Grid, row: Row, words: Vocabulary) -> Column:
    cell = row.cells.get(column.at)
    if not cell or cell.text == column.heading or name in WORDS or column.unit_is_given:
        return column
    if (unit := cell.text).strip("()[] -\u2013\u2014").lower() in ("", "n/a"):
        return column
    known = words.is_unit(name, unit) or (name not in SHARES and words.allows(name, unit, ""))
    clashes = name in (*TIMES, *HOURLY) and column.unit and not words.same_unit(name, column.unit, unit)
    if not known or clashes or (re.fullmatch(r"[0-9.,]+", unit) and not words.is_unit(name, unit)):
        raise InputError(
            f"{grid.place(row, column.at)}: this row has no name, so it is read as the row of units, but "
            f"{quoted(unit)} is not the unit of {quoted(column.heading)}. Correct it, or give the row a name."
        )
    return replace(column, unit=f"{column.unit} {unit}".strip() if name in SHARES else unit, unit_row=row)
