"""A parts list as people keep it, in a CSV file or a workbook, to the nodes that the same list in YAML would give.

    delimited, workbook -> grid -> table (header, columns, remarks) -> rows -> rules -> numbers -> lives -> catalogues

docs/sheets.md states the rules.
"""

from rrap_cli.files.node import Node
from rrap_cli.files.sheets.assemblies import outline_of
from rrap_cli.files.sheets.catalogues import subsystems_of
from rrap_cli.files.sheets.lives import one_life_each, set_aside_unused
from rrap_cli.files.sheets.modes import with_modes_joined
from rrap_cli.files.sheets.numbers import plain_numbers
from rrap_cli.files.sheets.rows import check_count, records_of, without_sums
from rrap_cli.files.sheets.rules import Decided, Rules, without_assemblies, without_marked
from rrap_cli.files.sheets.table import Table


def read_table(table: Table, notes: list[str]) -> tuple[Node, Decided]:
    """The subsystems, and what was decided about rows that may be none."""
    rules, outline = Rules(table, notes), outline_of(table)
    records = without_marked(records_of(table, notes), outline, rules)
    check_count(records, set(outline.parents.values()))
    set_aside_unused(records, table, notes)
    plain_numbers(records, table, notes)
    one_life_each(records, table, notes)
    records = without_assemblies(records, outline, rules)
    records = with_modes_joined(records, rules)
    records = without_sums(records, table, notes)
    return Node(subsystems_of(records, table, notes), table.place, "subsystems"), rules.decided
