"""A whole LaTeX document that needs only the packages of a base installation. Its tables can be copied into a paper."""

from dataclasses import replace

from rrap_cli.output.document import Cell, Document, Picture, Table, shown
from rrap_cli.output.formats.latex_text import escaped, stand_ins
from rrap_cli.output.formats.layout import Block, blocks, wrapped

WIDTH = 104
"""Characters that fit across the page."""
FRAGMENT_WIDTH = 80
"""The same for the text of the standard `article`, which is narrower than most journals'."""
MOST_LINES = 34
"""Of one tabular, so that two fill a page. A longtable would need a second pass to put its header over its columns."""
PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=15mm]{geometry}
\usepackage{array}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\tabcolsep}{4pt}
"""


def write(document: Document) -> str:
    parts = [rf"\section*{{{_text(document.title)}}}"] if document.title else []
    for section in document.sections:
        if isinstance(section, Picture):
            continue
        parts += [rf"\subsection*{{{_text(section.title)}}}"] if section.title else []
        if isinstance(section, Table) and section.rows:
            parts += [_block(section, block) for block in blocks(section, WIDTH)]
        parts += [_text(note) for note in section.notes]
    body = "\n\n".join(parts)
    return (
        f"{PREAMBLE}{stand_ins(body)}\\begin{{document}}\n\\footnotesize\\raggedright\n\n{body}\n\n\\end{{document}}\n"
    )


def fragment(table: Table) -> str:
    """To `\\input` in a table environment. It needs no package, and its title and notes are comments for a caption."""
    comments = "".join(f"% {_text(text)}\n" for text in (table.title, *table.notes))
    tabulars = "\n\\par\\medskip\n".join(_tabular(table, block) for block in blocks(table, FRAGMENT_WIDTH))
    return f"{comments}{{\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}%\n{tabulars}}}\n"


def _tabular(table: Table, block: Block) -> str:
    kinds = ["r" if table.is_numeric(column) else "l" for column in block.columns]
    header, *rows = (
        " & ".join(map(_stacked, (row[at] for at in block.columns), kinds, block.widths)) + r" \\"
        for row in (table.header, *table.rows)
    )
    return _ruled("".join(kinds), header, rows)


def _stacked(cell: str | Cell, kind: str, width: int) -> str:
    cell = cell if isinstance(cell, Cell) else Cell(cell)
    *first, last = wrapped(cell.text, width)
    if not first:
        return _text(cell)
    lines = r"\\".join([*map(_text, first), _text(replace(cell, text=last))])
    return rf"\begin{{tabular}}[t]{{@{{}}{kind}@{{}}}}{lines}\end{{tabular}}"


def _text(cell: str | Cell) -> str:
    if isinstance(cell, Cell) and cell.bold:
        return rf"\textbf{{{_text(Cell(cell.text, mark=cell.mark))}}}"
    if isinstance(cell, Cell) and cell.mark:
        return rf"{_text(cell.text)}\textsuperscript{{({cell.mark})}}"
    return escaped(shown(cell))


def _block(table: Table, block: Block) -> str:
    kinds = []
    for column, width in zip(block.columns, block.widths):
        kind, ragged = ("r", "raggedleft") if table.is_numeric(column) else ("l", "raggedright")
        fits = all(len(shown(row[column])) <= width for row in (table.header, *table.rows))
        kinds.append(kind if fits else rf">{{\{ragged}\arraybackslash}}p{{{0.55 * width:.1f}em}}")
    header, *rows = (" & ".join(_text(row[at]) for at in block.columns) + r" \\" for row in (table.header, *table.rows))
    pages: list[list[str]] = [[]]
    used = 0
    for row, text in zip(table.rows, rows):
        lines = max(len(wrapped(shown(row[at]), max(width, 1))) for at, width in zip(block.columns, block.widths))
        if used and used + lines > MOST_LINES:
            pages, used = [*pages, []], 0
        pages[-1].append(text)
        used += lines
    return "\n\n".join(_ruled("".join(kinds), header, page) for page in pages)


def _ruled(kinds: str, header: str, rows: list[str]) -> str:
    opening = rf"\noindent\begin{{tabular}}{{{kinds}}}"
    return "\n".join([opening, r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}"])
