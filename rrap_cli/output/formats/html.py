"""One self-contained web page, without scripts. Its policy forbids any request to the network."""

from html import escape
from pathlib import Path

from rrap_cli.output.document import Cell, Document, Picture, Section, Table
from rrap_cli.version import __version__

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
        parts.append(_table(section))
    if isinstance(section, Picture):
        parts.append(section.html)
    parts += [f"<p>{escape(note)}</p>" for note in section.notes]
    return "\n".join(["<section>", *parts, "</section>", ""])


def _table(table: Table) -> str:
    kinds = [' class="number"' if table.is_numeric(column) else "" for column in range(len(table.header))]
    header = "".join(f"<th{kind}>{_text(cell)}</th>" for kind, cell in zip(kinds, table.header))
    rows = ("".join(f"<td{kind}>{_text(cell)}</td>" for kind, cell in zip(kinds, row)) for row in table.rows)
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="scroll"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>'


def _text(cell: str | Cell) -> str:
    if isinstance(cell, str):
        return escape(cell)
    text = escape(cell.text) + (f"<sup>({cell.mark})</sup>" if cell.mark else "")
    return text if cell.value is None else f'<span class="whole">{text}</span>'
