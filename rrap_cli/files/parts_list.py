"""The list of subsystems, whether it stands in the problem file or in a sheet that the file names."""

import os
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from rrap_cli.errors import quoted
from rrap_cli.files.node import Node

SHEET_KEYS = ("sheet", "columns", "ignore_columns", "rows")
"""Keys of a problem file that say how to read its sheet."""


def parts_list(
    entries: dict[str, Node], folder: Path, figures: Collection[str], repairs: bool, notes: list[str]
) -> Node:
    """`entries` are the problem file's, and `figures` are the fields that its formulas read.

    `repairs` says whether a case may measure availability.
    """
    listed = entries["subsystems"]
    given = {key: node for key, node in entries.items() if node.value is not None}
    if not isinstance(listed.value, str):
        if key := next((key for key in SHEET_KEYS if key in given), None):
            raise given[key].key_error(f"nothing uses {key}, since subsystems names no file. Remove it.")
        return listed
    path = folder / listed.text()
    if not os.path.isfile(path):
        path = folder / listed.text().replace("\\", "/")
    if not os.path.isfile(path):
        raise listed.error(f"there is no file {quoted(listed.value)}. Give its path from the problem file's folder.")
    return _read(path, given, figures, repairs, notes)


def _read(path: Path, entries: dict[str, Node], figures: Collection[str], repairs: bool, notes: list[str]) -> Node:
    from rrap_cli.files.sheets import read_table
    from rrap_cli.files.sheets.request import Request, row_rules
    from rrap_cli.files.sheets.table import find_table

    request = Request(
        figures=figures,
        sheet=entries.get("sheet"),
        defaults=entries["defaults"].mapping() if "defaults" in entries else {},
        rows=row_rules(entries["rows"]) if "rows" in entries else {},
        named=dict.fromkeys(name for key in ("structure", "groups") if key in entries for name in _names(entries[key])),
        repairs=repairs,
    )
    if "columns" in entries:
        request = replace(request, columns=entries["columns"].mapping(request.fields))
    if ignored := entries.get("ignore_columns"):
        request = replace(request, ignored=[ignored] if isinstance(ignored.value, str) else ignored.items(empty=True))
    return read_table(find_table(path, request, notes), notes)[0]


def _names(node: Node, is_listed: bool = False) -> Iterator[str]:
    """The texts in the lists of a structure."""
    if isinstance(node.value, dict):
        for item in node.value.values():
            yield from _names(item)
    elif isinstance(node.value, list):
        for item in node.value:
            yield from _names(item, is_listed=True)
    elif node.value and is_listed:
        yield node.value.strip()
