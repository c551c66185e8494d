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


def test_n_follows_from_each_size(as_json, write):
    parts = [
        {"name": "half", "capacity": 50, "reliability": 0.99, "cost": 4},
        {"name": "whole", "capacity": 120, "reliability": 0.99, "cost": 7},
    ]
    chiller = {"name": "chiller", "load": 100, "mixing": True, "max_units": 6, "parts": parts}
    found = rules(as_json, write, {"subsystems": [chiller], "cases": {"c": {"minimize": "cost", "target": 0.9}}})
    assert [each["best"]["design"][0]["parts"] for each in found.values()] == [{"whole": 1}, {"half": 3}, {"whole": 2}]


def test_the_spares_of_a_copied_group_are_whole_copies(as_json, write):
    problem = {
        "defaults": {"reliability": 0.9, "cost": 1, "max_units": 3},
        "subsystems": [{"name": name} for name in "abc"],
        "groups": {"string": {"series": ["a", "b"]}},
        "structure": {"series": [{"copies": "string", "required": 2, "max": 5}, "c"]},
    }
    for rule, found in rules(as_json, write, problem).items():
        strings, spares = COUNTS[rule](2), COUNTS[rule](1)
        assert found["best"]["copies"] == {"string": strings}
        assert found["best"]["reliability"] == pytest.approx(works(0.81, 2, strings) * works(0.9, 1, spares))
