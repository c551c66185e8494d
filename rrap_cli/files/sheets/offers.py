"""Which of the offered headings `init` takes. `Start` may hold dates, and `Load` what each unit draws."""

import re
from collections.abc import Collection

from rrap_cli import limits
from rrap_cli.files.fields import COLUMNS, COUNT, RATES, SHARE, WORD
from rrap_cli.files.sheets.grid import Row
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
SMALLEST_SHAPE = 0.3
"""A Weibull shape lies above this, and a beta factor below."""


def fitting(
    offers: Offers, mapped: Collection[str], headings: dict[int, str], rows: list[Row], request: Request
) -> Offers:
    def is_sure(meaning: Meaning) -> bool:
        return (
            meaning.field == "name"
            or request.is_own(meaning.field)
            or (meaning.rank < OFFERED and not COLUMNS[meaning.field].opt_in)
        )

    def kept(meaning: Meaning, at: int) -> bool:
        if bare(headings[at]) == "beta" and meaning.field in ("beta", "shape", "common_cause"):  # three fields claim it
            if "alpha" in offers or "alpha" in mapped:
                return meaning.field == "beta"
            if meaning.field == "beta":
                return False
        if bare(headings[at]) == "k" and "scale" not in offers:
            return False
        texts = [row.cells[at].text for row in rows if at in row.cells]
        return is_sure(meaning) or suits(meaning.field, headings[at], texts, request)

    offers = {name: [each for each in found if kept(*each)] for name, found in offers.items()}
    for name, partners in NEEDS.items():
        if not any(offers.get(each) or each in mapped for each in partners):
            offers[name] = [each for each in offers.get(name, ()) if is_sure(each[0])]
    return offers


def suits(name: str, heading: str, texts: list[str], request: Request) -> bool:
    """Whether a column holds what the field would. A few odd cells are left to be refused by name."""
    dimension = request.dimension(name)
    if dimension == WORD:
        return name == "part" or (name == "life" and any(DISTRIBUTIONS.search(text) for text in texts))
    values = [float(found[1].replace(",", ".")) for text in texts if (found := FIGURE.match(text))]
    if not values or 2 * len(values) < sum(any(map(str.isalnum, text)) and text.lower() != "n/a" for text in texts):
        return False
    is_percent = share_power(heading) == -2 or any("%" in text for text in texts)
    if name in ("shape", "common_cause") and bare(heading) in ("beta", "β", "k"):
        return (name == "shape") == (not is_percent and max(values) > SMALLEST_SHAPE)
    if dimension == COUNT:
        return max(values) <= limits.UNITS
    if dimension == SHARE:
        if any(re.search("[0-9] ?[a-df-wA-DF-W]", text) for text in texts):  # as in `SLA: 4 h`
            return False
        return is_percent or bool(share_power(heading)) or max(values) <= (1 if name == "start" else 100)
    return not is_percent or name in DANGEROUS_RATES
