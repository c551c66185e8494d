"""Checks that leaned on what they checked, and stand-ins for infinity that reached a result."""

import itertools
import math
import random

import pytest

from rrap_cli import InputError, evaluate, from_dict, solve
from rrap_cli.evaluation.evaluate import EndlessCost

CHOSEN = {"cost": "tillman", "alpha": 1, "beta": 1, "mission_time": 1, "min_reliability": 0.5, "max_reliability": 0.99}
OWNED = {"minimize": "tco", "design_life": 1, "downtime_cost": 100, "replacement_factor": 0.3}


def problem(subsystems, resources, case=None, **more):
    named = [{"name": name, **each} for name, each in zip("abcdefgh", subsystems)]
    cases = {"c": case or {"maximize": "reliability"}}
    return from_dict({"subsystems": named, "resources": resources, "cases": cases, **more})


@pytest.mark.parametrize("min_units", [0, 1])
def test_a_use_that_falls_with_the_price_is_refused_even_where_it_seems_not_to_fit(min_units):
    """At the lowest r no spare fits, but a dearer one would. That once gave `optimal`, or else `infeasible`."""
    units = [
        {"reliability": 0.9, "cost": 1, "w": 11, "max_units": 1},
        CHOSEN | {"w": 100, "min_units": min_units, "max_units": 3},
    ]
    with pytest.raises(InputError, match="falls as cost rises"):
        solve(problem(units, {"weight": {"use": "(w - cost) * x", "limit": 50}}, structure="parallel"))


def test_two_negative_uses_cannot_hide_each_other():
    units = [{"reliability": 0.5, "max_units": 2, "u": u} for u in (10, -10)]
    resources = {"p": {"use": "1 + u * (x - 1)", "limit": 3}, "q": {"use": "1 - u * (x - 1)", "limit": 3}}
    with pytest.raises(InputError, match="negative"):
        solve(problem(units, resources))


def test_a_discount_may_turn_negative_where_a_sound_limit_rules_that_out():
    resources = {"cost": {"use": "cost * x * (1 - x / 100)", "limit": 1000}, "weight": {"limit": 5}}
    assert solve(problem([{"reliability": 0.5, "cost": 1, "weight": 1}], resources)).design[0].x == 5


def test_what_is_left_out_uses_nothing_whatever_the_formula_gives_at_zero():
    result = solve(
        problem([CHOSEN | {"min_units": 0, "max_units": 3}], {"spares": {"use": "cost * (x - 1)", "limit": 50}})
    )
    assert result.unreliability == pytest.approx((-math.expm1(-1 / 25)) ** 3, rel=1e-5)


def test_a_vote_among_dead_parts_fails_for_certain():
    parts = [{"name": "dead", "reliability": 0, "cost": 1}, {"name": "good", "reliability": 0.9, "cost": 10}]
    result = solve(problem([{"required": 2, "max_units": 3, "mixing": True, "parts": parts}], {"cost": {"limit": 5}}))
    assert (result.status, result.unreliability) == ("optimal", 1)


def test_a_system_that_hardly_ever_works_is_replaced_by_its_true_hazard():
    """Two of three, each of which lasts with the chance e^-400."""
    units = [{"mtbf": 1, "mission_time": 400, "cost": 1, "max_units": 2}] * 3
    vote = problem(units, {"cost": {}}, OWNED | {"replacement": "system"}, structure={"at_least": 2, "of": list("abc")})
    tco = 3 + 100 + 0.3 * 3 * (800 - math.log(3))
    assert evaluate(vote, "c", [1, 1, 1]).objective == pytest.approx(tco, rel=1e-12)
    result = solve(vote)
    assert (result.status, result.objective) == ("optimal", pytest.approx(tco, rel=1e-12))


@pytest.mark.parametrize("seed", range(40))
def test_designs_without_an_end_to_their_cost_never_win(seed):
    rng = random.Random(seed)
    units = [
        {
            "parts": [
                {"name": name, "reliability": rng.choice([0, 0.6, 0.9, 0.9]), "cost": rng.choice([0, 1, 1000, 3000])}
                for name in "pq"
            ],
            "min_units": rng.choice([0, 1]),
            "max_units": 2,
        }
        for _ in range(3)
    ]
    by_system, in_parallel = rng.random() < 0.6, rng.random() < 0.5

    def tco(design):
        works = [1 - (1 - part["reliability"]) ** x for part, x in design]
        system = works[0] * (1 - (1 - works[1]) * (1 - works[2]) if in_parallel else works[1] * works[2])
        worth = [part["cost"] * x for part, x in design]
        lasts = [system] * 3 if by_system else works
        replaced = sum(price * (-math.log(p) if p else math.inf) for price, p in zip(worth, lasts) if price)
        return sum(worth) + 100 * (1 - system) + 0.3 * replaced

    choices = [[(part, x) for part in each["parts"] for x in range(each["min_units"], 3)] for each in units]
    best = min(map(tco, itertools.product(*choices)))
    structure = {"series": ["a", {"parallel" if in_parallel else "series": ["b", "c"]}]}
    case = OWNED | {"replacement": "system" if by_system else "subsystem"}
    stated = problem(units, {"cost": {}}, case, structure=structure)
    if best == math.inf:
        with pytest.raises(EndlessCost):
            solve(stated)
    else:
        result = solve(stated)
        assert (result.status, result.objective) == ("optimal", pytest.approx(best, rel=1e-6))
