"""Tell the rows that hold parts from totals, section headings and footnotes."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.node import Node
from rrap_cli.files.sheets.grid import Row, folded, letters
from rrap_cli.files.sheets.headings import bare
from rrap_cli.files.sheets.record import PLAIN, Record, Stored
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading

EMPTY = re.compile(r"(?i)[$€£]? ?[-\u2010-\u2015\u2212]+ ?[$€£]?|n/a|n\.? ?a\.?|n\./a\.|not applicable|null")
DITTO = re.compile(r"(?i)[-\u2010-\u2015\u2212]+|\"|''|[\u201d\u3003]|ditto")
NO_NAME = re.compile(f"{DITTO.pattern}|n/a")
"""Beside a part. `NA` could be a name."""
FOOTNOTE = re.compile(
    r"(?i)[*†‡¹²³⁴⁵⁶^]|"
    r"\(?[0-9a-z]\) |\[[0-9]\]|(notes?|nb|n\.b\.|sources?|remarks?|(prepared|checked|approved) by)\b|.*:$"
)
MARKED = re.compile(r"[*†‡¹²³⁴⁵⁶⁷⁸⁹^]|[-=]{2}|(?i:notes?|sources?): |.*:$")
"""How no subsystem's name begins or ends."""
TOTALS = {
    "total", "totals", "totaal", "totale", "totalt", "totaux", "subtotal", "subtotals", "sum", "sums",
    "overall", "summe", "gesamt", "gesamtsumme", "gesamtkosten", "gesamtpreis", "insgesamt", "zwischensumme", "somme",
    "somma", "suma", "summa", "razem", "итого", "всего", "合計", "合计", "总计", "總計", "小計", "小计", "합계",
    "\N{GREEK SMALL LETTER SIGMA}", "∑",
}  # fmt: skip
FILLERS = {
    "grand", "sub", "system", "plant", "project", "cost", "costs", "price", "weight", "mass", "reliability", "failure",
    "rate", "mtbf", "of", "for", "the", "all", "per", "parts", "items", "components", "equipment", "series", "net",
    "gross", "excl", "incl", "ex", "vat", "tax", "ht", "ttc", "général", "general", "usd", "eur", "gbp",
}  # fmt: skip
"""Words that stand beside those of TOTALS, and name no equipment."""
WHOLES = {"system", "plant", "all", "whole", "complete", "entire", "combined", "result", "series", "gesamtsystem"}
"""Words that name a total only where the figures bear that out."""
STATISTICS = {"average", "avg", "mean", "median", "min", "minimum", "max", "maximum", "count", "mittelwert"}
"""As a name they mean no equipment, but as a part they may be its grade."""
ACCOUNTS = {"vat", "tax", "shipping", "freight", "delivery", "discount", "contingency", "budget", "target", "goal"}
"""Words for the lines that follow a total. They name one only on a row without a life."""
SUSPECT = TOTALS | WHOLES | ACCOUNTS
QUANTITY = re.compile(
    r"(total )?(qty|quantity|count|pcs|anzahl|menge|qté)( per \w+| ?/ ?\w+| fitted| used)?|(no|number) (off|of units)"
)
SUMMED = ("cost", "failure_rate", "fit")
ROUNDED = 0.01
"""How far a printed total of failures may be from the true one, as a share."""

SKIPPED_TOTAL = "skipped as a total: {}."
SKIPPED_TEXT = "skipped as a heading or a footnote, having no figures: {}."


class TooLarge(InputError):
    """No other choice of columns would help."""


def records_of(table: Table, notes: list[str]) -> list[Record]:
    """Without the rows that their words give away. `without_sums` finds those that only their figures do."""
    rows = [row for row in table.rows if not _is_silent(row, table)]
    if len(rows) > 2 * limits.PARTS:
        raise _too_many(table)
    found = [_record(row, table) for row in rows]
    has_figures = any(set(record.nodes) - {"name"} for record in found)
    named = {folded(name) for name in table.request.named}
    titles: set[frozenset[str]] = set()
    records, section = [], 0
    for record, following in zip(found, [*found[1:], None]):
        label = _label(record)
        if folded(record.text("name")) in named or _opens_catalogue(record, following):
            verdict = None
        elif _is_called_total(record, titles):
            verdict = SKIPPED_TOTAL
        else:
            verdict = SKIPPED_TEXT if _is_text(record, table) else None
        titles.add(_words(label))
        if verdict:
            notes.append(reading(record.place, verdict, quoted(record.label)))
            section += bool(record.nodes) or len(record.row.cells) == 1
            continue
        is_bare = "name" in record.nodes and len(record.row.cells) == 1
        if has_figures and is_bare and not named and not _opens_catalogue(record, following):
            sentence = "read as a subsystem with every figure from defaults: {}. If it is a heading, start it with #."
            notes.append(reading(record.place, sentence, quoted(label)))
        _check_cells(record, table, notes)
        record.section = section
        records.append(record)
    if not records:
        raise InputError(f"{table.place}: there are no rows below the header. Add one for each subsystem.")
    if len(records) > limits.PARTS:
        raise _too_many(table)
    return records


def quantity_column(table: Table) -> int | None:
    """The one that says how many of each part there are, unless it is read as something else."""
    others = table.used - {column.at for name, column in table.columns.items() if name == "required"}
    found = [at for at, cell in table.header.cells.items() if QUANTITY.fullmatch(bare(cell.text))]
    return next((at for at in found if at not in others), None)


def may_be_total(record: Record) -> bool:
    """By its name, or by having none."""
    name = record.text("name")
    return not name or not _words(name).isdisjoint(SUSPECT)


def check_count(records: list[Record], assemblies: Collection[int]) -> None:
    """Before their figures are read: the names that are surely subsystems."""
    names: set[str] = set()
    for record in records if len(records) > limits.SUBSYSTEMS else ():
        if record.row.number not in assemblies and not may_be_total(record):
            names.add(folded(record.text("name")))
        if len(names) > limits.SUBSYSTEMS:
            raise TooLarge(
                f"{record.place}: this row passes the limit of {limits.SUBSYSTEMS:,} subsystems. Join parts that are "
                "in series and get no spares."
            )


def _too_many(table: Table) -> InputError:
    path = table.grid.path
    return TooLarge(f"{path}: there are over {limits.PARTS:,} rows, which is the limit. Remove parts not in use.")


def _is_silent(row: Row, table: Table) -> bool:
    """A comment, a rule, a repeated header, or the lower half of merged cells."""
    texts = {at: cell.text for at, cell in row.cells.items()}
    used = [row.cells[column.at] for column in table.columns.values() if column.at in row.cells]
    first = next(iter(row.cells.values()))
    return (
        (len(texts) == 1 and first.text.startswith("#") and not first.fault)
        or all(re.fullmatch(r":?[-=_]{3,}:?", text) for text in texts.values())
        or texts == {at: cell.text for at, cell in table.header.cells.items()}
        or (bool(used) and all(cell.copied for cell in used))
    )


def _record(row: Row, table: Table) -> Record:
    nodes: dict[str, Node] = {}
    for name, column in table.columns.items():
        if not (cell := row.cells.get(column.at)):
            continue
        blank = EMPTY if name != "name" else NO_NAME if "part" in table.columns else DITTO
        if cell.text in table.request.named or not blank.fullmatch(cell.text) or name == "part":
            nodes[name] = (Stored if cell.stored else Node)(cell.text, table.grid.place(row, column.at), name)
    if set(nodes) == {"part"} and EMPTY.fullmatch(str(nodes["part"].value)):
        nodes.clear()
    return Record(row, table.grid.place(row), nodes)


def _label(record: Record) -> str:
    return record.text("name") or record.text("part") or next(iter(record.row.cells.values())).text


@lru_cache(maxsize=64)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+|∑", re.sub(r"\([^()]*\)|[0-9.,]+ ?%", "", folded(text[:200]))))


def _opens_catalogue(record: Record, following: Record | None) -> bool:
    """A name on a row of its own, with its parts below."""
    if "name" not in record.nodes or "part" in record.nodes or not following or _words(_label(record)) & TOTALS:
        return False
    return "part" in following.nodes and "name" not in following.nodes


def _is_called_total(record: Record, titles: set[frozenset[str]]) -> bool:
    """`Total cost` is, and so is `Air side total` below `Air side`. `Total pressure probe` is not."""
    texts = [record.text("name"), record.text("part")]
    name = record.nodes.get("name")
    if "part" not in record.nodes and len(own := _words(texts[0]) - FILLERS) == 1 and own <= STATISTICS:
        return True
    if not name or any(cell.copied for cell in record.row.cells.values()):
        texts += [cell.text for cell in record.row.cells.values() if not name or "part" not in record.nodes]
    for words in map(_words, filter(None, texts)):
        rest = words - TOTALS
        if words & TOTALS and (rest <= FILLERS or {rest, rest - FILLERS} & titles or "subtotal" in words):
            return True
    return False


def _is_text(record: Record, table: Table) -> bool:
    request = table.request
    if not record.nodes:
        return True
    is_plain = len(record.nodes) > 2 and any(
        PLAIN.fullmatch(record.text(name)) for name in record.nodes.keys() - {"name", "part"}
    )
    if is_plain or any(cell.fault for cell in record.row.cells.values()):
        return False
    if (
        set(record.nodes) == {"name"}
        and request.has_default_life
        and set(request.figures) <= {*request.defaults, "running"}
    ):
        return bool(MARKED.match(record.text("name")))
    own = [cell.text for cell in record.row.cells.values() if not cell.copied]
    if "name" in record.nodes and len([text for text in own if not re.fullmatch(r"[0-9A-Z][0-9.]*", text)]) <= 1:
        others = [at for at in record.row.cells if at > table.columns["name"].at]
        if set(record.nodes) == {"name"} and not others:
            return True
    figures = [record.text(name) for name in record.nodes if name not in ("name", "part")]
    if any(re.fullmatch(r"\W*[0-9][0-9.,\s]*(?:[eE][-+]?[0-9]+)?\W*\w{0,5}", text) for text in figures):
        return False
    lone = len(own) == 1 and "name" not in record.nodes and not (request.has_default_life and "part" in record.nodes)
    sentence = own[-1].endswith(".") and len(" ".join(own).split()) > 4 and not request.has_default_life
    return (lone and "part" not in record.nodes) or bool(figures and (FOOTNOTE.match(own[0]) or sentence))


def _check_cells(record: Record, table: Table, notes: list[str]) -> None:
    row, grid = record.row, table.grid
    for at, cell in row.cells.items():
        if table.header.width is not None and at >= table.header.width:
            raise InputError(
                f"{record.place}: {quoted(cell.text)} stands beyond the last column. If the numbers have decimal "
                "commas, separate the columns with semicolons, or put quotes round each number."
            )
        if at not in table.header.cells and not cell.copied:
            sentence = "values under no heading are ignored, in column {}. Give it a heading if they matter."
            notes.append(reading(grid.place(row, at), sentence, letters(at)))


@dataclass
class _Sums:
    """Of some rows in series, one unit each."""

    count: int = 0
    totals: dict[str, float] = field(default_factory=dict)

    def add(self, figures: dict[str, float]) -> None:
        self.count += 1
        for name, value in figures.items():
            self.totals[name] = self.totals.get(name, 0.0) + value

    def agreements(self, figures: dict[str, float]) -> dict[str, bool]:
        return {
            name: math.isclose(value, self.totals[name], rel_tol=1e-4 if name == "cost" else ROUNDED)
            for name, value in figures.items()
            if self.totals.get(name)
        }


def _additive(record: Record) -> dict[str, float]:
    """The figures that add up along a series. A reliability does as its logarithm, and an MTBF as its inverse."""
    figures = {name: value for name in SUMMED if (value := record.number(name))}
    if 0 < (reliability := record.number("reliability") or 0) < 1:
        figures["reliability"] = -math.log(reliability)
    for name in ("availability", "pfd"):
        if record.number(name) and record.hazard:
            figures[name] = record.hazard
    if mtbf := record.number("mtbf"):
        figures["mtbf"] = 1 / mtbf
    return figures


def without_sums(records: list[Record], table: Table, notes: list[str]) -> list[Record]:
    """Drop the rows that may be totals by their names, and are by their figures."""
    named = {folded(name) for name in table.request.named}
    kept: list[Record] = []
    overall, recent = _Sums(), _Sums()
    for record in records:
        if kept and record.section != kept[-1].section:
            recent = _Sums()
        name, words, figures = record.text("name"), _words(record.text("name")), _additive(record)
        checks = [(sums.count, sums.agreements(figures)) for sums in (recent, overall)]
        agreeing = [(count, agrees) for count, agrees in checks if agrees and all(agrees.values())]
        adds_up = bool(agreeing) or any(count > 1 and agrees.get("cost") for count, agrees in checks)
        lifeless = not (record.has_life or table.request.has_default_life)
        if "part" in record.nodes or folded(name) in named:
            is_total = False
            if folded(record.text("part")) in ("average", "avg", "mean"):
                sentence = "read as a part, though by its name it may be a summary of those above: {}."
                notes.append(reading(record.nodes["part"].place, sentence, quoted(record.text("part"))))
        elif words and words <= ACCOUNTS:
            if not (is_total := lifeless):
                notes.append(reading(record.place, _DOUBT.format("by its name"), quoted(name)))
        elif words & TOTALS or (words & WHOLES and words <= WHOLES | FILLERS):
            is_total = adds_up or (lifeless and len(record.nodes) > 1)
            if not is_total and words & TOTALS:
                notes.append(reading(record.place, _DOUBT.format("by its name"), quoted(name)))
        elif not name:
            is_total = adds_up and overall.count > 1
        else:
            is_total = False
            closes = record is records[-1] and overall.count > 2 and overall.agreements(figures).get("cost")
            if closes or any(count > 1 and len(agrees) > 1 for count, agrees in agreeing):
                notes.append(reading(record.place, _DOUBT.format("by its figures"), quoted(name)))
        if is_total:
            notes.append(reading(record.place, SKIPPED_TOTAL, quoted(name) if name else table.grid.line(record.row)))
            recent = _Sums()
        else:
            kept.append(record)
            overall.add(figures)
            recent.add(figures)
    return kept


_DOUBT = "read as a subsystem, though {} it may be a total: {{}}. If it is one, call it Total."
