"""Excel's older .xls, through xlrd."""

import io
from typing import Any

import olefile
import xlrd

from rrap_cli.errors import InputError
from rrap_cli.files.sheets.grid import Cell
from rrap_cli.files.sheets.workbook.book import BLANKS_A_CELL, Book, Sheet, cell_of, date_cell, error_cell, number_cell

UNSURE = Cell(
    "=",
    fault="this formula has no saved value, or an empty one: an .xls file does not say which. Clear the cell, or open "
    "the workbook in a spreadsheet and save it as .xlsx.",
)


def read(data: bytes, book: Book) -> None:
    workbook = xlrd.open_workbook(
        file_contents=_stream(data, book), formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    for index in range(workbook.nsheets):
        source = workbook.sheet_by_index(index)
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        sheet.hidden_rows = {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
        sheet.merged = [(range(top + 1, end + 1), range(*columns)) for top, end, *columns in source.merged_cells]
        book.count((source.nrows + sum(map(source.row_len, range(source.nrows)))) // BLANKS_A_CELL)
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    book.put(sheet, row + 1, column, _cell(source.cell(row, column), workbook))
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


def _cell(cell: Any, workbook: Any) -> Cell | None:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_of(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return cell_of(cell.value) if cell.value else UNSURE
    number_format = workbook.format_map[workbook.xf_list[cell.xf_index].format_key].format_str or ""
    if cell.ctype != xlrd.XL_CELL_DATE:
        return cell_of(cell.value, number_format)
    if ":" in number_format and not set("dy") & set(number_format.lower()):
        return number_cell(24 * cell.value, unit="h")
    return date_cell(str(xlrd.xldate_as_datetime(cell.value, workbook.datemode)))
