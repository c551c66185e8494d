"""Seeded small problems with loads, starts, installed units, copies, proof tests and load curves."""

import itertools
import random

import jobs_oracle

FEATURES = ("loads", "copies", "tests", "curve")
SHAPES = [
    {"series": ["a", "b", "c"]},
    {"series": ["a", {"parallel": ["b", "c"]}]},
    {"parallel": ["a", {"series": ["b", "c"]}]},
    {"at_least": 2, "of": ["a", "b", "c"]},
]


def problem(seed, feature, most_designs=1200):
    """With one case. Its limits and target come from designs drawn at random, so that they bind."""
    rng = random.Random(f"{feature} {seed}")
    while True:
        data = _system(rng, feature)
        designs = list(itertools.islice(jobs_oracle.designs(data), most_designs + 1))
        if 8 < len(designs) <= most_designs:
            break
    case = data["cases"]["c"]
    drawn = [jobs_oracle.score(data, case, *design) for design in rng.sample(designs, 4)]
    for name in rng.sample(sorted(data["resources"]), rng.randint(1, 2)):
        data["resources"][name]["limit"] = round(max(use[name] for _, _, use in drawn[:2]), 6)
    if "minimize" in case and (case["minimize"] != "tco" or rng.random() < 0.4):
        case["target"] = min(max(round(1 - 1.1 * min(down for _, down, _ in drawn), 6), 0.11), 0.999999)
    return data


def _system(rng, feature):
    regime = "availability" if feature == "tests" else rng.choice(["availability", "availability", "mission", "repair"])
    data = {"structure": rng.choice(SHAPES[:2] if feature == "tests" else SHAPES)}
    cold = feature == "copies" and regime == "mission" and rng.random() < 0.6
    if feature == "copies":
        inner = {"copies": "b", "max": 2} if not cold and rng.random() < 0.4 else "b"
        copies = {
            "copies": "g",
            "max": 3,
            "required": rng.choice([1, 1, 2]),
            "redundancy": "standby" if cold else "active",
        }
        data["groups"] = {"g": {"series" if cold else rng.choice(["series", "parallel"]): [inner, "c"]}}
        data["structure"] = {rng.choice(["series", "parallel"]): ["a", copies | rng.choice([{}, {"min": 0}])]}
    if feature == "curve":
        shares = rng.sample([1, 0.8, 0.55, 0.3], rng.randint(2, 4))
        data["load_curve"] = [{"load": share, "time": rng.choice([1, 20, 300, 500])} for share in shares]
    data["subsystems"] = [
        _subsystem(
            rng, name, regime, feature, single=cold and name != "a", is_copied=feature == "copies" and name != "a"
        )
        for name in "abc"
    ]
    data["resources"] = {"cost": {}, "weight": {}, "power": {"use": "power * running + 0.1 * x"}}
    measure = "availability" if regime == "availability" else "reliability"
    tco = {"minimize": "tco", "design_life": "1000 h", "downtime_cost": f"{rng.choice([0.05, 1, 20])}/h"}
    if regime != "availability" and feature != "curve" and rng.random() < 0.5:
        tco |= {"replacement_factor": 0.5, "replacement": rng.choice(["subsystem", "system"])}
    case = rng.choice([{"maximize": measure}, {"minimize": rng.choice(["cost", "power"])}, tco])
    data["cases"] = {"c": case | {"measure": measure} | ({"repair": True} if regime == "repair" else {})}
    return data


def _subsystem(rng, name, regime, feature, single, is_copied):
    subsystem = {"name": name, "max_units": 1 if single else rng.randint(2, 4)}
    tested = feature == "tests" and name != "c"
    stated = regime == "availability" and not tested and rng.random() < 0.25
    subsystem |= {} if stated else {"mission_time": 100}
    loaded = (not single and rng.random() < 0.6) or (feature == "curve" and name == "a")
    if loaded:
        subsystem["load"] = rng.choice([0.6, 1])
    elif not single:
        subsystem |= rng.choice([{}, {"required": 2}, {"min_units": 0}])
    if tested:
        subsystem["proof_test"] = rng.sample([30, 100, 400], rng.randint(1, 2))
    elif not (stated or single):
        choice = [] if feature == "curve" and loaded else [["active", "standby"]]
        subsystem["redundancy"] = rng.choice(["active", "standby", *choice])
        subsystem |= rng.choice([{}, {"crews": 1}, {"crews": 2}])
    waits = subsystem.get("redundancy", "active") != "active"
    if waits:
        subsystem |= {"dormancy": rng.choice([0, 0.3])} | (
            {"switch": rng.choice([1, 0.9])} if regime == "mission" else {}
        )
    parts = []
    for at in range(rng.choice([1, 2, 2, 3])):
        part = {"name": f"p{at}", "cost": rng.randint(1, 20), "weight": rng.randint(1, 9), "power": rng.randint(1, 5)}
        part |= (
            {"availability": round(rng.uniform(0.7, 0.99), 3)}
            if stated
            else {"mtbf": rng.randint(150, 2000), "mttr": rng.randint(5, 90)}
        )
        part |= {"capacity": rng.choice([0.2, 0.3, 0.5, 1, 1.2])} if loaded else {}
        part |= {"start": rng.choice([1, 0.8, 0.95])} if waits else {}
        part |= {"coverage": rng.choice([0, 0.6]), "test_cost": rng.randint(0, 3)} if tested else {}
        part |= {} if tested or stated else {"repair_cost": rng.randint(0, 6)}
        part |= rng.choice(
            [{}, {"running_cost": 0.004}, {"at_most": 2}, {} if is_copied else {"installed": rng.randint(1, 2)}]
        )
        parts.append(part)
    subsystem["mixing"] = len(parts) > 1 and rng.random() < 0.6
    if not (subsystem["mixing"] or stated) and rng.random() < 0.4:
        subsystem["common_cause"] = 0.1
    return subsystem | (
        {"parts": parts} if len(parts) > 1 else {key: value for key, value in parts[0].items() if key != "name"}
    )
