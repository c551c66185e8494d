"""Seeded deep plants, and a dynamic programme for them that shares no code with rrap.

Costs and weights are small whole numbers, so each block has a table of its least unreliability for each extra spend.
"""

import itertools
import math
import random

import numpy as np

BRIDGE = [(0, 1), (2, 3), (0, 4, 3), (2, 4, 1)]
RESOURCES = ("cost", "weight")


def plant(seed, size=(20, 80), limits=1, shape=None):
    """With two limits, votes and bridges join single subsystems, which keeps the dynamic programme quick."""
    rng = random.Random(seed)
    names = [f"s{at}" for at in range(rng.randint(*size))]
    structure = shape(rng, names) if shape else _block(rng, names, rng.random() < 0.5, 12 if limits == 1 else 1)
    subsystems = [_subsystem(rng, name, limits) for name in names]
    if rng.random() < 0.4:  # a few kinds, so that many are twins
        subsystems = [{**rng.choice(subsystems[:3]), "name": name} for name in names]
    resources = {}
    for name in RESOURCES:
        resources[name] = {"use": f"{name} * x"}
        if name in RESOURCES[:limits]:
            resources[name]["limit"] = _least(subsystems, name) + rng.randint(8, 40 if limits == 1 else 24)
    data = {"structure": structure, "subsystems": subsystems, "resources": resources}
    cost, fails = designs(data)
    middle = np.argsort(fails)[len(fails) // 3]
    allowed = max(fails[middle], 1e-9)  # a target has few digits nearer to 1
    tco = {"minimize": "tco", "design_life": 1, "downtime_cost": float(10 / allowed), "replacement": "system"}
    data["cases"] = {
        "reliability": {"maximize": "reliability"},
        "cost": {"minimize": "cost", "target": float(1 - allowed * (1 + 1e-5 * (1 - allowed)))},
        "tco": {**tco, "replacement_factor": float(rng.choice([0, 5]) / cost[middle] / allowed)},
    }
    return data


def _subsystem(rng, name, limits):
    def part():
        weight = rng.randint(1, 4) if limits > 1 else 0
        return {"reliability": round(rng.uniform(0.6, 0.97), 3), "cost": rng.randint(1, 5), "weight": weight}

    if rng.random() < 0.15:
        return {"name": name, "max_units": 3, "parts": [{"name": kind, **part()} for kind in "ab"]}
    return {"name": name, "max_units": 3, **part()}


def _block(rng, names, series, largest_member):
    if len(names) == 1:
        return names[0]
    forms = ["series" if series else "parallel"]
    forms += ["vote"] * (3 <= len(names) <= 3 * largest_member) + ["bridge"] * (len(names) == 5)
    form = rng.choice(forms)
    if form == "bridge":
        return {"paths": [[names[at] for at in path] for path in BRIDGE]}
    count = 3 if form == "vote" else rng.randint(2, min(len(names), 6 if series else 3))
    cuts = [0, *sorted(rng.sample(range(1, len(names)), count - 1)), len(names)]
    blocks = [_block(rng, names[a:b], not series, largest_member) for a, b in itertools.pairwise(cuts)]
    return {"at_least": 2, "of": blocks} if form == "vote" else {form: blocks}


def _least(subsystems, resource):
    return sum(min(part[resource] for part in each.get("parts", [each])) for each in subsystems)


def least_loss(data, case):
    cost, fails = designs(data)
    if "maximize" in case:
        return fails.min()
    if case["minimize"] == "cost":
        return cost[fails <= 1 - case["target"]].min(initial=math.inf)
    return (cost + case["downtime_cost"] * fails - case["replacement_factor"] * cost * np.log1p(-fails)).min()


def designs(data):
    """The cost and the unreliability of each design within the limits that no other beats."""
    least = [_least(data["subsystems"], name) for name in RESOURCES]
    room = np.array([data["resources"][name].get("limit", own) - own for name, own in zip(RESOURCES, least)])
    extra, fails = _front(data["structure"], {each["name"]: each for each in data["subsystems"]}, room)
    return float(least[0]) + extra[0], fails


def _front(block, subsystems, room):
    if isinstance(block, str):
        own = subsystems[block]
        choices = [(part, x) for part in own.get("parts", [own]) for x in range(1, own["max_units"] + 1)]
        extra = [[x * part[name] - _least([own], name) for part, x in choices] for name in RESOURCES]
        return _undominated(np.array(extra), np.array([(1 - part["reliability"]) ** x for part, x in choices]), room)
    if "paths" in block:
        names = sorted({name for path in block["paths"] for name in path})
        paths = [[names.index(name) for name in path] for path in block["paths"]]
        fronts = [_front(name, subsystems, room) for name in names]
        return _joined(fronts, lambda up: any(all(up[at] for at in path) for path in paths), room)
    first, *others = [_front(each, subsystems, room) for each in block.get("of") or next(iter(block.values()))]
    if "of" in block:
        return _joined([first, *others], lambda up: sum(up) >= block["at_least"], room)
    for other in others:
        first = _joined([first, other], all if "series" in block else any, room)
    return first


def _joined(fronts, works, room):
    """Every combination of their designs, and for each every state of the blocks."""
    picks = np.indices([len(fails) for _, fails in fronts]).reshape(len(fronts), -1)
    extra = sum(own[:, pick] for (own, _), pick in zip(fronts, picks))
    q = [fails[pick] for (_, fails), pick in zip(fronts, picks)]
    states = [up for up in itertools.product([False, True], repeat=len(fronts)) if not works(up)]
    fails = sum(math.prod(1 - own if is_up else own for own, is_up in zip(q, up)) for up in states)
    return _undominated(extra, fails, room)


def _undominated(extra, fails, room):
    fits = (extra <= room[:, None]).all(axis=0)
    table = np.full(room + 2, np.inf)  # with an empty first row and column
    np.minimum.at(table, tuple(extra[:, fits] + 1), fails[fits])
    within = np.minimum.accumulate(np.minimum.accumulate(table, axis=0), axis=1)
    useful = table[1:, 1:] < np.minimum(within[:-1, 1:], within[1:, :-1])
    return np.array(np.nonzero(useful)), table[1:, 1:][useful]
