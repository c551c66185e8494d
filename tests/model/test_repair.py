"""Availability and the cost of ownership, against Markov chains solved as matrices and a simulation."""

import math
import random

import numpy as np
import pytest
from samples import series
from scipy import integrate, linalg

from rrap_cli import evaluate, from_dict, solve

OWNED = {"minimize": "tco", "measure": "availability", "design_life": "1 h", "downtime_cost": 0}


def stationary(x, required, dormancy, crews, rate, mttr):
    chain = np.zeros((x + 1, x + 1))
    for j in range(x):
        chain[j, j + 1] = (min(required, x - j) + dormancy * max(x - j - required, 0)) * rate
        chain[j + 1, j] = min(j + 1, crews) / mttr
    chances = linalg.null_space((chain - np.diag(chain.sum(axis=1))).T)[:, 0]
    return chances / chances.sum()


@pytest.mark.parametrize(("x", "required"), [(1, 1), (3, 1), (5, 3)])
@pytest.mark.parametrize("crews", [1, 2, 9])
@pytest.mark.parametrize("dormancy", [None, 0, 0.3])
@pytest.mark.parametrize("share", [0, 0.2])
def test_availability_and_repairs_follow_the_markov_chain(x, required, crews, dormancy, share):
    fields = {"mtbf": 100, "mttr": 30, "required": required, "crews": crews, "repair_cost": 7, "common_cause": share}
    fields |= {} if dormancy is None else {"redundancy": "standby", "dormancy": dormancy}
    found = evaluate(from_dict(series(fields, **OWNED)), None, [x])
    setting, share = (x, required, 1 if dormancy is None else dormancy, crews), share if x > 1 else 0
    up = stationary(*setting, (1 - share) / 100, 30)[: x - required + 1].sum() / (1 + share * 0.3)
    repairs = stationary(*setting, 1 / 100, 30) @ np.minimum(np.arange(x + 1), crews) / 30
    assert (found.availability, found.unavailability) == pytest.approx((up, 1 - up), rel=1e-10)
    assert found.tco.repair == pytest.approx(7 * repairs, rel=1e-10)
    assert (found.measure, found.reliability, found.unreliability, found.design[0].r) == ("availability", *[None] * 3)


def test_a_tiny_unavailability_keeps_its_digits():
    found = evaluate(from_dict(series({"mtbf": 1e7, "mttr": 1, "crews": 1}, maximize="availability")), None, [4])
    assert found.unavailability == pytest.approx(24e-28 / (1 + 4e-7 + 12e-14), rel=1e-12, abs=0)


def simulate(blocks, x, works, hours, rng):
    """Unit by unit, with a queue for the crews. Returns the share of time down, and the repairs an hour."""
    units = [["sound"] * count for count in x]
    now, down, repairs = 0.0, 0.0, 0
    while now < hours:
        clocks = []
        for block, states in zip(blocks, units):
            sound = [at for at, state in enumerate(states) if state == "sound"]
            for place, at in enumerate(sound):
                waits = block.get("redundancy") == "standby" and place >= block["required"]
                clocks.append((rng.expovariate((block["dormancy"] if waits else 1) / block["mtbf"]), states, at))
            if "queued" in states and states.count("in repair") < block["crews"]:
                states[states.index("queued")] = "in repair"
            repaired = [at for at, state in enumerate(states) if state == "in repair"]
            clocks += [(rng.expovariate(1 / block["mttr"]), states, at) for at in repaired]
        wait, states, at = min(clocks, key=lambda clock: clock[0])
        if not works(*(states.count("sound") >= block["required"] for block, states in zip(blocks, units))):
            down += wait
        now, repairs = now + wait, repairs + (states[at] == "in repair")
        states[at] = "queued" if states[at] == "sound" else "sound"
    return down / now, repairs / now


def test_a_repaired_system_agrees_with_a_simulation():
    blocks = [
        {"mtbf": 100, "mttr": 20, "required": 2, "crews": 1},
        {"mtbf": 60, "mttr": 40, "required": 1, "crews": 2, "redundancy": "standby", "dormancy": 0.25},
        {"mtbf": 50, "mttr": 30, "required": 1, "crews": 1},
    ]
    data = series(*({**block, "repair_cost": 1} for block in blocks), **OWNED)
    found = evaluate(from_dict(data | {"structure": {"series": ["s0", {"parallel": ["s1", "s2"]}]}}), None, [3, 3, 1])
    down, repairs = simulate(blocks, [3, 3, 1], lambda a, b, c: a and (b or c), 600_000, random.Random(1))
    assert found.unavailability == pytest.approx(down, rel=0.04)
    assert found.tco.repair == pytest.approx(repairs, rel=0.015)


def test_given_a_choice_standby_wins_and_active_can_be_stated():
    fields = {"mtbf": 100, "mttr": 30, "repair_cost": 7}
    either = from_dict(series(fields | {"redundancy": ["active", "standby"]}, **OWNED))
    for stated, kind in ((None, "standby"), ("standby", "standby"), ("active", "active")):
        found = evaluate(either, None, [3], running=[stated])
        assert found == evaluate(from_dict(series(fields | {"redundancy": kind}, **OWNED)), None, [3])
        assert found.design[0].running == (3 if kind == "active" else 1)


def test_mixed_parts_are_independent():
    parts = [{"name": "a", "mtbf": 90, "repair_cost": 2}, {"name": "b", "mtbf": 40, "repair_cost": 5}]
    problem = from_dict(series({"parts": parts, "mttr": 10, "mixing": True}, **OWNED))
    found = evaluate(problem, None, [{"a": 2, "b": 1}])
    assert found.unavailability == pytest.approx(0.1 * 0.1 * 0.2)
    assert found.tco.repair == pytest.approx(2 * 2 / 100 + 5 / 50)


@pytest.mark.parametrize("measure", ["reliability", "availability"])
def test_the_parts_of_a_discounted_cost_by_numerical_integration(measure):
    fields = {
        "reliability": 0.9,
        "mtbf": "1 y",
        "mttr": "0.25 y",
        "cost": 100,
        "repair_cost": 30,
        "running_cost": "8/y",
    }
    case = {
        "minimize": "tco",
        "measure": measure,
        "design_life": "12 y",
        "downtime_cost": "900/y",
        "discount_rate": "7%",
    }
    case |= {"replacement_factor": 1.5} if measure == "reliability" else {}
    result = solve(from_dict(series(fields | {"max_units": 1}, limit=100, **case)))
    years, _ = integrate.quad(lambda t: 1.07**-t, 0, 12)
    wanted = {
        "procurement": 100,
        "running": 8 * years,
        "repair": 30 * 0.8 * years,
        "replacement": 0,
        "downtime": 180 * years,
    }
    if measure == "reliability":
        wanted |= {"repair": 0, "replacement": -150 * math.log(0.9) * years / 12, "downtime": 90 * years}
    assert result.to_dict()["tco"] == pytest.approx(wanted, rel=1e-12)
    assert result.objective == pytest.approx(sum(wanted.values()), rel=1e-12)
