"""OpenDocument's .ods. Repeats are counted, never expanded, since a sheet ends in a million of them."""

import re
import zipfile
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element, fromstring

from rrap_cli import limits
from rrap_cli.files.sheets.grid import Cell
from rrap_cli.files.sheets.workbook.book import Book, Sheet
from rrap_cli.files.sheets.workbook.cells import DATE, UNSAVED, Font, Style, error_cell, number_cell, text_cell
from rrap_cli.files.sheets.workbook.formats import Shown

OFFICE, TABLE, TEXT, STYLE, NUMBER, FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle", "xsl-fo-compatible")
)
SHOWN_NUMBER = re.compile(r"[-+\u2212]?([0-9](?:[0-9.,'\u2019]|\s(?=[0-9]))*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
DURATION = re.compile(r"(-?)P(?:0Y)?(?:0M)?(?:([0-9]+)D)?(?:T(?:([0-9.]+)H)?(?:([0-9.]+)M)?(?:([0-9.]+)S)?)?")
STRUCK, STRUCK_TYPE = f"{STYLE}text-line-through-style", f"{STYLE}text-line-through-type"
"""LibreOffice writes only the second for a part of a cell."""
MOST_SPACES = 1_000
POINTS = {"pt": 1.0, "mm": 2.8, "cm": 28.3, "in": 72.0}


class _Styles:
    """The attributes of each style and of its properties, over those of its parents."""

    def __init__(self, *roots: Element) -> None:
        self.elements = {
            (each.get(f"{STYLE}family", ""), each.get(f"{STYLE}name")): each
            for root in roots
            for holder in (*root.findall(f"{OFFICE}styles"), *root.findall(f"{OFFICE}automatic-styles"))
            for each in holder
        }
        self.known: dict[tuple[str, str | None], dict[str, str]] = {}

    def of(self, family: str, name: str | None, depth: int = 0) -> dict[str, str]:
        if name is None or (family, name) not in self.elements or depth > limits.NESTING:
            return {}
        if (family, name) not in self.known:
            element = self.elements[family, name]
            own = {key: value for each in element.iter() for key, value in each.attrib.items()}
            if STRUCK_TYPE in own:
                own.setdefault(STRUCK, own[STRUCK_TYPE])
            self.known[family, name] = self.of(family, own.get(f"{STYLE}parent-style-name"), depth + 1) | own
        return self.known[family, name]

    def added_text(self, number_style: str | None) -> str:
        element = self.elements.get(("", number_style))
        return "" if element is None else "".join(each.text or "" for each in element.findall(f"{NUMBER}text"))


def read(archive: zipfile.ZipFile, book: Book) -> None:
    roots = [fromstring(archive.read(name)) for name in ("styles.xml", "content.xml") if name in archive.namelist()]
    styles = _Styles(*roots)
    for table in roots[-1].iterfind(f"{OFFICE}body/{OFFICE}spreadsheet/{TABLE}table"):
        is_hidden = styles.of("table", table.get(f"{TABLE}style-name")).get(f"{TABLE}display") == "false"
        sheet = Sheet(table.get(f"{TABLE}name", ""), is_hidden)
        starts, defaults = [0], []
        for column, _ in _within(table, "column"):
            starts.append(starts[-1] + _count(column, "number-columns-repeated"))
            defaults.append(column.get(f"{TABLE}default-cell-style-name"))
            if _is_hidden(column):
                sheet.hidden_columns.append(range(*starts[-2:]))
        defaults.append(None)
        number = 1
        for row, group in _within(table, "row"):
            rows = range(number, number + _count(row, "number-rows-repeated"))
            for element, columns in _filled(row):
                name = element.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
                style = styles.of("table-cell", name or defaults[bisect_right(starts, columns.start) - 1])
                ruled = styles.of("table-cell", style.get(f"{STYLE}apply-style-name"))
                sheet.strikes_by_rule |= _font(ruled, Font()).struck
                if cell := _cell(element, style, styles):
                    _put(cell, element, rows, columns, sheet, book)
            if _is_hidden(row) and number in sheet.rows:
                sheet.hidden_rows.update(rows)
            sheet.groups[number], number = group, rows.stop
        book.add(sheet)


def _within(parent: Element, kind: str, depth: int = 0) -> Iterator[tuple[Element, int]]:
    """Rows or columns, with how deep each stands in groups."""
    for child in parent:
        if child.tag == f"{TABLE}table-{kind}":
            yield child, depth
        elif child.tag in (f"{TABLE}table-{kind}-group", f"{TABLE}table-{kind}s", f"{TABLE}table-header-{kind}s"):
            yield from _within(child, kind, depth + child.tag.endswith("group"))


def _filled(row: Element) -> Iterator[tuple[Element, range]]:
    column = 0
    for element in row:
        columns = range(column, column + _count(element, "number-columns-repeated"))
        is_filled = len(element) or element.get(f"{OFFICE}value-type") or element.get(f"{TABLE}formula")
        if element.tag == f"{TABLE}table-cell" and is_filled:
            yield element, columns
        column = columns.stop


def _put(cell: Cell, element: Element, rows: range, columns: range, sheet: Sheet, book: Book) -> None:
    for row in rows:
        for column in columns:
            book.put(sheet, row, column, cell)
    if comment := element.findall(f"{OFFICE}annotation/{TEXT}p"):
        sheet.comments[rows.start, columns.start] = "\n".join("".join(line.itertext()) for line in comment)
    height, width = _count(element, "number-rows-spanned"), _count(element, "number-columns-spanned")
    if height * width > 1:
        sheet.merged.append((range(rows.start, rows.start + height), range(columns.start, columns.start + width)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{TABLE}visibility") in ("collapse", "filter")


def _count(element: Element, name: str) -> int:
    if not 0 < (count := int(element.get(TABLE + name) or 1)) < 2**31:
        raise ValueError(f"{name} is {count}")
    return count


def _font(style: dict[str, str], around: Font) -> Font:
    line, position = style.get(STRUCK), style.get(f"{STYLE}text-position")
    return Font(
        around.struck if line is None else line != "none",
        around.raised if position is None else bool(re.match("super|[1-9]", position)),
        around.lowered if position is None else bool(re.match("sub|-[1-9]", position)),
    )


def _runs(element: Element, font: Font, styles: _Styles) -> Iterator[tuple[str, Font]]:
    yield element.text or "", font
    for child in element:
        if child.tag == f"{TEXT}s":
            if (count := int(child.get(f"{TEXT}c", 1))) > MOST_SPACES:
                raise ValueError("a cell holds thousands of spaces")
            yield " " * count, font
        elif child.tag in (f"{TEXT}tab", f"{TEXT}line-break"):
            yield "\t" if child.tag == f"{TEXT}tab" else "\n", font
        elif child.tag.startswith(TEXT):
            yield from _runs(child, _font(styles.of("text", child.get(f"{TEXT}style-name")), font), styles)
        yield child.tail or "", font


def _cell(element: Element, attributes: dict[str, str], styles: _Styles) -> Cell | None:
    margin = re.fullmatch(r"([0-9]*\.?[0-9]+)(pt|mm|cm|in)", attributes.get(f"{FO}margin-left", ""))
    style = Style(_font(attributes, Font()), float(margin[1]) * POINTS[margin[2]] if margin else 0)
    runs = [run for each in element.findall(f"{TEXT}p") for run in (*_runs(each, style.font, styles), ("\n", Font()))]
    kind, text = element.get(f"{OFFICE}value-type"), "".join(text for text, _ in runs).strip()
    is_number = kind in ("float", "percentage", "currency")
    if element.get(f"{TABLE}formula"):
        if re.match(r"#[A-Z/0]+[!?]?$|Err:[0-9]", text):
            return error_cell(text)
        if not (kind or runs) or (is_number and not element.get(f"{OFFICE}value")):
            return UNSAVED
    if is_number:
        value = float(element.attrib[f"{OFFICE}value"])
        number_style = attributes.get(f"{STYLE}data-style-name")
        factor, added = styles.of("", number_style).get(f"{NUMBER}display-factor"), styles.added_text(number_style)
        shown = Shown("percent") if kind == "percentage" else _shown(value, text, factor, added)
        if (currency := element.get(f"{OFFICE}currency")) and not shown.scale:
            shown = replace(shown, label=currency)
        return number_cell(value, shown, style)
    if kind == "time":
        days = _days(element.attrib[f"{OFFICE}time-value"])
        clock = re.match("([0-9]+):", text)
        wraps = clock and int(clock[1]) < min(24, int(24 * days) - 1)
        return number_cell(days, Shown("clock" if wraps else "duration"), style)
    if kind == "date":
        return replace(DATE, struck=style.font.struck)
    stated = element.get(f"{OFFICE}boolean-value") or ("" if text else element.get(f"{OFFICE}string-value"))
    return text_cell([(stated, style.font)] if stated else runs, style)


def _days(duration: str) -> float:
    if not (found := DURATION.fullmatch(duration)):
        raise ValueError(f"{duration} is no duration")
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    return (days + (hours + minutes / 60 + seconds / 3600) / 24) * (-1 if found[1] else 1)


def _shown(value: float, text: str, factor: str | None, added: str) -> Shown:
    """An .ods file keeps the text that was shown, which tells what the format did, unless that `added` digits."""
    if re.match("[.,' ]?[0-9]", added):
        return Shown(label=added)
    if not (found := SHOWN_NUMBER.search(text)):
        return Shown()
    label = " ".join(SHOWN_NUMBER.sub(" ", text, 1).strip(" -()#").split())
    if re.fullmatch("(?:[0-9]+ )?[0-9]+/[0-9]+", text):  # a fraction
        return Shown()
    scales = range(len(factor) - 1 if factor and re.fullmatch("1(000)+", factor) else 0, 10, 3)
    return Shown(label=label, scale=next((each for each in scales if found[2] or _rounds(value, each, found[1])), 0))


def _rounds(value: float, scale: int, digits: str) -> bool:
    """Whether they are the value made smaller by this power of ten, under either decimal mark."""
    for mark in ".,":
        whole, _, fraction = (re.sub("[^0-9]", "", part) for part in digits.partition(mark))
        error = abs(float(f"0{whole}.{fraction}") - abs(value) / 10**scale)
        if error <= 0.51 * 0.1 ** len(fraction) + 1e-9 * abs(value):
            return True
    return False
