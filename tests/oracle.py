"""The model written again from its definitions, slowly and with nothing from rrap_cli, for problems as dictionaries."""

import itertools
import math
from functools import cache

import numpy as np
from scipy import stats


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


def unit_reliability(part):
    if "reliability" in part:
        return part["reliability"]
    if "unreliability" in part:
        return 1 - part["unreliability"]
    if "life" in part:
        return _survival(part["life"], part["shape"], part["scale"], part["mission_time"])
    return math.exp(-failure_rate(part) * part["mission_time"])


@cache
def _survival(life, shape, scale, time):
    law = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}[life]
    return float(law.sf(time, shape, scale=scale))


def failure_rate(part):
    return 1 / part["mtbf"] if "mtbf" in part else part["fit"] * 1e-9 if "fit" in part else part["failure_rate"]


def starts(subsystem, x):
    """The numbers of units that may start out running."""
    kinds, required = subsystem.get("redundancy", "active"), subsystem.get("required", 1)
    ways = {"active": [x], "standby": [required], "mixed": range(required, x + 1)}
    return sorted({start for kind in ([kinds] if isinstance(kinds, str) else kinds) for start in ways[kind]})


def subsystem_chances(subsystem, units, part=None):
    """(q, p) for a list of unit reliabilities, under the best strategy."""
    if len(units) < subsystem.get("required", 1):
        return 1.0, 0.0
    states = [strategy_chances(subsystem, units, start, part) for start in starts(subsystem, len(units))]
    return np.min([q for q, _ in states], axis=0), np.max([p for _, p in states], axis=0)


def strategy_chances(subsystem, units, start, part=None):
    required, switch = subsystem.get("required", 1), subsystem.get("switch", 1)
    share = subsystem.get("common_cause", 0)
    spared, units = units[0] ** share, [r ** (1 - share) for r in units]
    q, p = voting_chances(required, units[:start])
    if start < len(units) and np.all(units[0]):
        if part and part.get("life") == "gamma":
            works = _survival("gamma", len(units) * part["shape"], part["scale"], part["mission_time"])
            fails = _gamma_fails(len(units) * part["shape"], part["mission_time"] / part["scale"])
        else:
            rates = stage_rates(required, start, len(units) - start, subsystem.get("dormancy", 0))
            fails, works = _through_stages(rates, -np.log(units[0]))
        q, p = switch * fails + (1 - switch) * q, switch * works + (1 - switch) * p
    return 1 - spared + spared * q, spared * p


def voting_chances(required, units):
    working = [1.0]
    for r in units:
        working = [a * (1 - r) + b * r for a, b in zip([*working, 0], [0, *working])]
    return sum(working[:required]), sum(working[required:])


@cache
def _gamma_fails(shape, age):
    return float(stats.gamma.cdf(age, shape))


def stage_rates(required, running, waiting, dormancy):
    """The rate of the next failure in each state that works, as a multiple of a running unit's."""
    rates = []
    while running >= required:
        rates.append(running + dormancy * waiting)
        if running == required and waiting:
            waiting -= 1
        else:
            running -= 1
    return tuple(rates)


def generator(rates):
    """Of the Markov chain through the stages. Its last state has failed."""
    return np.diag([*rates, 0.0]) * -1 + np.diag(np.array(rates, float), 1)


@cache
def _power_series(rates):
    """Of the first row of exp((Q + c I) y), where c makes every entry positive."""
    shifted = generator(rates) + max(rates) * np.eye(len(rates) + 1)
    terms = [np.eye(len(shifted))[0]]
    for power in range(1, 110):
        terms.append(terms[-1] @ shifted / power)
    return np.array(terms)


def _through_stages(rates, y):
    series = _power_series(rates)
    chances = (np.power.outer(y, np.arange(len(series))) @ series).T * np.exp(-max(rates) * y)
    return chances[-1], chances[:-1].sum(axis=0)


@cache
def repair_chain(x, required, start, dormancy, crews, rate, mttr):
    """q, p and the repairs an hour, from the balance of flows between j and j + 1 failed units."""
    chances = [1.0]
    for j in range(x):
        failing = x - j if start == x else min(required, x - j) + dormancy * max(x - j - required, 0)
        chances.append(chances[-1] * failing * rate * mttr / min(j + 1, crews))
    chances = np.array(chances) / sum(chances)
    repairs = sum(chance * min(j, crews) / mttr for j, chance in enumerate(chances))
    return chances[max(x - required + 1, 0) :].sum(), chances[: max(x - required + 1, 0)].sum(), repairs


def repaired_chances(subsystem, held):
    """q, p and the cost of repairs an hour, for pairs of a part and its count."""
    required, x = subsystem.get("required", 1), sum(count for _, count in held)
    if not x:
        return 1.0, 0.0, 0.0
    if len(held) > 1:
        up = [1 / (1 + failure_rate(part) * part["mttr"]) for part, count in held for _ in range(count)]
        costs = [part.get("repair_cost", 0) * failure_rate(part) for part, count in held for _ in range(count)]
        return *voting_chances(required, up), np.dot(up, costs)
    part, share, found = held[0][0], subsystem.get("common_cause", 0) if x > 1 else 0, []
    for start in {x, required} & set(starts(subsystem, x)) or {x}:
        setting = (x, required, start, subsystem.get("dormancy", 0), subsystem.get("crews", x))
        q, p, _ = repair_chain(*setting, (1 - share) * failure_rate(part), part["mttr"])
        repairs = repair_chain(*setting, failure_rate(part), part["mttr"])[2]
        shared = share * failure_rate(part) * part["mttr"]
        found.append(((q + shared) / (1 + shared), p / (1 + shared), repairs * part.get("repair_cost", 0)))
    return min(found, key=lambda each: (round(each[0], 15), each[2]))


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
        if fewest <= sum(counts) <= subsystem["max_units"] and (subsystem.get("mixing") or sum(map(bool, counts)) <= 1)
    ]


def measures_availability(case):
    return "availability" in (case.get("maximize"), case.get("measure"))


def score(data, case, counts, chosen):
    """Loss, feasibility, unreliability and uses of one filling. `chosen` maps a name to its r, or an array of them."""
    states, value, use, upkeep = {}, {}, dict.fromkeys(data["resources"], 0.0), 0.0
    for subsystem, filling in zip(data["subsystems"], counts):
        name, units = subsystem["name"], []
        held = [(part, x) for part, x in zip(subsystem.get("parts", [subsystem]), filling) if x]
        value[name] = 0.0
        for part, x in held:
            r = chosen[name] if name in chosen else unit_reliability(part)
            units += [r] * x
            value[name] = value[name] + price(part, r) * x
            upkeep += part.get("running_cost", 0) * x
            names = {**part, "x": x, "cost": price(part, r), "exp": math.exp, "sqrt": math.sqrt}
            for resource, entry in data["resources"].items():
                use[resource] = use[resource] + eval(entry["use"].replace("^", "**"), names)
        if measures_availability(case):
            *states[name], repairs = repaired_chances(subsystem, held)
            upkeep += repairs
        else:
            states[name] = subsystem_chances(subsystem, units, held[0][0] if held else None)
    fails, survives = system_chances(data["structure"], states)
    feasible = fails <= (1 - case.get("target", 0)) * (1 + 1e-12) + 6e-17
    for resource, entry in data["resources"].items():
        if "limit" in entry and resource not in case.get("ignore_limits", ()):
            feasible = feasible & (use[resource] <= entry["limit"] * (1 + 1e-12))
    if case.get("minimize") == "tco":
        by_system = case.get("replacement") == "system"
        failures = {name: _hazard(*((fails, survives) if by_system else states[name])) for name in states}
        replacement = case.get("replacement_factor", 0) * sum(failures[name] * value[name] for name in states)
        life, worth, downtime = _ownership(case)
        loss = use["cost"] + worth * upkeep + worth * downtime * fails + worth / life * replacement
    else:
        loss = use[case["minimize"]] if "minimize" in case else fails
    return loss, feasible, fails, use


def _ownership(case):
    """The life, its present worth and the cost of downtime. With units, they are written `2 y` and `5/h`."""
    if not isinstance(case["design_life"], str):
        return case["design_life"], case["design_life"], case["downtime_cost"]
    life, downtime = 8760 * float(case["design_life"][:-2]), float(case["downtime_cost"][:-2])
    decay = math.log(1 + case.get("discount_rate", 0)) / 8760
    return life, (1 - math.exp(-decay * life)) / decay if decay else life, downtime


def _hazard(q, p):
    return np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(np.maximum(p, 1e-300)))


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
            losses = np.broadcast_to(np.where(feasible, loss, np.inf), samples if chosen else 1)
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
        entry.name: entry.r or each["max_reliability"]
        for each, entry in zip(data["subsystems"], design)
        if "max_reliability" in each
    }
