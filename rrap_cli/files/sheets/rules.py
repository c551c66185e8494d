"""Which rows count is a decision. `init` makes it and writes it under `rows`. Without that, every row is read."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.fields import RATES
from rrap_cli.files.sheets.assemblies import Outline
from rrap_cli.files.sheets.headings import bare, key
from rrap_cli.files.sheets.record import Record
from rrap_cli.files.sheets.request import ROW_RULES
from rrap_cli.files.sheets.rows import quantity_column
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading

DESCRIPTIONS = {
    "struck": "struck-out rows",
    "hidden": "hidden rows",
    "not_fitted": "parts marked as not fitted",
    "assemblies": "assemblies with their parts listed under them",
    "failure_modes": "the failure modes of one part",
}
UNFITTED = (
    r"dn[pfi]|no ?(?:fit|pop|stuff)|(?:not|do not|don't|non|un)[ -]?(?:fit(?:ted)?|populated?|place|mount|stuff(?:ed)?)"
    r"|(?:nicht |un)bestückt|non monté"
)
WITHDRAWN = rf"{UNFITTED}|n/?f|(?:not|do not) (?:install(?:ed)?|placed|mounted|used)|deleted|removed|omitted|excluded"
"""These may speak of something else than the part, unless they stand in its name or under a heading such as Status."""
IN_CELL = re.compile(rf"(?i)\W*(?:{UNFITTED})\W*$|(?-i:[0-9]\S* \(?DN[PF]\)?$|DN[PF] [(\u2013-])")
IN_STATUS = re.compile(
    rf"(?is)\W*(?:{WITHDRAWN})\W*|(?:.{{1,80}}(?:[,;:(]| [-\u2013]) ?)?"
    r"(?:not (?:fitted|populated)|do not (?:fit|populate))(?:(?: (?:on|in|for|[-\u2013]) | ?[.,;:()]).*)?"
)
"""`Not fitted on this variant` is, and `Guard not fitted` or `Not fitted with a guard` is not."""
STATUS_HEADING = re.compile(r".*\b(status|state|notes?|remarks?|comments?|qty|quantity|fitted|variant|assembly)")
IN_NAME = re.compile(rf"(?i)(?:[(\[,:]|\s[-\u2013])\s*(?:{WITHDRAWN})\s*(?:[)\]]|$)|(?-i:\bDN[PFI]\b)|\bnot fitted\b")
FITTED_HEADING = re.compile(r"fit(ted)?|populat(ed?|ion)|placed?|mount(ed)?|installed|included?|in use|bestückt")
UNFITTED_HEADING = re.compile(rf"{UNFITTED}|exclude|omit")
YES, NO = re.compile(r"(?i)y|yes|x|true|1(\.0)?|ja|✓|✔"), re.compile(r"(?i)n|no|false|nein|non|n/?f")

NO_OR_ZERO = re.compile(rf"{NO.pattern}|0(\.0)?")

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

    def applied(self, kind: str, records: list[Record], found: list[Record], proposal: str = "skip") -> list[Record]:
        if self.rule(kind, found, proposal) == "read":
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
    unfitted = outline.with_descendants(_unfitted(records, table))
    return rules.applied("not_fitted", records, [record for record in records if record.row.number in unfitted])


def _unfitted(records: list[Record], table: Table) -> set[int]:
    """An alternative in a catalogue may still be bought, though none of it is there today."""
    headings = {at: bare(cell.text).strip("? ") for at, cell in table.header.cells.items() if at not in table.used}
    ticks = {at: NO for at, heading in headings.items() if FITTED_HEADING.fullmatch(heading)}
    counts = ("installed", "in use", "population", "fit")  # 0 installed is one still to buy
    ticks |= {at: NO_OR_ZERO for at in ticks if headings[at] not in counts}
    ticks |= {at: YES for at, heading in headings.items() if UNFITTED_HEADING.fullmatch(heading)}
    ticks |= {
        at: IN_STATUS for at, heading in headings.items() if at not in ticks and STATUS_HEADING.fullmatch(heading)
    }
    if (quantity := quantity_column(table)) is not None:
        ticks[quantity] = re.compile(rf"(?i)0(?:[.,]0*)?(?: ?[a-z]+)?|{WITHDRAWN}")
    names = [key(record.text("name")) for record in records]
    shared = {name for name, following in pairwise(names) if not following}
    shared |= {name for name, count in Counter(names).items() if count > 1 or not name}
    found = set()
    for record, name in zip(records, names):
        cells = record.row.cells
        is_alternative = "part" in record.nodes and name in shared
        is_ticked = any(at in cells and mark.fullmatch(cells[at].text) for at, mark in ticks.items())
        is_said = any(IN_CELL.match(cell.text[:40]) for cell in cells.values() if not cell.stored)
        if ((is_ticked or is_said) and not is_alternative) or IN_NAME.search(record.label[:200]):
            found.add(record.row.number)
    return found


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
    if rules.rule("assemblies", assemblies, proposal, doubt) == "read":
        return records
    return without(records, {record.row.number for record in assemblies}, rules.table)
