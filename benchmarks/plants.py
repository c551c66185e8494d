"""Draws the built-in group `plants`. `python -m benchmarks.plants` writes its files again.

Campaigns are tied to these problems by their hashes, so a plant that has been released must never change.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import yaml

from rrap_cli.files.builtin import CONFIGS

Data = dict[str, Any]
Block = int | Data
BRIDGE = ((0, 1), (2, 3), (0, 3, 4), (1, 2, 4))
MOST_RELIABLE = {"reliability": {"maximize": "reliability"}}


class Dice:
    """All from `random()`, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self.chance = random.Random(seed).random

    def whole(self, low: int, high: int) -> int:
        return low + int(self.chance() * (high - low + 1))

    def one_of(self, choices: Sequence[Any]) -> Any:
        return choices[self.whole(0, len(choices) - 1)]

    def figure(self, low: float, high: float) -> float:
        """Even on a logarithmic scale, with two digits."""
        return float(f"{low * (high / low) ** self.chance():.2g}")

    def reliability(self, least_unreliability: float, most_unreliability: float) -> float:
        return round(1 - self.figure(least_unreliability, most_unreliability), 6)


def series(dice: Dice, names: list[int]) -> Any:
    return "series"


def trains(dice: Dice, names: list[int]) -> Any:
    half = len(names) // 2
    return {"parallel": [{"series": names[:half]}, {"series": names[half:]}]}


def small_groups(dice: Dice, names: list[int]) -> Any:
    """A series of lone subsystems, pairs, two-out-of-three votes and bridges."""
    blocks: list[Block] = []
    while names:
        width = dice.one_of([width for width in (1, 2, 3, 5) if width <= len(names)])
        members, names = names[:width], names[width:]
        if width == 5:
            blocks.append({"paths": [[members[at] for at in path] for path in BRIDGE]})
        else:
            blocks.append({"at_least": width - 1, "of": members} if width > 1 else members[0])
    return {"series": blocks}


def nested(dice: Dice, names: list[int]) -> Any:
    """Four stages of two trains. A lone subsystem among them would hold nearly all the risk, and make it easy."""
    size = len(names) // 4
    return {"series": [_pair(dice, names[start : start + size]) for start in range(0, len(names), size)]}


def _pair(dice: Dice, names: list[int]) -> Data:
    half = len(names) // 2
    return {"parallel": [_train(dice, names[:half]), _train(dice, names[half:])]}


def _train(dice: Dice, names: list[int]) -> Data:
    """A series of lone subsystems and of further pairs of trains."""
    if len(names) <= 5:
        return {"series": names}
    stages: list[Block] = []
    longest = max(4, 2 * len(names) // 3)
    while names:
        width = min(len(names), 1 if dice.chance() < 0.3 else dice.whole(4, longest))
        members, names = names[:width], names[width:]
        if width < 4:
            stages += members
        else:
            stages.append(_pair(dice, members))
    return {"series": stages}


def chosen(dice: Dice, names: list[int], volume: int, cost: int, weight: int) -> Data:
    """The paper's model, with so much of each resource for each subsystem."""
    defaults = {"cost": "tillman", "beta": 1.5, "mission_time": 1000, "min_reliability": 0.5}
    subsystems = [
        {"name": name, "alpha": dice.figure(3e-6, 8e-5), "v": dice.whole(1, 5), "w": dice.whole(4, 10)}
        for name in names
    ]
    resources = {
        "volume": {"use": "v * x^2", "limit": volume * len(names)},
        "cost": {"use": "cost * (x + exp(x/4))", "limit": cost * len(names)},
        "weight": {"use": "w * x * exp(x/4)", "limit": weight * len(names)},
    }
    return _problem(defaults | {"max_reliability": 0.999, "max_units": 6}, subsystems, resources)


def given(dice: Dice, names: list[int], **units: float) -> Data:
    """Each resource's limit pays for so many units of everything."""
    subsystems = [{"name": name, "reliability": dice.reliability(0.005, 0.15)} | _uses(dice, units) for name in names]
    return _problem({"max_units": 4}, subsystems, _limits(subsystems, units))


def catalogues(dice: Dice, names: list[int], **units: float) -> Data:
    def parts() -> list[Data]:
        return [{"name": name, "reliability": dice.reliability(0.02, 0.25)} | _uses(dice, units) for name in "abc"]

    subsystems = [{"name": name, "parts": parts()} for name in names]
    return _problem({"max_units": 6}, subsystems, _limits([each["parts"][0] for each in subsystems], units))


def spares(dice: Dice, names: list[int], **units: float) -> Data:
    kinds = [
        {"required": 2},
        {"redundancy": "standby", "switch": 0.99},
        {"redundancy": "standby", "dormancy": 0.2},
        {"redundancy": "mixed", "switch": 0.98},
        {"common_cause": 0.005},
    ]
    subsystems = [
        {"name": name, "mtbf": round(dice.figure(4e3, 8e4))} | dice.one_of(kinds) | _uses(dice, units) for name in names
    ]
    return _problem({"mission_time": 1000, "max_units": 8}, subsystems, _limits(subsystems, units))


def repaired(dice: Dice, names: list[int], **units: float) -> Data:
    subsystems = [
        {"name": name, "mtbf": round(dice.figure(500, 2e4)), "mttr": dice.whole(8, 120)} | _uses(dice, units)
        for name in names
    ]
    cases = {"availability": {"maximize": "availability"}}
    return _problem({"crews": 1, "max_units": 5}, subsystems, _limits(subsystems, units)) | {"cases": cases}


def _uses(dice: Dice, resources: Data) -> Data:
    return {name: round(dice.figure(10, 1000)) for name in resources}


def _limits(parts: list[Data], units: dict[str, float]) -> Data:
    return {name: {"limit": math.ceil(count * sum(part[name] for part in parts))} for name, count in units.items()}


def _problem(defaults: Data, subsystems: list[Data], resources: Data) -> Data:
    return {"defaults": defaults, "subsystems": subsystems, "resources": resources, "cases": MOST_RELIABLE}


PLANTS: list[tuple[int, str, Callable[..., Any], Callable[..., Data], Data]] = [
    (20, "Small groups, r chosen", small_groups, chosen, {"volume": 22, "cost": 30, "weight": 36}),
    (30, "Series, r chosen", series, chosen, {"volume": 44, "cost": 60, "weight": 66}),
    (40, "Series of catalogues", series, catalogues, {"cost": 2.2, "weight": 2.2}),
    (50, "Two parallel trains", trains, given, {"cost": 2.2}),
    (60, "Small groups with spares", small_groups, spares, {"cost": 3.5, "weight": 3.5}),
    (80, "Small groups under repair", small_groups, repaired, {"cost": 2.4, "weight": 2.4}),
    (100, "Nested trains", nested, given, {"cost": 2.2}),
    (150, "Series, r chosen", series, chosen, {"volume": 48, "cost": 120, "weight": 72}),
    (200, "Nested trains", nested, given, {"cost": 2.2}),
    (300, "Nested trains", nested, given, {"cost": 2.2}),
]
"""The size, which is also the seed; the title; how the structure and the subsystems are drawn; and the limits."""


def plants() -> Iterator[Data]:
    for size, title, structure, subsystems, limits in PLANTS:
        dice, names = Dice(size), list(range(1, size + 1))
        head = {"format": 1, "name": f"plant-{size:03}", "title": title, "source": f"Drawn at random, with seed {size}"}
        yield head | {"structure": structure(dice, names)} | subsystems(dice, names, **limits)


if __name__ == "__main__":
    for plant in plants():
        text = yaml.safe_dump(plant, sort_keys=False, default_flow_style=None, width=120)
        path = CONFIGS / "plants" / f"{plant['name']}.yaml"
        path.write_text("# Written by `python -m benchmarks.plants`.\n" + text, encoding="utf-8")
