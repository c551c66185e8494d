"""A CSV file of subsystems, as spreadsheets save it, to the nodes that the same list in YAML would give."""

import csv
import io
import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, near_miss, quoted
from rrap_cli.files.node import Node
from rrap_cli.files.sheet_numbers import plain_numbers
from rrap_cli.files.text import read_text

Row = tuple[int, list[str]]
SHARED = ("mixing", "min_units", "max_units", "required", "redundancy", "switch")
"""Columns that describe a catalogue's subsystem rather than one of its parts."""
WORDS = ("name", "part", "mixing", "redundancy")


def read_sheet(path: Path, fields: Collection[str], notes: list[str]) -> Node:
    """`fields` are the columns that have a use. Others are named in `notes`."""
    delimiter, (header_line, header), rows = _table(read_text(path, notes), path)
    columns = _columns(header, fields, f"{path}, line {header_line}", notes)
    records = []
    for line, cells in rows:
        place = f"{path}, line {line}"
        if not any(cells) or cells == header or (cells[0].startswith("#") and not any(cells[1:])):
            continue
        if stray := [cell for at, cell in enumerate(cells) if cell and at >= len(header)]:
            raise InputError(
                f"{place}: {quoted(stray[0])} stands beyond the last column. If the numbers have decimal commas, "
                "separate the columns with semicolons, or put quotes round each number."
            )
        record = {name: Node(cells[at], place, name) for name, at in columns.items() if at < len(cells) and cells[at]}
        if record:
            records.append(record)
    if not records:
        raise InputError(f"{path}, line {header_line}: there are no rows below the header. Add one for each subsystem.")
    if len(records) > limits.PARTS:
        raise InputError(f"{path}: there are over {limits.PARTS:,} rows, which is the limit. Remove parts not in use.")
    plain_numbers([(record, name) for record in records for name in record if name not in WORDS], delimiter)
    return Node(_subsystems(records), f"{path}, line {header_line}", "subsystems")


def _key(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.strip().lstrip("#").strip()).casefold()


def _table(text: str, path: Path) -> tuple[str, Row, list[Row]]:
    """The delimiter, the header and the rows below it. The header is the first widest row with a `name` cell."""
    best: tuple[str, Row, list[Row]] | None = None
    width, fault = 0, None
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows, line = [], 1
        try:
            for cells in reader:
                rows.append((line, [cell.strip().strip("\u200b\ufeff") for cell in cells]))
                line = reader.line_num + 1
                if len(rows) > 10 * limits.PARTS:
                    raise csv.Error(f"over {10 * limits.PARTS:,} lines")
        except csv.Error as error:
            fault = InputError(f"{path}, line {line}: cannot read this row ({error}). Check for an unclosed quote.")
            continue
        for at, (_, cells) in enumerate(rows[:200]):
            if "name" in map(_key, cells) and (filled := sum(map(bool, cells))) > width:
                best, width = (delimiter, rows[at], rows[at + 1 :]), filled
    if best is None:
        first = quoted(text.strip().partition("\n")[0])
        raise fault or InputError(
            f"{path}, line 1: no header row has a column `name`; the file starts {first}. Name the columns after the "
            "subsystem fields, and separate them with commas, semicolons or tabs."
        )
    _check_quotes(text, best[0], path)
    return best


def _check_quotes(text: str, delimiter: str, path: Path) -> None:
    """An unclosed quote would silently swallow the rows after it."""
    for found in re.finditer(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*+("[ ]*(?=[,;\t|]|$))?', text, re.MULTILINE):
        if not found[1] and "\n" in found[0].rstrip():
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"{path}, line {line}: the quote in {quoted(found[0])} is not closed. Close or remove it.")


def _columns(header: list[str], fields: Collection[str], place: str, notes: list[str]) -> dict[str, int]:
    known = {_key(name): name for name in (*fields, "part")}
    columns: dict[str, int] = {}
    ignored = []
    for at, heading in enumerate(header):
        name = heading if heading in fields else known.get(_key(heading))
        if name in columns:
            raise InputError(f"{place}: the column {quoted(heading)} appears twice. Remove or rename one.")
        if name:
            columns[name] = at
        elif heading:
            ignored.append(heading)
    for heading in ignored[:50]:
        guess = near_miss(heading, [name for name in known.values() if name not in columns])
        hint = f" If it means {guess!r}, rename it." if guess else ""
        notes.append(f"{place}: nothing uses the column {quoted(heading)}, so it is ignored.{hint}")
    return columns


def _subsystems(records: list[dict[str, Node]]) -> list[Node]:
    """Rows that share a name and differ in `part` form a catalogue."""
    found: list[Node] = []
    catalogues: dict[str, tuple[dict[str, Node], list[Node]]] = {}
    for record in records:
        place = next(iter(record.values())).place
        if "name" not in record:
            raise InputError(f"{place}: this row has no name. Repeat the subsystem's name on each of its rows.")
        if "part" not in record:
            found.append(Node(record, place))
            continue
        name = record["name"].text()
        if name not in catalogues:
            parts: list[Node] = []
            catalogues[name] = ({"name": record["name"], "parts": Node(parts, place, "parts")}, parts)
            found.append(Node(catalogues[name][0], place))
        subsystem, parts = catalogues[name]
        for key in SHARED:
            if (
                key in record
                and str(subsystem.setdefault(key, record[key]).value).lower() != record[key].text().lower()
            ):
                raise record[key].must_be(f"the same on every row of {quoted(name)}, {subsystem[key].value}")
        own = {key: node for key, node in record.items() if key not in (*SHARED, "part")}
        parts.append(Node(own | {"name": replace(record["part"], key="part")}, place))
    return found
