"""Read subsystems: their own fields over the defaults, and a catalogue's parts over both."""

import math
from collections.abc import Collection
from dataclasses import fields

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import near_miss, quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.prices import PRICE_MODELS, Flat, Price
from rrap_cli.model.redundancy import Active, Redundancy, Standby

RANGE = ("min_reliability", "max_reliability")
MODEL_FIELDS = tuple(dict.fromkeys(field.name for model in PRICE_MODELS.values() for field in fields(model)))
PART_FIELDS = (
    "name",
    "reliability",
    "unreliability",
    "cost",
    *RANGE,
    *(name for name in MODEL_FIELDS if name not in RANGE),
)
FIELDS = (*PART_FIELDS, "parts", "mixing", "min_units", "max_units", "required", "redundancy", "switch")


class SubsystemReader:
    """`figures` maps each name that formulas read to the formula's node. `strict` makes an idle field an error."""

    def __init__(self, defaults: Node | None, figures: dict[str, Node], strict: bool, notes: list[str]) -> None:
        self.figures, self.strict, self.notes = figures, strict, notes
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
        allowed = [*known, *(name for name in self.figures if name not in known)]
        for key, value in node.mapping().items():
            if key not in allowed:
                remedy = "" if near_miss(key, allowed) else f" To use it, add a resource named {key}."
                raise value.key_error(unknown("field", key, allowed) + remedy)
        return node.mapping()

    def subsystem(self, node: Node) -> Subsystem:
        own = self.entries(node, FIELDS)
        name = own["name"].text()
        merged = _over(self.defaults, own)
        if "parts" in merged:
            if "parts" in own and (clash := next((key for key in RANGE if key in own), None)):
                raise own[clash].key_error(f"parts have given reliabilities, so {quoted(name)} cannot have {clash}.")
            parts = tuple(
                self.part(item, f"part {quoted(item.mapping()['name'].value)} of {quoted(name)}", merged, True)
                for item in _distinct(merged["parts"].items(), "part")
            )
        else:
            parts = (self.part(node, quoted(name), merged, False),)
        mixing = "mixing" in merged and merged["mixing"].flag() and len(parts) > 1
        redundancy = self.redundancy(own, merged, mixing)
        required = redundancy.required
        least = merged["min_units"].count(1, limits.UNITS) if "min_units" in merged else required
        most = merged["max_units"].count(1, limits.UNITS) if "max_units" in merged else None
        if least < required and "min_units" in own:
            raise own["min_units"].must_be(f"at least required, which is {required}")
        least = max(least, required)
        if most is not None and most < least:
            key = "required" if most < required else "min_units"
            raise (own.get(key) or own.get("max_units") or merged[key]).error(
                f"{quoted(name)} has {key} {least}, but max_units is {most}. Raise max_units or lower {key}."
            )
        return Subsystem(name, parts, redundancy, mixing, least, most, node.place)

    def redundancy(self, own: dict[str, Node], merged: dict[str, Node], mixing: bool) -> Redundancy:
        required = merged["required"].count(1, limits.UNITS) if "required" in merged else 1
        switch = merged["switch"].probability(zero=True) if "switch" in merged else 1.0
        if "redundancy" not in merged or merged["redundancy"].choice(("active", "standby")) == "active":
            if "switch" in own:
                self.idle(own["switch"], "Add `redundancy: standby`, or remove it.")
            return Active(required)
        if required > 1 or mixing:
            key, plain = ("required", "1") if required > 1 else ("mixing", "false")
            blamed = own.get(key) or own.get("redundancy") or own["name"]
            raise blamed.error(
                f"standby needs `{key}: {plain}`, not {merged[key].value}. Change it, or make it active."
            )
        return Standby(switch)

    def part(self, node: Node, label: str, inherited: dict[str, Node], listed: bool) -> Part:
        own = self.entries(node, PART_FIELDS) if listed else node.mapping()
        merged = _over(inherited, own)

        def need(key: str, purpose: str) -> Node:
            if key not in merged:
                raise node.error(f"{label} has no {key}, {purpose}. Add it here or under defaults.")
            return merged[key]

        used = set(self.figures)
        hazard = None
        if "unreliability" in merged and "unreliability" not in self.figures and "reliability" not in merged:
            fails = merged["unreliability"].probability(zero=True)
            low = high = 1 - fails
            hazard = -math.log1p(-fails) if fails < 1 else None
        elif listed or "reliability" in merged or not any(key in merged for key in RANGE):
            purpose = "which every part needs" if listed else "nor min_reliability and max_reliability to choose from"
            low = high = need("reliability", purpose).probability(zero=True)
        else:
            low, high = (need(key, "which a chosen reliability needs").probability() for key in RANGE)
            if low > high:
                raise merged["min_reliability"].must_be(f"at most max_reliability, which is {high}")
            used.update(RANGE)

        price: Price = Flat(0.0)
        if "cost" in merged and (word := str(merged["cost"].value).strip().lower())[:1].isalpha():
            if word not in PRICE_MODELS:
                raise merged["cost"].error("cost is a number or a price model: " + unknown("model", word, PRICE_MODELS))
            names = [field.name for field in fields(PRICE_MODELS[word])]
            price = PRICE_MODELS[word](*(need(key, f"which the price model {word} needs").number() for key in names))
            used.update(names)
        elif "cost" in merged:
            price = Flat(merged["cost"].number())
        if fault := price.fault(high):
            raise (merged["reliability"] if fault[0] in RANGE and low == high else merged[fault[0]]).must_be(fault[1])
        for key in (*RANGE, *MODEL_FIELDS):
            if key in own and key not in used:
                remedy = "Give either a reliability or a range." if key in RANGE else "Name its price model in cost."
                self.idle(own[key], remedy)
                used.add(key)

        figures = {}
        for key, formula in self.figures.items():
            if key == "reliability" and low < high:
                raise formula.error(f"a formula cannot read reliability, since {label} chooses it. Use cost instead.")
            if key not in merged and key != "required":
                guess = near_miss(key, merged)
                hint = f" (did the formula mean {guess!r}?)" if guess else ""
                need(
                    key, f"which the formula {quoted(formula.value)} at {formula.place.rpartition(', ')[2]} reads{hint}"
                )
            if key != "cost":
                figures[key] = merged[key].number() if key in merged else 1.0
        high = self.affordable(node, label, price, low, high)
        return Part(own["name"].text() if listed else "", low, high, price, FrozenDict(figures), hazard)

    def affordable(self, node: Node, label: str, price: Price, low: float, high: float) -> float:
        """The top of the range, lowered if need be to where the price stays within the limit on magnitudes."""

        def fits(r: float) -> bool:
            with np.errstate(all="ignore"):
                return bool(price(np.array(-math.log(r))) <= limits.MAGNITUDE)

        if isinstance(price, Flat) or fits(high):
            return high
        if not fits(low):
            raise node.error(f"the price of {label} is above {limits.MAGNITUDE:g} at r = {low}. Check its price model.")
        while low < (middle := (low + high) / 2) < high:
            low, high = (middle, high) if fits(middle) else (low, middle)
        self.notes.append(f"{node.place}: r of {label} stops at {low:.9g}, where its price is {limits.MAGNITUDE:g}.")
        return low

    def idle(self, node: Node, remedy: str) -> None:
        message = f"nothing uses {node.key} {quoted(node.value)} here"
        if self.strict:
            raise node.key_error(f"{message}. {remedy}")
        if not any(f"nothing uses {node.key} " in note for note in self.notes):
            self.notes.append(f"{node.place}: {message}, so it is ignored. {remedy}")


def _over(inherited: dict[str, Node], own: dict[str, Node]) -> dict[str, Node]:
    """Own fields win. An own way of setting the reliability also displaces the other inherited ways."""
    displaced = set()
    if any(key in own for key in (*RANGE, "reliability", "unreliability")):
        displaced = {"reliability", "unreliability", "parts"}
    return {key: value for key, value in inherited.items() if key not in displaced} | own


def _distinct(nodes: list[Node], kind: str) -> list[Node]:
    seen: dict[str, Node] = {}
    for node in nodes:
        name = Node(node.value, node.place, f"this {kind}").need("name", "...").text()
        if name in seen:
            first = seen[name].place.rpartition(", ")[2]
            raise node.error(f"the {kind} name {quoted(name)} is repeated from {first}. Give each its own name.")
        seen[name] = node
    return nodes
