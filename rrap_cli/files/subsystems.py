"""Read subsystems: their own fields over the defaults, and a catalogue's parts over both."""

import math
from collections.abc import Collection
from dataclasses import fields, replace

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import near_miss, quoted, unknown
from rrap_cli.files.fields import FIELDS, PART_FIELDS, RANGE
from rrap_cli.files.hints import refuse_mistaken
from rrap_cli.files.lives import read_life, with_upkeep
from rrap_cli.files.loads import common_unit, load_of, positive_size, size_of
from rrap_cli.files.node import Node, within_file
from rrap_cli.files.proof_tests import read_intervals
from rrap_cli.files.quantities import RATE_FIELDS, TIME_FIELDS, has_unit, hourly, hours
from rrap_cli.files.rows import Context, Row
from rrap_cli.files.spares import read_redundancy
from rrap_cli.model.combinations import check_subsystem
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.numeric import TINY
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.prices import PRICE_MODELS, Flat, Price

MODEL_FIELDS = [field.name for model in PRICE_MODELS.values() for field in fields(model)]
IDLE = {
    **dict.fromkeys(MODEL_FIELDS, "Name its price model in cost."),
    "beta": "Name its price model in cost. A beta factor is written as common_cause, and a Weibull beta as shape.",
    **dict.fromkeys(RANGE, "Give either a reliability or a range."),
    **dict.fromkeys(("shape", "scale"), "Name its distribution in life, such as `life: weibull`."),
    "mission_time": "It serves a rate, a life or the price model tillman. A reliability is that of the whole mission.",
}
"""Fields that serve only beside others, with what to do when they stand alone."""


class SubsystemReader:
    """The arguments after `defaults` are those of `Context`."""

    def __init__(
        self,
        defaults: Node | None,
        figures: dict[str, Node],
        strict: bool,
        notes: list[str],
        repaired: bool = False,
        curve: bool = False,
    ) -> None:
        self.context = Context(figures, strict, repaired, notes, curve)
        self.defaults = self.entries(defaults, [name for name in FIELDS if name != "name"]) if defaults else {}

    def read(self, listed: Node) -> tuple[Subsystem, ...]:
        nodes = listed.items()
        if len(nodes) > limits.SUBSYSTEMS:
            raise listed.error(f"there are {len(nodes):,} subsystems, and the limit is {limits.SUBSYSTEMS:,}.")
        subsystems: list[Subsystem] = []
        parts = 0
        for node in _distinct(nodes, "subsystem"):
            subsystems.append(self.subsystem(node))
            parts += len(subsystems[-1].parts)
            if parts > limits.PARTS:
                raise node.error(f"the catalogues pass the limit of {limits.PARTS:,} parts. Remove parts not in use.")
        return tuple(subsystems)

    def entries(self, node: Node, known: Collection[str]) -> dict[str, Node]:
        for key, value in node.mapping().items():
            if key in known or key in self.context.figures:
                continue
            if key in FIELDS and key != "name":
                raise value.key_error(f"{key} is a field of a subsystem, not of a part. Move it there.")
            allowed = list(dict.fromkeys([*known, *self.context.figures]))
            refuse_mistaken(node, allowed)
            remedy = "" if near_miss(key, allowed) else f" To use it, add a resource named {key}."
            raise value.key_error(unknown("field", key, allowed) + remedy)
        return node.mapping()

    def subsystem(self, node: Node) -> Subsystem:
        name = self.entries(node, FIELDS)["name"].text()
        row = Row.over(self.defaults, node, quoted(name), self.context)
        listed = "parts" in row.merged
        rows = [_not_for_sale(each) or each for each in (self.catalogue(row) if listed else [row])]
        load, intervals, redundancy = load_of(row, rows), read_intervals(row, rows), read_redundancy(row)
        for each in [row, *rows] if listed else rows:
            _refuse_idle(each, bool(load), bool(intervals))
        parts = tuple(_with_duty(_part(each, listed, bool(intervals)), each, load, redundancy.waits) for each in rows)
        if load and "required" in row.merged:
            raise row.merged["required"].key_error(
                f"{row.label} has a load, which takes the place of required. Keep one."
            )
        least, most = _bounds_on_units(row, redundancy.required)
        shared = row.get("common_cause")
        subsystem = Subsystem(
            name,
            parts,
            redundancy,
            "mixing" in row.merged and row.merged["mixing"].flag() and len(parts) > 1,
            least,
            most,
            node.place,
            common_cause=shared.probability(zero=True) if shared else 0.0,
            crews=_crews(row, parts, bool(intervals)),
            load=positive_size(load) if load else None,
            load_unit=common_unit(load, [each.merged["capacity"] for each in rows]) if load else "",
            proof_test=intervals,
        )
        check_subsystem(subsystem)
        _note_own_figures(row, subsystem)
        return _with_required(subsystem, row) if load and "required" in self.context.figures else subsystem

    def catalogue(self, row: Row) -> list[Row]:
        if "parts" in row.own and (clash := next((key for key in RANGE if key in row.own), None)):
            raise row.own[clash].key_error(f"parts have given reliabilities, so {row.label} cannot have {clash}.")
        rows = []
        for node in _distinct(row.merged["parts"].items(), "part"):
            label = f"part {quoted(self.entries(node, PART_FIELDS)['name'].value)} of {row.label}"
            rows.append(Row.over(row.merged, node, label, self.context))
        if len(rows) > 1 and (installed := row.get("installed")) and installed.number():
            raise installed.key_error(f"{row.label} has several parts. Give installed to the part that is there.")
        return rows


def _not_for_sale(row: Row) -> Row | None:
    """Where prices count, an installed part that has none can be kept, but not bought."""
    installed = row.get("installed")
    if not (installed and installed.number() and "cost" in row.context.figures) or "cost" in row.merged:
        return None
    at_most = min(installed, row.get("at_most") or installed, key=Node.number)
    row.note(row.node, "there is no cost for {}, so no units are bought beyond those installed.")
    return replace(row, merged=row.merged | {"cost": replace(installed, value="0", key="cost"), "at_most": at_most})


def _refuse_idle(row: Row, loaded: bool, tested: bool) -> None:
    """Fields of a unit that serve only with another of its subsystem, which may have been forgotten."""
    if not loaded and "capacity" in row.own:
        row.unused("capacity", "Give the subsystem the load that its units carry.")
    for key in ("coverage", "test_cost"):
        if key in row.own and (not tested or row.get("pfd")):
            row.unused(key, "It serves a failure rate with a proof_test.")


def _with_duty(part: Part, row: Row, load: Node | None, waits: bool) -> Part:
    """With what it carries, how it starts, and how many there are and may be."""
    if load:
        part = replace(part, capacity=positive_size(row.need("capacity", "which a load needs")))
    if waits and (start := row.get("start")):
        part = replace(part, start=start.probability(zero=True))
    elif part.name and "start" in row.own:
        row.unused("start", "Add `redundancy: standby`, or remove it.")
    if at_most := row.get("at_most"):
        part = replace(part, at_most=at_most.count(0, limits.UNITS))
    if installed := row.get("installed"):
        part = replace(part, installed=installed.count(0, limits.UNITS))
    return part


def _crews(row: Row, parts: tuple[Part, ...], tested: bool) -> int | None:
    if not (crews := row.get("crews")) or not (row.context.repaired or row.context.strict):
        return None
    if tested or all(part.pfd is not None or part.unavailability is not None for part in parts):
        row.unused("crews", "rrap has no formula for crews with a proof_test, a pfd or a stated availability.")
        return None
    return crews.count(1, limits.UNITS)


def _with_required(subsystem: Subsystem, row: Row) -> Subsystem:
    """Under a load, a formula's `required` is the number of each part that carries it."""
    if subsystem.mixing:
        raise row.context.figures["required"].error(
            f"a formula cannot read required, since {row.label} mixes sizes to carry a load. Use running instead."
        )
    pairs = zip(subsystem.parts, subsystem.duty.required)
    parts = [replace(part, figures=FrozenDict({**part.figures, "required": float(count)})) for part, count in pairs]
    return replace(subsystem, parts=tuple(parts))


def _bounds_on_units(row: Row, required: int) -> tuple[int, int | None]:
    own, merged = row.own, row.merged
    least = merged["min_units"].count(0, limits.UNITS) if "min_units" in merged else required
    most = merged["max_units"].count(1, limits.UNITS) if "max_units" in merged else None
    if 0 < least < required and "min_units" in own:
        raise own["min_units"].must_be(f"at least required, which is {required}", " Or write 0 to make it optional.")
    if most is not None and most < max(least, required):
        key = "required" if most < required else "min_units"
        raise (own.get(key) or own.get("max_units") or merged[key]).error(
            f"{row.label} has {key} {max(least, required)}, but max_units is {most}. Raise max_units or lower {key}."
        )
    return max(least, required) if least else 0, most


def _note_own_figures(row: Row, subsystem: Subsystem) -> None:
    """The user may well have meant these in rrap's sense too."""
    keys = ["installed", "at_most", "proof_test", *["start"] * subsystem.redundancy.waits]
    keys += ["crews", "repair_cost", "running_cost", "common_cause", "dormancy"] * row.context.repaired
    keys += ["load"] * (not subsystem.load and "capacity" in row.context.figures)
    for key in keys:
        if key in row.context.figures:
            row.context.notes.append(
                f"{row.context.figures[key].place}: a formula reads {key}, so it is a figure of your own and has no "
                "other effect. For both, give the formula a field of another name."
            )


def _part(row: Row, listed: bool, tested: bool) -> Part:
    part, used = read_life(row, listed)
    price = _price(row, part)
    if not isinstance(price, Flat):
        used |= set(vars(price))
    for key, remedy in IDLE.items():
        if key in row.own and key not in used and key not in row.context.figures:
            row.idle(row.own[key], remedy)
    return replace(
        with_upkeep(part, row, tested),
        name=row.own["name"].text() if listed else "",
        max_reliability=_affordable(row, price, part.min_reliability, part.max_reliability),
        price=price,
        figures=_figures(row, part.chosen),
        error_factor=_error_factor(row),
    )


def _error_factor(row: Row) -> float | None:
    if (node := row.get("error_factor")) and not 1 <= node.number() <= limits.ERROR_FACTOR:
        raise node.must_be(
            f"from 1 to {limits.ERROR_FACTOR:,}", " It is the 95th percentile over the median, such as 3."
        )
    return node.number() if node else None


def _price(row: Row, part: Part) -> Price:
    if not (cost := row.get("cost")):
        return Flat(0.0)
    price: Price
    if (word := str(cost.value).strip().lower()) in PRICE_MODELS:
        if part.lacks_mission:
            row.need("mission_time", f"without which the price model {word} has no reliability to price")
        model, purpose = PRICE_MODELS[word], f"which the price model {word} needs"
        price = model(*(_number(row.need(field.name, purpose), field.name) for field in fields(model)))
    elif word[:1].isalpha():
        guess = near_miss(word, PRICE_MODELS)
        remedy = f" Did you mean {guess!r}?" if guess else " Give the unit price, or 0 if it has none."
        raise cost.must_be(f"a number or a price model ({', '.join(PRICE_MODELS)})", remedy)
    else:
        price = Flat(cost.number())
    if fault := price.fault(part.max_reliability):
        key, rule = fault
        if key in RANGE and not part.chosen:
            if "reliability" not in row.merged:
                raise cost.error(f"the price model {word} needs the reliability of {row.label} to be {rule}.")
            key = "reliability"
        raise row.merged[key].must_be(rule)
    return price


def _figures(row: Row, chosen: bool) -> FrozenDict[float]:
    figures = {}
    for key, formula in row.context.figures.items():
        if key == "reliability" and chosen:
            raise formula.error(f"a formula cannot read reliability, since {row.label} chooses it. Use cost instead.")
        if key not in row.merged and key != "required":
            guess = near_miss(key, row.merged)
            hint = f" (did the formula mean {guess!r}?)" if guess else ""
            row.need(key, f"which the formula {quoted(formula.value)} at {within_file(formula.place)} reads{hint}")
        if key != "cost":
            figures[key] = _number(row.merged[key], key) if key in row.merged else 1.0
    return FrozenDict(figures)


def _number(node: Node, key: str) -> float:
    """A time or a rate that names its unit counts in hours."""
    if key in ("load", "capacity") and has_unit(node):
        return size_of(node)[0]
    if key in TIME_FIELDS and has_unit(node):
        return hours(node)
    return hourly(node) if key in RATE_FIELDS and has_unit(node) else node.number()


def _affordable(row: Row, price: Price, low: float, high: float) -> float:
    """The top of the range, lowered if need be to where the price stays within the limit on magnitudes."""

    def fits(r: float) -> bool:
        with np.errstate(all="ignore"):
            return bool(price(np.array(-math.log(max(r, TINY)))) <= limits.MAGNITUDE)

    if isinstance(price, Flat) or fits(high):
        return high
    if not fits(low):
        raise row.node.error(
            f"the price of {row.label} is above {limits.MAGNITUDE:g} at r = {low}. Check its price model."
        )
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if fits(middle) else (low, middle)
    row.note(row.node, f"r of {{}} stops at {low:.9g}, where its price is {limits.MAGNITUDE:g}.")
    return low


def _distinct(nodes: list[Node], kind: str) -> list[Node]:
    seen: dict[str, Node] = {}
    for node in nodes:
        name = Node(node.value, node.place, f"this {kind}").need("name", "...").text()
        if name in seen:
            first = within_file(seen[name].place)
            raise node.error(f"the {kind} name {quoted(name)} is repeated from {first}. Give each its own name.")
        seen[name] = node
    return nodes
