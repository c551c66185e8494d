"""The list of subsystems, whether it stands in the problem file or in a sheet that the file names."""

import os
from collections.abc import Collection
from pathlib import Path

from rrap_cli.errors import quoted
from rrap_cli.files.node import Node
from rrap_cli.files.sheet import read_sheet
from rrap_cli.files.subsystems import FIELDS

SHEET_KEYS: tuple[str, ...] = ()
"""Keys of a problem file that say how to read its sheet."""


def parts_list(entries: dict[str, Node], folder: Path, figures: Collection[str], notes: list[str]) -> Node:
    """`entries` are the problem file's, and `figures` are the fields that its formulas read."""
    listed = entries["subsystems"]
    if not isinstance(listed.value, str):
        return listed
    path = folder / listed.text()
    if not os.path.isfile(path):
        path = folder / listed.text().replace("\\", "/")
    if not os.path.isfile(path):
        raise listed.error(f"there is no file {quoted(listed.value)}. Give its path from the problem file's folder.")
    return read_sheet(path, [*(field for field in FIELDS if field != "parts"), *figures], notes)
