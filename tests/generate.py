"""Seeded random problems, as dictionaries: every structure, every kind of subsystem and every objective."""

import copy
import math
import random

import numpy as np
import oracle

GIVEN = ("given", "voting", "standby", "catalogue", "mixing")
CHOSEN = ("tillman", "mettas", "chosen voting", "chosen standby")
SPARES = ("voting standby", "warm standby", "warm voting standby", "mixed", "voting mixed", "either", "warm either")
EXTRAS = ("shared", "shared voting", "shared standby", "shared mixed", "optional", "optional voting either")
LIVES = ("lives", "gamma either", "dead mixed", "shared either catalogue", "optional catalogue", "optional mixing")
PHYSICS_GIVEN = tuple(f"given {kind}" for kind in SPARES + EXTRAS) + LIVES
PHYSICS_CHOSEN = tuple(f"chosen {kind}" for kind in SPARES + EXTRAS)
UNDER_REPAIR = ("given", "given voting", "given warm voting standby", "given either", "given mixed", "given shared")
UNDER_REPAIR += ("given shared warm either", "given optional voting", "shared catalogue", "optional mixing")
REPAIRED = tuple(f"repaired {kind}" for kind in UNDER_REPAIR)
"""A kind is a list of words, each of which adds a feature."""
SHAPED = ("weibull", "gamma", "lognormal")
SPARE_KINDS = {"standby": "standby", "mixed": "mixed", "either": ["active", "standby"]}


def structure(rng, names):
    form = rng.choice(["series", "nested", "nested", "paths", "links"])
    if form == "series" or len(names) == 1:
        return {"series": list(names)}
    if form == "paths":
        paths = [rng.sample(names, rng.randint(1, min(3, len(names)))) for _ in range(rng.randint(2, 4))]
        return {
            "paths": paths
            + [
                [name, rng.choice([n for n in names if n != name])]
                for name in names
                if not any(name in path for path in paths)
            ]
        }
    if form == "links":
        links = {(rng.choice(["in", *names[:at]]), name) for at, name in enumerate(names)}
        links |= {(name, rng.choice(["out", *names[at + 1 :]])) for at, name in enumerate(names)}
        return {"links": [list(link) for link in sorted(links | {tuple(rng.sample(names, 2))})]}
    return _nested(rng, rng.sample(names, len(names)), names)


def _nested(rng, members, everyone):
    if len(members) == 1:
        return members[0]
    cuts = [0, *sorted(rng.sample(range(1, len(members)), rng.randint(1, min(3, len(members) - 1)))), len(members)]
    blocks = [_nested(rng, members[a:b], everyone) for a, b in zip(cuts, cuts[1:])]  # noqa: RUF007
    if rng.random() < 0.15 and (shared := rng.choice(everyone)) not in members:
        blocks.append(shared)
    form = rng.choice(["series", "parallel", "at_least"])
    return {"at_least": rng.randint(1, len(blocks)), "of": blocks} if form == "at_least" else {form: blocks}


def part(rng, words):
    fields = {"reliability": rng.choice([0.3, 0.6, 0.8, 0.9, 0.95, 0.99, 0.9999]), "cost": rng.randint(1, 40) / 10}
    if "dead" in words:
        fields["reliability"] = 0
    if words & {"lives", "gamma", "repaired"}:
        mean = rng.choice([150, 400, 2000, 30000])
        lives = [{"mtbf": mean}, {"failure_rate": 1 / mean}, {"fit": 1e9 / mean}]
        if "lives" in words:
            lives += [{"life": life, "shape": rng.choice([0.7, 2]), "scale": mean} for life in SHAPED]
        if "gamma" in words:
            lives = [{"life": "gamma", "shape": rng.choice([0.5, 1, 2.5]), "scale": mean}]
        fields = {"cost": fields["cost"], "mission_time": 100, **rng.choice(lives)}
        if "lives" in words and rng.random() < 0.2:
            fields = {"cost": fields["cost"], "unreliability": rng.choice([0.5, 0.125, 2**-12])}
    if "repaired" in words:
        fields |= {"mttr": rng.choice([2, 24, 500]), "repair_cost": rng.choice([0, 0.01, 0.2])}
    return fields


def subsystem(rng, name, kind, spare):
    words = set(kind.split())
    fields = {"name": name, "w": rng.randint(1, 5)}
    if words & {"catalogue", "mixing", "lives", "gamma"}:
        parts = [{"name": f"p{at}", "w": rng.randint(1, 5), **part(rng, words)} for at in range(2)]
        required = 1 if "gamma" in words else rng.choice([1, 1, 2])
        fields = {"name": name, "parts": parts, "mixing": "mixing" in words, "required": required}
    elif kind in GIVEN or words & {"given", "dead"}:
        fields |= part(rng, words)
    elif kind == "mettas":
        fields |= {"cost": "mettas", "base_cost": rng.randint(1, 5), "feasibility": rng.choice([0.1, 0.5, 0.9])}
        fields |= {"min_reliability": 0.5, "max_reliability": 0.99, "limit_reliability": rng.choice([0.999, 1])}
    else:
        fields |= {
            "cost": "tillman",
            "alpha": rng.uniform(1e-5, 8e-5),
            "beta": rng.choice([1, 1.5, 1.5]),
            "mission_time": 1000,
        }
        fields |= {"min_reliability": rng.choice([0.01, 0.5, 0.8]), "max_reliability": rng.choice([0.9, 0.999999])}
    if "voting" in kind:
        fields["required"] = rng.randint(2, 3)
    if spares := [SPARE_KINDS[word] for word in words if word in SPARE_KINDS]:
        fields |= {"redundancy": spares[0], "switch": 1 if "repaired" in words else rng.choice([1, 0.99, 0.7])}
    if "warm" in words:
        fields["dormancy"] = rng.choice([1e-9, 0.1, 0.6, 1])
    if "shared" in words:
        fields["common_cause"] = rng.choice([0.001, 0.05, 0.4, 1])
    if "optional" in words:
        fields["min_units"] = 0
    if "repaired" in words and "mixing" not in words and rng.random() < 0.6:
        fields["crews"] = rng.randint(1, 2)
    return fields | {"max_units": fields.get("required", 1) + spare}


def problem(seed, kinds=GIVEN + CHOSEN, size=(1, 4), fillings=150, shape=structure, first=None):
    """Its limits and target lie near a random design, so that they bind and are sometimes out of reach.

    `first` is the kind of its first subsystem, if that matters.
    """
    rng = random.Random(seed)
    names = [f"s{at}" for at in range(rng.randint(*size))]
    subsystems = [subsystem(rng, name, rng.choice(kinds), rng.randint(1, 3)) for name in names]
    if first:
        subsystems[0] = subsystem(rng, names[0], first, 3)
    if len(names) > 1 and rng.random() < 0.3:
        subsystems[-1] = {**subsystems[0], "name": names[-1]}
    while math.prod(len(oracle.fillings(each)) for each in subsystems) > fillings and (
        roomy := [each for each in subsystems if each["max_units"] > each.get("required", 1)]
    ):
        rng.choice(roomy)["max_units"] -= 1
    resources = {
        "cost": {"use": rng.choice(["cost * x", "cost * (x + exp(x/4))", "cost * x + 2"])},
        "weight": {"use": rng.choice(["w * x", "w * x^2", "w * sqrt(x)", "w * x + cost / 2", "w * (x - 2)^2"])},
    }
    data = {"structure": shape(rng, names), "subsystems": subsystems, "resources": resources}
    chosen = {
        each["name"]: rng.uniform(each["min_reliability"], min(each["max_reliability"], 0.97))
        for each in subsystems
        if "max_reliability" in each
    }
    _, _, fails, use = oracle.score(data, {}, [rng.choice(oracle.fillings(each)) for each in subsystems], chosen)
    for name, entry in resources.items():
        entry["limit"] = float(np.round(use[name] * rng.choice([0.9, 1, 1, 1.2, 2]), 6))
    target = {"target": min(float(np.round(1 - fails * rng.choice([0.5, 1, 1]), 9)), 0.999999999) or 1e-9}
    tco = {
        "minimize": "tco",
        "design_life": 2,
        "downtime_cost": float(use["cost"] / max(fails, 1e-9) * rng.choice([0.05, 0.5, 3])),
    }
    tco |= rng.choice([{"ignore_limits": ["cost"]}, {"ignore_limits": ["cost"], **target}, {}])
    data["cases"] = {
        "reliability": {"maximize": "reliability", **(target if rng.random() < 0.2 else {})},
        "cost": {"minimize": "cost", "ignore_limits": ["cost"], **target},
        "weight": {"minimize": "weight", **target},
        "tco": {**tco, "replacement": "subsystem", "replacement_factor": rng.choice([0, 1.5])},
        "tco-system": {**tco, "replacement": "system", "replacement_factor": 2},
    }
    return data


def with_ownership(data, seed, repaired=False):
    """The same problem with units of time, discounting and running costs, and perhaps judged by availability."""
    rng, data = random.Random(seed), copy.deepcopy(data)
    for each in data["subsystems"]:
        for unit in each.get("parts", [each]):
            unit["running_cost"] = rng.choice([0, 1e-5, 2e-4])
    for case in data["cases"].values():
        if "design_life" in case:
            case |= {"design_life": "2 y", "downtime_cost": f"{case['downtime_cost'] / 8760!r}/h"}
            case |= rng.choice([{}, {"discount_rate": 0.07}, {"discount_rate": 0.5}])
        if repaired:
            case |= {"maximize": "availability"} if "maximize" in case else {"measure": "availability"}
            case |= {"replacement_factor": 0} if "design_life" in case else {}
    return data


def series_of_groups(rng, names):
    """Long enough for the solver to merge group by group."""
    blocks, start = [], 0
    while start < len(names):
        members = names[start : start + rng.choice([1, 2, 2, 3])]
        blocks.append({"at_least": rng.randint(1, max(1, len(members) - 1)), "of": members})
        start += len(members)
    return {"series": blocks}
