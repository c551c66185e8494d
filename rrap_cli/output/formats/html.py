"""One self-contained web page, without scripts. Its policy forbids any request to the network."""

from html import escape
from pathlib import Path

from rrap_cli.output.document import Cell, Document, Picture, Section, Table, Text
from rrap_cli.output.formats.layout import blocks
from rrap_cli.version import __version__

WIDTH = 145
"""Characters that fit across the page."""
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def write(document: Document) -> str:
    title = escape(document.title or "rrap")
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>
{Path(__file__).with_name("page.css").read_text(encoding="utf-8")}</style>
</head>
<body>
<h1>{title}</h1>
{"".join(map(_section, document.sections))}<footer>Made by rrap {__version__}.</footer>
</body>
</html>
"""


def _section(section: Section) -> str:
    parts = [f"<h2>{escape(section.title)}</h2>"] if section.title else []
    if isinstance(section, Table) and section.rows:
        parts += [_table(section, block.columns) for block in blocks(section, WIDTH)]
    if isinstance(section, Picture):
        parts.append(section.html)
    parts += [f"<p>{escape(note)}</p>" for note in section.notes]
    opening = '<section class="lead">' if isinstance(section, Text) and section.lead else "<section>"
    return "\n".join([opening, *parts, "</section>", ""])


def _table(table: Table, columns: list[int]) -> str:
    kinds = {column: ' class="number"' * table.is_numeric(column) for column in columns}
    header = "".join(f"<th{kind}>{_text(table.header[at])}</th>" for at, kind in kinds.items())
    rows = ("".join(f"<td{kind}>{_text(row[at])}</td>" for at, kind in kinds.items()) for row in table.rows)
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="scroll"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>'


def _text(cell: str | Cell) -> str:
    if isinstance(cell, str):
        return escape(cell)
    text = escape(cell.text) + (f"<sup>({cell.mark})</sup>" if cell.mark else "")
    return text if cell.value is None else f'<span class="whole">{text}</span>'
