"""Give each field its column: by `columns`, else by its own name, else by the best synonym."""

import re
from dataclasses import dataclass

from rrap_cli.errors import InputError, near_miss, quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.files.sheets.grid import Grid, Row
from rrap_cli.files.sheets.headings import NEAR_SYNONYMS, Meaning, Vocabulary, bare, key
from rrap_cli.notes import reading
from rrap_cli.wording import listed

MOST_HINTS = 50


@dataclass(frozen=True)
class Column:
    at: int
    heading: str
    unit: str = ""
    unit_is_given: bool = False
    """By the problem file, which outranks the sheet."""
    is_foreign: bool = False
    """Only `columns` says what the heading means."""


def choose_columns(grid: Grid, header: Row, below: list[Row], words: Vocabulary, notes: list[str]) -> dict[str, Column]:
    place, request = grid.place(header), words.request
    headings = {at: cell.text for at, cell in header.cells.items()}
    columns = {name: _mapped(name, node, headings, words, place) for name, node in request.columns.items()}
    settled = {column.at for column in columns.values()}
    settled |= {at for node in request.ignored for at in matching(node.text(), headings)}

    offers: dict[str, list[tuple[Meaning, int]]] = {}
    for at, heading in headings.items():
        for meaning in words.meanings(heading) if at not in settled else ():
            if meaning.field not in columns:
                offers.setdefault(meaning.field, []).append((meaning, at))
    if "name" in offers:
        offers["name"] = [each for each in offers["name"] if _names_things(*each, below)] or offers["name"]
    for name in sorted(offers, key=lambda name: (name != "name", min(meaning.rank for meaning, _ in offers[name]))):
        free = [(meaning, at) for meaning, at in offers[name] if at not in settled]
        best = [(meaning, at) for meaning, at in free if meaning.rank == min(other.rank for other, _ in free)]
        if not best or (name == "part" and best[0][0].rank and not _has_catalogues(columns.get("name"), below)):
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

    unused = [heading for at, heading in headings.items() if at not in settled]
    for count, heading in enumerate(unused):
        hint = _hint(heading, words, columns) if count < MOST_HINTS else ""
        notes.append(reading(place, "nothing uses the column {}, so it is ignored." + hint, quoted(heading)))
    return dict(sorted(columns.items(), key=lambda item: item[1].at))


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


def _mapped(name: str, entry: Node, headings: dict[int, str], words: Vocabulary, place: str) -> Column:
    wanted = heading_in(entry)
    if not (found := matching(wanted, headings)):
        raise entry.error(f"in {place}, there is an " + unknown("heading", wanted, map(_one_line, headings.values())))
    if len(found) > 1:
        raise entry.error(f"{quoted(wanted)} fits {len(found)} columns of {place}. Give each its own heading.")
    heading = headings[found[0]]
    if isinstance(entry.value, dict) and (unit := entry.mapping(("heading", "unit")).get("unit")):
        return Column(found[0], heading, unit.text(), unit_is_given=True)
    is_foreign = all(meaning.field != name for meaning in words.meanings(heading))
    return Column(found[0], heading, words.unit_of(name, heading), is_foreign=is_foreign)


def _names_things(meaning: Meaning, at: int, below: list[Row]) -> bool:
    """A column headed `Item` often only counts the rows."""
    texts = [row.cells[at].text for row in below if at in row.cells]
    return not meaning.rank or 2 * sum(bool(re.fullmatch(r"[0-9.]+", text)) for text in texts) < len(texts)


def _has_catalogues(names: Column | None, below: list[Row]) -> bool:
    """Whether any name is repeated or left blank."""
    texts = [key(row.cells[names.at].text) if names and names.at in row.cells else "" for row in below]
    full = [text for text, row in zip(texts, below) if len(row.cells) > 2 or (text and len(row.cells) > 1)]
    return "" in full or len(set(full)) < len(full)


def guess_for(heading: str, words: Vocabulary) -> str | None:
    """The field that a heading may stand for, though not surely enough to read it so."""
    base = bare(heading)
    guess = next((name for name, pattern in NEAR_SYNONYMS.items() if re.fullmatch(pattern, base)), None)
    return guess or near_miss(base.replace(" ", "_"), words.fields, closeness=0.75)


def _hint(heading: str, words: Vocabulary, columns: dict[str, Column]) -> str:
    guess = guess_for(heading, words)
    if guess is None or guess in columns:
        return ""
    condition = {
        "required": "it says how many units must work",
        "part": "it tells apart the alternatives for one subsystem",
    }.get(guess, f"it means {guess}")
    return f" If {condition}, add {_entry(guess, heading)}."


def _entry(name: str, heading: str) -> str:
    return f"`columns: {{{name}: {quoted(_one_line(heading))}}}`"


def _one_line(heading: str) -> str:
    return " ".join(heading.split())[:80]
