"""Numbers as spreadsheets write them: decimal commas, grouped thousands, currencies, percent signs and units."""

import re
from dataclasses import dataclass
from decimal import Decimal

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.node import Node
from rrap_cli.files.sheets import units
from rrap_cli.files.sheets.columns import Column
from rrap_cli.files.sheets.headings import (
    COUNTS,
    HOURLY,
    MONEY,
    PER_UNIT,
    SHARES,
    TIMES,
    WORDS,
    Vocabulary,
    without_currency,
)
from rrap_cli.files.sheets.request import GIVEN_LIFE
from rrap_cli.files.sheets.rows import Record, Stored
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading
from rrap_cli.wording import listed

SHAPE = re.compile(
    r"""(?P<currency>[^\s0-9.,+-]{1,4}\.?)??\s*
    (?P<sign>[-+]?)(?P<body>(?:[0-9.,]|['\u2019\s](?=[0-9]))*[0-9][.,]?)
    (?:[eE](?P<exponent>[-+]?[0-9]{1,4})|\s*[x\u00d7*\u00b7]\s*10\^?(?P<power>(?<=\^)[-+]?[0-9]{1,3}|-[0-9]{1,3}))?
    (?:(?<=[.,])[-\u2013]+)?\s*(?P<unit>[^0-9.,\s].*)?""",
    re.VERBOSE,
)
PLAIN_FORMS = {ord("\N{MINUS SIGN}"): "-", **{0xFEE0 + code: chr(code) for code in range(ord("!"), ord("~") + 1)}}
"""An East Asian keyboard types digits and signs in their full-width forms."""
LONGEST = 100
FIT = Decimal("1e-9")
SHORT_LIFE = 100
"""Hours. A shorter life in a column that has no unit was probably meant in another."""


@dataclass(frozen=True)
class _Figure:
    record: Record
    name: str
    readings: dict[str, str]
    """As a plain number, under each decimal mark that fits."""
    unit: str
    currency: str | None

    @property
    def node(self) -> Node:
        return self.record.nodes[self.name]

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


def plain_numbers(records: list[Record], table: Table, notes: list[str]) -> None:
    """Rewrite each figure with a decimal point, and times and rates in hours. Other text is left to be refused."""
    words = Vocabulary(table.request)
    columns = {
        name: [figure for record in records if name in record.nodes and (figure := _figure(record, name, column))]
        for name, column in table.columns.items()
        if name not in WORDS or (name == "life" and name in table.request.figures)
    }
    marks = _marks([figure for figures in columns.values() for figure in figures])
    for name, figures in columns.items():
        column, own_marks = table.columns[name], _marks(figures)
        if not (is_timed := _is_timed(name, column, words)):
            _check_units(name, figures, column, words)
        for figure in figures:
            number = _settled(figure, marks, own_marks, table, notes)
            text = _in_hours(number, figure, column, table, notes) if is_timed else _scaled(number, figure, column)
            figure.record.nodes[name] = Node(text, figure.node.place, name)
    _note_money(columns, table, notes)


def _figure(record: Record, name: str, column: Column) -> _Figure | None:
    node = record.nodes[name]
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda found: "^" + found[0].translate(units.SUPERSCRIPTS), node.text()[:LONGEST])
    found = SHAPE.fullmatch(text.translate(PLAIN_FORMS)) if len(text) < LONGEST else None
    if not found or (found["currency"] and not units.currency_of(found["currency"])):
        return None
    unit = found["unit"] or ""
    currency = units.currency_of(found["currency"] or re.split(r"[\s/]", unit)[0])
    unit = without_currency(unit).strip()
    if not unit and name in SHARES and units.share_power(column.unit) == -2:
        unit = "%"
    exponent = found["exponent"] or found["power"]
    may_group = not (exponent or unit == "%" or name in SHARES)
    readings = {".": found["body"]} if isinstance(node, Stored) else _readings(found["body"].strip(), may_group)
    readings = {
        mark: found["sign"] + digits + (f"e{exponent}" if exponent else "") for mark, digits in readings.items()
    }
    return _Figure(record, name, readings, unit, currency) if readings else None


def _readings(body: str, may_group: bool) -> dict[str, str]:
    readings = {}
    for mark, other in (".,", ",."):
        whole, _, fraction = body.partition(mark)
        thousands = rf"[1-9][0-9]{{0,2}}(?:[{other}'\u2019\s][0-9]{{3}})+"
        lakhs = r"[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
        grouped = may_group and re.fullmatch(f"{thousands}|{lakhs}", whole)
        if (grouped or re.fullmatch("[0-9]*", whole)) and re.fullmatch("[0-9]*", fraction):
            readings[mark] = re.sub("[^0-9]", "", whole) + ("." + fraction if fraction else "")
    return readings


def _marks(figures: list[_Figure]) -> set[str]:
    """The decimal marks of the figures that read only one way. Failing those, `$1,200` shows a decimal point."""
    typed = [figure for figure in figures if not isinstance(figure.node, Stored)]
    marks = {mark for figure in typed if len(figure.readings) == 1 for mark in figure.readings}
    return marks or {"." for figure in typed if re.fullmatch(r"[$£][0-9]+,[0-9]{3}", figure.node.text())}


def _settled(figure: _Figure, marks: set[str], own_marks: set[str], table: Table, notes: list[str]) -> str:
    """One such as 1,234 follows the other figures of the file, and is refused if they do not say."""
    if not figure.is_ambiguous:
        return next(iter(figure.readings.values()))
    node = figure.node
    small, large = sorted(figure.readings.values(), key=len, reverse=True)
    if not marks and table.grid.delimiter == ",":  # where commas separate columns, points mark decimals as a rule
        marks = {"."}
        if "," in node.text():
            sentence = "the comma in {} is read as separating thousands. If it is a decimal mark, write a point."
            notes.append(reading(node.place, sentence, f"{quoted(node.value)} ({large})"))
    if len(marks) != 1:
        raise node.error(
            f"{figure.name} {quoted(node.value)} is ambiguous: the mark may be a decimal mark ({small}) or separate "
            f"thousands ({large}). Write {large}, or add a zero after the decimals."
        )
    number = figure.readings[min(marks)]
    is_large_as_a_rule = figure.currency or figure.name in (*MONEY, *TIMES) or small.endswith("0")
    if number == small and (figure.currency or not own_marks) and is_large_as_a_rule:
        sentence = "the mark in {} is read as a decimal mark. If it separates thousands, remove it."
        notes.append(reading(node.place, sentence, f"{quoted(node.value)} ({float(small):g})"))
    return number


def _check_units(name: str, figures: list[_Figure], column: Column, words: Vocabulary) -> None:
    """Only times and rates are converted, so any other column must keep to one unit."""
    usual = units.tidy(column.unit or figures[0].unit) if figures else ""
    for figure in figures:
        unit = units.tidy(figure.unit)
        if name in (*SHARES, *COUNTS):
            fits = unit in ("", "%") or (name in COUNTS and words.is_unit(name, unit))
        elif not re.sub(PER_UNIT, "", unit).strip("% "):
            fits = bool(column.unit) or not words.is_unit(name, usual)
        else:
            fits = unit == usual and (bool(column.unit) or words.is_unit(name, unit))
        if not fits:
            if usual in ("", unit):
                raise figure.node.must_be("a plain number")
            raise figure.node.must_be(f"in {usual}, as the rest of its column is", " rrap converts only units of time.")


def _is_timed(name: str, column: Column, words: Vocabulary) -> bool:
    """A formula may read a figure of the user's own under such a name, as in `scale (m)`."""
    is_other = name in words.request.figures and column.unit and not words.is_unit(name, column.unit)
    return name in (*TIMES, *HOURLY) and not is_other


def _scaled(number: str, figure: _Figure, column: Column) -> str:
    node = figure.node
    if figure.unit == "%" and "%" not in node.text() and figure.name in GIVEN_LIFE and 0 < float(number) <= 1:
        raise node.error(
            f"{quoted(node.value)} under {quoted(column.heading)} is ambiguous: it may be {number}% or "
            f"{100 * float(number):.12g}%. Write the percentage with its sign, or take % off the heading."
        )
    if figure.unit == "%":
        return number + "%"
    power = units.share_power(column.unit) if figure.name in SHARES else None
    return str(Decimal(number).scaleb(power)) if power else number


def _in_hours(number: str, figure: _Figure, column: Column, table: Table, notes: list[str]) -> str:
    name, node = figure.name, figure.node
    beside = figure.record.row.cells.get(column.unit_at) if column.unit_at is not None else None
    unit = figure.unit or without_currency(beside.text if beside else column.unit)
    if figure.unit == "%" and name in table.request.figures:
        return number + "%"
    if figure.unit == "%" and column.unit:  # a percent cell under `per year`
        number, unit = str(Decimal(number).scaleb(-2)), column.unit.replace("%", "")
    if not unit.strip():
        life = {"mtbf": float(number), "failure_rate": 1 / (float(number) or 1e-30)}.get(name, SHORT_LIFE)
        if (life < SHORT_LIFE or column.is_foreign) and name not in table.request.figures:
            sentence = "no unit is given for {}, so it is taken as hours or per hour. Otherwise add one, as in (years)."
            notes.append(reading(table.place, sentence, quoted(column.heading)))
        return number
    size = units.hours_in(unit) if name in TIMES else units.per_hour(unit)
    if size is None:
        examples = "h, d, y or 1000 h" if name in TIMES else "1/h, 1/y, per 10^6 h or FIT"
        place = node.place if figure.unit or beside else table.grid.place(column.unit_row or table.header, column.at)
        raise InputError(
            f"{place}: {quoted(unit)} is an unknown unit of time for {quoted(column.heading)}. Use one such as "
            f"{examples}, in the sheet or as `columns: {{{name}: {{heading: ..., unit: ...}}}}`."
        )
    if name in table.request.figures and size not in (1, FIT):
        notes.append(reading(table.place, "formulas and limits count {} in hours.", quoted(column.heading)))
    return repr(float(Decimal(number) * size / (FIT if name == "fit" else 1)))


def _note_money(columns: dict[str, list[_Figure]], table: Table, notes: list[str]) -> None:
    found: dict[str, str] = {}
    for name, figures in columns.items():
        column = table.columns[name]
        if name in MONEY and figures and units.is_scaled_money(column.unit):
            sentence = "the figures under {} are not scaled, so limits and other costs must be in that unit too."
            notes.append(reading(table.place, sentence, quoted(column.heading)))
        for figure in figures:
            currency = figure.currency or _beside(figure.record, table) if name in MONEY else None
            for each in (units.currency_in(column.unit) if name in MONEY else None, currency or figure.currency):
                if each:
                    found.setdefault(each, figure.node.place)
    if len(currencies := units.distinct_currencies(set(found))) > 1:
        notes.append(
            f"{list(found.values())[1]}: the sheet mixes the currencies {listed(currencies)}, and their amounts are "
            "added as they stand. Convert them to one."
        )


def _beside(record: Record, table: Table) -> str | None:
    """The currency that a column of its own gives."""
    for at, heading in table.header.cells.items():
        if at in record.row.cells and re.fullmatch(r"(?i)currency|curr?\.?|ccy|währung|devise", heading.text):
            return units.currency_of(text := record.row.cells[at].text) or text.upper()[:20]
    return None
