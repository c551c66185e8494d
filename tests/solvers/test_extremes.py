"""Designs that never work, targets at the edge of what can be reached, and groups with members that hardly matter."""

import itertools
import math
import random
import sys

import generate
import numpy as np
import pytest
from proving import Countdown, seeds, tuned

from rrap_cli import InputError, from_dict, solve
from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.tuning import USUAL
from rrap_cli.solvers.outcome import Clock
from rrap_cli.solvers.solve import conclude

MAXIMISE = {"maximize": "reliability"}
TILLMAN = {"cost": "tillman", "alpha": 1e-3, "beta": 1.5, "mission_time": 100, "min_reliability": 0.5}


def problem_of(units, structure, limit=None, case=MAXIMISE):
    rows = [{"name": f"s{at}", "max_units": 3, **each} for at, each in enumerate(units)]
    resources = {"cost": {"use": "cost * x"} | ({"limit": limit} if limit else {})}
    return from_dict({"structure": structure, "subsystems": rows, "resources": resources, "cases": {"a": case}})


def names(count, first=0):
    return [f"s{at}" for at in range(first, first + count)]


def quickly(problem, checks=2_000, tuning=USUAL):
    """The result of a search that may look at the clock so often, and must end before that."""
    clock = Countdown(checks)
    outcome = solve_exactly(problem, problem.case(), 1e-6, clock, tuning=tuning)
    assert clock.checks > 0
    return conclude(problem, problem.case(), "exact", outcome, 1e-6)


def ordinary(count, **fields):
    return [{"reliability": 0.8 + at / 200, "cost": 2 + at / 7, **fields} for at in range(count)]


PAIRS = [{"parallel": names(2, at)} for at in range(1, 19, 2)]
DEAD = {"reliability": 0, "cost": 1}
NEVER_WORKING = {
    "a dead part in a long series": ([DEAD, *ordinary(18)], {"series": ["s0", *PAIRS]}, 90),
    "a dead group": ([DEAD, DEAD, DEAD, *ordinary(16)], {"series": ["s0", *PAIRS]}, 90),
    "too little for a series": (ordinary(19, min_units=0), {"series": ["s0", *PAIRS]}, 25),
    "too little for a vote": (ordinary(30, min_units=0), {"at_least": 15, "of": names(30)}, 44.9),
    "too little for a train": (
        ordinary(24, min_units=0),
        {"parallel": [{"series": names(12)}, {"series": names(12, 12)}]},
        30,
    ),
    "a dead part beside chosen ones": (
        [DEAD, *[TILLMAN | {"max_reliability": 0.99}] * 18],
        {"series": ["s0", *PAIRS]},
        900,
    ),
}


@pytest.mark.parametrize("name", NEVER_WORKING)
def test_designs_that_never_work_are_all_as_good(name):
    result = quickly(problem_of(*NEVER_WORKING[name]))
    assert (result.status, result.reliability, result.bound) == ("optimal", 0, 0)


def test_a_budget_that_just_pays_for_a_vote_is_not_hopeless():
    result = quickly(problem_of(ordinary(8, min_units=0), {"at_least": 7, "of": names(8)}, 17))
    assert (result.status, result.reliability) == ("optimal", pytest.approx(math.prod(np.arange(7) / 200 + 0.8)))


@pytest.mark.parametrize("head_start", [0, 350_000])
@pytest.mark.parametrize("seed", seeds(range(60), quick=8))
def test_dead_faint_and_perfect_parts_against_enumeration(seed, head_start):
    rng, size = random.Random(seed), 9 if seed % 2 else 5
    lives = [{"reliability": r} for r in (0, 0.5, 0.9, 0.99, 1)]
    lives += [{"failure_rate": hazard, "mission_time": 1} for hazard in (90, 320, 460, 675)]
    units = [
        {"min_units": rng.choice([0, 1]), "max_units": 1, "parts": parts}
        for parts in ([{"name": n, "cost": rng.randint(1, 9), **rng.choice(lives)} for n in "ab"] for _ in range(size))
    ]
    structure = (generate.series_of_groups if seed % 2 else generate.structure)(rng, names(size))
    problem = problem_of(units, structure, limit=size * rng.choice([3, 5, 7]))
    choices = [[(1, 0), (0, 1), (0, 0)][: 3 - each["min_units"]] for each in units]
    counts = np.array(list(itertools.product(*choices))).reshape(-1, 2 * size).T
    every = measure(problem, problem.case(), Design(counts, problem.parts.max_r[:, None] + 0 * counts))
    best = every.hazard[every.within_limits].min(initial=math.inf)

    tuning = tuned(schedule={"head_start": head_start, "head_start_per_piece": 0, "long_series": 3})
    result = quickly(problem, 20_000, tuning)
    assert result.status == ("optimal" if every.within_limits.any() else "infeasible")
    if result.status == "optimal":
        assert result.reliability == pytest.approx(math.exp(-best), rel=2e-6, abs=1e-290)


def near_the_top(short):
    """At best the first subsystem has R = 0.9. The other makes up the rest, at a price that has no end."""
    units = [TILLMAN | {"max_units": 1, "max_reliability": top} for top in (0.9, 1 - 1e-13)]
    units[1]["max_units"] = 2
    return problem_of(units, {"series": names(2)}, case={"minimize": "cost", "target": 0.9 * (1 - short)})


@pytest.mark.parametrize("short", [1e-5, 1e-7, 1e-8])
def test_a_target_just_under_the_highest_reliability(short):
    result = quickly(near_the_top(short))
    prices = [1e-3 * (-100 / log_r) ** 1.5 for log_r in (math.log(0.9), math.log1p(-math.sqrt(short)))]
    assert result.status == "optimal"
    assert result.objective == pytest.approx(prices[0] + 2 * prices[1], rel=1e-12 / short + 1e-6)


def test_a_search_ends_where_rounding_hides_the_rest_of_the_gap():
    result = quickly(near_the_top(1e-11))
    assert result.status == "feasible"
    assert 1e-6 < result.gap < 0.01


def weak_members():
    """One costly subsystem decides nearly all, in votes that share it with cheap ones that hardly work."""
    weak = TILLMAN | {"beta": 0.5, "min_reliability": 0.01, "max_reliability": 0.99}
    main = TILLMAN | {"common_cause": 0.1, "max_reliability": 0.99999}
    units = [weak, weak | {"required": 2}, weak | {"common_cause": 1}, weak, weak | {"alpha": 2e-3}, main, weak]
    votes = [{"at_least": 2, "of": ["s5", "s1", "s6"]}, {"series": ["s0", "s1", "s2", "s5"]}]
    return problem_of(units, {"at_least": 4, "of": ["s3", "s4", "s5", *votes]}, limit=200)


def test_members_that_hardly_matter_do_not_stall_the_proof():
    assert quickly(weak_members(), checks=150).status == "optimal"


@pytest.mark.parametrize("seed", range(3))
def test_a_group_in_another_order_has_the_same_risk(seed):
    problem, rng = weak_members(), np.random.default_rng(seed)
    risk, points = Program.of(Options(problem, problem.case()), Clock()).risk, np.log(rng.random((20, 7)) ** 3)
    before, order = risk.of(points), risk.blocks[0].members.tolist()
    risk.reorder(points[0])
    assert risk.blocks[0].members.tolist() != order
    assert risk.tangent(points).risk == pytest.approx(before, rel=1e-12)


def test_a_diagram_library_that_cannot_be_loaded_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "oxidd.bdd", None)
    ring = {"paths": [[f"s{at}", f"s{(at + 1) % 18}"] for at in range(18)]}
    with pytest.raises(InputError, match="pip install --force-reinstall oxidd"):
        solve(problem_of(ordinary(18), ring, limit=90))
