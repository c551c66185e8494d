"""Find the parts list in a file: its sheet or delimiter, its header, its columns and their units."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.fields import SHARE, WORD
from rrap_cli.files.sheets import delimited
from rrap_cli.files.sheets.columns import Column, choose_columns, heading_in, matching
from rrap_cli.files.sheets.comments import check_comments
from rrap_cli.files.sheets.grid import ROWS_ABOVE_HEADER, Cell, Grid, Row, folded
from rrap_cli.files.sheets.headings import OFFERED, Vocabulary, key
from rrap_cli.files.sheets.remarks import with_remarks
from rrap_cli.files.sheets.request import Request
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
    def ignored(self) -> set[int]:
        headings = {at: cell.text for at, cell in self.header.cells.items()}
        return {at for node in self.request.ignored for at in matching(node.text(), headings)}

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
    is_sure: bool
    """The names stand under a heading that means nothing else, as `Unit` may."""
    asked: int
    """How many headings of `columns` it has."""

    @property
    def merit(self) -> tuple[bool, int, bool, int]:
        return self.is_sure and len(self.fields) > 1, len(self.fields), self.says_name, len(self.row.cells)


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
    if below and _holds_units(below[0], columns, request):
        columns = {name: _with_unit(name, column, grid, below[0], words) for name, column in columns.items()}
        below = below[1:]
    columns = with_remarks(columns, grid, header.row, words, notes)
    check_comments(columns, grid, header.row, words, notes)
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

    def standing(header: _Header) -> tuple[bool, ...]:
        has_life = not header.fields.isdisjoint(words.request.lives)
        return has_life, len(header.fields) > 1, not header.grid.hidden, header.is_sure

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
    """The first of the rows that name the most fields, joined with the row above or below if that adds to it."""
    rows = grid.rows[:ROWS_ABOVE_HEADER]
    found = [header for row in rows if (header := _as_header(grid, row, words))]
    best = max(found, key=lambda header: header.merit, default=None)
    request = words.request

    def worth(header: _Header | None) -> tuple[int, int]:
        """An older problem file gains no column, unless it would have no lives without it."""
        if not header:
            return 0, 0
        has_life = request.has_default_life or not header.fields.isdisjoint(request.lives)
        return header.asked, len(header.fields) if request.is_new else 1 + has_life

    pairs = [(upper, lower) for upper, lower in pairwise(rows) if best and best.row in (upper, lower)]
    stacked = [_as_header(grid, row, words) for upper, lower in pairs if (row := _stacked(upper, lower, words))]
    return max([best, *stacked], key=worth)


def _as_header(grid: Grid, row: Row, words: Vocabulary) -> _Header | None:
    headings = {at: cell.text for at, cell in row.cells.items() if at < WIDEST_HEADER and not cell.stored}
    given = {name for name, entry in words.request.columns.items() if matching(heading_in(entry), headings)}
    meanings = [meaning for heading in set(headings.values()) for meaning in words.meanings(heading)[:1]]
    fields = given | {meaning.field for meaning in meanings}
    says_name = "name" in given or any(each.field == "name" and not each.rank for each in meanings)
    is_sure = says_name or any(each.field in ("name", "part") and each.rank < OFFERED for each in meanings)
    if says_name or (fields & {"name", "part"} and len(headings if is_sure else fields) > 1):
        return _Header(grid, row, fields, says_name, is_sure, len(given))
    return None


def _stacked(upper: Row, lower: Row, words: Vocabulary) -> Row | None:
    """Two rows as one header: `Failure` over `rate`, `MTBF` over `years`, or `Name` beside a group of headings."""
    cells = (*upper.cells.values(), *lower.cells.values())
    if lower.number != upper.number + 1 or any(
        cell.stored or re.fullmatch(r"[0-9.,%\s]+", cell.text) for cell in cells
    ):
        return None

    def joined(above: Cell | None, below: Cell | None) -> Cell:
        if not (above and below) or above.text == below.text:
            return below or above or Cell("")
        texts = f"{above.text} {below.text}", below.text, f"{above.text} ({below.text})"
        return replace(below, text=next((text for text in texts if words.whole.meanings(text)), below.text))

    spread = {at + step: cell for at, cell in upper.cells.items() for step in range(min(cell.span, WIDEST_HEADER))}
    columns = sorted({*upper.cells, *lower.cells})
    return replace(lower, cells={at: joined(spread.get(at), lower.cells.get(at)) for at in columns})


def _no_header(grid: Grid, row: Row | None, request: Request) -> InputError:
    row = row or max(grid.rows[:ROWS_ABOVE_HEADER], key=lambda row: len(row.cells), default=Row(1, {}))
    seen = f"this row has {listed([quoted(cell.text) for cell in row.cells.values()])}" if row.cells else "it is empty"
    wanted = quoted(heading_in(request.columns["name"])) if "name" in request.columns else "`name`"
    return InputError(
        f"{grid.place(row)}: no header row has a column {wanted}; {seen}. Rename the column that names the "
        "subsystems, or give its heading as `columns: {name: ...}`, or as --column name=... for rrap init."
    )


def _holds_units(row: Row, columns: dict[str, Column], request: Request) -> bool:
    """It has no name, and words where figures belong."""
    texts = {name: cell.text for name, column in columns.items() if (cell := row.cells.get(column.at))}
    texts = {name: text for name, text in texts.items() if text != columns[name].heading}
    if any(key(texts.get(name, "")).strip("()[]\u2013\u2014") not in UNIT_ROW_NAMES for name in ("name", "part")):
        return False
    figures = [text for name, text in texts.items() if request.dimension(name) != WORD]
    return any(not re.search("[0-9]", text) for text in figures) or (
        bool(figures) and all(re.search(r"(?i)^[(\[x\N{MULTIPLICATION SIGN}]|per|/|10\^", text) for text in figures)
    )


def _with_unit(name: str, column: Column, grid: Grid, row: Row, words: Vocabulary) -> Column:
    cell, dimension = row.cells.get(column.at), words.request.dimension(name)
    if not cell or cell.text == column.heading or dimension == WORD or column.unit_is_given:
        return column
    if (unit := cell.text).strip("()[] -\u2013\u2014").lower() in ("", "n/a"):
        return column
    known = words.is_unit(name, unit) or (dimension != SHARE and words.allows(name, unit, ""))
    clashes = words.request.is_timed(name) and column.unit and not words.same_unit(name, column.unit, unit)
    if not known or clashes or (re.fullmatch(r"[0-9.,]+", unit) and not words.is_unit(name, unit)):
        raise InputError(
            f"{grid.place(row, column.at)}: this row has no name, so it is read as the row of units, but "
            f"{quoted(unit)} is not the unit of {quoted(column.heading)}. Correct it, or give the row a name."
        )
    return replace(column, unit=f"{column.unit} {unit}".strip() if dimension == SHARE else unit, unit_row=row)
