"""Units as headings and cells write them: `kh`, `per 10^6 h`, `FIT`, `US$`. Each reader gives None for other text."""

import re
from decimal import Decimal
from functools import lru_cache

from rrap_cli.files.quantities import UNITS
from rrap_cli.files.sheets.grid import LEVEL, RAISED, folded

SUPERSCRIPTS = str.maketrans(RAISED, LEVEL)
TRANSLATED = {
    "h": "std stunde stunden heure heures hora horas",
    "d": "tag tage tagen jour jours",
    "y": "jahr jahre jahren an ans",
}
HOURS = {word: Decimal(hours) for word, hours in UNITS.items()}
HOURS |= {word: HOURS[unit] for unit, words in TRANSLATED.items() for word in words.split()}
LONGEST_WORD = max(map(len, HOURS))
POWERS = {"": 0, "k": 3, "thousand": 3, "m": 6, "mio": 6, "million": 6, "billion": 9, "%": -2, "percent": -2, "ppm": -6}
NAMED_RATES = {"fit": Decimal("1e-9"), "fits": Decimal("1e-9"), "fpmh": Decimal("1e-6"), "pa": 1 / HOURS["y"]}

SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW", "₽": "RUB", "₺": "TRY", "₪": "ILS", "zł": "PLN", "kč": "CZK"}
SIGNS |= {"us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD", "au$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD"}
SIGNS |= {"r$": "BRL", "euro": "EUR", "euros": "EUR", "rs": "INR", "rmb": "CNY", "元": "CNY", "円": "JPY", "fr": "CHF"}
SHARED_SIGNS = {"$": "USD CAD AUD NZD HKD SGD MXN", "¥": "JPY CNY", "kr": "SEK NOK DKK"}
"""Signs of several currencies."""
CODES = {*SIGNS.values(), *" ".join(SHARED_SIGNS.values()).split(), "ZAR", "AED", "SAR", "HUF", "RON", "THB", "TWD"}
CURRENCIES = SIGNS | {sign: sign for sign in SHARED_SIGNS} | {code.lower(): code for code in CODES}


def with_carets(text: str) -> str:
    """With exponents written as ^6."""
    return (
        text if text.isascii() else re.sub(f"[{RAISED}]+", lambda found: "^" + found[0].translate(SUPERSCRIPTS), text)
    )


@lru_cache(maxsize=1024)
def tidy(unit: str) -> str:
    """Folded, with carets, and without the words that add nothing."""
    unit = folded(with_carets(unit)).replace("\N{MINUS SIGN}", "-").replace("**", "^").replace("_", " ")
    unit = re.sub(r"[()\[\]{}]|^in |\b(?:operating|of)\b", " ", unit)
    return " ".join(unit.split()).rstrip(".")


@lru_cache(maxsize=1024)
def hours_in(unit: str) -> Decimal | None:
    """For `years`, `kh`, `1000 h` or `million hours`."""
    text = tidy(unit)
    if re.fullmatch("h+:mm(:ss)?", text):
        return HOURS["h"]
    for word in (text[start:] for start in range(max(len(text) - LONGEST_WORD, 0), len(text)) if text[start:] in HOURS):
        before = text.removesuffix(word)
        glued = before[-1:].isalpha() and not (before in ("k", "m") and HOURS[word] == 1)
        if not glued and (power := power_of(before)) is not None and power >= 0:
            return HOURS[word].scaleb(power)
    return None


@lru_cache(maxsize=1024)
def per_hour(unit: str) -> Decimal | None:
    """For `1/y`, `per 10^6 h`, `%/1000 h`, `1e-6 h^-1` or `FIT`. `10^6/h` and `per 10^-6 h` could mean either."""
    text = re.sub(r"\b(?:failures?|faults?|events?|f)\b", "", tidy(unit)).strip()
    if (name := text.replace(".", "")) in NAMED_RATES:
        return NAMED_RATES[name]
    if found := re.fullmatch(r"(.*?)(?:/|\bper\b|\bpro\b)(.+)", text) or re.fullmatch(r"(.*?)([a-z]+)\^?-1", text):
        power, hours = power_of(found[1]), hours_in(found[2])
        return Decimal(1).scaleb(power) / hours if power is not None and power <= 0 and hours else None
    if any(letter.isdigit() for letter in text) and (power := power_of(text)) and power < 0:
        return Decimal(1).scaleb(power)
    return None


@lru_cache(maxsize=1024)
def share_power(unit: str) -> int | None:
    """The power of ten of a probability in `%`, `ppm` or `x 10^-3`. The sign in `90% confidence` is no unit."""
    text = tidy(unit)
    if re.search(r"%|\bper ?cent|\bpct\b", re.sub(r"\b[0-9]{1,2} ?%", "", text)):
        return -2
    power = -3 if text == "‰" else power_of(text)
    return power if power and power < 0 else None


def power_of(text: str) -> int | None:
    """The power of ten that a multiplier stands for."""
    text = re.sub(r"^[x\N{MULTIPLICATION SIGN}*·]|[\s,'·*]", "", text.strip())
    if (word := text.removeprefix("1").removesuffix("s")) in POWERS:
        return POWERS[word]
    if found := re.fullmatch(r"(?:1?e|1?x?10\^|10(?=-))([-+]?[0-9]{1,2})", text):
        return int(found[1])
    return text.count("0") if re.fullmatch(r"10{1,12}|1(\.000){2,4}|000s?", text) else None


@lru_cache(maxsize=1024)
def currency_of(text: str) -> str | None:
    """Its code, or its sign where several currencies share that."""
    return CURRENCIES.get(folded(text).rstrip("."))


@lru_cache(maxsize=1024)
def currency_in(unit: str) -> str | None:
    """In a longer unit such as `EUR each`."""
    words = re.findall(r"[a-z]{0,2}\$|[^\W\d_]+|\S", folded(unit))
    return next((code for word in words if (code := currency_of(word) or currency_of(word.lstrip("km")))), None)


def multiple_in(unit: str) -> int:
    """The power of ten in a unit of time: 3 for `kh` or `1000 years`."""
    size = hours_in(unit)
    return next((power for power in (3, 6, 9) if size and size.scaleb(-power) in HOURS.values()), 0)


def is_scaled_money(unit: str) -> bool:
    """As in `k$`, `MEUR`, `£000` or `USD thousands`."""
    text = folded(unit)
    glued = any(word[0] in "km" and currency_of(word[1:]) for word in text.split())
    return glued or bool(re.search(r"000|thousand|million|\b(k|m|mio|teur)\b", text))


def distinct_currencies(found: set[str]) -> list[str]:
    """`$` beside `USD` is one currency."""
    return sorted(each for each in found if not found & set(SHARED_SIGNS.get(each, "").split()))
