"""Tables and notes, in no particular format. Every string here is plain text, which each format escapes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Cell:
    """A figure as it is shown, with its full precision for CSV.

    `mark` refers to a footnote, and `bold` marks the best of its row or column.
    """

    text: str
    value: float | None = None
    mark: str = ""
    bold: bool = False


@dataclass(frozen=True)
class Table:
    """If it has to be split, the first `keys` columns are repeated, and the others stay `together` in runs so long."""

    title: str
    header: Sequence[str | Cell]
    rows: Sequence[Sequence[str | Cell]]
    notes: Sequence[str] = ()
    keys: int = 1
    together: int = 1

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Cell) for row in self.rows)


@dataclass(frozen=True)
class Picture:
    """Only a web page shows it. `html` is markup in which any text is already escaped."""

    title: str
    html: str
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Text:
    """A web page makes a `lead` stand out."""

    title: str
    notes: Sequence[str]
    lead: bool = False


Section = Table | Picture | Text


@dataclass(frozen=True)
class Document:
    """`data` is the JSON. `sheet` is the CSV, if one table can hold it all.

    Otherwise the CSV lists `csv_sections`, or else `sections`. So a page can be rearranged without moving a row that
    a script reads. `compact` JSON has no line breaks, which makes a long one several times faster to write.
    """

    title: str
    sections: Sequence[Section]
    data: dict[str, Any] = field(default_factory=dict)
    sheet: Table | None = None
    csv_sections: Sequence[Section] = ()
    compact: bool = False


def shown(cell: str | Cell) -> str:
    """On one line, with any footnote's mark."""
    text = cell if isinstance(cell, str) else cell.text + (f"({cell.mark})" if cell.mark else "")
    return " ".join(text.split())


class Footnotes:
    """Gives each distinct note a letter."""

    def __init__(self) -> None:
        self.letters: dict[str, str] = {}
        self.details: dict[str, dict[str, None]] = {}

    def mark(self, notes: Sequence[str]) -> str:
        for note in notes:
            turns, letter = divmod(len(self.letters), 26)
            self.letters.setdefault(note, chr(ord("a") + letter) + (str(turns) if turns else ""))
        return ",".join(dict.fromkeys(self.letters[note] for note in notes))

    def share(self, sentence: str, detail: str) -> str:
        """The letter of a footnote that says `sentence` once, and then lists every detail given with it."""
        self.details.setdefault(sentence, {})[detail] = None
        return self.mark([sentence])

    def notes(self) -> list[str]:
        return [
            f"({letter}) {note} {'; '.join(self.details[note])}." if note in self.details else f"({letter}) {note}"
            for note, letter in self.letters.items()
        ]
