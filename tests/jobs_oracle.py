"""Loads, starts, installed units, copies, proof tests and load curves, straight from their definitions.

It shares no code with rrap, takes the dictionaries that `from_dict` takes, with every time in bare hours, and tries
every design. Chains are solved by general linear algebra, means over time by adaptive quadrature, and the structure
by writing every copy out in full.
"""

import itertools
import json
import math
from fractions import Fraction
from functools import cache

import numpy as np
from scipy.integrate import quad
from scipy.linalg import expm, null_space


def parts_of(subsystem):
    return [subsystem | part for part in subsystem.get("parts", [{}])]


def duty(subsystem, share):
    if "load" not in subsystem:
        return [1] * len(parts_of(subsystem)), subsystem.get("required", 1)
    return [Fraction(str(part["capacity"])) for part in parts_of(subsystem)], Fraction(str(subsystem["load"])) * share


def on_duty(working, sizes, load, active):
    """Unit by unit, in the order of the parts."""
    running, carried = [0] * len(working), 0
    for part, count in enumerate(working):
        for _ in range(count):
            if active or carried < load:
                running[part] += 1
                carried += sizes[part]
    return running


def short(counts, chances, sizes, load):
    """The chance that independent units, each up with its part's chance, do not carry the load."""
    total = 0.0
    for working in itertools.product(*(range(count + 1) for count in counts)):
        if np.dot(working, sizes) < load:
            terms = zip(counts, working, chances)
            total += math.prod(math.comb(n, k) * p**k * (1 - p) ** (n - k) for n, k, p in terms)
    return total


def chain(subsystem, counts, share, active, rates, repairs):
    """The states, the generator, whether each state is up, and the units of each part under repair in it."""
    (sizes, load), parts = duty(subsystem, share), parts_of(subsystem)
    states = list(itertools.product(*(range(count + 1) for count in counts)))
    generator, served = np.zeros((len(states),) * 2), np.zeros((len(states), len(parts)))

    def step(state, part, by):
        return tuple(count + by * (at == part) for at, count in enumerate(state))

    def call(origin, working, running, rate):
        waiting = [part for part in range(len(parts)) if working[part] > running[part]]
        if np.dot(running, sizes) >= load or not waiting:
            generator[origin, states.index(working)] += rate
            return
        starts = parts[waiting[0]].get("start", 1)
        call(origin, working, step(running, waiting[0], 1), rate * starts)
        call(origin, step(working, waiting[0], -1), running, rate * (1 - starts))

    for at, state in enumerate(states):
        running, crews = on_duty(state, sizes, load, active), subsystem.get("crews", 99)
        for part in range(len(parts)):
            served[at, part] = busy = min(crews, counts[part] - state[part])
            crews -= busy
            if busy:
                generator[at, states.index(step(state, part, 1))] += busy * repairs[part]
            if running[part]:
                call(at, step(state, part, -1), step(running, part, -1), running[part] * rates[part])
            if state[part] > running[part]:
                dormant = (state[part] - running[part]) * subsystem.get("dormancy", 0) * rates[part]
                generator[at, states.index(step(state, part, -1))] += dormant
    generator -= np.diag(generator.sum(axis=1))
    return states, generator, np.array([np.dot(state, sizes) >= load for state in states]), served


@cache
def _behaviour(text, counts, active, interval, share, regime):
    """q, and the cost of repairs an hour."""
    subsystem = json.loads(text)
    (sizes, load), parts = duty(subsystem, share), parts_of(subsystem)
    beta = subsystem.get("common_cause", 0) if sum(counts) > 1 else 0
    used = max(range(len(parts)), key=counts.__getitem__)
    if "availability" in parts[0]:
        return short(counts, [part["availability"] for part in parts], sizes, load), 0.0
    rates = np.array([1 / part["mtbf"] for part in parts])
    if interval:

        def failed(t):
            y = rates * [(1 - part.get("coverage", 0)) * t + part.get("mttr", 0) for part in parts]
            return 1 - math.exp(-beta * y[used]) * (1 - short(counts, np.exp(-(1 - beta) * y), sizes, load))

        return quad(failed, 0, interval, epsabs=1e-14 * interval, epsrel=1e-11)[0] / interval, 0.0
    repairs = np.array([0.0 if regime == "mission" else 1 / part["mttr"] for part in parts])
    _, generator, up, _ = chain(subsystem, counts, share, active, (1 - beta) * rates, repairs)
    if regime == "availability":
        shares = null_space(generator.T)[:, 0]
        _, generator, _, served = chain(subsystem, counts, share, active, rates, repairs)
        full = null_space(generator.T)[:, 0]
        cost = full @ served @ (repairs * [part.get("repair_cost", 0) for part in parts]) / full.sum()
        return 1 - shares[up].sum() / shares.sum() / (1 + beta * rates[used] / repairs[used]), cost
    time = subsystem["mission_time"]
    lasts = expm(generator[np.ix_(up, up)] * time)[-1].sum() if up.any() else 0.0
    alone = 1 - short(on_duty(counts, sizes, load, active), np.exp(-(1 - beta) * rates * time), sizes, load)
    switch = subsystem.get("switch", 1)
    return 1 - math.exp(-beta * rates[used] * time) * (switch * lasts + (1 - switch) * alone), 0.0


def fillings(subsystem):
    """(counts, whether all run, interval)"""
    parts, least = parts_of(subsystem), subsystem.get("min_units", subsystem.get("required", 1))
    kinds = np.atleast_1d(subsystem.get("redundancy", "active")).tolist()
    for counts in itertools.product(*(range(part.get("at_most", 9) + 1) for part in parts)):
        if least <= sum(counts) <= subsystem["max_units"] and (subsystem.get("mixing") or np.count_nonzero(counts) < 2):
            for kind, interval in itertools.product(kinds, subsystem.get("proof_test", [0])):
                yield counts, kind == "active", interval


def copied(data):
    def within(block):
        if isinstance(block, dict):
            inner = [] if "copies" in block else block.get("series") or block.get("parallel") or block["of"]
            return [block] if "copies" in block else [each for item in inner for each in within(item)]
        return []

    return [each for block in (data["structure"], *data.get("groups", {}).values()) for each in within(block)]


def fails(block, data, q, copies):
    """For a structure in which nothing is named twice."""
    if isinstance(block, str):
        return q[block] if block in q else fails(data["groups"][block], data, q, copies)
    if "copies" in block:
        one, count, required = (
            fails(block["copies"], data, q, copies),
            copies[block["copies"]],
            block.get("required", 1),
        )
        if block.get("redundancy") == "standby" and one < 1:
            mean = -required * math.log1p(-one)
            return 1 - sum(math.exp(-mean) * mean**j / math.factorial(j) for j in range(count - required + 1))
        return short([count], [1 - one], [1], required)
    inner = block.get("series") or block.get("parallel") or block["of"]
    required = len(inner) if "series" in block else block.get("at_least", 1)
    return short([1] * len(inner), [1 - fails(each, data, q, copies) for each in inner], [1] * len(inner), required)


def instances(block, data, copies, runs=True):
    """Each subsystem that is built, and whether its copy starts out running."""
    if isinstance(block, str):
        return (
            instances(data["groups"][block], data, copies, runs) if block in data.get("groups", {}) else [(block, runs)]
        )
    if "copies" in block:
        running = block.get("required", 1) if block.get("redundancy") == "standby" else math.inf
        each = (
            instances(block["copies"], data, copies, runs and at < running) for at in range(copies[block["copies"]])
        )
        return [item for one in each for item in one]
    inner = block.get("series") or block.get("parallel") or block["of"]
    return [item for each in inner for item in instances(each, data, copies, runs)]


def score(data, case, design, copies):
    """The loss, Q and the uses. Formulas are `cost * x`, `weight * x` and `power * running + 0.1 * x`."""
    subsystems = {each["name"]: each for each in data["subsystems"]}
    design = dict(zip(subsystems, design))
    regime = "availability" if "availability" in (case.get("maximize"), case.get("measure")) else "mission"
    regime = "repaired" if case.get("repair") else regime
    curve = [(Fraction(str(step["load"])), step["time"]) for step in data.get("load_curve", [{"load": 1, "time": 1}])]
    down, repairs = 0.0, dict.fromkeys(subsystems, 0.0)
    for share, time in curve:
        weight, q = time / sum(time for _, time in curve), {}
        for name, subsystem in subsystems.items():
            q[name], cost = _behaviour(json.dumps(subsystem), *design[name], share, regime)
            repairs[name] += weight * cost
        down += weight * fails(data["structure"], data, q, copies)
    use, upkeep, replaced = {"cost": 0.0, "weight": 0.0, "power": 0.0}, 0.0, 0.0
    for name, runs in instances(data["structure"], data, copies):
        counts, active, interval = design[name]
        upkeep += repairs[name]
        running = on_duty(counts, *duty(subsystems[name], 1), active)
        for part, x, m in zip(parts_of(subsystems[name]), counts, running):
            use["cost"] += part["cost"] * max(x - part.get("installed", 0), 0)
            use["weight"] += part["weight"] * x
            use["power"] += part["power"] * m * runs + 0.1 * x
            upkeep += x * part.get("running_cost", 0) + (x * part.get("test_cost", 0) / interval if interval else 0)
            if case.get("replacement_factor") and x:
                lost = down if case.get("replacement") == "system" else q[name]
                replaced += part["cost"] * x * (-math.log1p(-lost) if lost < 1 - 1e-12 else math.inf)
    if case.get("minimize") != "tco":
        return use[case["minimize"]] if "minimize" in case else down, down, use
    life, hourly = (float(case[key].rstrip(" /h")) for key in ("design_life", "downtime_cost"))
    return use["cost"] + life * (upkeep + hourly * down) + (case.get("replacement_factor") or 0) * replaced, down, use


def designs(data):
    groups = copied(data)
    numbers = [range(each.get("min", each.get("required", 1)), each["max"] + 1) for each in groups]
    for design in itertools.product(*map(list, map(fillings, data["subsystems"]))):
        for counts in itertools.product(*numbers):
            yield design, {each["copies"]: count for each, count in zip(groups, counts)}


def losses(data, case):
    """Of every feasible design, best first."""
    found = []
    for design, copies in designs(data):
        loss, down, use = score(data, case, design, copies)
        fits = all(use[name] <= each.get("limit", math.inf) * (1 + 1e-13) for name, each in data["resources"].items())
        if fits and down <= 1 - case.get("target", 0) and loss < math.inf:
            found.append(loss)
    return sorted(found)
