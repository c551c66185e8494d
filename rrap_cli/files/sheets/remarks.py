"""Units that a sheet states away from its headings: above them, in a footnote, or beside the table.

A remark that clearly speaks of a column gives it its unit. One that only may casts a doubt on its bare numbers.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from rrap_cli.errors import quoted
from rrap_cli.files.fields import COLUMNS, COUNT, MONEY, RATE, SHARE, SIZE, TIME, WORD, Dimension
from rrap_cli.files.node import NUMBER
from rrap_cli.files.sheets import units
from rrap_cli.files.sheets.columns import Column
from rrap_cli.files.sheets.grid import RAISED, ROWS_ABOVE_HEADER, Grid, Row, folded
from rrap_cli.files.sheets.headings import Vocabulary, key
from rrap_cli.files.sheets.request import DANGEROUS_RATES
from rrap_cli.files.sheets.statements import LONGEST, MULTIPLIER, Statement, dimension_of, statements
from rrap_cli.notes import reading

FILLERS = {
    "all", "any", "the", "are", "is", "given", "stated", "shown", "quoted", "expressed", "measured", "in", "as", "en",
    "and", "of", "for", "below", "above", "here", "table", "note", "notes", "nb", "figures", "values", "numbers",
    "data", "unit", "units", "reliability", "vendor", "field", "failure", "mean", "alle",
}  # fmt: skip
GENERIC = {
    TIME: {"time", "times", "duration", "durations", "life", "lives", "lifetimes", "base", "basis", "zeiten", "temps"},
    RATE: {"rate", "rates"},
    SHARE: {"probabilities", "probability", "reliabilities"},
    MONEY: {"amounts", "money"},
}
"""Words for all the columns of a dimension."""
OTHER_SUBJECTS = re.compile(
    r"\b(lead|deliver|design|warrant|guarantee|age\b|operat|usage|servic|maint|period)|[0-9] ?h"
)
NOT_ONE_UNIT = re.compile(r"total|extended|annual|yearly|target|per (?:year|month|[0-9]+(?: pcs| pieces| units)?)")
PER_LOT = re.compile(
    r"(?i)^\W*(all |note: )?(prices|costs) (are )?per (10+|1,000|hundred|thousand)( pcs| pieces| units|\W*$)"
)
SCALING = re.compile(r"^.?$|unit|uom|mult|factor|scal|expon|power of|\bper\b")
"""Headings under which 1e-6 may scale the column beside it. Under any other it is a figure of its own."""
MARK = re.compile(rf"[*†‡{RAISED}]+|\^[a-z]|\(?[0-9a-z]\)|\[[0-9]\]")
FIGURE = re.compile(r"\W*[0-9]")
STATED = re.compile(r"([^:=]+)[:=]\s*([0-9]+(?:,[0-9]{3})*(?:\.[0-9]{1,2})?)\s*([^\s0-9.,;][^\s,;]*)?")
NOWHERE = range(0)


class Where(Enum):
    OUTSIDE = auto()
    """Above or below the table, so that it holds for every row."""
    AMONG = auto()
    """Between the rows, or a footnote to something else than a heading."""
    BESIDE = auto()
    """In a row of figures, where it may well speak of another column."""


class Link(Enum):
    """Whether a remark speaks of a column."""

    SURE = auto()
    LIKELY = auto()
    POSSIBLE = auto()
    NONE = auto()


@dataclass(frozen=True)
class _Setting:
    """Where a cell stands."""

    where: Where
    label: str = ""
    """What a unit on its own would belong to: the cell before it, or its heading."""
    over: range = NOWHERE
    """The columns whose heading it stands over, or whose footnote it is."""
    near: range = NOWHERE
    """Those that it may span: a CSV file keeps no merges."""


@dataclass(frozen=True)
class _Remark:
    place: str
    text: str
    setting: _Setting
    says: Statement
    fields: set[str]
    """Those that it names."""


def with_remarks(
    columns: dict[str, Column], grid: Grid, header: Row, words: Vocabulary, notes: list[str]
) -> dict[str, Column]:
    timed = [name for name in columns if words.request.dimension(name) in (TIME, RATE, SHARE) and name != "fit"]
    lacks_unit = not all(words.is_unit(name, columns[name].unit) for name in timed)
    remarks = list(_Surroundings(columns, grid, header).remarks(words, beside=lacks_unit))
    found = dict(columns)
    for name, column in columns.items():
        if words.request.dimension(name) not in (WORD, COUNT) and not column.unit_is_given and column.unit_at is None:
            column = _remarked(name, column, remarks, words, notes)
            found[name] = replace(column, doubt=column.doubt or _qualified(name, column, grid, header, words))
    return found


class _Surroundings:
    def __init__(self, columns: dict[str, Column], grid: Grid, header: Row) -> None:
        self.grid, self.header = grid, header
        self.names = columns["name"].at
        self.figures = {column.at for name, column in columns.items() if name not in ("name", "part")}
        self.read = {column.at for column in columns.values()}
        self.unit_rows = {column.unit_row.number for column in columns.values() if column.unit_row}
        self.top = {row.number for row in grid.rows[:ROWS_ABOVE_HEADER]}
        below = [row for row in grid.rows if row.number > header.number]
        self.filled = {at for row in below for at in row.cells}
        self.parts = {
            row.number
            for row in below
            if any(FIGURE.match(row.cells[at].text) for at in self.figures & row.cells.keys())
        }
        self.last = max(self.parts, default=0)

    def remarks(self, words: Vocabulary, beside: bool) -> Iterator[_Remark]:
        """`beside` says whether those in the rows of figures are wanted."""
        seen = set()
        for row in self.grid.rows:
            if row.hidden or row.number in self.unit_rows or (row.number in self.parts and not beside):
                continue
            for at, cell in row.cells.items():
                if cell.stored or cell.struck or not (setting := self.setting(row, at)) or (cell.text, setting) in seen:
                    continue
                seen.add((cell.text, setting))
                mark = MARK.match(cell.text) if row.number > self.header.number else None
                for says in statements(cell.text[mark.end() :] if mark else cell.text):
                    says = replace(says, subject=says.subject or folded(setting.label[:LONGEST]))
                    yield _Remark(
                        self.grid.place(row, at), cell.text, setting, says, _named(_words(says.subject), words)
                    )

    def setting(self, row: Row, at: int) -> _Setting | None:
        header, cell = self.header, row.cells[at]
        if row.number == header.number:
            return None if at in self.read or at in self.filled else _Setting(Where.OUTSIDE)
        if row.number in self.parts:
            if at in self.read:
                return None
            heading = header.cells[at].text if at in header.cells else ""
            is_next = at - 1 in self.figures or at + 1 in self.figures
            is_anothers = re.fullmatch("units?|uom", key(heading)) and not is_next
            is_figure = NUMBER.fullmatch(cell.text) and not SCALING.search(key(heading))
            return None if is_anothers or is_figure else _Setting(Where.BESIDE, heading, near=range(at - 1, at))
        is_above = row.number + 1 == header.number or (row.number + 2 == header.number and row.number + 1 in self.top)
        if is_above and not at <= self.names < at + cell.span and not self.is_label(row, at):
            end = at + cell.span if cell.span > 1 else min((each for each in row.cells if each > at), default=2**31)
            return _Setting(Where.OUTSIDE, "", range(at, at + cell.span), range(at, end))
        if self.is_label(row, at):
            return None
        if row.number > header.number and (mark := MARK.match(cell.text)):
            marked = [each for each, heading in header.cells.items() if mark[0] in heading.text[1:]]
            over = range(marked[0], marked[0] + 1) if len(marked) == 1 else NOWHERE
            return _Setting(Where.OUTSIDE if marked else Where.AMONG, "", over)
        where = Where.AMONG if header.number < row.number < self.last else Where.OUTSIDE
        return _Setting(where, row.cells[at - 1].text if at - 1 in row.cells else "")

    @staticmethod
    def is_label(row: Row, at: int) -> bool:
        """It belongs to a figure beside it, as in `Mission time (years)`, `5` and in `Mission time`, `5`, `years`."""
        beside = [row.cells[each].text for each in (at - 1, at + row.cells[at].span) if each in row.cells]
        return any(FIGURE.match(text) and not dimension_of(text) for text in beside)


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", folded(text[:LONGEST]).replace("_", " ")))


def _named(subject: str, words: Vocabulary) -> set[str]:
    found = {"mttr"} if re.search(r"\brepairs?\b", subject) else set()
    for phrase, meanings in words.whole.phrases.items():
        is_telling = phrase in subject and phrase not in FILLERS and (len(phrase) > 2 or "λ" in phrase)
        if is_telling and re.search(rf"\b{re.escape(phrase)}s?\b", subject):
            found |= {meaning.field for meaning in meanings if words.request.dimension(meaning.field) != WORD}
    return found | {"fit", *DANGEROUS_RATES} if "failure_rate" in found else found


def _speaks_of(remark: _Remark, name: str, column: Column, dimension: Dimension) -> Link:
    says, setting = remark.says, remark.setting
    is_multiplier = says.dimension == MULTIPLIER and (dimension != TIME or bool(units.hours_in(f"{says.unit} h")))
    if not (is_multiplier or says.dimension == dimension or (dimension, says.dimension) == (RATE, TIME)):
        return Link.NONE
    is_clear = (is_multiplier or says.dimension == dimension) and (says.unit != "min" or name == "mttr")
    clear = Link.SURE if is_clear and setting.where == Where.OUTSIDE else Link.LIKELY
    if column.at in setting.over and (name in remark.fields or not remark.fields):
        return clear
    if name in remark.fields or _words(column.heading) == _words(says.subject):
        return Link.LIKELY if re.search("[0-9]{2}", says.subject) else clear
    if remark.fields or OTHER_SUBJECTS.search(says.subject) or dimension not in GENERIC or says.dimension == SIZE:
        return Link.NONE
    said = set(_words(re.split(r"[(\[,:\u2013\u2014]| - |\ball\b", says.subject.rstrip(":"))[-1]).split()) - FILLERS
    if said <= GENERIC.get(says.dimension, GENERIC[dimension]) and (said or not setting.over):
        is_vague = len(setting.over) > 1 or not says.subject or (not said and says.dimension in (MULTIPLIER, SHARE))
        return Link.LIKELY if is_vague else clear
    if setting.where == Where.BESIDE:
        return Link.POSSIBLE if column.at in setting.near and dimension_of(remark.text) else Link.NONE
    if setting.over:
        return Link.LIKELY if column.at in setting.near else Link.NONE
    return Link.POSSIBLE if says.dimension in (TIME, RATE) else Link.NONE


def _remarked(name: str, column: Column, remarks: list[_Remark], words: Vocabulary, notes: list[str]) -> Column:
    dimension = words.request.dimension(name)
    has_unit = name == "fit" or (words.is_unit(name, column.unit) and not _is_multiplier(column, dimension))
    links = [(each, link) for each in remarks if (link := _speaks_of(each, name, column, dimension)) != Link.NONE]
    if has_unit:  # it outranks a remark on the whole table, but not a multiplier, nor a remark on some of the rows
        links = [
            (each, link)
            for each, link in links
            if (link == Link.SURE and each.says.dimension in (MULTIPLIER, MONEY))
            or (each.setting.where == Where.AMONG and name in each.fields)
        ]
    sure = {_combined(name, column, each.says, words): each for each, link in links if link == Link.SURE}
    sure = {unit: each for unit, each in sure.items() if column.at in each.setting.over} or sure
    if len({_size(unit, dimension) for unit in sure}) == 1 and (unit := next(iter(sure))):
        if unit != column.unit:
            sentence = f"the figures under {{}} are read in {unit}, since the sheet says {quoted(sure[unit].text)}."
            notes.append(reading(sure[unit].place, sentence, quoted(column.heading)))
        column = replace(column, unit=unit)
        links = [(each, link) for each, link in links if each.setting.where == Where.AMONG]
    for remark, link in links if dimension in (TIME, RATE, SHARE) else ():
        says = remark.says
        if says.dimension == MULTIPLIER or _size(says.unit, says.dimension) != _size(column.unit, dimension):
            doubt = (
                f"{remark.place}: {quoted(remark.text)} may give the unit of {quoted(column.heading)}. Put the unit "
                + ("in each cell, or remove this." if column.unit else "in that heading, or in each cell.")
            )
            if words.request.is_new or (link != Link.POSSIBLE and remark.setting.where != Where.BESIDE):
                return replace(column, doubt=doubt)
            return replace(column, slight_doubt=doubt)
    return column


def _is_multiplier(column: Column, dimension: Dimension) -> bool:
    """As in `Failure rate (x 10^-6)`, which leaves open what it is per."""
    return dimension == RATE and dimension_of(column.unit) == MULTIPLIER


def _combined(name: str, column: Column, says: Statement, words: Vocabulary) -> str:
    """The column's unit with the remark's. Empty if a multiplier and the heading's own make no unit together."""
    dimension = words.request.dimension(name)
    if says.dimension != MULTIPLIER and not _is_multiplier(column, dimension):
        return says.unit
    if says.dimension != MULTIPLIER:
        unit = f"{column.unit} {says.unit}".replace(" 1/", " /")
        if units.per_hour(says.unit) == units.per_hour(column.unit):
            return column.unit
        return unit if units.per_hour(unit) and not re.search("[0-9]{2}|illion", says.unit) else ""
    if dimension == MONEY:
        return f"{column.unit} {says.unit}".strip()
    if units.power_of(units.tidy(says.unit)) in (units.multiple_in(column.unit), units.share_power(column.unit)):
        return column.unit
    unit = f"{says.unit} {column.unit or ('h' if dimension == TIME else '')}".strip().replace(" 1/", " /")
    return unit if name != "fit" and dimension in (TIME, RATE, SHARE) and words.is_unit(name, unit) else ""


def _size(unit: str, dimension: Dimension) -> object:
    """Equal for units that are the same."""
    if dimension in (TIME, RATE):
        return ((units.hours_in if dimension == TIME else units.per_hour)(unit) or unit) if unit else 1
    return units.share_power(unit) if dimension == SHARE else units.tidy(unit)


def _qualified(name: str, column: Column, grid: Grid, header: Row, words: Vocabulary) -> str:
    """A doubt from the cells around a heading: `min` beside `max`, or `Total` above `Cost`."""
    row = column.unit_row or header
    others = " ".join(folded(cell.text) for at, cell in row.cells.items() if abs(at - column.at) == 1)
    if units.tidy(column.unit) == "min" and re.search(r"\b(max|typ|typical|nom|avg)\b(?! ?(units|qty))", others):
        return (
            f"{grid.place(row, column.at)}: `min` may mean minutes, or the minimum of {quoted(column.heading)}. "
            "Write `minutes`, or the unit that is meant."
        )
    if name == "cost" and words.request.is_new and name not in words.request.columns:
        for each in (*grid.rows[:ROWS_ABOVE_HEADER], *grid.rows[-ROWS_ABOVE_HEADER:]):
            for at in (at for at, cell in each.cells.items() if PER_LOT.search(cell.text[:LONGEST])):
                return (
                    f"{grid.place(each, at)}: by {quoted(each.cells[at].text)}, {quoted(column.heading)} may not be "
                    "one unit's price. Give the price of one, and remove this."
                )
    above = next((row for row in grid.rows[:ROWS_ABOVE_HEADER] if row.number == header.number - 1), Row(0, {}))
    cell = above.cells.get(column.at)
    is_open = name in COLUMNS and name not in words.request.columns and words.request.dimension(name) != SIZE
    if not (cell and is_open and NOT_ONE_UNIT.fullmatch(key(cell.text))):
        return ""
    if _Surroundings.is_label(above, column.at) or words.is_unit(name, cell.text):
        return ""
    return (
        f"{grid.place(above, column.at)}: {quoted(cell.text)} stands above {quoted(column.heading)}, which may then "
        f"not be one unit's {name}. If it is, name it under `columns`, or with --column for rrap init."
    )


def stated(name: str, grid: Grid, header: Row, words: Vocabulary) -> tuple[str, str] | None:
    """A time or a load that the sheet gives above its table, as in `Mission time: 5 years`, and where it does."""
    for row in (row for row in grid.rows[:ROWS_ABOVE_HEADER] if row.number < header.number):
        texts = [cell.text for cell in row.cells.values() if not cell.struck]
        lines = [f"{text.rstrip(':=')}: {' '.join(texts[at + 1 : at + 3])}" for at, text in enumerate(texts)]
        for found in filter(None, (STATED.match(line[:LONGEST]) for line in (*texts, *lines))):
            for meaning in words.whole.meanings(found[1].strip()):
                unit = meaning.unit or found[3] or ""
                hours = units.hours_in(unit) if words.request.dimension(name) == TIME else None
                if meaning.field == name and (hours or words.request.dimension(name) == SIZE):
                    number = found[2].replace(",", "")
                    value = f"{float(number) * float(hours):.12g} h" if hours else f"{number} {unit}".strip()
                    return value, f"from {grid.line(row)} of the sheet"
    return None
