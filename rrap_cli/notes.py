"""Remarks that travel with a problem or a result."""

from enum import Enum, auto
from typing import Any, Self


class Kind(Enum):
    READING = auto()
    """Something in the files that was ignored, skipped or assumed."""
    INFERRED = auto()
    """Values that the problem's source does not give."""
    AT_BOUND = auto()
    """Subsystems that sit on a bound of their own."""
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
