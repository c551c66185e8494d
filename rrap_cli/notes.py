"""Remarks that travel with a problem or a result."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import Enum, auto
from typing import Any, Self

from rrap_cli.errors import InputError
from rrap_cli.wording import listed


class Kind(Enum):
    READING = auto()
    """Something in the files that was ignored, skipped or assumed."""
    INFERRED = auto()
    """Values that the problem's source does not give."""
    AT_BOUND = auto()
    """Subsystems that sit on a bound of their own."""
    NO_EFFECT = auto()
    """A figure that plays no part in this design, though its author may think so."""
    CEILING = auto()
    """What common causes leave within reach."""
    UNPROVED = auto()
    """Why a search ended without a proof."""
    INFEASIBLE = auto()
    """Why no design exists."""


class Note(str):
    """Text with a kind, so that no code has to read the text. `gist` leaves out the limit or target that was asked."""

    kind: Kind
    gist: str

    def __new__(cls, text: str, kind: Kind, gist: str | None = None) -> Self:
        note = super().__new__(cls, text)
        note.kind, note.gist = kind, text if gist is None else gist
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.kind, self.gist)


class _Reading(Note):
    place: str
    subject: str

    def __reduce__(self) -> tuple[Any, ...]:
        return reading, (self.place, self.gist, self.subject)


def reading(place: str, sentence: str, subject: str) -> Note:
    """A note that may recur in a file. `sentence` is its gist, with `{}` where one subject or a list of them fits."""
    note = _Reading(f"{place}: {sentence.replace('{}', subject, 1)}", Kind.READING, sentence)
    note.place, note.subject = place, subject
    return note


def merged(notes: Iterable[str]) -> tuple[Note, ...]:
    """The notes from reading files. Those of one sentence become one, at the place of the first."""
    alike: dict[str, list[str]] = {}
    for note in notes:
        alike.setdefault(note.gist if isinstance(note, _Reading) else note, []).append(note)
    return tuple(Note(_together(group), Kind.READING) for group in alike.values())


def _together(group: list[str]) -> str:
    if not isinstance(first := group[0], _Reading):
        return str(first)
    subjects = dict.fromkeys(note.subject for note in group if isinstance(note, _Reading))
    return str(reading(first.place, first.gist, listed(list(subjects))))


def sentences(notes: Iterable[str]) -> list[str]:
    """The recurring notes, merged and without their places."""
    subjects: dict[str, dict[str, None]] = {}
    for note in notes:
        if isinstance(note, _Reading):
            subjects.setdefault(note.gist, {})[note.subject] = None
    return [gist.replace("{}", listed(list(found)), 1) for gist, found in subjects.items()]


@contextmanager
def noted_on_failure(notes: list[str]) -> Iterator[None]:
    """An error carries the notes made before it, since an ignored column is often its cause."""
    try:
        yield
    except InputError as error:
        for note in merged(notes):
            error.add_note(note)
        raise
