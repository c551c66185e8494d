"""Seeded random problems, as dictionaries: every structure, every kind of subsystem and every objective."""

import math
import random

import numpy as np
import oracle

GIVEN = ("given", "voting", "standby", "catalogue", "mixing")
CHOSEN = ("tillman", "mettas", "chosen voting", "chosen standby")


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


def subsystem(rng, name, kind, spare):
    def part():
        return {"reliability": rng.choice([0.3, 0.6, 0.8, 0.9, 0.95, 0.99, 0.9999]), "cost": rng.randint(1, 40) / 10}

    fields = {"name": name, "w": rng.randint(1, 5)}
    if kind in ("catalogue", "mixing"):
        parts = [{"name": f"p{at}", "w": rng.randint(1, 5), **part()} for at in range(2)]
        fields = {"name": name, "parts": parts, "mixing": kind == "mixing", "required": rng.choice([1, 1, 2])}
    elif kind in GIVEN:
        fields |= part()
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
    if "standby" in kind:
        fields |= {"redundancy": "standby", "switch": rng.choice([1, 0.99, 0.7])}
    return fields | {"max_units": fields.get("required", 1) + spare}


def problem(seed, kinds=GIVEN + CHOSEN, size=(1, 4), fillings=150, shape=structure):
    """Its limits and target lie near a random design, so that they bind and are sometimes out of reach."""
    rng = random.Random(seed)
    names = [f"s{at}" for at in range(rng.randint(*size))]
    subsystems = [subsystem(rng, name, rng.choice(kinds), rng.randint(1, 3)) for name in names]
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


def series_of_groups(rng, names):
    """Long enough for the solver to merge group by group."""
    blocks, start = [], 0
    while start < len(names):
        members = names[start : start + rng.choice([1, 2, 2, 3])]
        blocks.append({"at_least": rng.randint(1, max(1, len(members) - 1)), "of": members})
        start += len(members)
    return {"series": blocks}
