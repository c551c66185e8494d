"""The rules N, N+1 and 2N beside the optimum, against enumeration."""

import itertools
import json
import math
import random

import pytest

COUNTS = {"N": lambda n: n, "N+1": lambda n: n + 1, "2N": lambda n: 2 * n}


def rules(as_json, write, problem):
    write("a.yaml", json.dumps(problem))
    (study,) = as_json("compare a.yaml --rules")["comparisons"]
    return {each["rule"]: each for each in study["rules"]}


def works(r, needed, x):
    return sum(math.comb(x, up) * r**up * (1 - r) ** (x - up) for up in range(needed, x + 1))


@pytest.mark.parametrize("seed", range(4))
def test_each_rule_gets_its_best_parts(as_json, write, seed):
    rng = random.Random(seed)
    subsystems = [
        {
            "name": name,
            "required": rng.randint(1, 3),
            "parts": [
                {"name": part, "reliability": rng.randint(80, 99) / 100, "cost": rng.randint(1, 9)} for part in "abc"
            ],
        }
        for name in "xyz"
    ]
    limit = 6 * sum(each["required"] for each in subsystems)
    problem = {"defaults": {"max_units": 6, "mixing": True}, "subsystems": subsystems}
    found = rules(as_json, write, problem | {"resources": {"cost": {"limit": limit}}})
    for rule, count in COUNTS.items():
        options = [
            [(works(part["reliability"], n, count(n)), part["cost"] * count(n)) for part in each["parts"]]
            for each in subsystems
            for n in [each["required"]]
        ]
        designs = [(math.prod(r for r, _ in each), sum(c for _, c in each)) for each in itertools.product(*options)]
        best, feasible = found[rule]["best"], [r for r, cost in designs if cost <= limit]
        assert best["feasible"] == bool(feasible)
        if feasible:
            assert best["reliability"] == pytest.approx(max(feasible), rel=1e-9)
        else:
            assert best["resources"]["cost"]["used"] == min(cost for _, cost in designs)


def test_a_rule_that_misses_the_target_or_a_bound_says_so(rrap, as_json, write):
    subsystems = [
        {"name": "pump", "reliability": 0.9, "cost": 2, "required": 2, "max_units": 5},
        {"name": "tank", "reliability": 1, "cost": 10, "max_units": 1},
    ]
    found = rules(as_json, write, {"subsystems": subsystems, "cases": {"c": {"minimize": "cost", "target": 0.95}}})
    assert [each["excess"] for each in found.values()] == [None, 0, pytest.approx(2 / 16)]
    assert [each["exceptions"] for each in found.values()] == [[], ["tank"], ["tank"]]
    text = rrap("compare a.yaml --rules").stdout
    assert "N: no design meets the case" in text
    assert [line.split()[-1] for line in text.splitlines()[-3:]] == ["infeasible", "optimal", "beaten"]
