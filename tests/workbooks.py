"""The same sheets as .xlsx, .xls and .ods bytes. A merged range is written as `A1:B2`."""

import csv
import io
import re
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font
from openpyxl.utils.cell import get_column_letter, range_boundaries


@dataclass
class Sheet:
    name: str
    rows: list
    merged: list = field(default_factory=list)
    hidden_rows: list = field(default_factory=list)
    hidden_columns: str = ""


@dataclass
class Struck:
    value: object


@dataclass
class Raised:
    value: str


@dataclass
class Indented:
    value: str


@dataclass
class Commented:
    """xlwt cannot write one."""

    value: object
    comment: str


class Rich(list):
    """Runs of text, of which some are `Struck` or `Raised`."""


@dataclass
class Shown:
    """A number with Excel's format for it, and the text that this gives, which is what an .ods file keeps."""

    value: float
    format: str
    text: str


class Days(Shown):
    """A duration, which Excel stores in days."""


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
        case Shown():
            return value.value, value.format
        case Struck() | Indented():
            return _formatted(value.value)
    return value, "General"


def _runs(rich):
    return [(getattr(run, "value", run), isinstance(run, Struck), isinstance(run, Raised)) for run in rich]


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
                if isinstance(value, Commented):
                    cell.comment, value = Comment(value.comment, ""), value.value
                if isinstance(value, Rich):
                    cell.value = CellRichText(
                        [
                            TextBlock(InlineFont(strike=struck, vertAlign="superscript" if raised else None), text)
                            for text, struck, raised in _runs(value)
                        ]
                    )
                    continue
                cell.value, cell.number_format = _formatted(value)
                if isinstance(value, Struck | Indented):
                    cell.font = Font(strike=isinstance(value, Struck))
                    cell.alignment = Alignment(indent=int(isinstance(value, Indented)))
            page.row_dimensions[row].hidden = row in sheet.hidden_rows
        for letter in sheet.hidden_columns:
            page.column_dimensions[letter].hidden = True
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
                if isinstance(value, Rich):
                    font = "struck_out {:d}, escapement {}".format
                    runs = [
                        (text, xlwt.easyfont(font(struck, "superscript" if up else "none")))
                        for text, struck, up in _runs(value)
                    ]
                    page.write_rich_text(row, column, runs)
                elif value is not None:
                    marks = (
                        f"font: struck_out {isinstance(value, Struck):d}; align: indent {isinstance(value, Indented):d}"
                    )
                    value, form = _formatted(value)
                    page.write(row, column, value, xlwt.easyxf(marks, num_format_str=form))
            page.row(row).hidden = row + 1 in sheet.hidden_rows
        for letter in sheet.hidden_columns:
            page.col(ord(letter) - ord("A")).hidden = True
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
        case Struck() | Indented():
            return _ods_cell(value.value, f'{attributes} table:style-name="{type(value).__name__}"')
        case Commented():
            comment = f"><office:annotation><text:p>{value.comment}</text:p></office:annotation>"
            return _ods_cell(value.value, attributes).replace(">", comment, 1)
        case Rich():
            span = '<text:span text:style-name="{}">{}</text:span>'.format
            kind, shown = '"string"', "".join(span(type(run).__name__, getattr(run, "value", run)) for run in value)
        case Days():
            minutes, seconds = divmod(value.value * 86400, 60)
            time = f"PT{minutes // 60:.0f}H{minutes % 60:.0f}M{seconds:.6f}S"
            kind, shown = f'"time" office:time-value="{time}"', value.text
        case Shown():
            kind, shown = f'"float" office:value="{value.value}"', escape(value.text)
            attributes += ' table:style-name="Padded"' * value.format.endswith('",000"')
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
    for letter in map(get_column_letter, range(1, 9)):
        xml += f'<table:table-column table:visibility="{"collapse" if letter in sheet.hidden_columns else "visible"}"/>'
    for row, values in enumerate(sheet.rows, 1):
        xml += f'<table:table-row table:visibility="{"collapse" if row in sheet.hidden_rows else "visible"}">'
        xml += "".join(_ods_cell(value, spans.get((row, at), "")) for at, value in enumerate(values, 1)) + padding
    return f'{xml}<table:table-row table:number-rows-repeated="1048000">{padding}</table:table>'


ODS_STYLES = """<office:automatic-styles>
<number:number-style style:name="N1"><number:number/><number:text>,000</number:text></number:number-style>
<style:style style:name="Padded" style:family="table-cell" style:data-style-name="N1"/>
<style:style style:name="Crossed" style:family="table-cell">
<style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="Struck" style:family="table-cell" style:parent-style-name="Crossed"/>
<style:style style:name="Indented" style:family="table-cell">
<style:paragraph-properties fo:margin-left="0.353cm"/></style:style>
<style:style style:name="Struck" style:family="text">
<style:text-properties style:text-line-through-type="single"/></style:style>
<style:style style:name="Raised" style:family="text">
<style:text-properties style:text-position="super 58%"/></style:style>
</office:automatic-styles>"""


def ods(*sheets):
    names = {name: name for name in ("office", "table", "text", "style")}
    names |= {"fo": "xsl-fo-compatible", "number": "datastyle"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    body = f"<office:body><office:spreadsheet>{''.join(map(_ods_table, sheets))}</office:spreadsheet></office:body>"
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f"<office:document-content {spaces}>{ODS_STYLES}{body}</office:document-content>",
        }
    )


def text(sheet):
    """As CSV, for a sheet of plain values."""
    width = max(map(len, sheet.rows))
    csv.writer(stream := io.StringIO()).writerows([*row, *[None] * (width - len(row))] for row in sheet.rows)
    return stream.getvalue().encode()


def strict(*sheets):
    """As Strict Open XML."""
    usual, other = (
        rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/",
        rb"http://purl.oclc.org/ooxml/\1/",
    )
    return packed({name: re.sub(usual, other, xml) for name, xml in unpacked(xlsx(*sheets)).items()})


WRITERS = {"xlsx": xlsx, "xls": xls, "ods": ods}
