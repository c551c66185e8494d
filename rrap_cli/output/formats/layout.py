"""Fit a table into a width in characters: wrap its words first, then split it into blocks of columns."""

import re
from dataclasses import dataclass

from rrap_cli.output.document import Table, shown

GUTTER = 2
NARROWEST_TEXT = 22


@dataclass(frozen=True)
class Block:
    columns: list[int]
    widths: list[int]


def breadth(text: str) -> int:
    """In a terminal's columns, of which a Chinese character takes two and a combining accent none."""
    if text.isascii():
        return len(text)
    from wcwidth import width

    return width(text)


def wrapped(text: str, width: int) -> list[str]:
    """Its lines. A name such as `ga.py:solve[size=30,rate=0.1]` is broken between its parts where that is enough."""
    lines = [""]
    for word in re.split(r"(?<=[ ,:])|(?=\[)", " ".join(text.split())):
        for piece in (word[start : start + width] for start in range(0, len(word), width)):
            if lines[-1] and breadth(lines[-1] + piece.rstrip()) > width:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines]


def blocks(table: Table, width: int) -> list[Block]:
    columns = range(len(table.header))
    cells = [max((breadth(shown(row[column])) for row in table.rows), default=0) for column in columns]
    headings = [shown(heading) for heading in table.header]
    widths = [max(cell, breadth(heading) + GUTTER) for cell, heading in zip(cells, headings)]

    def excess() -> int:
        return sum(widths) + GUTTER * (len(widths) - 1) - width

    if excess() > 0:
        words = [min(max(map(breadth, heading.split()), default=0), NARROWEST_TEXT) for heading in headings]
        widths = [
            max(cell, word + GUTTER, min(breadth(text) // 3, NARROWEST_TEXT))
            for cell, word, text in zip(cells, words, headings)
        ]
    while excess() > 0 and max(widths) > NARROWEST_TEXT:
        widths[widths.index(max(widths))] -= 1

    keys = list(columns[: table.keys])
    room = width - sum(widths[key] + GUTTER for key in keys) + GUTTER
    groups, used = [list(keys)], 0
    for start in columns[table.keys :: table.together]:
        run = columns[start : start + table.together]
        needed = sum(widths[column] + GUTTER for column in run)
        if used and used + needed > room:
            groups, used = [*groups, list(keys)], 0
        groups[-1] += run
        used += needed
    return [Block(group, [widths[column] for column in group]) for group in groups]
