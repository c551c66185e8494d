"""Give each field its column: by `columns`, else by its own name, else by the best synonym."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from rrap_cli.errors import InputError, near_miss, quoted, unknown
from rrap_cli.files.fields import COLUMNS, COUNT, RANGE, RATES, SHARE, SIZE
from rrap_cli.files.node import Node
from rrap_cli.files.sheets.grid import Grid, Row, folded, texts_in
from rrap_cli.files.sheets.headings import (
    MODE_HEADING,
    NOT_PER_UNIT,
    OFFERED,
    Meaning,
    Vocabulary,
    bare,
    is_per_something,
    key,
    states_mission,
)
from rrap_cli.files.sheets.offers import Offers, fitting, suits
from rrap_cli.files.sheets.request import LIFE, Request
from rrap_cli.notes import reading
from rrap_cli.wording import listed

MOST_HINTS = 50
CONDITIONS = {
    "required": "it says how many units must work",
    "part": "it tells apart the alternatives for one subsystem",
    "shape": "the units wear out, and a constant failure rate will not do",
    "scale": "the units wear out, and a constant failure rate will not do",
}


@dataclass(frozen=True)
class Column:
    at: int
    heading: str
    unit: str = ""
    unit_is_given: bool = False
    """By the problem file, which outranks the sheet."""
    is_foreign: bool = False
    """Only `columns` says what the heading means."""
    unit_at: int | None = None
    """The column beside it that gives each row's unit of time."""
    unit_row: Row | None = None
    """The row of units, if the unit stands there."""
    doubt: str = ""
    """Why its bare numbers cannot be trusted, as an error would say it."""
    slight_doubt: str = ""
    """The same, where a note will do."""


def choose_columns(grid: Grid, header: Row, below: list[Row], words: Vocabulary, notes: list[str]) -> dict[str, Column]:
    place, request = grid.place(header), words.request
    headings = {at: cell.text for at, cell in header.cells.items()}
    unseen = {at for at, cell in header.cells.items() if cell.struck or grid.hides(at)}
    columns = {name: _mapped(name, node, headings, unseen, words, place) for name, node in request.columns.items()}
    settled = {column.at for column in columns.values()}
    settled |= {at for node in request.ignored for at in matching(node.text(), headings)}

    offers = _offers({at: text for at, text in headings.items() if at not in settled}, set(columns), below, words)
    for at in _outranked(offers, unseen, [name for name, each in columns.items() if each.at not in unseen], request):
        offers = {name: [each for each in found if each[1] != at] for name, found in offers.items()}
        settled.add(at)
        sentence = "the column {} is hidden or struck out, so it gives way to one that is not."
        notes.append(reading(grid.place(header, at), sentence, quoted(headings[at])))
    offers = {name: found for name, found in offers.items() if found}
    if "name" in offers:
        offers["name"] = _likely_names(offers, headings, below, request.is_new)
    for name in sorted(offers, key=lambda name: (name != "name", min(meaning.rank for meaning, _ in offers[name]))):
        free = [(meaning, at) for meaning, at in offers[name] if at not in settled]
        best = [(meaning, at) for meaning, at in free if meaning.rank == min(other.rank for other, _ in free)]
        if not best or (name == "part" and best[0][0].rank and not has_catalogues(columns.get("name"), below)):
            continue
        (meaning, at), *rivals = best
        if rivals and not meaning.rank:
            twice = quoted(headings[rivals[0][1]])
            raise InputError(f"{place}: the column {twice} appears twice. Remove or rename one.")
        settled |= {at for _, at in best}
        if rivals:
            both = listed([quoted(headings[at]) for _, at in best])
            notes.append(
                f"{place}: {both} could each be {name}, so none is read. Choose: {_entry(name, headings[at])}."
            )
            continue
        columns[name] = Column(at, headings[at], meaning.unit)
        if meaning.rank and name == "part":
            notes.append(f"{place}: rows of one name are read as alternatives, each named by {quoted(headings[at])}.")
        elif meaning.rank and name in request.defaults:
            notes.append(reading(place, "the sheet outranks defaults: {}.", f"{quoted(headings[at])} is {name}"))

    for name, column in columns.items():
        if column.at + 1 not in settled and _gives_units(name, column, headings, below, words):
            columns[name] = replace(column, unit_at=column.at + 1)
            settled.add(column.at + 1)
        if column.at in unseen:
            _check_successor(
                name, column, {at: headings[at] for at in headings.keys() - settled - unseen}, place, request
            )
            sentence = "the column {} is read, though it is hidden or struck out."
            notes.append(reading(grid.place(header, column.at), sentence, quoted(column.heading)))
    _note_chances(columns, place, words, notes)
    _note_unused(
        {at: heading for at, heading in headings.items() if at not in settled}, place, below, columns, words, notes
    )
    return dict(sorted(columns.items(), key=lambda item: item[1].at))


def _offers(headings: dict[int, str], mapped: set[str], below: list[Row], words: Vocabulary) -> Offers:
    offers: Offers = {}
    for at, heading in headings.items():
        for meaning in words.meanings(heading):
            if meaning.field not in mapped:
                offers.setdefault(meaning.field, []).append((meaning, at))
    if any(name in offers or name in words.request.defaults for name in RANGE):  # r is chosen, whatever `R` holds
        offers["reliability"] = [(meaning, at) for meaning, at in offers.get("reliability", ()) if meaning.rank < 2]
    return fitting(offers, mapped, headings, below, words.request) if words.request.is_new else offers


def _outranked(offers: Offers, unseen: set[int], mapped: list[str], request: Request) -> list[int]:
    """The unseen columns that have a rival in sight."""
    seen = {*mapped, *(name for name, found in offers.items() if any(at not in unseen for _, at in found))}

    def rivals(name: str) -> Collection[str]:
        if name in ("name", "part") and not request.is_new:  # a structure may rest on them
            return ()
        if name in ("life", "shape", "scale"):
            return (name,) if "shape" in seen else (name, *RATES)
        if name in request.figures or name not in LIFE:
            return (name,)
        return RATES if name in RATES else LIFE  # beside a reliability, a rate still serves availability

    beaten = [name for name in offers if not seen.isdisjoint(rivals(name))]
    return sorted({at for name in beaten for _, at in offers[name] if at in unseen})


def _check_successor(name: str, column: Column, headings: dict[int, str], place: str, request: Request) -> None:
    """As `Cost 2025` is to a hidden `Cost`."""
    for heading in headings.values() if request.is_new and name not in (*request.columns, "name", "part") else ():
        if set(bare(column.heading).split()) <= set(bare(heading).split()) and not NOT_PER_UNIT.search(key(heading)):
            raise InputError(
                f"{place}: {quoted(column.heading)} is hidden or struck out, and {quoted(heading)} may take its place. "
                f"Choose one, as in --column {quoted(f'{name}={_one_line(heading)}')}."
            )


def _note_chances(columns: dict[str, Column], place: str, words: Vocabulary, notes: list[str]) -> None:
    has_mission = "mission_time" in (*words.request.defaults, *columns)
    for name, column in columns.items():
        if name == "unreliability" and any(each.field == "pfd" for each in words.whole.meanings(column.heading)):
            notes.append(
                f"{place}: {quoted(column.heading)} is read as unreliability, as `columns` says. If it is an average "
                "over a test interval, spares then look better than they are: name it as pfd there."
            )
        if has_mission and words.request.dimension(name) == SHARE and name != "pfd" and states_mission(column.heading):
            sentence = "the figures under {} are taken as they stand, and are not scaled to mission_time."
            notes.append(reading(place, sentence, quoted(column.heading)))


def _note_unused(
    headings: dict[int, str],
    place: str,
    below: list[Row],
    columns: dict[str, Column],
    words: Vocabulary,
    notes: list[str],
) -> None:
    plain = []
    for count, (at, heading) in enumerate(headings.items()):
        if count < MOST_HINTS and (guess := guess_for(at, heading, below, columns, words)):
            condition = CONDITIONS.get(guess, f"it means {guess}")
            sentence = f"nothing uses the column {{}}, so it is ignored. If {condition}, add {_entry(guess, heading)}."
            notes.append(reading(place, sentence, quoted(heading)))
        else:
            plain.append(quoted(heading))
    if plain := list(dict.fromkeys(plain)):
        sentence = "column {}, so it is" if len(plain) == 1 else "columns {}, so they are"
        notes.append(reading(place, f"nothing uses the {sentence} ignored.", listed(plain)))


def heading_in(entry: Node) -> str:
    """An entry of `columns` is a heading, or a mapping with the heading and its unit."""
    return entry.need("heading", "MTBF").text() if isinstance(entry.value, dict) else entry.text()


def matching(wanted: str, headings: dict[int, str]) -> list[int]:
    """The columns so headed: exactly, or else in any case and spacing, or else with a unit added."""
    for form in (str, key, bare):
        sought = wanted if form is str else key(wanted)
        if found := [at for at, heading in headings.items() if form(heading) == sought]:
            return found
    return []


def _mapped(
    name: str, entry: Node, headings: dict[int, str], unseen: set[int], words: Vocabulary, place: str
) -> Column:
    wanted = heading_in(entry)
    if not (found := matching(wanted, headings)):
        raise entry.error(f"in {place}, there is an " + unknown("heading", wanted, map(_one_line, headings.values())))
    found = [at for at in found if at not in unseen] or found
    if len(found) > 1:
        raise entry.error(f"{quoted(wanted)} fits {len(found)} columns of {place}. Give each its own heading.")
    heading = headings[found[0]]
    if isinstance(entry.value, dict) and (unit := entry.mapping(("heading", "unit")).get("unit")):
        return Column(found[0], heading, unit.text(), unit_is_given=True)
    is_foreign = all(meaning.field != name for meaning in words.whole.meanings(heading))
    return Column(found[0], heading, words.whole.unit_of(name, heading), is_foreign=is_foreign)


def _gives_units(name: str, column: Column, headings: dict[int, str], below: list[Row], words: Vocabulary) -> bool:
    """Whether the next column does, as in `MTBF | Unit`."""
    at = column.at + 1
    if (
        not (words.request.is_timed(name) or words.request.dimension(name) == SIZE)
        or column.unit
        or not re.search(r"\b(units?|uom|einheit)$", key(headings.get(at, "")))
    ):
        return False
    return any(words.is_unit(name, text) for text in set(texts_in(at, below)))


def _likely_names(
    offers: Offers, headings: dict[int, str], below: list[Row], is_new: bool
) -> list[tuple[Meaning, int]]:
    """Two pumps with a tag each are two pumps, not alternatives, so the tags name them."""
    usual = [each for each in offers["name"] if each[0].rank < OFFERED]
    allowed = offers["name"] if is_new or not usual else usual
    names = [each for each in allowed if _names_things(*each, below)] or usual or allowed
    best, at = min(names, key=lambda each: each[0].rank)
    if not best.rank or any(not meaning.rank for meaning, _ in offers.get("part", ())):
        return names
    for tag in (each for each in names if bare(headings[each[1]]).startswith("tag")):
        tagged = [row for row in below if tag[1] in row.cells]
        if len(set(texts_in(tag[1], tagged))) > len(set(texts_in(at, tagged))):
            return [tag]
    return names


def _names_things(meaning: Meaning, at: int, below: list[Row]) -> bool:
    """A column headed `Item` often only counts the rows, and one headed `Unit` often says `each`."""
    texts = texts_in(at, below)
    pattern = r"[0-9.]+|ea|each|pcs?|sets?|nos?|lot|m|kg|h|hours|years" if meaning.rank >= OFFERED else "[0-9.]+"
    return not meaning.rank or 2 * sum(bool(re.fullmatch(pattern, folded(text))) for text in texts) < len(texts)


def has_catalogues(names: Column | None, below: list[Row]) -> bool:
    """Whether any name is repeated or left blank."""
    texts = [key(row.cells[names.at].text) if names and names.at in row.cells else "" for row in below]
    full = [text for text, row in zip(texts, below) if len(row.cells) > 2 or (text and len(row.cells) > 1)]
    return "" in full or len(set(full)) < len(full)


def guess_for(at: int, heading: str, below: list[Row], columns: dict[str, Column], words: Vocabulary) -> str | None:
    """The free field that a column may stand for, though not surely enough to read it so."""
    base = bare(heading)
    if MODE_HEADING.fullmatch(base):
        return None
    request, texts = words.request, texts_in(at, below)
    offered = [each.field for each in words.whole.meanings(heading) if each not in words.meanings(heading)]
    hinted = [name for name, field in COLUMNS.items() if field.hinted and re.fullmatch(field.hinted, base)]
    guess = next(iter([name for name in offered if suits(name, heading, texts, request)] + hinted), None)
    if not (guess or words.whole.meanings(heading)):
        spelt = [name for name in words.fields if request.is_own(name) or not COLUMNS[name].opt_in]
        guess = near_miss(base.replace(" ", "_"), spelt, closeness=0.75)
    if not guess or guess in columns or (guess == "part" and not has_catalogues(columns.get("name"), below)):
        return None
    if is_per_something(heading) and (guess == "cost" or (request.dimension(guess) == SHARE and guess not in offered)):
        return None
    return None if request.dimension(guess) == COUNT and not _may_count_units(base, texts) else guess


def _may_count_units(heading: str, texts: list[str]) -> bool:
    """Not if it holds only words, or numbers the rows."""
    numbers = [text for text in texts if text[0].isdecimal()]
    is_serial = heading in ("no", "number") and numbers == [str(at + 1) for at in range(len(numbers))]
    return not texts or (bool(numbers) and not is_serial)


def _entry(name: str, heading: str) -> str:
    return f"`columns: {{{name}: {quoted(_one_line(heading))}}}`"


def _one_line(heading: str) -> str:
    return " ".join(heading.split())[:80]
