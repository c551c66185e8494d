"""Plain text for a terminal, within its width."""

import shutil
import textwrap
from itertools import zip_longest

from rrap_cli.output.document import Cell, Document, Picture, Table, shown
from rrap_cli.output.formats.layout import GUTTER, Block, blocks, breadth


def write(document: Document) -> str:
    width = max(shutil.get_terminal_size().columns, 40)
    parts = [_wrapped(document.title, width)]
    for section in document.sections:
        if isinstance(section, Picture):
            continue
        parts.append(_wrapped(section.title, width))
        if isinstance(section, Table) and section.rows:
            parts += [_block(section, block) for block in blocks(section, width)]
        parts.append("\n".join(_wrapped(note, min(width, 120), "  ") for note in section.notes))
    return "\n\n".join(filter(None, parts)) + "\n"


def _wrapped(text: str | Cell, width: int, indent: str = "") -> str:
    text = shown(text)
    if breadth(text) <= width:
        return text
    if text.isascii():
        return textwrap.fill(text, width, subsequent_indent=indent, break_on_hyphens=False)
    import wcwidth  # slow to import

    return "\n".join(wcwidth.wrap(text, max(width, 2), subsequent_indent=indent, break_on_hyphens=False))


def _block(table: Table, block: Block) -> str:
    sized = list(zip(block.columns, block.widths))
    header = [_wrapped(table.header[column], max(width - GUTTER, 1)).split("\n") for column, width in sized]
    rows = [[_wrapped(row[column], width).split("\n") for column, width in sized] for row in table.rows]
    widths = [
        max(GUTTER + max(map(breadth, heading)), *(breadth(line) for cell in cells for line in cell))
        for heading, *cells in zip(header, *rows)
    ]
    numeric = list(map(table.is_numeric, block.columns))
    return "\n".join(
        (" " * GUTTER).join(map(_padded, line, widths, numeric)).rstrip()
        for row in (header, [["-" * width] for width in widths], *rows)
        for line in zip_longest(*row, fillvalue="")
    )


def _padded(text: str, width: int, right: bool) -> str:
    padding = " " * (width - breadth(text))
    return padding + text if right else text + padding
