"""OpenDocument's .ods, through odfdo. Repeats are counted, never expanded, since a sheet ends in a million of them."""

import io
import re

from odfdo import Document, Element
from odfdo.datatype import Duration

from rrap_cli.files.sheets.grid import Cell
from rrap_cli.files.sheets.workbook.book import UNSAVED, Book, Sheet, cell_of, date_cell, error_cell, number_cell

SHOWN_NUMBER = re.compile(r"[-+\u2212]?[0-9](?:[0-9.,'\u2019]|\s(?=[0-9]))*(?:[eE][-+]?[0-9]+)?")
FIRST_FILLED = "table:table-cell[@office:value-type or @office:string-value or @table:formula or text:p][1]"
HIDDEN_STYLES = "//style:style[style:table-properties/@table:display='false']"


def read(data: bytes, book: Book) -> None:
    body = Document(io.BytesIO(data)).body
    hidden = {style.get_attribute_string("style:name") for style in body.get_elements(HIDDEN_STYLES)}
    for table in body.get_elements("//office:spreadsheet/table:table"):
        name = table.get_attribute_string("table:name") or ""
        sheet = Sheet(name, hidden=table.get_attribute_string("table:style-name") in hidden)
        number = 1
        for row in table.get_elements("descendant::table:table-row[not(ancestor::table:table-cell)]"):
            repeats = _count(row, "number-rows-repeated")
            cells = _cells(row, number, sheet, book) if row.xpath(FIRST_FILLED) else {}
            for each in range(number, number + repeats) if cells else ():
                for column, cell in cells.items():
                    book.put(sheet, each, column, cell)
                if row.get_attribute_string("table:visibility") in ("collapse", "filter"):
                    sheet.hidden_rows.add(each)
            number += repeats
        book.add(sheet)


def _cells(row: Element, number: int, sheet: Sheet, book: Book) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    column = 0
    for element in row.get_elements("table:table-cell|table:covered-table-cell"):
        repeats = _count(element, "number-columns-repeated")
        if element.tag == "table:table-cell" and (cell := _cell(element)):
            book.count(repeats - 1)
            cells |= dict.fromkeys(range(column, column + repeats), cell)
            height, width = _count(element, "number-rows-spanned"), _count(element, "number-columns-spanned")
            if height * width > 1:
                sheet.merged.append((range(number, number + height), range(column, column + width)))
        column += repeats
    return cells


def _count(element: Element, name: str) -> int:
    if not 0 < (count := int(element.get_attribute_string(f"table:{name}") or 1)) < 2**31:
        raise ValueError(f"{name} is {count}")
    return count


def _cell(element: Element) -> Cell | None:
    def attribute(name: str) -> str:
        return element.get_attribute_string(name) or ""

    kind, paragraphs = attribute("office:value-type"), element.get_elements("text:p")
    if any(int(str(count)) > 1_000 for count in element.xpath("text:p//text:s/@text:c")):
        raise ValueError("a cell holds thousands of spaces")
    shown = "\n".join(paragraph.inner_text for paragraph in paragraphs)
    if attribute("table:formula"):
        if re.match(r"#[A-Z/0]+[!?]?$|Err:[0-9]", shown):
            return error_cell(shown)
        if not (kind or paragraphs) or (kind in ("float", "percentage", "currency") and not attribute("office:value")):
            return UNSAVED
    match kind:
        case "float" | "percentage" | "currency":
            unit = " ".join(SHOWN_NUMBER.sub(" ", shown).strip(" -()#").split())
            is_scaled = unit.lower() in ("k", "m") or not re.search("[0-9]", shown)
            unit = attribute("office:currency") or ("" if is_scaled else unit)
            return number_cell(float(attribute("office:value")), kind == "percentage", unit)
        case "boolean":
            return cell_of(attribute("office:boolean-value") == "true")
        case "time":
            return cell_of(Duration.decode(attribute("office:time-value")))
        case "date":
            return date_cell(attribute("office:date-value"))
    return cell_of(shown or attribute("office:string-value"))
