"""A comment on a heading or a figure is never read, but it may give another unit or another figure."""

import re

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.fields import MONEY, RATE, SHARE, TIME, WORD
from rrap_cli.files.sheets.columns import Column
from rrap_cli.files.sheets.grid import Grid, Row
from rrap_cli.files.sheets.headings import Vocabulary
from rrap_cli.files.sheets.statements import LONGEST, MULTIPLIER, statements
from rrap_cli.notes import reading

THREADED = re.compile(r"(?s)^\[Threaded comment\].*?Comment:")
"""What Excel puts before a comment that can be answered."""


def check_comments(columns: dict[str, Column], grid: Grid, header: Row, words: Vocabulary, notes: list[str]) -> None:
    """Another unit stops `init`. In an older problem file it gets a note, as any figure does."""
    rows = {row.number: row for row in grid.rows if row.number >= header.number}
    names = {column.at: name for name, column in columns.items() if words.request.dimension(name) != WORD}
    for (number, at), comment in grid.comments.items():
        if at not in names or number not in rows or at not in rows[number].cells:
            continue
        text, figure = " ".join(THREADED.sub("", comment)[:LONGEST].split()), rows[number].cells[at].text
        place, column = grid.place(rows[number], at), columns[names[at]]
        others = re.sub(rf"(?<![0-9.,]){re.escape(figure)}(?![.,]?[0-9])", ":", text)
        is_bare = number == header.number or re.fullmatch(r"[-+0-9.,eE\s]+", figure)
        is_unit = is_bare and not column.unit_is_given and _has_other_unit(others, names[at], column, words)
        if is_unit and words.request.is_new:
            raise InputError(
                f"{place}: the comment {quoted(text)} may give the unit of {quoted(column.heading)}. Put the unit in "
                "the heading or the cell, or remove the comment."
            )
        if is_unit or re.search("[0-9]", others):
            sentence = "a comment is not read, though it may give another unit or figure: {}."
            notes.append(reading(place, sentence, quoted(text)))


def _has_other_unit(text: str, name: str, column: Column, words: Vocabulary) -> bool:
    dimension = words.request.dimension(name)
    for says in statements(text) if dimension in (TIME, RATE, SHARE, MONEY) else ():
        if says.dimension == dimension and words.request.is_timed(name):
            if not words.same_unit(name, says.unit, column.unit or ("h" if dimension == TIME else "1/h")):
                return True
        elif says.dimension in (dimension, MULTIPLIER) and says.unit not in column.unit.lower():
            return True
    return False
