"""The marks by which a list says that a part is not there."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from rrap_cli.errors import quoted
from rrap_cli.files.sheets.headings import bare, key
from rrap_cli.files.sheets.record import Record
from rrap_cli.files.sheets.rows import quantity_column
from rrap_cli.files.sheets.table import Table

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

LOOSE_HEADING = re.compile(r"used?|active|enabled?|applicable|applies|present|selected|in (scope|service|bom|design)")
"""No under `Used` may mean new, and under `Active` it may mean on standby."""
RETIRED = re.compile(r"(?i)decommissioned|retired|scrapped|cancell?ed|withdrawn|out of service|inactive|disabled")
DASH = re.compile(r"[-\u2010-\u2015\u2212]+")
FOOTNOTE_MARK = r"[*†‡¹²³⁴⁵⁶⁷⁸⁹]+"
FOOTNOTE = re.compile(rf"(?i)({FOOTNOTE_MARK})\W*(?:\w+ ){{0,3}}(?:{WITHDRAWN})\b")

Marks = dict[int, re.Pattern[str]]
"""What a cell must hold to mark its row, for each column."""


def unfitted(records: list[Record], assemblies: Collection[int], table: Table) -> tuple[set[int], dict[int, str]]:
    """The rows that surely are not fitted, and those that may not be, each with what suggests it.

    An alternative in a catalogue may still be bought, though none of it is there today.
    """
    headings = {at: bare(cell.text).strip("? ") for at, cell in table.header.cells.items() if at not in table.used}
    sure_marks, loose_marks = _sure_marks(headings, table), _loose_marks(headings, table)
    footnotes = _footnotes(table)
    names = [key(record.text("name")) for record in records]
    shared = {name for name, following in pairwise(names) if not following}
    shared |= {name for name, count in Counter(names).items() if count > 1 or not name}
    sure, unsure = set(), {}
    for record, name in zip(records, names):
        number, cells = record.row.number, record.row.cells
        is_alternative = "part" in record.nodes and name in shared
        is_said = any(IN_CELL.match(cell.text[:40]) for cell in cells.values() if not cell.stored)
        if ((_marked(record, sure_marks) or is_said) and not is_alternative) or IN_NAME.search(record.label[:200]):
            sure.add(number)
        elif footnotes and (mark := re.search(f"{FOOTNOTE_MARK}$", record.label[-20:])) and mark[0] in footnotes:
            unsure[number] = f"the footnote {quoted(footnotes[mark[0]])}"
        elif not is_alternative and number not in assemblies:
            for at in _marked(record, loose_marks)[:1]:
                unsure[number] = f"{quoted(cells[at].text)} under {quoted(table.header.cells[at].text)}"
    return sure, unsure


def _marked(record: Record, marks: Marks) -> list[int]:
    cells = record.row.cells
    return [at for at, mark in marks.items() if at in cells and mark.fullmatch(cells[at].text)]


def _sure_marks(headings: dict[int, str], table: Table) -> Marks:
    marks = {at: NO for at, heading in headings.items() if FITTED_HEADING.fullmatch(heading)}
    counts = ("installed", "in use", "population", "fit")  # 0 installed is one still to buy
    marks |= {at: NO_OR_ZERO for at in marks if headings[at] not in counts}
    marks |= {at: YES for at, heading in headings.items() if UNFITTED_HEADING.fullmatch(heading)}
    marks |= {
        at: IN_STATUS for at, heading in headings.items() if at not in marks and STATUS_HEADING.fullmatch(heading)
    }
    if (quantity := quantity_column(table)) is not None:
        marks[quantity] = re.compile(rf"(?i)0(?:[.,]0*)?(?: ?[a-z]+)?|{WITHDRAWN}")
    return marks


def _loose_marks(headings: dict[int, str], table: Table) -> Marks:
    marks = {at: NO_OR_ZERO for at, heading in headings.items() if LOOSE_HEADING.fullmatch(heading)}
    marks |= {at: RETIRED for at, heading in headings.items() if STATUS_HEADING.fullmatch(heading)}
    if (quantity := quantity_column(table)) is not None:
        marks[quantity] = DASH
    return marks


def _footnotes(table: Table) -> dict[str, str]:
    """Those that speak of leaving a part out, by their marks."""
    texts = (next(iter(row.cells.values())).text[:200] for row in table.rows if len(row.cells) == 1)
    return {found[1]: text for text in texts if (found := FOOTNOTE.match(text))}
