"""One rectangle of values at full precision. Several tables become rows of table, row, column and value."""

import csv
import io
import unicodedata
from collections.abc import Iterator, Sequence

from rrap_cli.output.document import Cell, Document, Picture, Table, shown


def write(document: Document) -> str:
    rows = [document.sheet.header, *document.sheet.rows] if document.sheet else _long(document)
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_value(cell) for cell in row] for row in rows)
    return stream.getvalue()


def _long(document: Document) -> Iterator[Sequence[str | Cell]]:
    yield "table", "row", "column", "value"
    for section in document.csv_sections or document.sections:
        title = section.title or document.title
        if isinstance(section, Table):
            for row in section.rows:
                name = " ".join(cell if isinstance(cell, str) else cell.text for cell in row[: section.keys])
                for heading, cell in zip(section.header[section.keys :], row[section.keys :]):
                    yield title, name, heading, cell
        if not isinstance(section, Picture):
            yield from ((title, "", "note", note) for note in section.notes)


def _value(cell: str | Cell) -> str:
    if isinstance(cell, Cell) and cell.value is not None:
        return repr(cell.value)
    return as_text(shown(cell if isinstance(cell, str) else cell.text))


def as_text(text: str) -> str:
    """A spreadsheet would run text that starts like a formula, so an apostrophe goes before it."""
    return f"'{text}" if unicodedata.normalize("NFKC", text[:1]) in ("=", "+", "-", "@") else text


def for_excel(text: str) -> str:
    """Without a byte-order mark, Excel reads a legacy code page."""
    return text if text.isascii() else "\ufeff" + text
