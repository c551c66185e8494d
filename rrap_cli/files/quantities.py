"""Times and rates, which may name their unit. They are read as hours, and as so much an hour."""

import re
from dataclasses import replace

from rrap_cli import limits
from rrap_cli.files.fields import Dimension, of_dimension
from rrap_cli.files.node import NUMBER, Node
from rrap_cli.model.lives import DAY, YEAR

TIME_FIELDS = of_dimension(Dimension.TIME)
RATE_FIELDS = of_dimension(Dimension.RATE, Dimension.MONEY_RATE)

SPELLINGS = {
    1 / 3600: "s sec secs second seconds",
    1 / 60: "min mins minute minutes",
    1.0: "h hr hrs hour hours",
    DAY: "d day days",
    7 * DAY: "wk wks week weeks",
    YEAR / 12: "mo month months",
    YEAR: "y yr yrs year years a annum",
}
UNITS = {word: hours for hours, words in SPELLINGS.items() for word in words.split()}
MULTIPLES = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
TIME = re.compile(r"(?P<number>.*[0-9.])\s*(?P<unit>[a-z]+)", re.IGNORECASE)
RATE = re.compile(r"(?P<number>.*?[0-9.%])\s*(?:/|per\s)\s*(?P<times>\S*?)\s*(?P<unit>[a-z]+)", re.IGNORECASE)
LONGEST_TEXT = 400


def hours_in(unit: str) -> float | None:
    return UNITS.get(unit.lower())


def has_unit(node: Node) -> bool:
    return not NUMBER.fullmatch(_text(node))


def hours(node: Node, zero: bool = False) -> float:
    """A time such as 4, `90 min` or `10 y`."""
    found = TIME.fullmatch(_text(node))
    number, unit = (found["number"], hours_in(found["unit"])) if found else (_text(node), 1.0)
    if unit is None or "%" in number or not NUMBER.fullmatch(number):
        raise node.must_be("a time, such as 90 min, 4 h, 2 d or 10 y", _comma_hint(number))
    return _in_range(node, number, unit, zero)


def hourly(node: Node) -> float:
    """A rate such as 2e-5, `0.4/y` or `5 per million hours`."""
    found = RATE.fullmatch(_text(node))
    number, period = (found["number"], _period(found["times"], found["unit"])) if found else (_text(node), 1.0)
    if not period or not NUMBER.fullmatch(number):
        raise node.must_be("a rate, such as 0.4/y, 100/h or 5 per million hours", _comma_hint(number))
    return _in_range(node, number, 1 / period, zero=True)


def _period(times: str, unit: str) -> float | None:
    multiple = MULTIPLES.get(times.lower()) if times else 1.0
    if re.fullmatch(r"[0-9]{1,12}(?:\.[0-9]+)?(?:[eE]\+?[0-9]{1,2})?", times):
        multiple = float(times)
    length = hours_in(unit)
    return multiple * length if multiple and length else None


def _text(node: Node) -> str:
    return node.value.strip() if isinstance(node.value, str) and len(node.value) <= LONGEST_TEXT else ""


def _comma_hint(number: str) -> str:
    return " Use a point for decimals, and nothing between thousands." if "," in number else ""


def _in_range(node: Node, number: str, factor: float, zero: bool) -> float:
    value = replace(node, value=number).number() * factor
    if value < 0 or (value == 0 and not zero):
        raise node.must_be("0 or more" if zero else "above 0")
    if value and not 1 / limits.MAGNITUDE <= value <= limits.MAGNITUDE:
        raise node.must_be(f"from {1 / limits.MAGNITUDE:g} to {limits.MAGNITUDE:g}, counted in hours")
    return value
