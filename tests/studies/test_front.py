"""The Pareto front, against plain enumeration and against separate solves."""

import csv
import io
import itertools
import json
import re
import signal
from fractions import Fraction

import generate
import numpy as np
import oracle
import pytest
from proving import seeds
from samples import SMALL, series

from rrap_cli import from_dict, limits, load, solve
from rrap_cli.evaluation.measure import Design
from rrap_cli.solvers.exact.proof.fronts.frontier import Frontier
from rrap_cli.solvers.exact.proof.fronts.pareto import Front
from rrap_cli.solvers.exact.proof.fronts.sieve import sieved
from rrap_cli.solvers.outcome import Clock, OutOfTime
from rrap_cli.studies import front as study
from rrap_cli.studies.front import front, listed, walk
from rrap_cli.studies.solving import Solver


def enumerated(data, case, resource):
    """(use, unreliability) of the designs that none beats, cheapest first."""
    pairs, untargeted = [], {key: value for key, value in case.items() if key != "target"}
    for counts in itertools.product(*map(oracle.fillings, data["subsystems"])):
        _, feasible, fails, use = oracle.score(data, untargeted, counts, {})
        if feasible:
            pairs.append((round(use[resource], 9), float(fails)))
    kept = []
    for use, fails in sorted(pairs):
        if not kept or fails < kept[-1][1] - 1e-11 * max(min(fails, 1 - fails), 1e-4 * fails):
            kept.append((use, fails))
    return kept


def pairs(found):
    return [(point.result.resources[found.resource].used, point.result.down) for point in found.points]


@pytest.fixture(params=["listed if possible", "walked"])
def method(request, monkeypatch):
    if request.param == "walked":
        monkeypatch.setattr(listed, "pareto_front", lambda *arguments: None)


@pytest.fixture
def no_walk(monkeypatch):
    monkeypatch.setattr(walk.Walk, "points", lambda *_, **__: pytest.fail("the front was walked"))


@pytest.mark.parametrize("seed", seeds(range(24), quick=3))
def test_the_front_equals_enumeration(seed, method):
    data = generate.problem(seed, generate.GIVEN, size=(2, 5), fillings=300)
    name, resource = [("reliability", "cost"), ("cost", "cost"), ("tco", "weight")][seed % 3]
    problem = from_dict(data)
    found = front(problem, problem.case(name), Solver(), resource)
    assert pairs(found) == [pytest.approx(pair, rel=1e-9) for pair in enumerated(data, data["cases"][name], resource)]
    assert (found.unproved_up_to, found.resolution) == (None, None)


@pytest.mark.parametrize("seed", seeds(range(12), quick=3))
@pytest.mark.parametrize("repaired", [False, True])
def test_the_front_equals_enumeration_with_spares_and_repair(seed, repaired, method):
    data = generate.problem(seed, generate.REPAIRED if repaired else generate.PHYSICS_GIVEN, size=(2, 4), fillings=100)
    data, name = generate.with_ownership(data, seed, repaired), ["reliability", "cost", "tco"][seed % 3]
    if any(each.get("reliability") == 0 for each in data["subsystems"]):  # no design would have a finite TCO
        data["cases"]["tco"]["replacement_factor"] = 0
    problem, case = from_dict(data), data["cases"][name]
    found = front(problem, problem.case(name), Solver(), "cost")
    assert pairs(found) == [pytest.approx(pair, rel=1e-9) for pair in enumerated(data, case, "cost")]
    for point in found.points if name == "tco" else ():
        assert point.tco.total == pytest.approx(
            oracle.score(data, case, *oracle.counts_of(data, point.result.design))[0]
        )


@pytest.mark.parametrize("seed", seeds(range(8), quick=3))
def test_series_and_parallel_blocks_are_listed_without_a_walk(seed, no_walk):
    def trains(rng, names):
        return {"parallel": [{"series": names[:2]}, {"series": names[2:]}]}

    data = generate.problem(seed, generate.GIVEN, size=(4, 5), fillings=300, shape=trains)
    data["resources"]["weight"]["limit"] *= 2
    problem = from_dict(data)
    found = front(problem, problem.case("cost"), Solver())
    assert pairs(found) == [pytest.approx(pair, rel=1e-9) for pair in enumerated(data, data["cases"]["cost"], "cost")]


def test_sums_that_differ_only_by_rounding_are_one_point(method):
    """Spares for the first two cost 0.1 + 0.2, and one for the third 0.3."""
    figures = (0.8, 0.1), (0.8, 0.2), (0.9, 0.3), (0.85, 0.7)
    data = series(*({"reliability": r, "cost": cost, "max_units": 3} for r, cost in figures), limit=4)
    data["resources"]["cost"]["use"], data["structure"] = "cost * x", {"series": ["s0", "s1", "s2", "s3"]}
    problem = from_dict(data)
    found = front(problem, problem.case(), Solver())
    assert pairs(found) == [pytest.approx(pair, rel=1e-9) for pair in enumerated(data, {}, "cost")]


@pytest.mark.parametrize("x", [[3, 3], [4, 1]], ids=["over the limit", "over max_units"])
def test_a_listing_that_the_evaluator_rejects_is_not_used(as_json, write, monkeypatch, x):
    write("a.yaml", SMALL)
    faulty = Frontier(Design(np.array([[1, 1], x]).T, np.array([[0.9, 0.8]] * 2).T), np.array([0.28 / 0.72, 0]))
    monkeypatch.setattr(listed, "pareto_front", lambda *arguments: faulty)
    assert [each["resources"]["cost"]["used"] for each in as_json("front a.yaml")["points"]] == [5, 7, 8, 10, 12]


def test_a_point_is_optimal_only_by_the_bound_of_the_listing(as_json, write, monkeypatch):
    write("a.yaml", SMALL)
    loose = Frontier(Design(np.array([[1], [1]]), np.array([[0.9], [0.8]])), np.array([0.1]))
    monkeypatch.setattr(listed, "pareto_front", lambda *arguments: loose)
    assert len(as_json("front a.yaml")["points"]) == 5


def test_a_listing_that_runs_out_leaves_time_for_the_walk(as_json, write, monkeypatch):
    def slow(problem, case, resource, clock):
        allowed.append(clock.seconds)
        raise OutOfTime

    allowed = []
    write("a.yaml", SMALL)
    monkeypatch.setattr(listed, "pareto_front", slow)
    found = as_json("front a.yaml --time-limit 100")
    assert (found["complete"], len(found["points"])) == (True, 5)
    assert 0 < allowed[0] <= 50


def test_ctrl_c_in_the_listing_ends_the_front(as_json, write, monkeypatch):
    def interrupted(problem, case, resource, clock):
        signal.raise_signal(signal.SIGINT)
        clock.check()

    write("a.yaml", SMALL)
    monkeypatch.setattr(listed, "pareto_front", interrupted)
    found = as_json("front a.yaml", 1)
    assert (found["complete"], found["points"], found["reason"]) == (False, [], "the search was interrupted")


def test_both_ways_give_the_same_results(as_json, monkeypatch):
    def figures(found):
        return [
            each | {"seconds": 0, "bound": round(each["bound"], 10), "gap": round(each["gap"], 10)}
            for each in found["points"]
        ]

    at_once = as_json("front starter --case reliability")
    monkeypatch.setattr(listed, "pareto_front", lambda *arguments: None)
    assert figures(at_once) == figures(as_json("front starter --case reliability"))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "resource"), [("pump-station", "cost"), ("p1", "cost"), ("p1", "weight")])
def test_each_point_equals_a_solve_at_its_budget(name, resource):
    problem = load(name)
    found = front(problem, problem.case("reliability"), Solver(), resource, floor=0.85)
    assert len(found.points) > 3
    for used, fails in pairs(found):
        assert solve(problem, "reliability", limits={resource: used}).down == pytest.approx(fails, rel=2e-6)


@pytest.mark.slow
def test_a_continuous_front_has_its_stated_resolution(as_json, rrap):
    found = as_json("front p1 --resolution 20%")
    used = [each["resources"]["cost"]["used"] for each in found["points"]]
    assert used[::-1] == pytest.approx([175 * 0.8**step for step in range(len(used))], rel=1e-4)
    assert found["points"][0]["reliability"] >= found["floor"] == 0.5
    assert solve(load("p1"), "reliability", limits={"cost": 0.8 * used[0]}).reliability < 0.5
    assert "The resolution is 5%" in rrap("front p1 --target 0.92").stdout


def test_a_resolution_thins_the_steps(as_json, write, method):
    write("a.yaml", json.dumps(series({"reliability": 0.3}, limit=20)))
    assert [each["design"][0]["x"] for each in as_json("front a.yaml --resolution 0.5")["points"]] == [1, 2, 5, 10, 20]


def test_the_least_tco_is_marked(rrap, as_json):
    best, found = as_json("solve pump-station --case tco"), as_json("front pump-station --case tco")
    assert found["least_tco"]["design"] == best["design"]
    assert min(each["case_tco"] for each in found["points"]) == pytest.approx(best["objective"])
    (row,) = (
        line for line in rrap("front pump-station --case tco --format markdown").stdout.splitlines() if "| \\* " in line
    )
    assert f"{best['objective']:,.0f}" in row


def test_only_a_target_that_is_asked_for_cuts_the_front(as_json, method):
    whole, cut = (as_json(f"front starter --case cost {more}")["points"] for more in ("", "--target 0.995"))
    assert [each["design"] for each in cut] == [each["design"] for each in whole if each["reliability"] >= 0.995]
    assert len(cut) < len(whole)


def test_the_unproved_stretch_is_named(rrap, as_json, write, monkeypatch):
    """The clock runs out after the second point."""
    write("a.yaml", SMALL)
    solved = []

    class Short(study.Clock):
        expired = property(lambda self: len(solved) >= 2)

    def counting(self, problem, case, call=Solver.__call__):
        solved.append(case)
        return call(self, problem, case)

    monkeypatch.setattr(listed, "pareto_front", lambda *arguments: None)
    monkeypatch.setattr(study, "Clock", Short)
    monkeypatch.setattr(Solver, "__call__", counting)
    found = as_json("front a.yaml")
    assert [each["resources"]["cost"]["used"] for each in found["points"]] == [10, 12]
    assert (found["complete"], found["unproved_up_to"]) == (False, pytest.approx(10))
    solved.clear()
    assert "for cost below 10: the time limit of 60 s ran out" in " ".join(rrap("front a.yaml").stdout.split())


def test_without_a_design_it_says_why(rrap, write, method):
    write("a.yaml", SMALL)
    assert "Infeasible: " in rrap("front a.yaml --limit cost=4 --plot a.svg", 1).stdout


def test_too_many_points_are_refused(rrap, monkeypatch, method):
    monkeypatch.setattr(limits, "POINTS", 3)
    assert "--resolution" in rrap("front starter", 2).stderr


def test_the_csv_has_a_row_for_each_point(rrap, as_json, tmp_path):
    rows = list(csv.DictReader(io.StringIO(rrap("front starter --format csv --plot a.png").stdout)))
    assert [float(row["Use of cost"]) for row in rows] == [
        each["resources"]["cost"]["used"] for each in as_json("front starter")["points"]
    ]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_long_front_in_cents_equals_a_dynamic_programme_in_whole_numbers(as_json, write, no_walk):
    """Two trains of twelve. Sums of prices in floating point would split some of its steps in two."""
    rng = np.random.default_rng(3)
    figures = list(zip(rng.integers(900, 990, 24).tolist(), (10 * rng.integers(1, 40, 24)).tolist()))
    data = series(*({"reliability": r / 1000, "cost": cents / 100, "max_units": 3} for r, cents in figures), limit=1000)
    names = [each["name"] for each in data["subsystems"]]
    data["resources"]["cost"]["use"] = "cost * x"
    data["structure"] = {"parallel": [{"series": names[:12]}, {"series": names[12:]}]}

    def unbeaten(pairs):
        kept = []
        for cents, fails in sorted(pairs):
            if not kept or fails < kept[-1][1]:
                kept.append((cents, fails))
        return kept

    def train(figures):
        found = [(0, Fraction(0))]
        for r, price in figures:
            found = unbeaten(
                (cents + x * price, 1 - (1 - fails) * (1 - Fraction(1000 - r, 1000) ** x))
                for cents, fails in found
                for x in (1, 2, 3)
            )
        return found

    exact = unbeaten((a + b, p * q) for (a, p), (b, q) in itertools.product(train(figures[:12]), train(figures[12:])))
    write("a.yaml", json.dumps(data))
    points = as_json("front a.yaml")["points"]
    assert len(exact) > 200
    assert [round(100 * each["resources"]["cost"]["used"]) for each in points] == [cents for cents, _ in exact]
    assert [each["unreliability"] for each in points] == pytest.approx([float(q) for _, q in exact], rel=1e-12, abs=0)


def test_prices_in_cents_line_up(rrap, write):
    data = series({"reliability": 0.5, "cost": 1.5}, limit=3)
    data["resources"]["cost"]["use"] = "cost * x"
    write("a.yaml", json.dumps(data))
    assert re.findall(r"^ *(\S+) +0\.\d+", rrap("front a.yaml").stdout, re.MULTILINE) == ["1.50", "3.00"]


def test_a_continuous_front_is_proved_to_the_gap_asked_for(as_json):
    assert max(each["gap"] for each in as_json("front p1 --target 0.92 --gap 1e-8")["points"]) <= 1e-8


def test_a_point_that_never_works_has_no_tco(rrap, as_json, write, method):
    """Without the second subsystem the system fails, and the first would be replaced without end."""
    data = series({"reliability": 0.9, "max_units": 1}, {"reliability": 0.8, "min_units": 0, "max_units": 1})
    terms = {"design_life": 1, "downtime_cost": 100, "replacement_factor": 1, "replacement": "system"}
    write("a.yaml", json.dumps(data | {"cases": {"tco": {"minimize": "tco", **terms}}}))
    points = as_json("front a.yaml")["points"]
    assert [each["reliability"] for each in points] == pytest.approx([0, 0.72])
    assert [each["case_tco"] for each in points] == [None, pytest.approx(2 - 2 * np.log(0.72) + 28)]
    assert "A design without a TCO" in rrap("front a.yaml --plot a.svg").stdout


@pytest.mark.parametrize("text", ["0", "1", "nan", "-1", "fine"])
def test_a_resolution_is_a_share(rrap, text):
    assert "--resolution" in rrap(f"front starter --resolution {text}", 2).stderr


def test_steps_that_cannot_be_seen_are_folded_in_the_table_alone(rrap, write):
    data = series(
        {"reliability": 0.5, "cost": 100, "max_units": 1}, {"reliability": 0.99, "cost": 1, "max_units": 5}, limit=200
    )
    write("a.yaml", json.dumps(data))
    table = rrap("front a.yaml").stdout
    assert re.findall(r"^ *\d+ +(0\.\d+)", table, re.MULTILINE) == ["0.4950000", "0.4999500", "0.4999995", "0.5000000"]
    assert "leaves out 1 point" in table
    assert len(rrap("front a.yaml --format csv").stdout.splitlines()) == 6


def enumerated_over(data, case, resources):
    """(uses..., unreliability) of the designs that none beats, sorted."""
    rows, kept = [], []
    for counts in itertools.product(*map(oracle.fillings, data["subsystems"])):
        _, feasible, fails, use = oracle.score(data, case, counts, {})
        if feasible:
            rows.append((*(round(use[name], 9) for name in resources), float(fails)))
    for *uses, fails in sorted(rows):
        margin = 1e-11 * max(min(fails, 1 - fails), 1e-4 * fails)
        if not any(all(map(float.__le__, map(float, old), uses)) and its <= fails + margin for *old, its in kept):
            kept.append((*uses, fails))
    return kept


def triples(found):
    return [(*point.uses(found.resources), point.result.down) for point in found.points]


@pytest.mark.parametrize("seed", seeds(range(30), quick=4))
def test_a_front_of_several_resources_equals_enumeration(seed, method):
    data = generate.problem(seed, generate.GIVEN, size=(2, 5), fillings=300)
    data["resources"]["units"] = {"use": "x"}
    data["resources"]["weight"]["limit"] *= 1.5
    resources = [("cost", "weight"), ("weight", "units"), ("units", "cost", "weight")][seed % 3]
    case = {"maximize": "reliability", "ignore_limits": ["cost"] * (seed % 2)}
    problem = from_dict(data | {"cases": {"c": case}})
    found = front(problem, problem.case(), Solver(), resources)
    assert triples(found) == [pytest.approx(row, rel=1e-9) for row in enumerated_over(data, case, resources)]
    assert {point.result.status for point in found.points} <= {"optimal"}


@pytest.mark.parametrize("seed", seeds(range(12), quick=3))
def test_the_sieve_loses_no_combination_whatever_its_mesh(seed):
    rng = np.random.default_rng(seed)
    rows = 3 + seed % 2
    a, b = (Front(rng.integers(0, 12, (rows, size)).astype(float), np.arange(size)[None]) for size in (40, 30))
    found = sieved([a, b], sum, lambda points: points[1] < 18, Clock(), chunk=50, cells=[9, 100, 10**4][seed % 3])
    every = (a.points[:, :, None] + b.points[:, None]).reshape(rows, -1)
    every = every[:, every[1] < 18]
    assert (found.points[:, :, None] <= every[:, None]).all(axis=0).any(axis=0).all()
    assert (found.points == a.points[:, found.picks[0]] + b.points[:, found.picks[1]]).all()
    assert len(found) == np.unique(found.points, axis=1).shape[1] < 100


def test_cao_2013_has_its_published_number_of_points(rrap, as_json, tmp_path, no_walk):
    found = as_json("front cao2013 --resource cost --resource weight --plot a.png")
    assert (len(found["points"]), found["resources"], found["complete"]) == (6112, ["cost", "weight"], True)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_thinned_front_matches_every_design_within_its_resolution(method):
    problem = load("starter")
    whole, thin = (
        np.array(triples(front(problem, problem.case(), Solver(), ["cost", "weight"], step))) for step in (None, 0.15)
    )
    assert len(thin) < 0.6 * len(whole)
    assert (thin[:, None] * [0.85, 0.85, 1 - 1e-9] <= whole).all(axis=2).any(axis=0).all()


@pytest.mark.slow
def test_with_r_chosen_each_point_is_the_best_at_its_budgets(rrap, as_json):
    found = as_json("front p1 --resource cost --resource weight --resolution 25% --target 0.8")["points"]
    assert len({each["resources"]["weight"]["used"] for each in found}) > 1
    for each in found:
        budgets = {name: each["resources"][name]["used"] for name in ("cost", "weight")}
        assert solve("p1", limits=budgets).down == pytest.approx(each["unreliability"], rel=3e-6)


def test_a_front_of_several_resources_that_is_cut_short_says_so(rrap, monkeypatch):
    monkeypatch.setattr(listed, "pareto_front", lambda *arguments: None)
    monkeypatch.setattr(study, "Clock", type("Short", (study.Clock,), {"expired": True}))
    assert "Points may be missing" in rrap("front starter --resource cost --resource weight --plot a.svg").stdout
