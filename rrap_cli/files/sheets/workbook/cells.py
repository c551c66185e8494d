"""A cell as its author sees it, from the value and the style that any kind of workbook stores."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from rrap_cli.files.sheets.grid import LEVEL, RAISED, Cell, trimmed
from rrap_cli.files.sheets.units import currency_of
from rrap_cli.files.sheets.workbook.formats import Shown, shown_by

UNSAVED = Cell(
    "=",
    fault="this formula has no saved value. Open the workbook in a spreadsheet, let it recalculate, and save it.",
)
DATE = Cell("a date", fault="this cell holds a date, which may once have been typed as a number. Type it again.")
RAISE = str.maketrans(LEVEL + "\N{MINUS SIGN}\N{EN DASH}", RAISED + "⁻⁻")
MULTIPLES = {
    3: re.compile(r"(?i:thousands?|tsd\b\.?)|(?<![A-Za-z])(?:[kK]|T(?=€|EUR))"),
    6: re.compile(r"(?i:millions?|mio\b\.?|mn\b|m\b)|(?<![A-Za-z])M"),
    9: re.compile(r"(?i:billions?|mrd\b\.?|bn?\b)|(?<![A-Za-z])G"),
}
"""What a format may write to make up for each power of ten."""
GONE = re.compile(
    r"(?i)\s*|\W*(?:obsolete|removed|deleted|cancell?ed|withdrawn|discontinued|(?:superseded|replaced) by .*)\W*"
)
"""What may stand beside struck-out text without taking its place."""


@dataclass(frozen=True)
class Font:
    struck: bool = False
    raised: bool = False
    lowered: bool = False


@dataclass(frozen=True)
class Style:
    font: Font = Font()
    indent: float = 0
    number_format: str = ""


def value_cell(value: str | float, style: Style) -> Cell | None:
    if isinstance(value, str | bool):
        return text_cell([(value if isinstance(value, str) else str(value).lower(), style.font)], style)
    return number_cell(value, shown_by(style.number_format, value), style)


def text_cell(runs: list[tuple[str, Font]], style: Style) -> Cell | None:
    """What is struck out is left out, unless that is all. What is raised cannot pass for a digit or a unit."""
    filled = [font for text, font in runs if text.strip()]
    kept = "".join(text for text, font in runs if not font.struck)
    struck = any(font.struck for font in filled) and bool(GONE.fullmatch(kept[:200]))
    is_mixed = not all(font.raised for font in filled)
    whole = ""
    for text, font in runs:
        if font.struck and not struck:
            whole += " "
        elif font.lowered and whole[-1:].isdigit():
            whole += f"_{text}"
        else:
            whole += _raised(text) if font.raised and is_mixed else text
    if not struck and any(font.struck for font in filled):
        whole = " ".join(whole.split()).lstrip("→> ")
    if not (text := trimmed(whole)):
        return None
    return Cell(text, struck=struck, indent=style.indent + len(whole) - len(whole.lstrip(" \xa0")))


def _raised(text: str) -> str:
    raised = text.translate(RAISE)
    return f"^{text}" if re.search(r"[a-zA-Z%]", raised) and raised.strip() not in ("st", "nd", "rd", "th") else raised


def number_cell(value: float, shown: Shown, style: Style) -> Cell:
    """It keeps the percent sign, currency or unit that its format shows. Times are in hours."""
    cell = Cell(repr(value).removesuffix(".0"), stored=True, struck=style.font.struck)
    if shown.kind == "date":
        return replace(DATE, struck=cell.struck)
    if shown.kind == "percent":
        return replace(cell, text=f"{Decimal(repr(value)).scaleb(2):f}%")
    if shown.kind != "number":
        cell = replace(cell, text=f"{24 * value:.15g} h")
        if shown.kind == "clock" and value >= shown.period:
            fault = f"this cell holds {cell.text}, but shows only a time of day. Type the hours as a plain number."
            return replace(cell, fault=fault)
        return cell
    label = shown.label
    if shown.scale:
        label, found = MULTIPLES[shown.scale].subn("", label, 1) if shown.scale in MULTIPLES else (label, 0)
        cell = replace(cell, scale=shown.scale, says_scale=bool(found))
    if not (label := label.strip()):
        return cell
    if re.fullmatch(r"[0-9.,' ]+", label):
        return replace(cell, fault=f"the format of this cell adds the digits {label}. Give it a plain format.")
    first, _, rest = label.partition(" ")
    return replace(cell, text=f"{first} {cell.text} {rest}".strip() if currency_of(first) else f"{cell.text} {label}")


def error_cell(shown: str) -> Cell:
    return Cell(shown, fault=f"this cell holds the error {shown[:20]}. Correct its formula, or type the value.")
