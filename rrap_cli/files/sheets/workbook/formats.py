"""What a number format makes of the stored number."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

PARTS = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[([^\]]*)\]|[_*].|(General|[eE][-+]|AM/PM|.)', re.IGNORECASE
)
CONDITION = re.compile(r"(<=|>=|<>|<|>|=) ?(-?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)")
TESTS = {"<=": operator.le, ">=": operator.ge, "<>": operator.ne, "<": operator.lt, ">": operator.gt, "=": operator.eq}
LONGEST = 300


@dataclass(frozen=True)
class Shown:
    kind: Literal["number", "percent", "duration", "clock", "date"] = "number"
    """A duration and a clock are stored in days, and a clock starts again after `period` of them."""
    label: str = ""
    """The text beside the number."""
    scale: int = 0
    """The number is shown smaller by this power of ten."""
    period: float = 1.0


def shown_by(number_format: str, value: float) -> Shown:
    """For a format as Excel writes it. Of its sections, the first whose condition holds applies."""
    sections = _sections(number_format[:LONGEST])
    for condition, shown in sections:
        if not condition or TESTS[condition[1]](value, float(condition[2])):
            return shown
    return Shown()


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[tuple[re.Match[str] | None, Shown]]:
    sections: list[tuple[re.Match[str] | None, Shown]] = []
    condition, label, code = None, "", ""
    for text, escaped, currency, bracketed, other in [*PARTS.findall(number_format), ("", "", "", "", ";")]:
        if other == ";":
            sections.append((condition, _shown(code.lower(), label)))
            condition, label, code = None, "", ""
        elif re.fullmatch("(?i)h+|m+|s+", bracketed):
            code += "[]"
        elif re.fullmatch("(?i)[-0#?.,%@/()+:dmyhs]|general|e[-+]|am/pm", other):
            code += other if len(other) == 1 else "0"
            label += other if other.isalpha() and len(other) == 1 else " "
        else:
            condition = condition or CONDITION.fullmatch(bracketed)
            label += text + escaped + currency + other
    return sections


def _shown(code: str, label: str) -> Shown:
    if "[]" in code:
        return Shown("duration")
    letters = set(re.sub("[^a-z]", "", code))
    if letters and not re.match("[^a-z]*[0#?]", code):  # after a digit, a letter is a unit that lacks its quotes
        if "y" in letters or "mmm" in code or not letters & {"h", "s"} or re.search("m[^hs]*d|d[^hs]*m", code):
            return Shown("date")
        return Shown("clock", period=32 if "d" in letters else 1 if "h" in letters else 1 / 24)
    commas = sum(map(len, re.findall(r"(?<=[0#?.]),+(?![0#?,])", code)))
    return Shown("percent" if "%" in code else "number", " ".join(label.strip(" -()").split()), 3 * commas)
