"""Corners where a bound is easily wrong or a search easily stalls."""

import math

import generate
import numpy as np
import oracle
import pytest
from proving import Countdown, seeds, tuned

from rrap_cli import from_dict, solve
from rrap_cli.evaluation.measure import measure
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.exact.tuning import USUAL
from rrap_cli.solvers.outcome import Clock

GAP = 1e-7
TILLMAN = {"cost": "tillman", "alpha": 2e-5, "beta": 1.5, "mission_time": 1000, "min_reliability": 0.5}
MOST_RELIABLE = {"maximize": "reliability"}


def system(subsystems, case, structure=None, **limits):
    names = [f"s{at}" for at in range(len(subsystems))]
    resources = {"cost": {"use": "cost * x"}, "weight": {"use": "w * x"}}
    return {
        "structure": structure or {"series": names},
        "subsystems": [{"name": name, "w": 1, "max_units": 3, **each} for name, each in zip(names, subsystems)],
        "resources": {
            name: use | ({"limit": limits[name]} if name in limits else {}) for name, use in resources.items()
        },
        "cases": {"case": case},
    }


def true_losses(data, case):
    return sorted(oracle.best_losses(data, data["cases"][case], np.random.default_rng(0), samples=100).values())


def search(data, case="case", gap=GAP, checks=2_000, designs=1, tuning=USUAL):
    """The losses of the designs found, and the bound."""
    problem = from_dict(data)
    outcome = solve_exactly(problem, problem.case(case), gap, Countdown(checks), designs=designs, tuning=tuning)
    return [measure(problem, problem.case(case), design).loss[0] for design in outcome.designs], outcome.bound


def assert_proved(data, case="case", designs=1, tuning=USUAL):
    (found, bound), true = search(data, case, designs=designs, tuning=tuning), true_losses(data, case)[:designs]
    assert len(true) <= len(found) <= designs
    assert all(ours <= theirs * (1 + GAP) for ours, theirs in zip(found, true))
    assert bound <= min(found + true, default=math.inf) * (1 + 1e-12)
    assert bound >= min(found, default=math.inf) * (1 - GAP)


@pytest.mark.parametrize(("seed", "case"), [(115, "cost"), (136, "reliability"), (11, "tco")])
def test_awkward_random_problems(seed, case):
    assert_proved(generate.problem(seed), case)


@pytest.mark.parametrize("seed", seeds(range(6), quick=2))
def test_the_best_few_designs_match_brute_force(seed):
    data = generate.problem(seed, generate.GIVEN, (2, 4), fillings=40)
    for case in data["cases"]:
        assert_proved(data, case, designs=4)


def test_a_large_diagram_gives_the_same_answer():
    units = [{**TILLMAN, "max_reliability": 0.999, "max_units": 2}] * 3
    data = system(units, MOST_RELIABLE, {"at_least": 2, "of": ["s0", "s1", "s2"]}, cost=90, weight=4)
    assert_proved(data, tuning=tuned(branch={"most_terms": 0}))


def test_a_multiplier_that_falls_to_zero_proves_nothing_false():
    units = [{"reliability": 0.99, "cost": 3.5, "w": 0, "redundancy": "standby", "switch": 0, "min_units": 2}] * 5
    structure = {"paths": [["s0"], ["s4"], ["s0", "s1", "s2", "s3"]]}
    assert_proved(system(units, {"minimize": "weight", "target": 0.9999}, structure, cost=49, weight=0))


def test_a_total_without_a_limit_gets_no_price():
    units = [
        {"reliability": 0.999, "cost": 0.9, "w": 5, "redundancy": "standby"},
        {"reliability": 0.999999, "cost": 0.4, "w": 4},
        {"reliability": 0.9999999, "cost": 2.7, "w": 5},
    ]
    data = system([{**each, "min_units": 42, "max_units": 45} for each in units], MOST_RELIABLE, cost=208.575)
    data["resources"]["weight"] = {"use": "w * x + cost / 2", "limit": 2790}
    assert_proved(data)


def test_a_design_that_fits_only_at_its_highest_reliability():
    unit = {**TILLMAN, "max_reliability": 0.9, "w": 0, "max_units": 2}
    assert_proved(system([unit], {"minimize": "weight", "target": 0.99}, cost=2 * float(oracle.price(unit, 0.9))))


@pytest.mark.parametrize("form", ["series", "parallel"])
@pytest.mark.parametrize("designs", [1, 3])
@pytest.mark.parametrize("perfect", [{"reliability": 1}, {"min_reliability": 0.5, "max_reliability": 1}])
def test_perfect_parts_have_a_bound_of_zero(form, designs, perfect):
    units = [{"reliability": 1, "cost": 1, "required": 2}, {**perfect, "cost": 2}]
    assert search(system(units, MOST_RELIABLE, {form: ["s0", "s1"]}, cost=9), designs=designs) == ([0] * designs, 0)


def test_designs_that_cost_nothing_are_all_listed():
    assert search(system([{"reliability": 0.9, "cost": 0}], {"minimize": "cost"}), designs=3) == ([0] * 3, 0)


@pytest.mark.parametrize("case", [MOST_RELIABLE, {"minimize": "cost", "target": 0.999}])
def test_many_subsystems_that_have_no_effect(case):
    units = [{"reliability": r, "cost": cost, "max_units": 6} for r, cost in [(0.6, 1), (0.8, 1.9), (0.7, 1.3)]]
    idle = [{"reliability": 0.9, "cost": 0, "w": 0, "max_units": 1}] * 7
    core = {"at_least": 2, "of": ["s0", "s1", "s2"]}
    structure = {"parallel": [core, {"series": [f"s{at}" for at in range(10)]}]}
    found, bound = search(system(units + idle, case, structure, cost=17.5))
    best = true_losses(system(units, case, core, cost=17.5), "case")[0]
    assert best * (1 - GAP) <= bound <= found[0] == pytest.approx(best)


@pytest.mark.parametrize("seed", seeds([1, 35, 101], quick=1))
def test_the_bound_holds_at_a_wide_gap_and_whenever_time_runs_out(seed):
    data = generate.problem(seed, generate.GIVEN, (3, 4), fillings=100)
    for case in data["cases"]:
        best = min(true_losses(data, case), default=math.inf)
        for gap, checks in [(0.3, 2_000), (0.05, 2_000), (GAP, 0), (GAP, 1), (GAP, 2), (GAP, 4)]:
            assert search(data, case, gap, checks)[1] <= best * (1 + 1e-12)


def test_a_target_met_exactly_by_a_very_unreliable_group():
    for r in (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 1e-6):
        units = [{"reliability": r, "cost": 1}, {"reliability": r, "cost": 1.1}, {"reliability": 0.5, "cost": 1}]
        case = {"minimize": "cost", "target": -math.expm1(4 * math.log1p(-r)) * 0.75}
        data = system(units, case, {"series": [{"parallel": ["s0", "s1"]}, "s2"]}, weight=6)
        assert search(data)[0] == [pytest.approx(6.1)]


def test_a_design_that_only_just_reaches_its_target_is_polished_for_its_cost():
    units = [{**TILLMAN, "max_reliability": 0.999999, "max_units": 2}] * 3
    problem = from_dict(system(units, {"minimize": "cost", "target": 0.99}))
    incumbents = Incumbents(Program.of(Options(problem, problem.case()), Clock()), 1, GAP)
    incumbents.admit(np.array([[1, 3, 5]]), np.full((1, 3), 1e-6))
    DesignFinder(incumbents, first_hints(incumbents.program)[0]).polish_best()
    r = 1 - math.sqrt(1 - 0.99 ** (1 / 3))
    assert incumbents.best == pytest.approx(6 * oracle.price(units[0], r))


def test_the_search_ends_when_r_has_no_more_digits():
    unit = {**TILLMAN, "alpha": 1e-16, "max_reliability": 1 - 1e-13, "max_units": 2, "min_units": 2}
    problem, clock = from_dict(system([unit], MOST_RELIABLE, cost=1e5)), Countdown(40)
    assert solve_exactly(problem, problem.case(), 1e-10, clock).designs
    assert not clock.expired


def test_the_best_few_designs_with_chosen_reliabilities():
    assert_proved(generate.problem(3, generate.CHOSEN, (3, 3), fillings=12), "tco-system", designs=3)


@pytest.mark.parametrize(
    ("case", "limits", "reason"),
    [
        (MOST_RELIABLE, {"cost": 1.5}, "the cheapest design costs 2 and the limit is 1.5"),
        (MOST_RELIABLE, {"cost": 5, "weight": 3}, "within the limit on weight, the cheapest design costs 6 and"),
        ({"minimize": "cost", "target": 0.9}, {}, "the most these limits allow is 0.875010 and the target is 0.9"),
        ({"minimize": "cost", "target": 0.8750101}, {}, "allow is 0.8750100 and the target is 0.8750101"),
    ],
)
def test_reasons(case, limits, reason):
    parts = [{"name": "light", "reliability": 0.87501, "cost": 5, "w": 1}]
    parts += [{"name": "cheap", "reliability": 0.5, "cost": 1, "w": 5}]
    data = system([{"max_units": 1}, {"reliability": 1, "cost": 1}], case, **limits)
    data["subsystems"][0] = {"name": "s0", "parts": parts, "max_units": 1}
    result = solve(from_dict(data))
    assert result.status == "infeasible"
    assert reason in result.reason


def test_the_reason_is_right_about_a_very_unreliable_system():
    units = [{"reliability": 1e-9, "cost": 1}, {"reliability": 3e-9, "cost": 2}]
    data = system(units, {"minimize": "cost", "target": 0.5}, {"parallel": ["s0", "s1"]}, cost=7)
    assert "allow is 1e-08 and" in solve(from_dict(data)).reason


def test_of_twins_the_earlier_gets_more_units():
    data = system([{"reliability": 0.9, "cost": 1}] * 4, MOST_RELIABLE, cost=6)
    assert [each.x for each in solve(from_dict(data)).design] == [2, 2, 1, 1]
