"""Which of the offered headings `init` takes. `Start` may hold dates, and `Load` what each unit draws."""

import re
from collections.abc import Collection

from rrap_cli import limits
from rrap_cli.files.fields import COLUMNS, COUNT, RATES, RULE, SHARE, VOTE, WORD
from rrap_cli.files.sheets.grid import Row, texts_in
from rrap_cli.files.sheets.headings import OFFERED, Meaning, bare
from rrap_cli.files.sheets.request import DANGEROUS_RATES, Request
from rrap_cli.files.sheets.units import share_power

Offers = dict[str, list[tuple[Meaning, int]]]
"""For each field, the columns that may stand for it."""

NEEDS = {
    "cost": ("availability",),  # a service is paid by the month
    "load": ("capacity",),
    "shape": ("scale", *RATES),
    "scale": ("shape",),
    "proof_test": (*RATES, *DANGEROUS_RATES),
    "coverage": ("proof_test", *DANGEROUS_RATES),
    "test_cost": ("proof_test", *DANGEROUS_RATES),
}
"""Each is taken only beside one of these."""
DISTRIBUTIONS = re.compile(r"(?i)weibull|gamma|log-? ?normal|exp|constant")
FIGURE = re.compile(r"\W{0,3}(?:[A-Z]{3} ?)?([0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]{1,3})?)(?![0-9]*[-/.][0-9]+[-/.][0-9])")
PRICE_PARAMETERS = ("alpha", "beta")
"""Those of a price model where alpha is below 1. Otherwise they are a Weibull life's, or beta is a beta factor."""
SMALLEST_SHAPE = 0.3
"""A Weibull shape lies above this, and a beta factor below."""


def fitting(
    offers: Offers, mapped: Collection[str], headings: dict[int, str], rows: list[Row], request: Request
) -> Offers:
    def is_sure(meaning: Meaning) -> bool:
        name = meaning.field
        return name == "name" or request.is_own(name) or (meaning.rank < OFFERED and not COLUMNS[name].opt_in)

    def is_kept(meaning: Meaning, at: int) -> bool:
        heading = bare(headings[at])
        if heading in PRICE_PARAMETERS and is_priced != (meaning.field == heading):
            return False
        if heading == "k" and "scale" not in offers:
            return False
        if meaning.field == "redundancy" and any(map(RULE.fullmatch, texts_in(at, rows))):
            return False  # today's spares, which rrap is to choose afresh
        return is_sure(meaning) or suits(meaning.field, headings[at], texts_in(at, rows), request)

    is_priced = "alpha" in mapped or any(
        max(_values(texts_in(at, rows)), default=0) < 1 for _, at in offers.get("alpha", ())
    )
    offers = {name: [each for each in found if is_kept(*each)] for name, found in offers.items()}
    for name, partners in NEEDS.items():
        if not any(offers.get(each) or each in mapped for each in partners):
            offers[name] = [each for each in offers.get(name, ()) if is_sure(each[0])]
    return offers


def _values(texts: list[str]) -> list[float]:
    """Roughly: the numbers that they begin with, other than dates."""
    return [float(found[1].replace(",", ".")) for text in texts if (found := FIGURE.match(text))]


def suits(name: str, heading: str, texts: list[str], request: Request) -> bool:
    """Whether a column holds what the field would. A few odd cells are left to be refused by name."""
    dimension = request.dimension(name)
    if dimension == WORD:
        return name == "part" or (name == "life" and any(DISTRIBUTIONS.search(text) for text in texts))
    if name == "required":
        return any(map(VOTE.fullmatch, texts))
    values = _values(texts)
    if not values or 2 * len(values) < sum(any(map(str.isalnum, text)) and text.lower() != "n/a" for text in texts):
        return False
    is_percent = share_power(heading) == -2 or any("%" in text for text in texts)
    if name in ("shape", "common_cause") and bare(heading) in ("beta", "β", "k"):
        return (name == "shape") == (not is_percent and max(values) > SMALLEST_SHAPE)
    if dimension == COUNT:
        return max(values) <= limits.UNITS
    if dimension == SHARE:
        if any(re.search("(?i)[0-9] ?(?![ex]|p[cep])[a-z]", text) for text in texts):  # as in `SLA: 4 h`
            return False
        return is_percent or bool(share_power(heading)) or max(values) <= (1 if name == "start" else 100)
    return not is_percent or name in DANGEROUS_RATES
