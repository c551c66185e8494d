"""A parts list as people keep it, in a CSV file or a workbook, to the nodes that the same list in YAML would give.

    delimited, workbook -> grid -> table (header and columns) -> rows (records) -> numbers -> catalogues

docs/sheets.md states the rules.
"""

from rrap_cli.files.node import Node
from rrap_cli.files.sheets.catalogues import subsystems_of
from rrap_cli.files.sheets.lives import one_rate_each, set_aside_unused
from rrap_cli.files.sheets.numbers import plain_numbers
from rrap_cli.files.sheets.rows import records_of, without_sums
from rrap_cli.files.sheets.table import Table


def read_table(table: Table, notes: list[str]) -> Node:
    records = records_of(table, notes)
    set_aside_unused(records, table, notes)
    plain_numbers(records, table, notes)
    one_rate_each(records, table, notes)
    records = without_sums(records, table, notes)
    return Node(subsystems_of(records, table, notes), table.place, "subsystems")
