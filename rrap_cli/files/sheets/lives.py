"""A sheet often gives one life in several ways, side by side. Keep the one that counts."""

import math

from rrap_cli.errors import quoted
from rrap_cli.files.fields import RATES
from rrap_cli.files.sheets.request import GIVEN_LIFE
from rrap_cli.files.sheets.rows import ROUNDED, Record
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading

FOR_AVAILABILITY = (*RATES, "mttr", "crews", "repair_cost")
OTHER_LIVES = ("unreliability", "life", "shape", "scale")


def set_aside_unused(records: list[Record], table: Table, notes: list[str]) -> None:
    """Beside a reliability these cells have no use, so they may hold anything. Any other cell must have a value."""
    request = table.request
    unused = OTHER_LIVES if request.repairs else (*OTHER_LIVES, *FOR_AVAILABILITY)
    for record in records:
        if any(name in record.nodes for name in GIVEN_LIFE):
            for name in unused:
                if name not in request.figures and (node := record.nodes.pop(name, None)):
                    sentence = "beside a reliability nothing uses the column {}, so it is ignored."
                    notes.append(reading(node.place, sentence, quoted(table.columns[name].heading)))
        for name, node in record.nodes.items():
            if fault := record.row.cells[table.columns[name].at].fault:
                raise node.error(fault)


def one_rate_each(records: list[Record], table: Table, notes: list[str]) -> None:
    """Where an MTBF and a failure rate agree, one was worked out from the other. Otherwise both stay, as an error."""
    for record in records:
        given = {name: value for name in RATES if name not in table.request.figures and (value := record.number(name))}
        rates = [{"mtbf": 1 / value, "fit": value / 1e9}.get(name, value) for name, value in given.items()]
        if len(rates) > 1 and math.isclose(min(rates), max(rates), rel_tol=ROUNDED):
            first, *others = given
            for name in others:
                sentence = f"{quoted(table.columns[first].heading)} is read, and agrees with {{}}."
                notes.append(reading(record.nodes.pop(name).place, sentence, quoted(table.columns[name].heading)))
