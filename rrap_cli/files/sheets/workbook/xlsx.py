"""Excel's .xlsx, through openpyxl."""

import datetime
import io
import re
import zipfile
from functools import cache
from typing import Any
from xml.etree.ElementTree import fromstring

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import COMMENTS_NS

from rrap_cli.files import safe_xml
from rrap_cli.files.sheets.grid import Cell
from rrap_cli.files.sheets.workbook.book import Book, Sheet
from rrap_cli.files.sheets.workbook.cells import UNSAVED, Font, Style, error_cell, text_cell, value_cell

STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/")
"""Strict Open XML differs from the usual kind in the names of its namespaces."""
TRUE = ("1", "true")


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's read-only sheets drop rich text, merges and what is hidden. Its others expand a merge, however vast.

    Both stand on this parser, which leaves every number as it is stored.
    """

    def parse_cell(self, element: Any) -> Any:
        return super().parse_cell(element) | {"is_formula": element.find(FORMULA_TAG) is not None}


def read(archive: zipfile.ZipFile, book: Book) -> None:
    workbook = openpyxl.load_workbook(_usual(archive), read_only=True, keep_links=False, rich_text=True)
    is_uncalculated = _is_uncalculated(archive)
    if len({source._worksheet_path for source in workbook.worksheets}) < len(workbook.worksheets):
        raise ValueError("two sheets share their cells")
    style_of = cache(lambda index: _style(ReadOnlyCell(workbook.worksheets[0], 1, 1, None, style_id=index)))
    for source in workbook.worksheets:
        sheet = Sheet(source.title, hidden=source.sheet_state != "visible")
        parser = _Parser(source._get_source(), source._shared_strings, data_only=True, rich_text=True)
        for _, cells in parser.parse():
            for found in cells:
                if found["value"] is not None or found["is_formula"]:
                    cell = _cell(found, style_of(found["style_id"] or 0), is_uncalculated)
                    book.put(sheet, found["row"], found["column"] - 1, cell)
        sheet.hidden_rows = {int(row) for row, each in parser.row_dimensions.items() if _is_hidden(each, "ht")}
        sheet.groups = {int(row): int(each.get("outlineLevel", 0)) for row, each in parser.row_dimensions.items()}
        for each in parser.column_dimensions.values():
            if _is_hidden(each, "width"):
                sheet.hidden_columns.append(range(int(each["min"]) - 1, int(each.get("max", each["min"]))))
        for merge in parser.merged_cells.mergeCell if parser.merged_cells else ():
            sheet.merged.append((range(merge.min_row, merge.max_row + 1), range(merge.min_col - 1, merge.max_col)))
        ruled = {rule.dxfId for each in parser.formatting for rule in each.rules}
        fonts = [style.font for index, style in enumerate(workbook._differential_styles.styles) if index in ruled]
        sheet.strikes_by_rule = any(font and font.strike for font in fonts)
        sheet.comments = _comments(workbook._archive, get_rels_path(source._worksheet_path))
        book.add(sheet)


def _comments(archive: zipfile.ZipFile, links: str) -> dict[tuple[int, int], str]:
    found, names = {}, archive.namelist()
    for link in get_dependents(archive, links).find(COMMENTS_NS) if links in names else ():
        for comment in fromstring(archive.read(link.target)).iterfind("*/{*}comment") if link.target in names else ():
            row, column = coordinate_to_tuple(comment.attrib["ref"])
            found[row, column - 1] = "".join(each.text or "" for each in comment.iterfind(".//{*}t"))
    return found


def _usual(archive: zipfile.ZipFile) -> io.BytesIO:
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as usual:
        for name in archive.namelist():
            usual.writestr(name, STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name)))
    return stream


def _is_uncalculated(archive: zipfile.ZipFile) -> bool:
    """Programs that cannot calculate save 0 for each formula, and ask for a calculation on opening."""
    asked = []

    def start(tag: str, attributes: dict[str, str], _: int) -> None:
        asked.append(tag == "calcPr" and attributes.get("fullCalcOnLoad") in TRUE)

    if "xl/workbook.xml" in archive.namelist():
        safe_xml.scan(archive.read("xl/workbook.xml"), "workbook.xml", start)
    return any(asked)


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in TRUE or float(attributes.get(size, 1)) == 0


def _style(cell: Any) -> Style:
    return Style(_font(cell.font), cell.alignment.indent, cell.number_format)


def _font(font: Any) -> Font:
    return Font(bool(font.strike), font.vertAlign == "superscript", font.vertAlign == "subscript")


def _cell(found: dict[str, Any], style: Style, is_uncalculated: bool) -> Cell | None:
    value, kind = found["value"], found["data_type"]
    if found["is_formula"] and ((value is None and kind != "str") or (is_uncalculated and value == 0)):
        return UNSAVED
    if value is None:
        return None
    if kind == "e":
        return error_cell(str(value))
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):  # only Strict Open XML stores these
        fallback = "y" if isinstance(value, datetime.date) else "[h]"
        code = fallback if style.number_format == "General" else style.number_format
        return value_cell(to_excel(value), Style(style.font, style.indent, code))
    if kind != "s":
        return value_cell(value, style)
    runs = [value] if isinstance(value, str) else value
    fonts = [style.font if isinstance(run, str) else _font(run.font) for run in runs]
    return text_cell([(_unescaped(str(run)), font) for run, font in zip(runs, fonts)], style)


def _unescaped(text: str) -> str:
    """Excel writes a control character as `_x0009_`, and openpyxl leaves it so."""
    return re.sub("_x00(?!0D)[01][0-9A-F]_", " ", text.replace("\r\n", "\n").replace("\r", "\n"))
