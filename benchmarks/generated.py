"""Seeded plants of any shape and size, with given parts: some for one mission, and some under repair.

Limits, targets and the price of downtime come from a yardstick, the design with one spare in every subsystem. So no
case depends on a solver's answer.
"""

from collections.abc import Callable, Sequence
from typing import Any

from benchmarks import plants
from benchmarks.plants import Data, Dice
from rrap_cli import Evaluation, Problem, evaluate, from_dict
from rrap_cli.model.lives import YEAR

SHAPES: dict[str, Callable[[Dice, list[int]], Any]] = {
    "series": plants.series,
    "groups": plants.small_groups,
    "trains": plants.trains,
    "nested": plants.nested,
}
MOST_UNITS = 5
LIMITS = {"cost": 1.1, "weight": 1.05}
"""As multiples of what the yardstick uses."""
DOWNTIME = 3
"""The yardstick's downtime, undiscounted, costs this many times its price."""
YEARS, DISCOUNT_RATE = 15, 0.06
SPARES: list[Data] = [
    {"crews": 1},
    {"crews": 2, "required": 2},
    {"crews": 1, "redundancy": "standby"},
    {"crews": 1, "redundancy": "standby", "dormancy": 0.2},
    {"common_cause": 0.02},
]


def mission(shape: str, size: int, resources: Sequence[str] = ("cost",), seed: int = 1) -> Problem:
    """Its cases are `reliability`, within the limits, and `cost`, at the yardstick's reliability."""
    dice = Dice(seed)
    rows = [{"reliability": dice.reliability(0.005, 0.15)} | _uses(dice, resources) for _ in range(size)]
    name = f"{shape} {size}" + (f", {len(resources)} limits" if len(resources) > 1 else "")
    return from_dict(_plant(name, SHAPES[shape], dice, rows, resources, "reliability")[0])


def repaired(shape: str, size: int = 100, seed: int = 1, few_crews: bool = True) -> Problem:
    """Its cases are `availability`, under two limits; `cost`, at the yardstick's availability; and `tco`.

    With `few_crews` each subsystem is of a kind in SPARES. Without, all its units run and each has a crew.
    """
    dice = Dice(seed)
    rows = [_repaired_unit(dice) | _uses(dice, LIMITS) for _ in range(size)]
    kinds = [dice.one_of(SPARES) for _ in rows]  # drawn either way, so that both plants have one structure
    if few_crews:
        rows = [row | kind for row, kind in zip(rows, kinds)]
    name = f"{shape} {size}" + (", few crews" if few_crews else "")
    data, yardstick = _plant(name, SHAPES[shape], dice, rows, LIMITS, "availability")
    an_hour = DOWNTIME * yardstick.resources["cost"].used / (yardstick.down * YEARS * YEAR)
    data["cases"]["tco"] = {
        "minimize": "tco",
        "measure": "availability",
        "ignore_limits": list(LIMITS),
        "design_life": f"{YEARS} y",
        "downtime_cost": f"{an_hour:.3g}/h",
        "discount_rate": DISCOUNT_RATE,
    }
    return from_dict(data)


def _repaired_unit(dice: Dice) -> Data:
    return {
        "mtbf": round(dice.figure(1e3, 4e4)),
        "mttr": dice.whole(8, 72),
        "repair_cost": dice.figure(1, 50),
        "running_cost": f"{dice.figure(1, 50)}/y",
    }


def _uses(dice: Dice, resources: Sequence[str] | Data) -> Data:
    """Prices in cents, since whole numbers would make ties that shorten a dynamic programme."""
    return {name: round(10 * 100 ** dice.chance(), 2) for name in resources}


def _plant(
    name: str, shape: Callable[..., Any], dice: Dice, rows: list[Data], resources: Sequence[str] | Data, measure: str
) -> tuple[Data, Evaluation]:
    names = list(range(1, len(rows) + 1))
    units = [row.get("required", 1) + 1 for row in rows]
    limits = {key: round(LIMITS[key] * sum(x * row[key] for x, row in zip(units, rows))) for key in resources}
    data = {
        "name": name,
        "structure": shape(dice, names),
        "defaults": {"max_units": MOST_UNITS},
        "subsystems": [{"name": name} | row for name, row in zip(names, rows)],
        "resources": {key: {"limit": limit} for key, limit in limits.items()},
        "cases": {measure: {"maximize": measure}},
    }
    yardstick = evaluate(from_dict(data), None, units)
    target = 1 - float(f"{yardstick.down:.2g}")
    data["cases"]["cost"] = {"minimize": "cost", "measure": measure, "target": target, "ignore_limits": list(limits)}
    return data, yardstick
