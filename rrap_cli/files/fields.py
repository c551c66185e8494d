"""The fields of a subsystem or a part. Each is declared once, and the readers, hints, `init` and `sweep` follow."""

import re
from dataclasses import dataclass
from enum import Enum, auto


class Dimension(Enum):
    WORD = auto()
    """A name, a flag or a list. Every other dimension is numeric."""
    COUNT = auto()
    NUMBER = auto()
    SHARE = auto()
    """From 0 to 1."""
    TIME = auto()
    RATE = auto()
    """Failures an hour."""
    MONEY = auto()
    MONEY_RATE = auto()
    SIZE = auto()
    """A load or a capacity, in a unit of the user's own."""


WORD, COUNT, NUMBER, SHARE, TIME, RATE, MONEY, MONEY_RATE, SIZE = Dimension


@dataclass(frozen=True)
class Field:
    name: str
    dimension: Dimension
    of_part: bool = True
    """Whether each part of a catalogue may have its own. Otherwise it is the whole subsystem's."""
    yields: bool = True
    """Whether it is the user's own figure, with no other effect, in a file where a formula reads it."""
    opt_in: bool = False
    """Whether a sheet's column is ignored until `columns` takes it, so that older problem files keep their meaning."""
    headings: str = ""
    """What else a sheet may call it, best first. A new heading belongs under `offered`."""
    offered: str = ""
    """Headings that `init` takes, and writes under `columns`. Elsewhere they earn a hint."""
    hinted: str = ""
    """A pattern of headings that only ever earn a hint, since they mean different things in different lists."""


TABLE = {
    field.name: field
    for field in (
        Field(
            "name",
            WORD,
            yields=False,
            headings="subsystem, sub system, subsystem name, block, block name, equipment, equipment name, component, "
            "component name, assembly, device, item name, unit name, item, element, module, asset, part name, "
            "description, item description, designation, bezeichnung, komponente, nom, nombre, tag, tag no, id, part, "
            "part number, part no",
            offered="service name, service, unit, machine, instrument, server, node, resource, stage, lru, "
            "equipment item, equipment description, asset name, device name, system, function, anlage, baugruppe",
        ),
        # How a unit fails
        Field(
            "reliability",
            SHARE,
            yields=False,
            headings="unit reliability, component reliability, survival probability, probability of survival, "
            "probability of success, success probability, mission reliability, zuverlässigkeit, fiabilité, rel, r, "
            "r(t)",
            hinted=r"(?!.*\b(min|max|target|goal|system|limit|start|un\b|no[nt]\b|1\b)).*\breliability\b.*",
        ),
        Field(
            "unreliability",
            SHARE,
            headings="unit unreliability, component unreliability, failure probability, probability of failure, "
            "failure prob, prob of failure, p(fail), p(failure), p fail, pof, un reliability, 1 r, 1 reliability, "
            "ausfallwahrscheinlichkeit",
            offered="failure chance",
            hinted=r"(?!.*\b(target|goal|system|start))(.*\b(failure prob|probability of fail).*|failure %|q)",
        ),
        Field(
            "mtbf",
            TIME,
            headings="mttf, mean time between failures, mean time between failure, mean time to failure",
            offered="mean life, mttfd",
        ),
        Field(
            "failure_rate",
            RATE,
            headings="failurerate, fail rate, hazard rate, lambda, λ, ausfallrate",
            offered="mode failure rate, failure mode rate, part failure rate, unit failure rate, item failure rate, "
            "component failure rate",
        ),
        Field("fit", NUMBER, headings="fits, fit rate, failures in time"),
        Field("life", WORD, offered="distribution, life distribution, failure distribution, life model, dist"),
        Field(
            "shape",
            NUMBER,
            offered="weibull shape, weibull beta, weibull β, weibull k, weibull slope, weibull shape parameter, "
            "shape parameter, shape factor, beta, β, k",
        ),
        Field(
            "scale",
            TIME,
            offered="weibull scale, weibull eta, weibull η, weibull alpha, weibull scale parameter, scale parameter, "
            "weibull characteristic life, characteristic life, char life, eta, η, theta, θ, alpha",
        ),
        # Its price
        Field(
            "cost",
            MONEY,
            yields=False,
            headings="unit cost, unit price, price, cost per unit, price per unit, cost each, price each, cost/unit, "
            "price/unit, unitcost, unitprice, purchase price, purchase cost, list price, net price, estimated cost, "
            "est cost, costs, capital cost, capex, preis, stückpreis, einzelpreis, kosten, prix, prix unitaire, coût, "
            "precio",
            offered="monthly cost, monthly price, monthly fee, cost per month, price per month",
        ),
        Field("min_reliability", SHARE, yields=False),
        Field("max_reliability", SHARE, yields=False),
        Field("alpha", NUMBER, yields=False),
        Field("beta", NUMBER, yields=False),
        Field("mission_time", TIME, yields=False, offered="mission, mission length, mission duration"),
        Field("base_cost", MONEY, yields=False),
        Field("feasibility", NUMBER, yields=False),
        Field("limit_reliability", SHARE, yields=False),
        # Its upkeep
        Field(
            "mttr",
            TIME,
            headings="mean time to repair, mean time to restore, repair time",
            offered="mean time to restoration, mean repair time, time to repair, mean down time, mean downtime, mdt, "
            "mrt, repair hours",
        ),
        Field("repair_cost", MONEY, offered="cost per repair"),
        Field("running_cost", MONEY_RATE),
        # How the units work together
        Field("parts", WORD, of_part=False, yields=False),
        Field("mixing", WORD, of_part=False, yields=False),
        Field("min_units", COUNT, of_part=False, yields=False, hinted=r"min(imum)?( (qty|quantity|count|number))?"),
        Field("max_units", COUNT, of_part=False, yields=False, hinted=r"max(imum)?( (qty|quantity|count|number))?"),
        Field(
            "required",
            COUNT,
            of_part=False,
            yields=False,
            offered="voting, vote, voting logic, voting architecture, architecture, moon, koon, configuration",
            hinted=r"qty|quantity|count|number|no|units|pcs|anzahl|menge|k|.*\b(required|needed|req|reqd|duty)",
        ),
        Field("redundancy", WORD, of_part=False, yields=False),
        Field("switch", SHARE, of_part=False, yields=False),
        Field("dormancy", SHARE, of_part=False),
        Field(
            "common_cause",
            SHARE,
            of_part=False,
            offered="beta factor, β factor, ccf beta, ccf β, ccf factor, ccf, common cause factor, common cause beta, "
            "common cause failure, common mode, beta, β",
        ),
        Field("crews", COUNT, of_part=False, offered="repair crews, repair teams, repairmen"),
        Field(
            "start",
            SHARE,
            opt_in=True,
            offered="start probability, start reliability, starting reliability, probability of start, start success",
        ),
        # Loads, and what is already there
        Field(
            "load",
            SIZE,
            of_part=False,
            opt_in=True,
            offered="design load, required load, load required, peak load, total load, demand, peak demand, "
            "required capacity, capacity required, required flow, flow required, design flow, it load, critical load, "
            "cooling load, heating load, heat load, electrical load",
        ),
        Field(
            "capacity",
            SIZE,
            opt_in=True,
            offered="unit capacity, capacity per unit, capacity each, rated capacity, nominal capacity, "
            "cooling capacity, rated output, rated flow, rating, output, throughput, flow, flow rate",
        ),
        Field("at_most", COUNT, opt_in=True),
        Field(
            "installed",
            COUNT,
            opt_in=True,
            offered="installed units, units installed, installed qty, qty installed, installed quantity, "
            "quantity installed, number installed, no installed, already installed, existing, existing units, "
            "existing qty, in place",
        ),
        # Figures as a vendor states them
        Field(
            "availability",
            SHARE,
            opt_in=True,
            offered="unit availability, uptime sla, availability sla, sla uptime, sla availability, uptime, sla, "
            "monthly uptime, monthly uptime percentage, uptime guarantee, guaranteed uptime, service level, "
            "verfügbarkeit, disponibilité",
        ),
        Field("unavailability", SHARE, opt_in=True, offered="unit unavailability, forced outage rate"),
        Field(
            "pfd",
            SHARE,
            headings="pfdavg, pfd avg, probability of failure on demand",
            offered="average pfd, pfd average, pfdav, pfd 1oo1, pfdavg 1oo1, average probability of failure on demand",
        ),
        # Proof tests
        Field(
            "proof_test",
            TIME,
            of_part=False,
            opt_in=True,
            offered="proof test interval, test interval, proof test period, test period, proof interval, pti, ti, t1, "
            "tproof, t proof",
        ),
        Field("test_cost", MONEY, opt_in=True, offered="proof test cost, cost per test, cost per proof test"),
        Field("coverage", SHARE, opt_in=True, offered="diagnostic coverage, diag coverage, dc, dcd, dcavg"),
        # Doubt
        Field("error_factor", NUMBER, opt_in=True),
    )
}


def _rate(name: str, symbol: str, words: str) -> Field:
    symbols = [f"{rate}{gap}{symbol}" for rate in ("λ", "lambda") for gap in ("", " ")]
    phrases = [f"{each} {rest}" for each in (symbol, *words.split(", ")) for rest in ("failure rate", "rate")]
    return Field(name, RATE, opt_in=True, offered=", ".join([*symbols, *phrases, f"failure rate {symbol}", words]))


COLUMNS = {name: field for name, field in TABLE.items() if name != "parts"} | {
    field.name: field
    for field in (
        Field(
            "part",
            WORD,
            headings="option, alternative, variant, candidate, choice, model, part name",
            offered="size, tier, plan, sku, model name, model no, model number",
            hinted=r"part (no|number|id)|p/n|pn|type|vendor|supplier|manufacturer|make|brand|grade",
        ),
        _rate("dangerous_rate", "d", "dangerous"),
        _rate("undetected_rate", "du", "dangerous undetected, undetected dangerous, undetected, du"),
        _rate("detected_rate", "dd", "dangerous detected, detected dangerous, detected, dd"),
    )
}
"""What a sheet's column can stand for. The three rates become a `failure_rate` and a `coverage`."""


def of_dimension(*dimensions: Dimension) -> tuple[str, ...]:
    return tuple(name for name, field in TABLE.items() if field.dimension in dimensions)


FIELDS = tuple(TABLE)
PART_FIELDS = tuple(name for name, field in TABLE.items() if field.of_part)
YIELDING = frozenset(name for name, field in TABLE.items() if field.yields)
RANGE = ("min_reliability", "max_reliability")
RULE = re.compile(r"(?i)[0-9]?\(?N ?(\+ ?[0-9])?\)?")
"""A usual rule for spares, such as N+1 or 2N."""
VOTE = re.compile(r"(?i)([0-9]{1,3}) ?(?:oo|out of) ?[0-9]{1,3}")
"""A way to write `required`, such as 2oo3."""
RATES = ("mtbf", "failure_rate", "fit")
