"""Read the intervals between proof tests."""

import re
from dataclasses import replace

from rrap_cli import limits
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import has_unit, hours
from rrap_cli.files.rows import Row

LIKELY_NOT_HOURS = 120
"""A bare interval up to this was most likely typed in months or years."""


def read_intervals(row: Row, parts: list[Row]) -> tuple[float, ...]:
    """Shortest first. A sheet's cell holds a list as text, such as `1 y, 2 y`."""
    if not (node := row.get("proof_test")):
        return ()
    if all(part.get("pfd") for part in parts):
        row.unused("proof_test", "A pfd already holds for one interval. To choose it, give a failure rate instead.")
        return ()
    items = split_intervals(node)
    if len(items) > limits.INTERVALS:
        raise node.error(
            f"proof_test lists {len(items):,} intervals, and the limit is {limits.INTERVALS}. Remove some."
        )
    if any(hours(item) <= LIKELY_NOT_HOURS and not has_unit(item) for item in items):
        row.note(node, "the proof_test of {} has no unit, and so is in hours. For years, write it as `1 y`.")
    return tuple(sorted(set(map(hours, items))))


def split_intervals(node: Node) -> list[Node]:
    """A comma between digits may be a decimal mark, and is left for the reader of times to refuse."""
    if isinstance(node.value, list):
        return [replace(item, key=node.key) for item in node.items()]
    words = re.split(r"\s*[;|]\s*|,\s+|(?<=[a-z]),|\s+or\s+", node.text().strip("[] "), maxsplit=limits.INTERVALS)
    return [replace(node, value=word) for word in words]
