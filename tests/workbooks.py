"""The same sheets as .xlsx, .xls and .ods bytes. A merged range is written as `A1:B2`."""

import io
import re
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt
from openpyxl.utils.cell import range_boundaries


@dataclass
class Sheet:
    name: str
    rows: list
    merged: list = field(default_factory=list)
    hidden_rows: list = field(default_factory=list)


@dataclass
class Percent:
    share: float


@dataclass
class Money:
    amount: float
    currency: str


@dataclass
class Formula:
    text: str
    saved: float | None = None


def packed(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def unpacked(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _formatted(value):
    match value:
        case Percent(share):
            return share, "0.0%"
        case Money(amount, currency):
            return amount, f"#,##0.00 [${currency}]"
    return value, "General"


def xlsx(*sheets):
    book, saved = openpyxl.Workbook(), {}
    book.remove(book.active)
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        for row, values in enumerate(sheet.rows, 1):
            for column, value in enumerate(values, 1):
                if isinstance(value, Formula):
                    saved[value.text], value = value.saved, f"={value.text}"
                cell = page.cell(row, column)
                cell.value, cell.number_format = _formatted(value)
            page.row_dimensions[row].hidden = row in sheet.hidden_rows
        for cells in sheet.merged:
            page.merge_cells(cells)
    book.save(stream := io.BytesIO())

    def with_value(found):  # openpyxl saves none
        value = saved[found[1].decode()]
        return found[0] if value is None else b"<f>%s</f><v>%r</v>" % (found[1], value)

    members = unpacked(stream.getvalue())
    del members["docProps/core.xml"]  # it holds the time
    return packed({name: re.sub(rb"<f>([^<]*)</f><v ?(?:/>|></v>)", with_value, xml) for name, xml in members.items()})


def xls(*sheets):
    """xlwt cannot save a formula's value, so a saved one is written as a number."""
    book = xlwt.Workbook()
    for sheet in sheets:
        page = book.add_sheet(sheet.name)
        for row, values in enumerate(sheet.rows):
            for column, value in enumerate(values):
                if isinstance(value, Formula):
                    value = xlwt.Formula(value.text) if value.saved is None else value.saved
                if value is not None:
                    value, form = _formatted(value)
                    page.write(row, column, value, xlwt.easyxf(num_format_str=form))
            page.row(row).hidden = row + 1 in sheet.hidden_rows
        for left, top, right, bottom in map(range_boundaries, sheet.merged):
            page.merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _ods_cell(value, attributes):
    match value:
        case None:
            return f"<table:table-cell{attributes}/>"
        case Formula(text, saved):
            return _ods_cell(saved, f'{attributes} table:formula="of:={text}"')
        case str():
            kind, shown = '"string"', escape(value)
        case Percent(share):
            kind, shown = f'"percentage" office:value="{share}"', f"{share:.0%}"
        case Money(amount, currency):
            kind, shown = f'"currency" office:currency="{currency}" office:value="{amount}"', f"{amount:,.2f}"
        case _:
            kind, shown = f'"float" office:value="{value}"', f"{value:.1f}"
    return f"<table:table-cell{attributes} office:value-type={kind}><text:p>{shown}</text:p></table:table-cell>"


def _ods_table(sheet):
    spans = {
        (
            top,
            left,
        ): f' table:number-rows-spanned="{bottom - top + 1}" table:number-columns-spanned="{right - left + 1}"'
        for left, top, right, bottom in map(range_boundaries, sheet.merged)
    }
    padding = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    xml = f"<table:table table:name={quoteattr(sheet.name)}>"
    for row, values in enumerate(sheet.rows, 1):
        xml += f'<table:table-row table:visibility="{"collapse" if row in sheet.hidden_rows else "visible"}">'
        xml += "".join(_ods_cell(value, spans.get((row, at), "")) for at, value in enumerate(values, 1)) + padding
    return f'{xml}<table:table-row table:number-rows-repeated="1048000">{padding}</table:table>'


def ods(*sheets):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{''.join(map(_ods_table, sheets))}</office:spreadsheet></office:body>"
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


WRITERS = {"xlsx": xlsx, "xls": xls, "ods": ods}
