"""Columns that rrap has no field for, though they change a figure. `init` stops at them, unless told to ignore them."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from rrap_cli.errors import InputError, quoted
from rrap_cli.files import hints
from rrap_cli.files.fields import RATES
from rrap_cli.files.sheets.grid import texts_in
from rrap_cli.files.sheets.headings import bare, key
from rrap_cli.files.sheets.table import Table

LOGNORMAL_PARAMETERS = [name for name, remedy in hints.REMEDIES.items() if remedy == hints.LOGNORMAL]
LOGNORMAL_MEANS = {"mu", "μ", "meanlog", "lognormal mu", "lognormal μ"}


@dataclass(frozen=True)
class Bearing:
    heading: str
    """A pattern, for the heading with or without what stands in brackets."""
    remedy: str
    beside: Collection[str] = ()
    """It matters only where one of these fields is read, if any is given."""
    neutral: str = "0"
    """A pattern for the figures that change nothing."""


BEARINGS = (
    Bearing(r"weibull (location|gamma|\N{GREEK SMALL LETTER GAMMA}).*", hints.NO_LOCATION),
    Bearing(
        r"gamma|\N{GREEK SMALL LETTER GAMMA}|t0|threshold|failure free time|minimum life|"
        r"location (parameter|\W*(h|hrs?|hours|d|days|y|years)\W*)",
        hints.NO_LOCATION,
        beside=("shape",),
    ),
    Bearing(
        r"duty (cycle|factor|ratio)|(run|running|operating) (hours|time) ?(per |/ ?)(day|week|year|yr)",
        "Every unit counts as running all the time. Scale each life or rate to that.",
        beside=(*RATES, "scale"),
        neutral="1|100|24|168|8,?760",
    ),
    Bearing(
        r"(environment(al)?|quality|stress|temperature|correction|adjustment|acceleration) factor|"
        r"((failure )?rate )?multiplier|(pi|π) ?[eqts]",
        "No factor is applied to a rate. Put the product in the column of rates.",
        beside=RATES,
        neutral="1|100",
    ),
    Bearing(
        r"(mean )?((logistics?|admin|administrative|repair) delay( time)?|down ?time|mobili[sz]ation time)|mdt|mldt",
        "mttr is the whole time that a unit is down. Put that in one column, and name it with --column mttr=HEADING.",
        beside=("mttr",),
    ),
)
LOGNORMAL = Bearing(f"(lognormal )?({'|'.join(LOGNORMAL_PARAMETERS)})", hints.LOGNORMAL)
WEIBULL = Bearing("(weibull|b63).*", "Name the Weibull shape and scale with --column.")


def refuse_unread(table: Table) -> None:
    settled = table.used | table.ignored
    unread = {at: cell.text for at, cell in table.header.cells.items() if at not in settled}
    bearings = [each for each in BEARINGS if not each.beside or not table.columns.keys().isdisjoint(each.beside)]
    if "life" in table.columns or not LOGNORMAL_MEANS.isdisjoint(map(bare, unread.values())):
        bearings.append(LOGNORMAL)
    if "shape" not in table.columns:
        bearings.append(WEIBULL)
    for at, heading in unread.items():
        for bearing in bearings:
            is_named = any(re.fullmatch(bearing.heading, form(heading)) for form in (bare, key))
            if is_named and any(_has_effect(text, bearing) for text in texts_in(at, table.rows)):
                raise InputError(
                    f"{table.grid.place(table.header, at)}: {quoted(heading)} cannot be read as it stands. "
                    f"{bearing.remedy} To go without it, add --ignore-column {quoted(' '.join(heading.split()))}."
                )


def _has_effect(text: str, bearing: Bearing) -> bool:
    number = re.match("[0-9.,]*[0-9]", text)
    return bool(number and not re.fullmatch(rf"({bearing.neutral})([.,]0+)?", number[0]))
