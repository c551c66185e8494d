"""Plain text for a terminal, within its width."""

import shutil
import textwrap

import wcwidth
from tabulate import tabulate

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
    return "\n".join(wcwidth.wrap(text, max(width, 2), subsequent_indent=indent, break_on_hyphens=False))


def _block(table: Table, block: Block) -> str:
    sized = list(zip(block.columns, block.widths))
    text = tabulate(
        [[_wrapped(row[column], width) or " " for column, width in sized] for row in table.rows],
        [_wrapped(table.header[column], max(width - GUTTER, 1)) for column, width in sized],
        colalign=["right" if table.is_numeric(column) else "left" for column in block.columns],
        disable_numparse=True,
    )
    return "\n".join(line.rstrip() for line in text.splitlines())
