"""What a problem file marks as assumed. Each mark is a note until its author deletes it, so results carry it along."""

from rrap_cli.errors import quoted
from rrap_cli.notes import Note, reading

MARK = "ASSUMED:"
LONGEST = 300


def marked_lines(text: str, file: str) -> list[Note]:
    """A mark opens a comment, either beside a value or on a line of its own."""
    notes = []
    for number, line in enumerate(text.split("\n"), 1):
        before, mark, comment = (part.strip() for part in line.partition(f"# {MARK}"))
        if not mark or before.startswith("#"):
            continue
        place = f"{file}, line {number}"
        if before:
            notes.append(reading(place, "still marked ASSUMED: {}. Check each, then delete its mark.", quoted(before)))
        elif comment:
            notes.append(reading(place, "it is assumed that {}.", comment[:LONGEST].rstrip(".")))
    return notes
