"""The model written again from its definitions, slowly and with nothing from rrap_cli, for problems as dictionaries."""

import itertools
import math

import numpy as np


def works(structure, up):
    if isinstance(structure, str):
        return structure in up
    if "paths" in structure:
        return any(set(path) <= up for path in structure["paths"])
    if "links" in structure:
        reached = {"in"}
        for _ in structure["links"]:
            reached |= {b for a, b in structure["links"] if a in reached and (b in up or b == "out")}
        return "out" in reached
    blocks = structure.get("series") or structure.get("parallel") or structure["of"]
    needed = len(blocks) if "series" in structure else structure.get("at_least", 1)
    return sum(works(block, up) for block in blocks) >= needed


def system_chances(structure, states):
    """Unreliability and reliability, by listing every state of the subsystems {name: (q, p)}."""
    total = {False: 0.0, True: 0.0}
    for ups in itertools.product((0, 1), repeat=len(states)):
        outcome = works(structure, {name for name, up in zip(states, ups) if up})
        total[outcome] = total[outcome] + math.prod(state[up] for state, up in zip(states.values(), ups))
    return total[False], total[True]


def subsystem_chances(subsystem, units):
    """(q, p) for a list of unit reliabilities."""
    if subsystem.get("redundancy") == "standby":
        r, switch = units[0], subsystem.get("switch", 1)
        terms = [r * (-np.log(r)) ** j / math.factorial(j) for j in range(60)]
        return (1 - switch) * (1 - r) + switch * sum(terms[len(units) :]), r + switch * sum(terms[1 : len(units)])
    working = [1.0]
    for r in units:
        working = [a * (1 - r) + b * r for a, b in zip([*working, 0], [0, *working])]
    required = subsystem.get("required", 1)
    return sum(working[:required]), sum(working[required:])


def price(part, r):
    if part["cost"] == "tillman":
        return part["alpha"] * (-part["mission_time"] / np.log(r)) ** part["beta"]
    if part["cost"] == "mettas":
        steep = (1 - part["feasibility"]) * (r - part["min_reliability"]) / (part["limit_reliability"] - r)
        return part["base_cost"] * np.exp(steep)
    return part["cost"]


def fillings(subsystem):
    """Every tuple of counts, one for each part."""
    parts, fewest = subsystem.get("parts", [subsystem]), subsystem.get("min_units", subsystem.get("required", 1))
    return [
        counts
        for counts in itertools.product(range(subsystem["max_units"] + 1), repeat=len(parts))
        if fewest <= sum(counts) <= subsystem["max_units"] and (subsystem.get("mixing") or sum(map(bool, counts)) == 1)
    ]


def score(data, case, counts, chosen):
    """Loss, feasibility, unreliability and uses of one filling. `chosen` maps a name to its r, or an array of them."""
    states, value, use = {}, {}, dict.fromkeys(data["resources"], 0.0)
    for subsystem, filling in zip(data["subsystems"], counts):
        name, units = subsystem["name"], []
        value[name] = 0.0
        for part, x in zip(subsystem.get("parts", [subsystem]), filling):
            if x:
                r = chosen[name] if name in chosen else part["reliability"]
                units += [r] * x
                value[name] = value[name] + price(part, r) * x
                names = {**part, "x": x, "cost": price(part, r), "exp": math.exp, "sqrt": math.sqrt}
                for resource, entry in data["resources"].items():
                    use[resource] = use[resource] + eval(entry["use"].replace("^", "**"), names)
        states[name] = subsystem_chances(subsystem, units)
    fails, survives = system_chances(data["structure"], states)
    feasible = fails <= (1 - case.get("target", 0)) * (1 + 1e-12) + 6e-17
    for resource, entry in data["resources"].items():
        if "limit" in entry and resource not in case.get("ignore_limits", ()):
            feasible = feasible & (use[resource] <= entry["limit"] * (1 + 1e-12))
    if case.get("minimize") == "tco":
        failures = {
            name: _hazard(*((fails, survives) if case["replacement"] == "system" else states[name])) for name in states
        }
        replacement = case["replacement_factor"] * sum(failures[name] * value[name] for name in states)
        loss = use["cost"] + replacement + case["design_life"] * case["downtime_cost"] * fails
    else:
        loss = use[case["minimize"]] if "minimize" in case else fails
    return loss, feasible, fails, use


def _hazard(q, p):
    return np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(p))


def sample_r(data, rng, samples):
    """Reliabilities spread evenly in ln(-ln r), the ends of the range among them."""
    chosen = {}
    for subsystem in data["subsystems"]:
        if "max_reliability" in subsystem:
            low, high = subsystem["min_reliability"], subsystem["max_reliability"]
            t = rng.uniform(math.log(-math.log(high)) - 0.3, math.log(-math.log(low)) + 0.3, samples)
            chosen[subsystem["name"]] = np.clip(np.exp(-np.exp(t)), low, high)
    return chosen


def best_losses(data, case, rng, samples=300):
    """The least feasible loss of every filling: exact where r is given, else by sampling ever nearer the best."""
    found = {}
    for counts in itertools.product(*map(fillings, data["subsystems"])):
        chosen = sample_r(data, rng, samples)
        for spread in (0.3, 0.03, 0.003, None) if chosen else (None,):
            loss, feasible, _, _ = score(data, case, counts, chosen)
            losses = np.atleast_1d(np.where(feasible, loss, np.inf))
            if losses.min() == np.inf:
                break
            found[counts] = min(float(losses.min()), found.get(counts, np.inf))
            if spread is None or found[counts] > 1.5 * min(found.values()):
                break
            for subsystem in data["subsystems"]:
                if (name := subsystem["name"]) in chosen:
                    near = chosen[name][losses.argmin()] ** np.exp(rng.normal(0, spread, samples))
                    chosen[name] = np.clip(near, subsystem["min_reliability"], subsystem["max_reliability"])
    return found


def counts_of(data, design):
    """A result's design, as `score` takes it."""
    counts = [
        tuple(entry.parts.get(part["name"], 0) for part in subsystem["parts"]) if "parts" in subsystem else (entry.x,)
        for subsystem, entry in zip(data["subsystems"], design)
    ]
    return tuple(counts), {
        entry.name: entry.r for each, entry in zip(data["subsystems"], design) if "max_reliability" in each
    }
