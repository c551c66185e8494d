"""Read how reliable one unit is, and what its upkeep takes."""

import math
from dataclasses import replace
from decimal import Decimal

from rrap_cli.files.fields import RANGE, RATES
from rrap_cli.files.hints import rate_hint
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import has_unit, hourly, hours
from rrap_cli.files.rows import STATED, Row
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.lives import FIT, SHAPED_LIVES, Exponential, Life
from rrap_cli.model.parts import Part
from rrap_cli.model.prices import Flat

WAYS = "or another way to state a life: mtbf, failure_rate, fit, life, unreliability, availability or pfd"
SHAPES = (1e-3, 1e6)
HOPELESS = 1e-6
"""A life that gives a lower reliability was most likely typed in years, without saying so."""


def read_life(row: Row, listed: bool) -> tuple[Part, set[str]]:
    """A part with no name, price or figures, and the fields that it took. Only a part not `listed` can choose its r."""
    if pfd := row.get("pfd"):
        return _with_pfd(row, pfd), set()
    part, used = _life(row, listed)
    given = [key for key in STATED if row.get(key)]
    if not given:
        return part, used
    if len(given) > 1 or (part.rate is not None and "mttr" in row.own and row.get("mttr")):
        other = given[1] if len(given) > 1 else f"{part.rate_source} with mttr"
        raise row.merged[given[0]].key_error(f"{row.label} has both {given[0]} and {other}. Keep one of them.")
    return replace(part, unavailability=_unavailability(row.merged[given[0]], given[0]), rate_source=given[0]), used


def _life(row: Row, listed: bool) -> tuple[Part, set[str]]:
    """What serves a mission, with the rate."""
    available = any(map(row.get, STATED))
    stated = [key for key in ("reliability", "unreliability", "life") if row.get(key)]
    for key in stated[1:]:
        row.idle(row.merged[key], f"Give either {stated[0]} or {key}.")
    ranged = not listed and any(key in row.merged for key in RANGE)
    rates = [key for key in RATES if row.get(key)]
    if not (rates or available) and (row.context.repaired or not (stated or ranged)):
        rates = [key for key in RATES if key in row.merged]  # a figure of the user's own, and the only rate there is

    if stated[:1] == ["life"]:
        for key in filter(row.get, rates):
            row.idle(row.merged[key], f"Give either life or {key}.")
        return replace(_on_mission(row, _shaped_life(row), "scale"), source="scale"), {"shape", "scale", "mission_time"}
    if stated:
        part = replace(_given(row.merged[stated[0]], stated[0]), rate=_rate_beside(row, rates), source=stated[0])
        return replace(part, rate_source=rates[0] if part.rate is not None else ""), set()
    if ranged and ("max_reliability" in row.merged or not (rates or available)):
        for key in filter(row.get, rates):
            if key in row.own:
                row.idle(row.own[key], f"Give either {key} or a range of reliabilities.")
        return _chosen(row), set(RANGE)
    if available and not rates:
        return _bare(1.0, 1.0), set()
    if not rates:
        row.need("reliability", WAYS if listed else f"{WAYS}, nor min_reliability and max_reliability to choose from")
    rate = _rate(row, rates)
    return replace(_on_mission(row, Exponential(rate), rates[0]), rate=rate, source=rates[0], rate_source=rates[0]), {
        "mission_time"
    }


def with_upkeep(part: Part, row: Row, tested: bool) -> Part:
    """Where nothing is repaired, a sheet's columns on repair are left unread."""
    if running_cost := row.get("running_cost"):
        part = replace(part, running_cost=hourly(running_cost))
    if tested and part.pfd is None:
        coverage, test_cost = row.get("coverage"), row.get("test_cost")
        part = replace(part, coverage=coverage.probability(zero=True) if coverage else 0.0)
        part = replace(part, test_cost=test_cost.amount() if test_cost else 0.0)
    repairs_unknown = part.pfd is not None or (part.unavailability is not None and part.rate is None)
    if repairs_unknown:
        if "mttr" in row.own:
            row.unused("mttr", f"A stated {part.rate_source} already counts the time to repair.")
    elif mttr := row.merged.get("mttr") if row.context.repaired else row.context.strict and row.get("mttr"):
        part = replace(part, mttr=hours(mttr, zero=tested))
    if tested or part.pfd is not None or part.unavailability is not None:
        row.unused("repair_cost", "rrap has no formula for its number of repairs. Count them in running_cost.")
    elif (row.context.repaired or row.context.strict) and (repair_cost := row.get("repair_cost")):
        part = replace(part, repair_cost=repair_cost.amount())
    return part


def _with_pfd(row: Row, node: Node) -> Part:
    for key in ("reliability", "unreliability", "life", *RATES, *STATED, *RANGE):
        if row.get(key) and (key in row.own or ("pfd" not in row.own and key not in RANGE)):
            row.idle(row.merged[key], f"Give either pfd or {key}.")
    return replace(_given(node, "pfd"), pfd=node.probability(zero=True), source="pfd", rate_source="pfd")


def _unavailability(node: Node, key: str) -> float:
    """In decimal, so that 99.999% is down exactly one time in 1e5."""
    if key == "unavailability":
        return node.probability(zero=True, one=False)
    node.probability()
    return min(float(1 - Decimal(node.digits())), math.nextafter(1, 0))


def _bare(low: float, high: float, hazard: float | None = None) -> Part:
    return Part("", low, high, Flat(0.0), FrozenDict(), hazard)


def _given(node: Node, key: str) -> Part:
    chance = node.probability(zero=True)
    if key == "reliability":
        return _bare(chance, chance)
    return _bare(1 - chance, 1 - chance, -math.log1p(-chance) if chance < 1 else None)


def _chosen(row: Row) -> Part:
    low, high = (row.need(key, "which a chosen reliability needs").probability() for key in RANGE)
    if low > high:
        raise row.merged["min_reliability"].must_be(f"at most max_reliability, which is {high}")
    return _bare(low, high)


def _on_mission(row: Row, life: Life, key: str) -> Part:
    """`key` is the field that gives its time or rate."""
    part = replace(_bare(1.0, 1.0), life=life)
    if "mission_time" not in row.merged:
        return part
    part = part.on_mission(hours(row.merged["mission_time"]))
    units_given = (key == "fit" or has_unit(row.merged[key])) and has_unit(row.merged["mission_time"])
    if part.max_reliability < HOPELESS and not (units_given or row.context.repaired):
        row.note(row.node, "a unit of {} almost never lasts the mission_time. A time without a unit is in hours.")
    return part


def _shaped_life(row: Row) -> Life:
    node = row.merged["life"]
    if (name := node.text().lower()) not in SHAPED_LIVES:
        raise node.must_be("weibull, gamma or lognormal", " For a constant failure rate, give an mtbf in its place.")
    shape, scale = (row.need(key, f"which a {name} life needs") for key in ("shape", "scale"))
    if not SHAPES[0] <= shape.number() <= SHAPES[1]:
        raise shape.must_be(f"from {SHAPES[0]:g} to {SHAPES[1]:,.0f}")
    return SHAPED_LIVES[name](shape.number(), hours(scale))


def _rate(row: Row, keys: list[str]) -> float:
    key, node = keys[0], row.merged[keys[0]]
    if len(keys) > 1:
        raise row.merged[keys[1]].key_error(f"{row.label} has both {key} and {keys[1]}. Keep one of them.")
    if key == "mtbf":
        return 1 / hours(node)
    if key == "failure_rate" and row.context.strict and (hint := rate_hint(node)):
        row.note(node, f"the failure_rate of {{}} has no unit, so it is per hour. {hint}")
    return hourly(node) if key == "failure_rate" else node.amount() * FIT


def _rate_beside(row: Row, keys: list[str]) -> float | None:
    """Beside a reliability, a rate serves availability only."""
    if keys and not row.context.repaired and keys[0] in row.own:
        sentence = f"the {keys[0]} of {{}} is ignored: beside a reliability, it serves only cases of availability."
        row.note(row.own[keys[0]], sentence)
    return _rate(row, keys) if keys and (row.context.repaired or row.context.strict) else None
