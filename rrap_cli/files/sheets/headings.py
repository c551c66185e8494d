"""Which field a heading stands for, and in what unit."""

import re
from dataclasses import dataclass

from rrap_cli.files.quantities import RATE_FIELDS, TIME_FIELDS
from rrap_cli.files.sheets.grid import folded
from rrap_cli.files.sheets.request import GIVEN_LIFE, Request
from rrap_cli.files.sheets.units import currency_in, currency_of, hours_in, per_hour, share_power, tidy

TIMES = TIME_FIELDS
HOURLY = (*RATE_FIELDS, "fit")
SHARES = (*GIVEN_LIFE, "unreliability", "limit_reliability", "switch", "common_cause", "dormancy")
MONEY = ("cost", "base_cost", "repair_cost", "running_cost")
COUNTS = ("required", "min_units", "max_units", "crews")
WORDS = ("name", "part", "mixing", "redundancy", "life")

SYNONYMS = {
    "name": "subsystem, sub system, subsystem name, block, block name, equipment, equipment name, component, "
    "component name, assembly, device, item name, unit name, item, element, module, asset, part name, description, "
    "item description, designation, bezeichnung, komponente, nom, nombre, tag, tag no, id, part, part number, part no",
    "part": "option, alternative, variant, candidate, choice, model, part name",
    "reliability": "unit reliability, component reliability, survival probability, probability of survival, "
    "probability of success, success probability, mission reliability, zuverlässigkeit, fiabilité, rel, r, r(t)",
    "unreliability": "unit unreliability, component unreliability, "
    "failure probability, probability of failure, failure prob, prob of failure, p(fail), "
    "p(failure), p fail, pof, pfd, pfdavg, pfd avg, un reliability, 1 r, 1 reliability, ausfallwahrscheinlichkeit",
    "mtbf": "mttf, mean time between failures, mean time between failure, mean time to failure",
    "failure_rate": "failurerate, fail rate, hazard rate, lambda, λ, ausfallrate",
    "fit": "fits, fit rate, failures in time",
    "mttr": "mean time to repair, mean time to restore, repair time",
    "cost": "unit cost, unit price, price, cost per unit, price per unit, cost each, price each, cost/unit, "
    "price/unit, unitcost, unitprice, purchase price, purchase cost, list price, net price, estimated cost, "
    "est cost, costs, capital cost, capex, preis, stückpreis, einzelpreis, kosten, prix, prix unitaire, coût, precio",
    "weight": "mass, gewicht, poids",
}
"""Best first. The counts have none, since `Qty` and its like mean different things in different lists."""
NEAR_SYNONYMS = {
    "required": r"qty|quantity|count|number|no|units|pcs|anzahl|menge|k|.*\b(required|needed|req|reqd|duty)",
    "max_units": r"max(imum)?( (qty|quantity|count|number))?",
    "min_units": r"min(imum)?( (qty|quantity|count|number))?",
    "part": r"part (no|number|id)|p/n|pn|type|vendor|supplier|manufacturer|make|brand|grade",
    "reliability": r"(?!.*\b(min|max|target|goal|system|limit|un\b|no[nt]\b|1\b)).*\breliability\b.*",
    "unreliability": r"(?!.*\b(target|goal|system))(.*\b(failure prob|probability of fail).*|failure %|q)",
}
"""Patterns of headings that only earn a hint."""
NOT_PER_UNIT = re.compile(r"total|\bsum\b|\bext|\bline\b|annual|yearly|target|goal|system|/ ?(y|h|d)|\bper (?!unit)")
MEASURES = re.compile(r"k?g|t|lbs?|oz|[mck]?m\^?[23]?|ft\^?[23]?|l|litres|liters|[km]?(w|wh|va)|hp|u")
PLAIN_SHARES = ("-", "1", "fraction", "decimal", "0-1", "0..1", "0 to 1", "p.u", "probability", "t", "unitless")
PER_UNIT = r"\b(?:each|ea|net|(?:ex|excl|incl)\.? (?:vat|tax)|per (?:unit|piece|item))\b|/ ?(?:unit|ea|pc|piece|item)\b"
BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]")
LONGEST = 120


@dataclass(frozen=True)
class Meaning:
    field: str
    rank: int
    """0 for the field's own name, 1 for that with a unit, and more for synonyms."""
    unit: str = ""


class Vocabulary:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.fields = request.fields
        self.own = {key(name): name for name in self.fields}
        self.phrases: dict[str, list[Meaning]] = {phrase: [Meaning(name, 1)] for phrase, name in self.own.items()}
        for name in self.fields:
            synonyms = SYNONYMS[name].split(", ") if name in SYNONYMS else []
            if name in request.figures:
                synonyms += [f"unit {name}", f"{name} per unit", f"{name} each"]
            elif name == "cost":  # no formula reads it
                synonyms = []
            for rank, phrase in enumerate(synonyms, 2):
                self.phrases.setdefault(key(phrase), []).append(Meaning(name, rank))

    def meanings(self, heading: str) -> list[Meaning]:
        if name := heading if heading in self.fields else self.own.get(key(heading)):
            return [Meaning(name, 0), *self.phrases[key(name)][1:]]
        if len(heading) > LONGEST:
            return []
        if key(heading) in self.phrases:
            return self.phrases[key(heading)]
        if "failure_rate" in self.fields and re.match("(?i)fpmh|failures", heading) and per_hour(heading):
            return [Meaning("failure_rate", 2, heading)]
        if "failure_rate" in self.fields and re.fullmatch(r"afr|(annual(i[sz]ed)?|yearly) failure rate", bare(heading)):
            return [Meaning("failure_rate", 2, "%/y" if "%" in heading else "1/y")]
        for phrase, rest in _splits(BRACKETS.sub(" ", heading)):
            found = []
            for meaning in self.phrases.get(key(phrase), ()):
                if not rest or self.is_unit(meaning.field, rest) or self.repeats(meaning.field, rest):
                    unit = self.unit_among(meaning.field, [rest, *_bracketed(heading)])
                    if self.allows(meaning.field, unit, heading):
                        found.append(Meaning(meaning.field, meaning.rank, unit))
            if found:
                return found
        return []

    def unit_of(self, field: str, heading: str) -> str:
        """In a heading that `columns` gives."""
        if known := [meaning.unit for meaning in self.meanings(heading) if meaning.field == field]:
            return known[0]
        if field in SHARES and share_power(heading) == -2:
            return "%"
        endings = [rest for _, rest in _splits(BRACKETS.sub(" ", heading[-LONGEST:])) if self.is_unit(field, rest)]
        return self.unit_among(field, [*_bracketed(heading[-LONGEST:]), *endings[-1:]])

    def unit_among(self, field: str, texts: list[str]) -> str:
        """The first that is a unit of the field, or else the first."""
        texts = [text for text in texts if text and (self.is_unit(field, text) or not self.repeats(field, text))]
        return next((text for text in texts if self.is_unit(field, text)), texts[0] if texts else "")

    def repeats(self, field: str, text: str) -> bool:
        """As in `Failure rate λ` and `Mean time to repair (MTTR)`."""
        return any(meaning.field == field for meaning in self.phrases.get(key(text), ()))

    def is_unit(self, field: str, text: str) -> bool:
        unit = tidy(text)
        if not unit:
            return False
        if field in SHARES:
            return bool(share_power(text)) or unit in (*PLAIN_SHARES, "per demand", "on demand") or _is_duration(unit)
        if field in TIMES:
            return hours_in(text) is not None
        if field in HOURLY:
            return per_hour(without_currency(text)) is not None
        if field in COUNTS:
            return unit in ("-", "pcs", "pc", "ea", "units", "no", "qty", "#", "x")
        bare = re.sub(PER_UNIT, "", unit).strip()
        is_money = currency_in(bare) and len(bare.split()) < 3
        return field not in WORDS and bool(not bare or MEASURES.fullmatch(bare) or is_money)

    def same_unit(self, field: str, one: str, other: str) -> bool:
        size = hours_in if field in TIMES else per_hour
        return size(without_currency(one)) in (None, size(without_currency(other)))

    def allows(self, field: str, unit: str, heading: str) -> bool:
        """Whether the column is still that field, with this in brackets. An unknown unit of time is refused later."""
        if field in (*TIMES, *HOURLY):
            return not re.search("total|system|target", folded(heading))
        if field in (*SHARES, *COUNTS):
            return all(self.is_unit(field, text) or self.repeats(field, text) for text in _bracketed(heading))
        return not NOT_PER_UNIT.search(re.sub(PER_UNIT, "", tidy(" ".join([unit, *_bracketed(heading)]))))


def key(heading: str) -> str:
    """Equal for headings that differ only in case, spacing, or marks such as the star of a footnote."""
    return re.sub(r"[\s_-]+", " ", folded(heading).replace(".", "")).strip("#*:† ")


def bare(heading: str) -> str:
    """The key without what stands in brackets."""
    return key(BRACKETS.sub(" ", heading[:LONGEST]))


def without_currency(unit: str) -> str:
    """The `/y` of `EUR/y`."""
    first = re.split(r"[\s/]", unit.strip())[0]
    return unit.strip().removeprefix(first) if currency_of(first) else unit


def is_per_something(heading: str) -> bool:
    """As in `Failure probability per hour` and `Cost (per 100)`, which hold no unit's own figure."""
    text = re.sub(f"{PER_UNIT}|per demand", "", tidy(heading[:LONGEST]))
    return bool(re.search(r"\bper\b|/ ?[ydh]|annual|yearly|hourly", text))


def states_mission(heading: str) -> bool:
    return any(_is_duration(tidy(text)) for text in _bracketed(heading[:LONGEST]))


def _is_duration(unit: str) -> bool:
    """The mission, as in `Reliability (at 5 years)`."""
    found = re.fullmatch(r"(?:% ?,? ?)?(?:at|over|for|@|t ?=)? ?[0-9][0-9.,]*[ -]?(.+)", unit)
    return bool(found and hours_in(found[1]))


def _bracketed(heading: str) -> list[str]:
    return [(round_ or square).strip() for round_, square in BRACKETS.findall(heading)]


def _splits(text: str) -> list[tuple[str, str]]:
    """Every way to cut a heading into a phrase and what may be a unit, longest phrase first. A sign may lead."""
    text = " ".join(text.split())
    cuts = [found.start() for found in re.finditer(r"[\s_,:/%$€£¥-]", text) if found.start()]
    splits = [(text[:cut].rstrip(" ,/"), text[cut:].lstrip(" _,:-")) for cut in [len(text), *reversed(cuts)]]
    return [*splits, (text[1:], text[0])] if text.startswith(tuple("%$€£¥")) else splits
