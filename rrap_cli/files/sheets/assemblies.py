"""Assemblies that stand in one list with their parts, so that both would count."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from rrap_cli.errors import quoted
from rrap_cli.files.sheets.grid import Row, folded
from rrap_cli.files.sheets.headings import bare
from rrap_cli.files.sheets.record import Record
from rrap_cli.files.sheets.rows import ROUNDED, may_be_total, quantity_column
from rrap_cli.files.sheets.table import Table

LEVEL_HEADING = re.compile(
    r"((bom|wbs|pbs|indenture|assembly|hierarchy|outline|structure) )?(level|lvl|lv)|indent(ure)?|depth|ebene|stufe"
)
CODE_HEADING = re.compile(
    r"(wbs|pbs|lcn|item|pos(ition)?|ref|id|index|outline|line|no|nr|code|)( (no|nr|number|code|id|element))?"
)
PARENT_HEADING = re.compile(r"parent( \w+)?|next higher assembly|nha|part of|belongs to|assembly|used (in|on)")
CODE = re.compile(r"([A-Z]?[0-9]*(?:[.,-][0-9]+)*)\.?(?:\s|$)")
ASSEMBLY = re.compile(r"(?i)(sub-? ?)?(assembly|assy|system)|baugruppe|lru")
INDENTS, FIGURES = "the indents", "the figures"
MOST_SUMMED = 50
"""Parts of an assembly that only its figures give away."""

Parents = dict[int, int]
"""The row that each row is a part of, by their numbers."""


@dataclass(frozen=True)
class Outline:
    source: str = ""
    parents: Parents = field(default_factory=dict)

    def top_down(self) -> Iterator[tuple[int, int]]:
        """Each part with its assembly, after that assembly's own turn. Rows that form a loop get none."""
        children: dict[int, list[int]] = {}
        for child, parent in self.parents.items():
            children.setdefault(parent, []).append(child)
        waiting = [parent for parent in children if parent not in self.parents]
        while waiting:
            for child in children.get(parent := waiting.pop(), ()):
                waiting.append(child)
                yield child, parent

    def with_descendants(self, numbers: set[int]) -> set[int]:
        found = set(numbers)
        for child, parent in self.top_down():
            if parent in found:
                found.add(child)
        return found

    def or_by_figures(self, records: list[Record]) -> "Outline":
        return self if self.parents else Outline(FIGURES, _by_figures(records) or _by_figures_above(records))

    def judged(self, records: list[Record], table: Table) -> tuple[list[Record], str | None]:
        """The assemblies, any that does not add up first. `skip` if all do, `read` if none seems to, or else None."""
        by_number = {record.row.number: record for record in records}
        plain, weighted = (self._sums(by_number, at) for at in (None, quantity_column(table)))
        found = [record for record in records if record.row.number in plain and "part" not in record.nodes]
        adding, signs = set(), []
        for record in found:
            sums = plain[record.row.number], weighted[record.row.number]
            hazard, cost, is_several = record.hazard, record.number("cost"), sums[0].count > 1
            if not record.has_life or any(_close(hazard, each.hazard) for each in sums):
                adding.add(record.row.number)
                signs.append("sure" if is_several or not record.has_life else "single")
            elif is_several and (any(_close(cost, each.cost) for each in sums) or (hazard or 0) > sums[0].hazard > 0):
                signs.append("near" if self.source != INDENTS else "single")
        found.sort(key=lambda record: record.row.number in adding)
        if self.source == INDENTS and "sure" not in signs:  # a stray space is no outline
            return [], "read"
        if self.source == FIGURES:
            return found, None if len(self.parents) > 2 else "read"
        if "sure" in signs and len(adding) == len(found):
            return found, "skip"
        return found, None if signs else "read"

    def _sums(self, records: dict[int, Record], quantities: int | None) -> dict[int, "_Sum"]:
        """For each assembly, over the parts that are none themselves."""
        sums: dict[int, _Sum] = {}
        for child, parent in reversed(list(self.top_down())):
            record = records.get(child)
            if own := sums.get(child) or (record and _Sum(1, record.hazard or 0, record.number("cost") or 0)):
                cell = record.row.cells.get(quantities) if record and quantities is not None else None
                times = int(text) if cell and re.fullmatch("[0-9]{1,9}", text := _whole(cell.text)) else 1
                total = sums.setdefault(parent, _Sum())
                total.count += own.count * times
                total.hazard += own.hazard * times
                total.cost += own.cost * times
        return sums


@dataclass
class _Sum:
    count: int = 0
    hazard: float = 0
    cost: float = 0


def _close(stated: float | None, total: float) -> bool:
    return bool(stated and math.isclose(stated, total, rel_tol=ROUNDED))


def outline_of(table: Table) -> Outline:
    """From a column of levels, of numbers such as 1.2, or of parents, or else from the names themselves."""
    names = table.columns["name"].at
    readers: list[tuple[re.Pattern[str], Callable[[Table, int], Parents]]] = [
        (LEVEL_HEADING, _by_level),
        (CODE_HEADING, _by_code),
        (LEVEL_HEADING, _by_code),
        (PARENT_HEADING, _by_parent),
        (re.compile(r"(item |row )?(type|kind|class|level)"), _by_kind),
    ]
    for pattern, read in readers:
        for at, cell in table.header.cells.items():
            if at not in table.used and pattern.fullmatch(bare(cell.text)) and (parents := read(table, at)):
                return Outline(f"the column {quoted(cell.text)}", parents)
    if parents := _by_code(table, names):
        return Outline("the numbers in the names", parents)
    return Outline(INDENTS, _by_depth({row.number: _indent(row, names) for row in table.rows if names in row.cells}))


def _indent(row: Row, at: int) -> float:
    cell = row.cells[at]
    return cell.indent + row.group + len(cell.text) - len(cell.text.lstrip("-.>•·└├─│\u2013 "))


def _texts(table: Table, at: int) -> dict[int, str]:
    return {row.number: _whole(row.cells[at].text) for row in table.rows if at in row.cells}


def _whole(text: str) -> str:
    """An export may write 2 as 2.0."""
    return found[1] if (found := re.fullmatch(r"([0-9]+)[.,]0+", text)) else text


def _by_level(table: Table, at: int) -> Parents:
    """Levels are written as 2, L2 or ..2, and go down one at a time."""
    texts = _texts(table, at)
    found = {row: re.fullmatch(r"(?i)[.\s]*(?:l|level ?)?([0-9]{1,2})", text) for row, text in texts.items()}
    if any(re.fullmatch("[0-9.,]+", texts[row]) for row, level in found.items() if not level):  # as in 1.2
        return {}
    depths = {number: int(level[1]) for number, level in found.items() if level}
    parents = _by_depth(dict(depths))
    return parents if all(depths[child] == depths[parent] + 1 for child, parent in parents.items()) else {}


def _by_kind(table: Table, at: int) -> Parents:
    return _by_depth({number: not ASSEMBLY.fullmatch(text) for number, text in _texts(table, at).items()})


def _by_figures(records: list[Record]) -> Parents:
    """Rows whose life is the sum of the next few. That may be chance, unless most rows fit in and the prices agree.

    Where an assembly costs somewhat more than its parts, or has no price, nearly all rows must fit in.
    """
    if all("part" in record.nodes for record in records):
        return {}
    figures = [(record.hazard or 0, record.number("cost") or 0) for record in records]
    parents: Parents = {}
    is_exact = False
    for at, (record, (hazard, cost)) in enumerate(zip(records, figures)):
        total = _Sum()
        for other in figures[at + 1 : at + 1 + MOST_SUMMED] if hazard and "part" not in record.nodes else ():
            total = _Sum(total.count + 1, total.hazard + other[0], total.cost + other[1])
            if total.hazard > hazard * (1 + ROUNDED):
                break
            may_be_price = not cost or 0.999 * total.cost <= cost <= 1.5 * total.cost
            if total.count > 1 and may_be_price and _close(hazard, total.hazard):
                is_exact |= cost > 0 and math.isclose(cost, total.cost)
                parents |= {each.row.number: record.row.number for each in records[at + 1 : at + 1 + total.count]}
    is_thorough = len(parents) > 3 and len({*parents, *parents.values()}) > 0.8 * len(records)
    return parents if is_thorough or (is_exact and 2 * len(parents) >= len(records)) else {}


def _by_figures_above(records: list[Record]) -> Parents:
    """Several rows that each sum those before. One alone, or one that is named like a total, is judged as a total."""
    parents = _by_figures([record for record in reversed(records) if not may_be_total(record)])
    return parents if len(set(parents.values())) > 1 else {}


def _by_depth(depths: dict[int, float]) -> Parents:
    numbers = list(depths)
    if numbers and depths[numbers[0]] > depths[numbers[-1]] == min(depths.values()):  # each sum follows its parts
        numbers.reverse()
    parents = {}
    above: list[int] = []
    for number in numbers:
        while above and depths[above[-1]] >= depths[number]:
            above.pop()
        if above:
            parents[number] = above[-1]
        above.append(number)
    return parents


def _by_code(table: Table, at: int) -> Parents:
    """1.2 is a part of 1, or of 1.0."""
    found = {
        number: code[1] for number, text in _texts(table, at).items() if (code := CODE.match(text[:40])) and code[1]
    }
    codes = {number: tuple(re.split("[.,-]", re.sub(r"([.,]0+)+$", "", code))) for number, code in found.items()}
    rows = {code: number for number, code in reversed(codes.items())}
    return {number: rows[code[:-1]] for number, code in codes.items() if code[:-1] in rows}


def _by_parent(table: Table, at: int) -> Parents:
    """It gives the assembly's name, or its entry in a column such as `ID`."""
    wanted = _texts(table, at)
    keys = [each for each, cell in table.header.cells.items() if re.search(r"\b(id|no|number|tag)$", bare(cell.text))]
    for column in (table.columns["name"].at, *(each for each in keys[:5] if each != at)):
        rows = {folded(text): number for number, text in reversed(_texts(table, column).items())}
        parents = {number: rows[folded(text)] for number, text in wanted.items() if folded(text) in rows}
        if parents := {child: parent for child, parent in parents.items() if child != parent}:
            return parents
    return {}
