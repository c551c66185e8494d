"""GitHub-flavoured Markdown."""

import re

from rrap_cli.output.document import Cell, Document, Picture, Table, shown

ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
SPECIAL = re.compile(r"[&<>\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.|@")


def write(document: Document) -> str:
    parts = [f"# {_text(document.title)}"] if document.title else []
    for section in document.sections:
        if isinstance(section, Picture):
            continue
        parts += [f"## {_text(section.title)}"] if section.title else []
        if isinstance(section, Table) and section.rows:
            rule = ["---:" if section.is_numeric(column) else "---" for column in range(len(section.header))]
            header, *rows = ([_text(cell) for cell in row] for row in (section.header, *section.rows))
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows)))
        parts += [re.sub(r"^(\d*)([-+=]|(?<=\d)[.)](?= ))", r"\1\\\2", _text(note)) for note in section.notes]
    return "\n\n".join(parts) + "\n"


def _text(cell: str | Cell) -> str:
    return SPECIAL.sub(lambda found: ENTITIES.get(found[0], "\\" + found[0]), shown(cell))
