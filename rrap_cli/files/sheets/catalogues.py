"""Gather records into subsystems. Rows that share a name and differ in `part` form a catalogue."""

import re
from collections.abc import Collection
from dataclasses import replace

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.fields import TABLE, TIME, YIELDING
from rrap_cli.files.node import Node
from rrap_cli.files.sheets.grid import RAISED, folded
from rrap_cli.files.sheets.record import Record, Timed
from rrap_cli.files.sheets.rows import EMPTY
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading


def subsystems_of(records: list[Record], table: Table, notes: list[str]) -> list[Node]:
    records = _named(records, table)
    for record in records:
        for name, node in record.nodes.items():
            if isinstance(node, Timed) and name != "fit" and table.request.is_timed(name):
                unit = " h" if table.request.dimension(name) == TIME else "/h"
                record.nodes[name] = Node(f"{node.value}{unit}", node.place, name)
    alike: dict[str, list[Record]] = {}
    for record in records:
        alike.setdefault(folded(record.text("name")), []).append(record)
    spelt: dict[str, list[str]] = {}
    for name in table.request.named:
        spelt.setdefault(folded(name), []).append(name)
    groups = [group for key, rows in alike.items() for group in _groups(rows, spelt.get(key, []), notes)]
    groups.sort(key=lambda group: group[0].row.number)
    _note_lookalikes(groups, spelt, notes)
    return [_subsystem(group, table, notes) for group in groups]


def _named(records: list[Record], table: Table) -> list[Record]:
    """A blank name continues the catalogue above."""
    named: list[Record] = []
    for record in records:
        if "name" not in record.nodes:
            above = named[-1] if named and named[-1].section == record.section else None
            if not above or "part" not in record.nodes or ("part" not in above.nodes and above.has_life):
                raise InputError(
                    f"{record.place}: this row has no name. Give it one. If it is an alternative to the row above, "
                    "give both rows a `part`."
                )
            if "part" not in above.nodes:  # it holds only the name, and what the parts share
                record.nodes = named.pop().nodes | record.nodes
            record.nodes["name"] = above.nodes["name"]
        name = record.nodes["name"]
        if table.grid.sheet is not None:  # a cell may wrap its text
            record.nodes["name"] = replace(name, value=" ".join(str(name.value).split()))
        named.append(record)
    return named


def _groups(records: list[Record], in_structure: list[str], notes: list[str]) -> list[list[Record]]:
    """The subsystems among records whose names differ at most in case, spacing or Unicode form."""
    if len(records) == 1 and EMPTY.fullmatch(records[0].text("part")):
        del records[0].nodes["part"]
    spellings = list(dict.fromkeys(record.text("name") for record in records))
    parts = [record.text("part") for record in records]
    is_one = len(records) == 1 or (all(parts) and len(set(parts)) == len(parts))
    if is_one and len(in_structure) <= 1:
        name = replace(records[0].nodes["name"], value=[*in_structure, *spellings][0])
        if len(spellings) > 1:
            sentence = "names that differ only in case, spacing or Unicode form are one catalogue: {}."
            notes.append(reading(records[1].place, sentence, " with ".join(map(quoted, spellings[:4]))))
        records[0].nodes["name"] = name
        return [records]
    if len(spellings) > 1 and len(in_structure) <= 1:
        sentence = (
            "names that differ only in case, spacing or Unicode form are read as separate subsystems: {}. If they "
            "are alternatives, give each row its own `part`."
        )
        notes.append(reading(records[1].place, sentence, " beside ".join(map(quoted, spellings[:4]))))
    elif len(spellings) == 1 and not all(parts):
        sentence = (
            "the rows of {} are alternatives only if each has its own entry in a column `part`. If they are the "
            "failure modes of one part, add `rows: {failure_modes: add}`, or --rows failure_modes=add for rrap init."
        )
        notes.append(reading(records[1].place, sentence, quoted(spellings[0])))
    groups: dict[str | int, list[Record]] = {}
    for record in records:
        groups.setdefault(record.text("name") if "part" in record.nodes else record.row.number, []).append(record)
    return list(groups.values())


def _note_lookalikes(groups: list[list[Record]], in_structure: Collection[str], notes: list[str]) -> None:
    """`Pump*` below `Pump` is probably one of its parts, with the mark of a footnote."""
    first: dict[str, Record] = {}
    for record, *_ in groups:
        name = folded(record.text("name"))
        if "part" not in record.nodes or name in in_structure:
            continue
        earlier = first.setdefault(
            re.sub(r"[\s_.,:;*†‡-]", "", folded(record.text("name").rstrip(RAISED))), record
        ).text("name")
        if folded(earlier) != name:
            sentence = "names that differ only in punctuation are separate subsystems: {}. If one, spell them alike."
            notes.append(reading(record.place, sentence, f"{quoted(earlier)} beside {quoted(record.text('name'))}"))


def _subsystem(records: list[Record], table: Table, notes: list[str]) -> Node:
    first = records[0]
    if "part" not in first.nodes:
        return Node(first.nodes, first.place)
    name = quoted(first.text("name"))
    shared = [
        key
        for key in table.columns
        if key in TABLE and not TABLE[key].of_part and not (key in YIELDING and key in table.request.figures)
    ]
    entries = {"name": first.nodes["name"]}
    for key in shared:
        given = [record.nodes[key] for record in records if key in record.nodes]
        for node in given:
            if entries.setdefault(key, node).text().lower() != node.text().lower():
                raise node.must_be(f"the same on every row of {name}, {entries[key].value}")
        if given and key not in first.nodes:
            sentence = f"{key} stands only on a later row of {{}}, but holds for the whole subsystem, not that part."
            notes.append(reading(given[0].place, sentence, name))
    if len({record.section for record in records}) > 1:
        sentence = "the rows of {} stand in several sections, and are read as alternatives for one subsystem."
        notes.append(reading(first.place, sentence, name))
    parts = []
    for record in records:
        own = {key: node for key, node in record.nodes.items() if key not in (*shared, "part")}
        parts.append(Node(own | {"name": replace(record.nodes["part"], key="part")}, record.place))
    return Node(entries | {"parts": Node(parts, first.place, "parts")}, first.place)
