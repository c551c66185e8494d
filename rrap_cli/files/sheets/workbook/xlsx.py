"""Excel's .xlsx, through openpyxl."""

import io
import zipfile
from itertools import islice

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from rrap_cli.errors import InputError
from rrap_cli.files import safe_xml
from rrap_cli.files.sheets.workbook.book import BLANKS_A_CELL, UNSAVED, Book, Sheet, cell_of, error_cell

EMPTY_ROWS_A_CELL = 4
"""openpyxl walks through the empty rows too. So many count as one cell against the limit."""


def read(data: bytes, archive: zipfile.ZipFile, book: Book) -> None:
    # Only in read-only mode does openpyxl leave a merged range unexpanded, however vast.
    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    is_uncalculated = _is_uncalculated(archive)
    if len({source._worksheet_path for source in workbook.worksheets}) < len(workbook.worksheets):
        raise ValueError("two sheets share their cells")
    for source in workbook.worksheets:
        sheet = Sheet(source.title, hidden=source.sheet_state != "visible")
        formulas, height = _layout(archive.read(source._worksheet_path), sheet, str(book.path))
        book.count(height // EMPTY_ROWS_A_CELL)
        source.reset_dimensions()  # some programs state them wrongly
        for number, row in enumerate(islice(source.iter_rows(), height), 1):
            book.count(len(row) // BLANKS_A_CELL)
            for column, cell in enumerate(row):
                if cell.value is None and not formulas:
                    continue
                is_placeholder = (cell.value is None and cell.data_type != "str") or (
                    is_uncalculated and cell.value == 0
                )
                if is_placeholder and (number, column) in formulas:
                    book.put(sheet, number, column, UNSAVED)
                elif cell.data_type == "e":
                    book.put(sheet, number, column, error_cell(str(cell.value)))
                elif cell.value is not None:
                    book.put(sheet, number, column, cell_of(cell.value, cell.number_format))
        book.add(sheet)


def _is_uncalculated(archive: zipfile.ZipFile) -> bool:
    """Programs that cannot calculate save 0 for each formula, and ask for a calculation on opening."""
    asked = []

    def start(tag: str, attributes: dict[str, str], _: int) -> None:
        asked.append(tag == "calcPr" and attributes.get("fullCalcOnLoad") in ("1", "true"))

    if "xl/workbook.xml" in archive.namelist():
        safe_xml.scan(archive.read("xl/workbook.xml"), "workbook.xml", start)
    return any(asked)


def _layout(content: bytes, sheet: Sheet, file: str) -> tuple[set[tuple[int, int]], int]:
    """Add the merges and hidden rows, which read-only mode omits. Return the formulas and the last filled row."""
    formulas = set()
    row, column, reference, height = 0, -1, None, 0

    def start(tag: str, attributes: dict[str, str], _: int) -> None:
        nonlocal row, column, reference, height
        if tag in ("v", "is", "f"):
            height = row
        if tag == "c":
            column, reference = column + 1, attributes.get("r")
        elif tag == "f" and column >= 0:
            formulas.add((row, coordinate_to_tuple(reference)[1] - 1 if reference else column))
        elif tag == "row":
            number = int(float(attributes.get("r", row + 1)))
            if number <= row:  # openpyxl would drop it without a word
                raise InputError(f"{file}: the rows of {sheet.name!r} are out of order. Open it, and save it again.")
            row, column = number, -1
            if attributes.get("hidden") in ("1", "true"):
                sheet.hidden_rows.add(row)
        elif tag == "mergeCell":
            merged.append(attributes["ref"])
        elif tag == "extLst":
            column = -1

    merged: list[str] = []
    safe_xml.scan(content, file, start)
    for left, top, right, bottom in map(range_boundaries, merged):
        sheet.merged.append((range(top, bottom + 1), range(left - 1, right)))
    return formulas, height
