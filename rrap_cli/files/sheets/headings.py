"""Which field a heading stands for, and in what unit."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from rrap_cli.files.fields import COLUMNS, COUNT, MONEY_RATE, RATE, SHARE, SIZE, TIME, WORD, Field
from rrap_cli.files.sheets.grid import RAISED, folded
from rrap_cli.files.sheets.request import Request
from rrap_cli.files.sheets.units import currency_in, currency_of, hours_in, per_hour, share_power, tidy

FIGURE_HEADINGS = {"weight": "mass, gewicht, poids"}
NOT_PER_UNIT = re.compile(r"total|\bsum\b|\bext|\bline\b|annual|yearly|target|goal|system|/ ?(y|h|d)|\bper (?!unit)")
MEASURES = re.compile(r"k?g|t|lbs?|oz|[mck]?m\^?[23]?|ft\^?[23]?|l|litres|liters|[km]?(w|wh|va)|hp|u")
SIZES = re.compile(
    rf"(?:{MEASURES.pattern}|[km]?a|[gt]b|[mg]bps|tons?|tr|rt|gpm|cfm|rps|qps|req)(?: ?/ ?[a-z]{{1,3}})?"
)
PLAIN_SHARES = ("-", "1", "fraction", "decimal", "0-1", "0..1", "0 to 1", "p.u", "probability", "t", "unitless")
PER_UNIT = r"\b(?:each|ea|net|(?:ex|excl|incl)\.? (?:vat|tax)|per (?:unit|piece|item))\b|/ ?(?:unit|ea|pc|piece|item)\b"
BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]")
FOOTNOTE_MARK = re.compile(rf"(?:(?<=[^\W\d_]{{3}})|(?<=[)\]λ]))(?:[{RAISED[1:10]}]|\^[a-z])\)?(?=\s|$)")
MODE_HEADING = re.compile(
    r"(potential )?((failure|fault|fail) (modes?|types?|causes?|mechanisms?|effects?)|modes?( of failure)?)"
    r"( (description|name|id|no)| ?(/|and|&) ?(causes?|effects?|mechanisms?))?"
    r"|(functional )?failure|fault|(failure|fault) description|fm|ausfallart"
)
LONGEST = 120
OFFERED = 100
"""The rank from which a heading is only offered."""


@dataclass(frozen=True)
class Meaning:
    field: str
    rank: int
    """0 for the field's own name, 1 for that with a unit, and more for synonyms."""
    unit: str = ""


class Vocabulary:
    """The headings that are taken unasked. For a new problem file those include the offered ones."""

    def __init__(self, request: Request) -> None:
        self.request = request
        waiting = {name for name, field in COLUMNS.items() if field.opt_in and not request.is_new}
        self.fields = [name for name in request.fields if name not in waiting or name in request.figures]
        self.own = {key(name): name for name in self.fields}
        self.phrases: dict[str, list[Meaning]] = {phrase: [Meaning(name, 1)] for phrase, name in self.own.items()}
        self.known: dict[str, list[Meaning]] = {}
        for name in self.fields:
            field = Field(name, SIZE, headings=FIGURE_HEADINGS.get(name, "")) if request.is_own(name) else COLUMNS[name]
            synonyms = field.headings.split(", ") if field.headings else []
            if name in request.figures:
                synonyms += [f"unit {name}", f"{name} per unit", f"{name} each"]
            elif name == "cost":  # no formula reads it
                synonyms = []
            offered = field.offered.split(", ") if field.offered and (request.is_new or name == "name") else []
            for rank, phrase in (*enumerate(synonyms, 2), *enumerate(offered, OFFERED)):
                self.phrases.setdefault(key(phrase), []).append(Meaning(name, rank))

    @cached_property
    def whole(self) -> "Vocabulary":
        """With the offered headings."""
        return self if self.request.is_new else Vocabulary(replace(self.request, is_new=True))

    def meanings(self, heading: str) -> list[Meaning]:
        if heading not in self.known:
            plain = FOOTNOTE_MARK.sub("", heading[: 2 * LONGEST]) if self.request.is_new else heading
            self.known[heading] = self._meanings(plain)
        return self.known[heading]

    def _meanings(self, heading: str) -> list[Meaning]:
        if name := heading if heading in self.fields else self.own.get(key(heading)):
            return [Meaning(name, 0), *self.phrases[key(name)][1:]]
        if len(heading) > LONGEST:
            return []
        if key(heading) in self.phrases:
            return self.phrases[key(heading)]
        if "failure_rate" in self.fields and re.match("(?i)fpmh|failures", heading) and per_hour(heading):
            return [Meaning("failure_rate", 2, heading)]
        if "failure_rate" in self.fields and re.fullmatch(r"afr|(annual(i[sz]ed)?|yearly) failure rate", bare(heading)):
            return [Meaning("failure_rate", 2, "%/y" if "%" in heading else "1/y")]
        if self.request.is_new and _bracketed(heading) and (found := self._qualified(heading)):
            return found
        for phrase, rest in _splits(BRACKETS.sub(" ", heading)):
            found = []
            for meaning in self.phrases.get(key(phrase), ()):
                if not rest or self.is_unit(meaning.field, rest) or self.repeats(meaning.field, rest):
                    unit = self.unit_among(meaning.field, [rest, *_bracketed(heading)])
                    if self.allows(meaning.field, unit, heading):
                        found.append(Meaning(meaning.field, meaning.rank, unit))
            if found:
                return found
        return []

    def _qualified(self, heading: str) -> list[Meaning]:
        """Where the brackets hold part of the name, as in `Failure rate (DU)` and `Beta (Weibull)`."""
        first, *others = _bracketed(heading)
        phrases = key(f"{bare(heading)} {first}"), key(f"{first} {bare(heading)}")
        found = [meaning for phrase in phrases for meaning in self.phrases.get(phrase, ()) if meaning.rank >= OFFERED]
        found = [meaning for meaning in found if not self.is_unit(meaning.field, first)]
        return [replace(meaning, unit=self.unit_among(meaning.field, others)) for meaning in found[:1]]

    def unit_of(self, field: str, heading: str) -> str:
        """In a heading that `columns` gives."""
        if known := [meaning.unit for meaning in self.meanings(heading) if meaning.field == field]:
            return known[0]
        if self.request.dimension(field) == SHARE and share_power(heading) == -2:
            return "%"
        endings = [rest for _, rest in _splits(BRACKETS.sub(" ", heading[-LONGEST:])) if self.is_unit(field, rest)]
        return self.unit_among(field, [*_bracketed(heading[-LONGEST:]), *endings[-1:]])

    def unit_among(self, field: str, texts: list[str]) -> str:
        """The first that is a unit of the field, or else the first."""
        texts = [text for text in texts if text and (self.is_unit(field, text) or not self.repeats(field, text))]
        return next((text for text in texts if self.is_unit(field, text)), texts[0] if texts else "")

    def repeats(self, field: str, text: str) -> bool:
        """As in `Failure rate λ` and `Mean time to repair (MTTR)`."""
        return any(meaning.field == field for meaning in self.phrases.get(key(text), ()))

    def is_unit(self, field: str, text: str) -> bool:
        unit = tidy(text)
        if not unit:
            return False
        dimension = self.request.dimension(field)
        if dimension == SHARE:
            return bool(share_power(text)) or unit in (*PLAIN_SHARES, "per demand", "on demand") or _is_duration(unit)
        if dimension == TIME:
            return hours_in(text) is not None
        if dimension in (RATE, MONEY_RATE):
            return per_hour(without_currency(text)) is not None
        if dimension == COUNT:
            return unit in ("-", "pcs", "pc", "ea", "units", "no", "qty", "#", "x")
        if dimension == SIZE:
            return bool(SIZES.fullmatch(re.sub(PER_UNIT, "", unit).strip()))
        bare = re.sub(PER_UNIT, "", unit).strip()
        is_money = currency_in(bare) and len(bare.split()) < 3
        return dimension != WORD and bool(not bare or MEASURES.fullmatch(bare) or is_money)

    def same_unit(self, field: str, one: str, other: str) -> bool:
        size = hours_in if self.request.dimension(field) == TIME else per_hour
        return size(without_currency(one)) in (None, size(without_currency(other)))

    def allows(self, field: str, unit: str, heading: str) -> bool:
        """Whether the column is still that field, with this in brackets. An unknown unit of time is refused later."""
        if self.request.is_timed(field):
            return not re.search("total|system|target", folded(heading))
        if self.request.dimension(field) == SIZE:
            return "%" not in heading and (field == "load" or "total" not in folded(heading))
        if self.request.dimension(field) in (SHARE, COUNT):
            return all(self.is_unit(field, text) or self.repeats(field, text) for text in _bracketed(heading))
        return not NOT_PER_UNIT.search(re.sub(PER_UNIT, "", tidy(" ".join([unit, *_bracketed(heading)]))))


@lru_cache(maxsize=4096)
def key(heading: str) -> str:
    """Equal for headings that differ only in case, spacing, or marks such as the star of a footnote."""
    return re.sub(r"[\s_\u2212-]+", " ", folded(heading).replace(".", "").replace("^", "")).strip("#*:† ")


def bare(heading: str) -> str:
    """The key without what stands in brackets."""
    return key(BRACKETS.sub(" ", heading[:LONGEST]))


def without_currency(unit: str) -> str:
    """The `/y` of `EUR/y`."""
    first = re.split(r"[\s/]", unit.strip())[0]
    return unit.strip().removeprefix(first) if currency_of(first) else unit


def is_per_something(heading: str) -> bool:
    """As in `Failure probability per hour` and `Cost (per 100)`, which hold no unit's own figure."""
    text = re.sub(f"{PER_UNIT}|per demand", "", tidy(heading[:LONGEST]))
    return bool(re.search(r"\bper\b|/ ?[ydh]|annual|yearly|hourly", text))


def states_mission(heading: str) -> bool:
    return any(_is_duration(tidy(text)) for text in _bracketed(heading[:LONGEST]))


def _is_duration(unit: str) -> bool:
    """The mission, as in `Reliability (at 5 years)`."""
    found = re.fullmatch(r"(?:% ?,? ?)?(?:at|over|for|@|t ?=)? ?[0-9][0-9.,]*[ -]?(.+)", unit)
    return bool(found and hours_in(found[1]))


def _bracketed(heading: str) -> list[str]:
    return [(round_ or square).strip() for round_, square in BRACKETS.findall(heading)]


def _splits(text: str) -> list[tuple[str, str]]:
    """Every way to cut a heading into a phrase and what may be a unit, longest phrase first. A sign may lead."""
    text = " ".join(text.split())
    cuts = [found.start() for found in re.finditer(r"[\s_,:/%$€£¥-]", text) if found.start()]
    splits = [(text[:cut].rstrip(" ,/"), text[cut:].lstrip(" _,:-")) for cut in [len(text), *reversed(cuts)]]
    return [*splits, (text[1:], text[0])] if text.startswith(tuple("%$€£¥")) else splits
