"""Numbers and lists as people read them, for messages and tables alike."""

import math
from collections.abc import Sequence


def listed(items: Sequence[str], most: int = 8) -> str:
    """a, b and c."""
    shown = [*items[:most], f"{len(items) - most} more"] if len(items) > most + 1 else list(items)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    """1 unit, 2 units."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def reliability_text(reliability: float, unreliability: float | None = None, digits: int = 4, places: int = 6) -> str:
    """With `digits` digits after the nines, and at least `places` in all, so that it is never rounded to 1."""
    unreliability = 1 - reliability if unreliability is None else unreliability
    if unreliability == 0:
        return "1"
    if reliability < 1e-3:
        return f"{reliability:.{digits}g}"
    places = max(places, digits - 1 - math.floor(math.log10(unreliability)))
    return f"{reliability:.{places}f}" if places <= 14 else f"1 - {unreliability:.{digits - 1}e}"


def money_text(value: float) -> str:
    """1,003,532, 175.55 or 0.5518. It rests on the value alone, so one sum reads the same wherever it stands.

    A sum of stated prices, such as 1,299.99 or 12.855, keeps its last digits.
    """
    size = abs(value)
    if not 0.01 <= size < 1e15:
        return f"{value + 0.0:.3g}"
    places, stated = (0, 2) if size >= 1000 else (2, 3) if size >= 10 else (3, 4) if size >= 1 else (4, 4)
    if size < 1e6 and abs(value - round(value, stated)) < 1e-9:
        places = stated
    whole, _, cents = f"{value:,.{places}f}".partition(".")
    return f"{whole}.{cents.rstrip('0'):0<2}" if cents.strip("0") else whole


def amount_text(value: float, places: int = 4) -> str:
    """A use or a slack, to a fixed number of places unless it is whole or very small. A large one reads as money."""
    if abs(value) >= 1000 or float(value).is_integer():
        return money_text(value)
    return f"{value:.{places}f}" if abs(value) >= 10.0 ** (2 - places) else f"{value:.{max(places - 1, 3)}g}"


def given_text(value: float, money: bool = True) -> str:
    """A limit or a price that somebody chose, with all its digits."""
    text, rounded = f"{value:,.15g}", money_text(value)
    return rounded if money and float(rounded.replace(",", "")) == value else text


def percent_text(share: float) -> str:
    """26% or 0.43%, with more digits where it would round to 100%."""
    digits = max(2, digits_apart(100 * share, 100.0, 2)) if share < 1 else 3
    return f"{significant(100 * share, digits):,.15g}%"


def significant(value: float, digits: int) -> float:
    """Rounded to so many significant digits."""
    if value == 0 or not math.isfinite(value):
        return value
    return round(value, digits - 1 - math.floor(math.log10(abs(value))))


def rounded_up(value: float, digits: int) -> float:
    """To so many significant digits."""
    places = digits - 1 - math.floor(math.log10(abs(value) or 1))
    return round(math.ceil(value * 10.0**places - 1e-6) / 10.0**places, places)


def pfd_text(pfd: float) -> str:
    """7.94e-3, with more digits where it would round across the end of a SIL band."""
    if not 0 < pfd < 0.1:
        return f"{pfd:.{min(digits_apart(pfd, 0.1, 3), 9)}g}"
    digits = digits_apart(pfd, 10.0 ** round(math.log10(pfd)), 3)
    mantissa, power = f"{pfd:.{digits - 1 if digits <= 9 else 2}e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(power)}"


def digits_apart(value: float, other: float, digits: int = 6) -> int:
    """How many significant digits tell a value from another, and at least `digits`."""
    while digits < 17 and f"{value:.{digits}g}" == f"{other:.{digits}g}":
        digits += 1
    return digits


def apart(value: float, other: float, digits: int = 6) -> str:
    """With enough digits to tell it from another value."""
    return f"{value:.{digits_apart(value, other, digits)}g}"


def money_apart(value: float, limit: float) -> str:
    """A sum beside a limit, with more digits only where the two would read the same."""
    same = money_text(value) == money_text(limit)
    return f"{value:,.{digits_apart(value, limit, max(7, len(f'{value:.0f}')))}g}" if same else money_text(value)
