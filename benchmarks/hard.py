"""Seeded problems of the kinds that need a method of their own, as the data of a problem file."""

from collections.abc import Sequence

from benchmarks import plants
from benchmarks.plants import Data, Dice

SIZES = (25, 35, 40, 50, 60, 75, 100, 120)
"""Of a unit, where the load is 100."""
LOAD_CURVE = [{"load": f"{load}%", "time": time} for load, time in ((100, 1500), (80, 2200), (50, 3000), (25, 2060))]


def sized(size: int, seed: int = 1, curve: bool = False, shape: str = "series") -> Data:
    """Stages that each mix three sizes of unit. The budget pays for 2.2 times the load, at the mean price."""
    dice, names = Dice(seed), list(range(1, size + 1))
    subsystems, budget = [], 0.0
    for name in names:
        scale, first = dice.figure(30, 300), dice.whole(0, len(SIZES) - 5)
        parts = [
            {
                "name": f"size {capacity}",
                "capacity": capacity,
                "availability": dice.reliability(0.002, 0.03),
                "cost": round(scale * (capacity / 100) ** 0.8 * (0.85 + 0.3 * dice.chance())),
            }
            for capacity in (SIZES[first], SIZES[first + dice.whole(1, 2)], SIZES[first + dice.whole(3, 4)])
        ]
        subsystems.append({"name": name, "parts": parts})
        budget += 2.2 * 100 * sum(part["cost"] / part["capacity"] for part in parts) / 3
    cheapest = {"minimize": "cost", "measure": "availability", "target": 0.99, "ignore_limits": ["cost"]}
    return {
        "name": f"{size} sized stages"
        + (", load curve" if curve else "")
        + (f", {shape}" if shape != "series" else ""),
        **({"load_curve": LOAD_CURVE} if curve else {}),
        "structure": getattr(plants, shape)(dice, names),
        "defaults": {"load": 100, "max_units": 6, "mixing": True},
        "subsystems": subsystems,
        "resources": {"cost": {"limit": round(budget)}},
        "cases": {"best": {"maximize": "availability"}, "cheapest": cheapest},
    }


def shared_events(size: int, seed: int, spares: Sequence[int] = (8, 25)) -> Data:
    """A fault tree in which most events feed several gates, so that it is one module.

    Each case pays for spares for so many in a hundred of the events, at the mean price.
    """
    dice, events = Dice(seed), [f"e{at}" for at in range(size)]
    groups: Data = {}
    level = events
    for depth, kinds in enumerate((("series",), ("parallel", "at_least"), ("series", "series", "parallel"))):
        gates = []
        for start in range(0, len(level), 2):
            near = [level[(start + step) % len(level)] for step in (0, 1, dice.whole(2, 7))]
            members, kind = list(dict.fromkeys(near)), dice.one_of(kinds)
            gates.append(f"g{depth}_{start}")
            groups[gates[-1]] = {"at_least": 2, "of": members} if kind == "at_least" else {kind: members}
        level = gates
    subsystems = [
        {"name": name, "reliability": dice.reliability(0.001, 0.03), "cost": dice.whole(1, 9)} for name in events
    ]
    base = sum(each["cost"] for each in subsystems)
    budgets = {f"{share}% spares": round(base * (1 + share / 100)) for share in spares}
    return {
        "name": f"tree of {size}, seed {seed}",
        "structure": {"series": level},
        "groups": groups,
        "defaults": {"max_units": 3},
        "subsystems": subsystems,
        "resources": {"cost": {}},
        "cases": {name: {"maximize": "reliability", "limits": {"cost": most}} for name, most in budgets.items()},
    }


def given(shape: str, size: int, seed: int) -> Data:
    """Under limits on cost and weight."""
    dice, names = Dice(seed), list(range(1, size + 1))
    head = {"name": f"{shape} {size}, two limits, seed {seed}", "structure": getattr(plants, shape)(dice, names)}
    return head | plants.given(dice, names, cost=2.2, weight=2.1)


def chosen(shape: str, size: int, seed: int) -> Data:
    """The paper's model, with its three limits."""
    dice, names = Dice(seed), list(range(1, size + 1))
    head = {"name": f"{shape} {size}, r chosen, seed {seed}", "structure": getattr(plants, shape)(dice, names)}
    return head | plants.chosen(dice, names, volume=14, cost=25, weight=23)


def repaired(shape: str, size: int, seed: int) -> Data:
    dice, names = Dice(seed), list(range(1, size + 1))
    head = {"name": f"{shape} {size}, repaired, seed {seed}", "structure": getattr(plants, shape)(dice, names)}
    return head | plants.repaired(dice, names, cost=2.2, weight=2.1)
