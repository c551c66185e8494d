"""Units in running text, such as `All times are in days` or `MTBF (years), MTTR (h)`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from rrap_cli.files.fields import MONEY, NUMBER, RATE, SHARE, SIZE, TIME, Dimension
from rrap_cli.files.sheets import units
from rrap_cli.files.sheets.grid import folded
from rrap_cli.files.sheets.headings import SIZES

MULTIPLIER = NUMBER
"""The dimension of `x 1000` or `thousands`, which may stand before any unit."""
LONGEST = 300
UNIT_WORDS = 5
OPENING = re.compile(r"^|\b(?:in|en|as|are|is)\s+|[(\[:=,]\s*|\s(?=per\b|/|[x\u00d7] ?10|fits?\b|fpmh\b)")
CLOSING = re.compile(r"[;)\]]|[,.](?![0-9])|\band\b")
OTHER_LIVES = re.compile(
    r"(?:(?:k|thousand|million) ?)?(?:cycles|km|miles|demands|operations|starts|revolutions)|(?:working|business) days"
)
WORDINGS = {
    r"\bcalendar ": "",
    r"\b(times?|durations?|mt[bt][fr])\b ?[-\u2013/]? (?=[a-z]+$)": r"\1: ",
    r"\b(are|is) (?:annual|yearly)\b": r"\1 per year",
}
"""Each with a plainer way to say it."""
NO_UNIT = re.compile(r"[^hdy%]|an|[0-9.,]+|(?:1|10|100) ?(?!million)[a-z]+")
"""`10 years` is a time, though `1000 h` is a unit."""


@dataclass(frozen=True)
class Statement:
    subject: str
    """The words before the unit."""
    unit: str
    dimension: Dimension


def statements(text: str) -> Iterator[Statement]:
    text = folded(units.with_carets(text[:LONGEST]))
    for pattern, plain in WORDINGS.items():
        text = re.sub(pattern, plain, text)
    done = 0
    for opening in OPENING.finditer(text):
        words = CLOSING.split(text[opening.end() :])[0].split() if opening.end() >= done else []
        is_prose = opening[0].strip().isalpha()
        for count in range(min(len(words), UNIT_WORDS), 0, -1) if is_prose else [len(words)]:
            if dimension := dimension_of(unit := " ".join(words[:count])):
                subject = re.split(r"[.;] ", text[done : opening.start()])[-1].strip(" ,;)]")
                shown = unit.upper() if re.fullmatch("fits?|fpmh", unit) else unit.removeprefix("in ")
                yield Statement(subject, shown, dimension)
                done = opening.end() + len(unit)
                break


@lru_cache(maxsize=1024)
def dimension_of(text: str) -> Dimension | None:
    """If it is a unit and nothing else. Cycles count as a time, to be refused as an unknown one."""
    if not (unit := units.tidy(text[:LONGEST])) or NO_UNIT.fullmatch(unit):
        return None
    if units.hours_in(unit) or OTHER_LIVES.fullmatch(unit):
        return TIME
    if unit in ("%", "percent", "per cent", "ppm"):
        return SHARE
    if units.power_of(unit):
        return MULTIPLIER
    if units.per_hour(unit):
        return RATE
    if units.currency_in(unit) and len(unit.split()) < 3 and units.is_scaled_money(unit):
        return MONEY
    return SIZE if SIZES.fullmatch(unit) else None
