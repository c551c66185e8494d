"""Which rows count is a decision. `init` makes it and writes it under `rows`. Without that, every row is read."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.fields import RATES
from rrap_cli.files.sheets.assemblies import Outline
from rrap_cli.files.sheets.record import Record
from rrap_cli.files.sheets.request import ROW_RULES
from rrap_cli.files.sheets.table import Table
from rrap_cli.files.sheets.unfitted import unfitted
from rrap_cli.notes import reading

DESCRIPTIONS = {
    "struck": "struck-out rows",
    "hidden": "hidden rows",
    "not_fitted": "parts marked as not fitted",
    "assemblies": "assemblies with their parts listed under them",
    "failure_modes": "the failure modes of one part",
}

Decided = dict[str, tuple[str, list[str]]]
"""For each kind of row that the sheet has, the rule and the rows that it is about."""


@dataclass
class Rules:
    table: Table
    notes: list[str]
    decided: Decided = field(default_factory=dict)

    def rule(self, kind: str, records: list[Record], proposal: str | None, doubt: str = "") -> str:
        """The problem file's rule, or else `read`. `init` takes the proposal, and without one stops with the doubt."""
        request = self.table.request
        labels = list(dict.fromkeys(quoted(record.label) for record in records))
        if not records and kind not in request.rows:
            return "read"
        if kind not in request.rows and not request.is_new:
            sentence = (
                f"{DESCRIPTIONS[kind]} are read like the others: {{}}. "
                f"To change that, add `rows: {{{kind}: {ROW_RULES[kind][0]}}}`."
            )
            self.notes += [reading(records[0].place, sentence, label) for label in labels]
            return "read"
        if not (rule := request.rows.get(kind, proposal)):
            raise InputError(f"{records[0].place}: {doubt}")
        self.decided[kind] = rule, labels
        return rule

    def applied(
        self, kind: str, records: list[Record], found: list[Record], proposal: str | None = "skip", doubt: str = ""
    ) -> list[Record]:
        if self.rule(kind, found, proposal, doubt) == "read":
            return records
        return without(records, {record.row.number for record in found}, self.table)


def without(records: list[Record], numbers: Collection[int], table: Table) -> list[Record]:
    """A row that goes hands its name down to the next part of its catalogue."""
    kept, name = [], None
    for record in records:
        if record.row.number in numbers:
            name = record.nodes.get("name", name)
            continue
        handed = {"name": name} if name and "name" not in record.nodes and "part" in record.nodes else {}
        kept.append(replace(record, nodes=handed | record.nodes) if handed else record)
        name = None
    if not kept:
        raise InputError(f"{table.place}: every row below the header is struck out or otherwise skipped. Keep some.")
    return kept


def without_marked(records: list[Record], outline: Outline, rules: Rules) -> list[Record]:
    """Without the rows that are struck out, hidden or not fitted, where the rules say so."""
    table = rules.table
    if table.grid.strikes_by_rule and "struck" not in table.request.rows:
        doubt = (
            f"{table.place}: a conditional format may strike out rows, and rrap cannot tell which. Delete any such "
            "rows, and then add `rows: {struck: skip}`, or --rows struck=skip for rrap init."
        )
        if table.request.is_new:
            raise InputError(doubt)
        rules.notes.append(doubt)
    records = rules.applied("struck", records, [record for record in records if record.is_struck(table)])
    records = rules.applied("hidden", records, [record for record in records if record.row.hidden], "read")
    sure, unsure = unfitted(records, set(outline.parents.values()), table)
    numbers = outline.with_descendants(sure | set(unsure))
    found = sorted(
        (record for record in records if record.row.number in numbers), key=lambda each: each.row.number not in unsure
    )
    doubt = (
        f"by {next(iter(unsure.values()), '')}, {quoted(found[0].label if found else '')} may not be fitted. Add "
        "--rows not_fitted=skip to leave such rows out, or --rows not_fitted=read to count them."
    )
    return rules.applied("not_fitted", records, found, None if unsure else "skip", doubt)


def without_assemblies(records: list[Record], outline: Outline, rules: Rules) -> list[Record]:
    outline = outline.or_by_figures(records)
    assemblies, proposal = outline.judged(records, rules.table)
    for record in assemblies if not proposal and "assemblies" not in rules.table.request.rows else ():
        for name in record.nodes.keys() & RATES:
            record.nodes[name].number()  # text in its place is the likelier fault
    doubt = (
        f"by {outline.source}, {quoted(assemblies[0].label if assemblies else '')} is an assembly of other rows, but "
        "it is not clear that it only sums them. Add --rows assemblies=skip to count only the parts, or "
        "--rows assemblies=read to count every row."
    )
    return rules.applied("assemblies", records, assemblies, proposal, doubt)
