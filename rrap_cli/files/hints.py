"""Names that people try, and what rrap takes instead. For these, the nearest spelling would mislead."""

import re
from collections.abc import Collection

from rrap_cli.errors import quoted
from rrap_cli.files.fields import COLUMNS, TABLE
from rrap_cli.files.node import NUMBER, Node

UNITLESS_RATE = 1.0
"""A bare failure rate from this up is hardly one an hour. It is likelier in FIT, or per million hours."""
LOGNORMAL = "For a lognormal life, write sigma as shape, and exp(mu), the median life, as scale."
NO_LOCATION = "A life has only a shape and a scale, and no location. Fit it again with those two."
_REMEDIES = {
    "Write it as failure_rate.": "rate",
    "Give mttr, which is 1 divided by it.": "repair rate",
    f"For a repair rate, give mttr, which is 1 divided by it. {LOGNORMAL}": "mu, μ",
    LOGNORMAL: "sigma, \N{GREEK SMALL LETTER SIGMA}, meanlog, sdlog, log mean, log sd, median, median life",
    NO_LOCATION: "location, loc, weibull location, weibull gamma, failure free time",
    "If it says how many units must work, write it as required. A Weibull shape is written as shape.": "k",
    "Write it as start, which is 1 minus it.": "fail to start, failure to start, fts, start failure",
    "Write it as `target: SIL 2`, in a case.": "sil, sil target, target sil",
    "Write it as mission_time, under defaults.": "mission, mission length, mission duration",
    "Write it as failure_rate, as in `0.02/y`.": "afr, annual failure rate",
    "Write it as failure_rate, as in `5 per million hours`.": "fpmh",
}
REMEDIES = {name: remedy for remedy, names in _REMEDIES.items() for name in names.split(", ")}
BESIDE_LIFE = {
    **dict.fromkeys(("mu", "μ"), LOGNORMAL),
    **dict.fromkeys(("k", "slope", "b"), "Write it as shape."),
    **dict.fromkeys(
        ("lambda", "λ", "rate"), "Give scale, which is a time. If this is a rate, scale is 1 divided by it."
    ),
    **dict.fromkeys(("mttf", "mean", "mean life"), "Give scale, which is not the mean life: see docs/model.md."),
    **dict.fromkeys(("gamma", "threshold", "t0"), NO_LOCATION),
}
"""What these mean beside a `life`."""
DANGEROUS = "Write λDU + λDD as failure_rate, and the share λDD of that as coverage. λDU alone serves as failure_rate."
CASE_ONLY = ("measure", "repair", "target", "design_life", "downtime_cost", "discount_rate", "replacement_factor")


def refuse_mistaken(node: Node, known: Collection[str]) -> None:
    """Refuse a key that is not known here, if rrap has it under another name or in another place."""
    for key, value in node.mapping().items():
        if key in known or key.lower() in known:
            continue
        if key in CASE_ONLY:
            raise value.key_error(f"{key} is a key of a case. Move it into one, under cases.")
        if key in TABLE and key not in ("name", "cost", "reliability", "parts"):
            raise value.key_error(f"{key} is a field of a subsystem. Move it there, or under defaults.")
        if remedy := remedy_for(key, node.mapping(), known):
            raise value.key_error(f"unknown field {quoted(key)}. {remedy}")


def remedy_for(key: str, beside: Collection[str], known: Collection[str]) -> str | None:
    """A heading that a sheet may use for a field is a likely mistake for it in YAML."""
    words = re.sub(r"[\s_-]+", " ", key.lower())
    if any(name in beside for name in ("life", "shape", "scale", "sigma")) and words in BESIDE_LIFE:
        return BESIDE_LIFE[words]
    if words in REMEDIES:
        return REMEDIES[words]
    for name, field in COLUMNS.items():
        if words in f"{field.headings}, {field.offered}".split(", ") and name not in ("name", "part", *beside):
            if name not in TABLE:
                return DANGEROUS if "failure_rate" in known else None
            if name in known:
                return f"Write it as {name}" + (
                    ", beside `life: weibull`." if name in ("shape", "scale") and "life" not in beside else "."
                )
    return None


def rate_hint(node: Node) -> str:
    """A sentence for a `failure_rate` that has no unit and is too large to be one an hour, or nothing."""
    if not (NUMBER.fullmatch(str(node.value).strip()) and node.number() >= UNITLESS_RATE):
        return ""
    return f"If {node.text()} is in FIT, write `fit: {node.text()}`, or else add a unit, as in `per million hours`."
