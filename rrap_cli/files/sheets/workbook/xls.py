"""Excel's older .xls, through xlrd."""

import io
from functools import cache
from itertools import pairwise
from typing import Any

import olefile
import xlrd

from rrap_cli.errors import InputError
from rrap_cli.files.sheets.grid import Cell
from rrap_cli.files.sheets.workbook.book import Book, Sheet
from rrap_cli.files.sheets.workbook.cells import Font, Style, error_cell, text_cell, value_cell

BLANKS_A_CELL = 100
"""xlrd pads a sheet up to its last cell. So many of those blanks count as one cell against the limit."""
UNSURE = Cell(
    "=",
    fault="this formula has no saved value, or an empty one: an .xls file does not say which. Clear the cell, or open "
    "the workbook in a spreadsheet and save it as .xlsx.",
)


def read(data: bytes, book: Book) -> None:
    workbook = xlrd.open_workbook(
        file_contents=_stream(data, book), formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    style_of = cache(lambda index: _style(workbook.xf_list[index], workbook))
    for index in range(workbook.nsheets):
        source = workbook.sheet_by_index(index)
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        sheet.hidden_rows = {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
        sheet.groups = {row + 1: info.outline_level for row, info in source.rowinfo_map.items()}
        columns = source.colinfo_map.items()
        sheet.hidden_columns = [range(at, at + 1) for at, info in columns if info.hidden or not info.width]
        sheet.merged = [(range(top + 1, end + 1), range(*across)) for top, end, *across in source.merged_cells]
        sheet.comments = {(row + 1, column): note.text for (row, column), note in source.cell_note_map.items()}
        book.count((source.nrows + sum(map(source.row_len, range(source.nrows)))) // BLANKS_A_CELL)
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    style = style_of(source.cell_xf_index(row, column))
                    book.put(sheet, row + 1, column, _cell(source, row, column, style))
        book.add(sheet)
        workbook.unload_sheet(index)


def _stream(data: bytes, book: Book) -> bytes:
    """olefile unwraps it, since xlrd follows a looped chain of sectors until the memory is gone."""
    with olefile.OleFileIO(io.BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT) as container:
        if container.exists("EncryptedPackage"):
            raise InputError(f"{book.path}: this workbook has a password. Save a copy without one.")
        for name in ("Workbook", "Book"):
            if container.exists(name):
                if max(container.get_size(name), container.root.size) > len(data):
                    raise ValueError("it is shorter than it says")
                return bytes(container.openstream(name).read())
    raise ValueError("it holds no sheets")


def _style(xf: Any, workbook: Any) -> Style:
    form = workbook.format_map[xf.format_key]
    code = form.format_str or ("y" if form.type == xlrd.FDT else "")  # the dates of East Asia come without one
    return Style(_font(xf.font_index, workbook), xf.alignment.indent_level, code)


def _font(index: int, workbook: Any) -> Font:
    font = workbook.font_list[index]
    return Font(bool(font.struck_out), font.escapement == 1, font.escapement == 2)


def _cell(source: Any, row: int, column: int, style: Style) -> Cell | None:
    kind, value = source.cell_type(row, column), source.cell_value(row, column)
    if kind == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(value, "#ERROR"))
    if kind != xlrd.XL_CELL_TEXT:
        return value_cell(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value, style)
    changes = source.rich_text_runlist_map.get((row, column), [])
    starts = [0, *(2 * start for start, _ in changes), None]  # they count in UTF-16
    fonts = [style.font, *(_font(index, source.book) for _, index in changes)]
    encoded = value.encode("utf-16-le")
    texts = [encoded[start:end].decode("utf-16-le") for start, end in pairwise(starts)]
    return text_cell(list(zip(texts, fonts)), style) if value else UNSURE
