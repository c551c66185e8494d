"""Numbers as spreadsheets write them: decimal commas, grouped thousands, currencies, percent signs and units."""

import re
from dataclasses import dataclass
from decimal import Decimal

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.fields import COLUMNS, COUNT, MONEY, MONEY_RATE, RATE, SHARE, SIZE, TIME, VOTE, WORD, Dimension
from rrap_cli.files.hints import UNITLESS_RATE
from rrap_cli.files.node import Node
from rrap_cli.files.sheets import units
from rrap_cli.files.sheets.columns import Column
from rrap_cli.files.sheets.headings import PER_UNIT, Vocabulary, without_currency
from rrap_cli.files.sheets.record import Record, Stored, Timed
from rrap_cli.files.sheets.request import GIVEN_LIFE, Request
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading
from rrap_cli.wording import listed

SHAPE = re.compile(
    r"""(?P<currency>[^\s0-9.,+-]{1,4}\.?)??\s*
    (?P<sign>[-+]?)(?P<body>(?:[0-9.,]|(?:['\u2019]|[^\S\n])(?=[0-9]))*[0-9][.,]?)
    (?:[eE](?P<exponent>[-+]?[0-9]{1,4})|\s*[x\u00d7*\u00b7]\s*10\^?(?P<power>(?<=\^)[-+]?[0-9]{1,3}|-[0-9]{1,3}))?
    (?:(?<=[.,])[-\u2013]+)?\s*(?P<unit>[^0-9.,\s].*)?""",
    re.VERBOSE,
)
PLAIN_FORMS = {ord("\N{MINUS SIGN}"): "-", **{0xFEE0 + code: chr(code) for code in range(ord("!"), ord("~") + 1)}}
"""An East Asian keyboard types digits and signs in their full-width forms."""
UNAMBIGUOUS = re.compile(r"[0-9]{1,20}(\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
SEPARATOR = re.compile(r"\s*[;|/]\s*|,\s+|(?<=[a-z]),|\s+or\s+")
POWER_OF_TEN = re.compile(r"10\^(-[0-9]{1,3}|[4-9]|[1-9][0-9])(?![0-9])")
"""On its own. A raised 1, 2 or 3 may as well mark a footnote."""
CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?")
NEAR_ONE = (*GIVEN_LIFE, "availability", "start", "coverage")
"""Shares that are seldom under 1%."""
LONGEST = 100
FIT = Decimal("1e-9")
SHORT_LIFE = 100
"""Hours. A shorter life in a column that has no unit was probably meant in another."""


@dataclass(frozen=True)
class _Figure:
    record: Record
    name: str
    dimension: Dimension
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
    request = table.request
    words = Vocabulary(request)
    columns = {
        name: [each for record in records if name in record.nodes and (each := _figure(record, name, column, request))]
        for name, column in table.columns.items()
        if request.dimension(name) != WORD or (name == "life" and name in request.figures)
    }
    marks = _marks([figure for figures in columns.values() for figure in figures])
    for name, figures in columns.items():
        column, own_marks = table.columns[name], _marks(figures)
        if not (is_timed := _is_timed(name, column, words)) and request.dimension(name) != SIZE:
            _check_units(name, figures, column, words)
        if any(not figure.unit for figure in figures):
            if column.doubt:
                raise InputError(column.doubt)
            notes += filter(None, [column.slight_doubt])
        for figure in figures:
            number = _as_shown(_settled(figure, marks, own_marks, table, notes), figure, column)
            figure.record.nodes[name] = (
                _in_hours(number, figure, column, table, notes)
                if is_timed
                else Node(_scaled(number, figure, column), figure.node.place, name)
            )
    _note_money(columns, table, notes)


def _figure(record: Record, name: str, column: Column, request: Request) -> _Figure | None:
    node, dimension = record.nodes[name], request.dimension(name)
    if plain := UNAMBIGUOUS.fullmatch(text := str(node.value)):
        unit = "%" if dimension == SHARE and units.share_power(column.unit) == -2 else ""
        marks = "." if plain[1] or isinstance(node, Stored) else ".,"
        return _Figure(record, name, dimension, dict.fromkeys(marks, text), unit, None)
    if name == "required" and VOTE.fullmatch(text):
        return None
    if name == "proof_test" and dimension == TIME and len(items := SEPARATOR.split(text)) > 1:
        record.nodes[name] = Node(
            "; ".join(_interval(item, node, items[-1], column) for item in items), node.place, name
        )
        return None
    text = units.with_carets(node.text()[:LONGEST]).translate(PLAIN_FORMS)
    if power := POWER_OF_TEN.match(text):
        text = f"1e{power[1]}{text[power.end() :]}"
    elif dimension == TIME and (clock := CLOCK.fullmatch(text)) and (clock[3] or units.hours_in(column.unit) == 1):
        hours = int(clock[1]) + int(clock[2]) / 60 + float(clock[3] or 0) / 3600
        return _Figure(record, name, dimension, {".": repr(hours), ",": repr(hours)}, "h", None)
    found = SHAPE.fullmatch(text) if len(text) < LONGEST else None
    if not found or (found["currency"] and not units.currency_of(found["currency"])):
        return None
    if (unit := found["unit"] or "").startswith(("^", "_")):
        raise node.error(
            f"{name} {quoted(node.value)} has a raised mark, which may be a footnote or a power. Type the plain number."
        )
    currency = units.currency_of(found["currency"] or re.split(r"[\s/]", unit)[0])
    unit = without_currency(unit).strip()
    if not unit and dimension == SHARE and units.share_power(column.unit) == -2:
        unit = "%"
    exponent = found["exponent"] or found["power"]
    may_group = not (exponent or unit == "%" or dimension == SHARE)
    readings = {".": found["body"]} if isinstance(node, Stored) else _readings(found["body"].strip(), may_group)
    readings = {
        mark: found["sign"] + digits + (f"e{exponent}" if exponent else "") for mark, digits in readings.items()
    }
    return _Figure(record, name, dimension, readings, unit, currency) if readings else None


def _interval(item: str, node: Node, last: str, column: Column) -> str:
    """One of a list such as `6 months, 1 y`, or `1, 2, 4` under a heading in years."""
    found, ending = (re.fullmatch(r"([0-9]*\.?[0-9]+)\s*(\D*)", text) for text in (item, last))
    size = units.hours_in(found[2] or ending[2] or column.unit) if found and ending else None
    if not (found and size):
        raise node.must_be("a time, or a list of times with their units, such as `6 months, 1 y`")
    return f"{float(Decimal(found[1]) * size):.12g} h"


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
    is_large_as_a_rule = figure.currency or figure.dimension in (MONEY, MONEY_RATE, TIME, SIZE) or small.endswith("0")
    if number == small and (figure.currency or not own_marks) and is_large_as_a_rule:
        sentence = "the mark in {} is read as a decimal mark. If it separates thousands, remove it."
        notes.append(reading(node.place, sentence, f"{quoted(node.value)} ({float(small):g})"))
    return number


def _as_shown(number: str, figure: _Figure, column: Column) -> str:
    """A format may show 40000 as 40. That is clear beside a `k` of its own, or under `kh`, but not both or neither."""
    cell = figure.record.row.cells[column.at]
    if not cell.scale:
        return number
    is_time = figure.dimension == TIME
    multiple = 0 if is_time and figure.unit else units.multiple_in(column.unit) or units.is_scaled_money(column.unit)
    if cell.says_scale and not multiple:
        return number
    shown = f"{Decimal(number).scaleb(-cell.scale).normalize():f}"
    if is_time and not cell.says_scale and cell.scale == (multiple or units.multiple_in(figure.unit)):
        return shown
    raise figure.node.error(
        f"this cell holds {number}, but its format shows {shown}, and either may be meant under "
        f"{quoted(column.heading)}. Give the cell a plain format, and the figure in the heading's unit."
    )


def _check_units(name: str, figures: list[_Figure], column: Column, words: Vocabulary) -> None:
    """Only times and rates are converted, so any other column must keep to one unit."""
    usual = units.tidy(column.unit or figures[0].unit) if figures else ""
    for figure in figures:
        unit = units.tidy(figure.unit)
        if figure.dimension in (SHARE, COUNT):
            fits = unit in ("", "%") or (figure.dimension == COUNT and words.is_unit(name, unit))
        elif not re.sub(PER_UNIT, "", unit).strip("% "):
            fits = bool(column.unit) or not words.is_unit(name, usual)
        else:
            is_amount = units.currency_in(unit) and re.search("[1-9]", unit)  # as in `$950 $800`
            fits = unit == usual and (bool(column.unit) or (words.is_unit(name, unit) and not is_amount))
        if not fits:
            if usual in ("", unit):
                raise figure.node.must_be("a plain number")
            raise figure.node.must_be(f"in {usual}, as the rest of its column is", " rrap converts only units of time.")


def _is_timed(name: str, column: Column, words: Vocabulary) -> bool:
    """A formula may read a figure of the user's own under such a name, as in `scale (m)`."""
    is_other = name in words.request.figures and column.unit and not words.is_unit(name, column.unit)
    return words.request.is_timed(name) and not is_other


def _scaled(number: str, figure: _Figure, column: Column) -> str:
    node = figure.node
    if figure.dimension == SIZE:  # a load and its capacities must be in one unit, which their reader checks
        beside = figure.record.row.cells.get(column.unit_at) if column.unit_at is not None else None
        unit = figure.unit or (beside.text if beside else column.unit)
        return f"{number} {re.sub(PER_UNIT, '', unit.translate(PLAIN_FORMS)).strip('()[] ')}".strip()
    is_near_one = figure.dimension == SHARE and figure.name in NEAR_ONE
    if figure.unit == "%" and "%" not in node.text() and is_near_one and 0 < float(number) <= 1:
        raise node.error(
            f"{quoted(node.value)} under {quoted(column.heading)} is ambiguous: it may be {number}% or "
            f"{100 * float(number):.12g}%. Write the percentage with its sign, or take % off the heading."
        )
    if figure.unit == "%":
        return number + "%"
    power = units.share_power(column.unit) if figure.dimension == SHARE else None
    return str(Decimal(number).scaleb(power)) if power else number


def _in_hours(number: str, figure: _Figure, column: Column, table: Table, notes: list[str]) -> Node:
    name, node = figure.name, figure.node
    beside = figure.record.row.cells.get(column.unit_at) if column.unit_at is not None else None
    unit = figure.unit or without_currency(beside.text if beside else column.unit)
    if figure.unit == "%" and name in table.request.figures:
        return Node(number + "%", node.place, name)
    if figure.unit == "%" and column.unit:  # a percent cell under `per year`
        number, unit = str(Decimal(number).scaleb(-2)), column.unit.replace("%", "")
    if not unit.strip():
        _check_unitless(float(number), figure, column, table, notes)
        return Node(number, node.place, name)
    size = units.hours_in(unit) if figure.dimension == TIME else units.per_hour(unit)
    if size is None:
        examples = "h, d, y or 1000 h" if figure.dimension == TIME else "1/h, 1/y, per 10^6 h or FIT"
        place = node.place if figure.unit or beside else table.grid.place(column.unit_row or table.header, column.at)
        raise InputError(
            f"{place}: {quoted(unit)} is an unknown unit of time for {quoted(column.heading)}. Use one such as "
            f"{examples}, in the sheet or as `columns: {{{name}: {{heading: ..., unit: ...}}}}`."
        )
    if name in table.request.figures and size not in (1, FIT):
        notes.append(reading(table.place, "formulas and limits count {} in hours.", quoted(column.heading)))
    return Timed(repr(float(Decimal(number) * size / (FIT if name == "fit" else 1))), node.place, name)


def _check_unitless(value: float, figure: _Figure, column: Column, table: Table, notes: list[str]) -> None:
    name, request = figure.name, table.request
    if name in request.figures:
        return
    is_rate = figure.dimension == RATE and name != "fit"
    life = 1 / (value or 1e-30) if is_rate else value if name in ("mtbf", "scale", "proof_test") else SHORT_LIFE
    usual = "(FIT), (per million hours) or (1/y)" if is_rate else "(years)"
    if life < SHORT_LIFE and (COLUMNS[name].opt_in or (request.is_new and is_rate and value >= UNITLESS_RATE)):
        raise figure.node.error(
            f"{quoted(column.heading)} has no unit, and {value:g} {'failures an hour' if is_rate else 'hours'} is "
            f"unlikely. Add the unit to the heading, as in {usual}."
        )
    if life < SHORT_LIFE or column.is_foreign:
        sentence = f"no unit is given for {{}}, so it is taken as hours or per hour. Otherwise add one, as in {usual}."
        notes.append(reading(table.place, sentence, quoted(column.heading)))


def _note_money(columns: dict[str, list[_Figure]], table: Table, notes: list[str]) -> None:
    found: dict[str, str] = {}
    pattern = r"(?i)currency|curr?\.?|ccy|währung|devise"
    beside = [at for at, heading in table.header.cells.items() if re.fullmatch(pattern, heading.text)]
    for name, figures in columns.items():
        column, is_money = table.columns[name], table.request.dimension(name) in (MONEY, MONEY_RATE)
        if is_money and figures and units.is_scaled_money(column.unit):
            sentence = "the figures under {} are not scaled, so limits and other costs must be in that unit too."
            notes.append(reading(table.place, sentence, quoted(column.heading)))
        for figure in figures:
            currency = figure.currency or (_beside(figure.record, beside) if is_money else None)
            for each in (units.currency_in(column.unit) if is_money else None, currency):
                if each:
                    found.setdefault(each, figure.node.place)
    if len(currencies := units.distinct_currencies(set(found))) > 1:
        notes.append(
            f"{list(found.values())[1]}: the sheet mixes the currencies {listed(currencies)}, and their amounts are "
            "added as they stand. Convert them to one."
        )


def _beside(record: Record, columns: list[int]) -> str | None:
    """The currency that a column of its own gives."""
    for at in columns:
        if at in record.row.cells:
            return units.currency_of(text := record.row.cells[at].text) or text.upper()[:20]
    return None
