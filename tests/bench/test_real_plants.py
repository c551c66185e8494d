"""Loads, installed units, starts, copies and proof tests, in a plug-in's vector, in fronts and in campaigns."""

import csv
import json
from itertools import product

import numpy as np
import pytest
from proving import seeds

from benchmarks import hard
from rrap_cli import InputError, Task, evaluate, from_dict, solve
from rrap_cli.evaluation.evaluate import judge, loss_of
from rrap_cli.solvers.exact.proof.fronts import bands
from rrap_cli.solvers.heuristic.quick import quick_scorers
from rrap_cli.solvers.heuristic.scoring import Scorer
from rrap_cli.studies.front import front, listed, walk
from rrap_cli.studies.solving import Solver

OWNED = {"minimize": "tco", "measure": "availability", "design_life": "10 y", "downtime_cost": "2/h"}
UP = {"best": {"maximize": "availability"}, "tco": OWNED}
SIZES = [
    {"name": "small", "capacity": 40, "mtbf": 3000, "cost": 30, "weight": 4},
    {"name": "large", "capacity": 70, "mtbf": 2000, "cost": 45, "weight": 9},
]
STOCK = [SIZES[0] | {"at_most": 2, "installed": 2}, SIZES[1]]
PLAIN = {"name": "valve", "mtbf": 9000, "cost": 20, "weight": 2}


def plant(*subsystems, cases=None, **more):
    return {
        "name": "plant",
        "defaults": {"max_units": 3, "mttr": 48, "mission_time": 500, "repair_cost": 3},
        "subsystems": list(subsystems),
        "resources": {"cost": {"limit": 260}, "weight": {}},
        "cases": cases or UP | {"mission": {"minimize": "cost", "target": 0.8}},
        **more,
    }


def pumps(parts=SIZES, **more):
    return {"name": "pumps", "load": 100, "parts": parts, **more}


CURVE = [{"load": "100%", "time": 1}, {"load": "70%", "time": 2}, {"load": "40%", "time": 3}]
PLANTS = {
    "one size": plant(pumps(), PLAIN),
    "stock": plant(pumps(STOCK), PLAIN),
    "mixed sizes": plant(pumps(STOCK, mixing=True), PLAIN),
    "any one carries the load": plant(pumps(mixing=True, load=35), PLAIN),
    "standby mix": plant(pumps(mixing=True, redundancy="standby", crews=1), PLAIN),
    "starts": plant(PLAIN | {"name": "engine", "redundancy": ["active", "standby"], "start": 0.9}, PLAIN),
    "repaired mission": plant(pumps(), PLAIN, cases={"best": {"maximize": "reliability", "repair": True}}),
    "load curve": plant(pumps(mixing=True), pumps(name="fans"), PLAIN, load_curve=CURVE),
    "cold spares": plant(
        PLAIN | {"name": "radio", "redundancy": ["active", "standby"], "switch": 0.6},
        PLAIN | {"redundancy": "mixed", "switch": 0.7},
        resources={"cost": {"limit": 260}, "weight": {"use": "weight * running", "limit": 6}},
        cases={"best": {"maximize": "reliability"}},
    ),
    "copies": plant(
        PLAIN | {"name": "memory", "mtbf": 2000},
        PLAIN | {"name": "board", "max_units": 1},
        PLAIN | {"max_units": 1},
        groups={"string": {"series": ["memory", "board"]}, "chain": {"series": ["valve"]}},
        structure={"series": [{"copies": "string", "max": 3}, {"copies": "chain", "min": 2, "max": 2}]},
    ),
    "proof tests": plant(
        PLAIN | {"name": "sensor", "mtbf": 3e5, "proof_test": ["1 y", "3 y"], "test_cost": 25},
        PLAIN | {"mtbf": 2e5, "proof_test": "2 y", "common_cause": 0.05},
        cases=UP,
    ),
}
each_plant = pytest.mark.parametrize("name", PLANTS)


def all_vectors(task):
    return np.array(list(product(*map(np.arange, task.lower, task.upper + 1))))


@each_plant
def test_every_vector_scores_as_the_evaluator_judges_it_and_the_best_is_the_optimum(name):
    problem = from_dict(PLANTS[name])
    for case in problem.cases.values():
        task, scorer = Task(problem, case, 10**6), Scorer(problem, case)
        vectors = all_vectors(task)
        objectives, constraints = scorer.many(vectors.T)
        for told in (task.evaluate(vectors), map(np.array, zip(*map(task.evaluate, vectors)))):
            for ours, theirs in zip(told, (objectives, constraints.T)):
                np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-13)
        for vector, values in list(zip(vectors, constraints.T))[:: 1 + len(vectors) // 40]:
            if max(scorer.encoding.unit_constraints(vector), default=0) <= 0 or not scorer.encoding.mixers:
                assert judge(problem, case, scorer.encoding.design(vector)).feasible == (values <= 0).all()
        assert task.trace[-1].loss == pytest.approx(loss_of(case, solve(problem, case, gap=1e-9)), rel=1e-8, abs=0)
        if not problem.copied:
            assert quick_scorers(scorer)[0](task.lower.tolist())


@pytest.mark.parametrize(
    ("name", "variables"),
    [
        ("copies", ("x memory", "x board", "x valve", "copies string")),
        ("proof tests", ("x sensor", "x valve", "proof_test sensor")),
        ("cold spares", ("x radio", "x valve", "strategy radio", "strategy valve")),
        ("starts", ("x engine", "x valve")),
    ],
)
def test_only_what_is_chosen_is_a_variable(name, variables):
    problem = from_dict(PLANTS[name])
    assert Task(problem, problem.case(), 1).names == variables


def test_a_value_out_of_range_is_refused_where_cells_are_made_as_needed():
    problem = from_dict(PLANTS["proof tests"])
    with pytest.raises(ValueError, match="proof_test sensor is -1"):
        Task(problem, problem.case(), 9).evaluate([1, 1, -1])


def test_a_mix_whose_chain_would_be_too_large_is_refused():
    parts = [SIZES[0] | {"name": at, "cost": 1} for at in range(8)]
    with pytest.raises(InputError, match="Lower max_units"):
        solve(from_dict(plant(pumps(parts, mixing=True, redundancy="standby", max_units=60))), solver="de-pbest")


@each_plant
@pytest.mark.parametrize("way", ["listed", pytest.param("walked", marks=pytest.mark.slow)])
def test_the_front_is_that_of_all_vectors(name, way, monkeypatch):
    if way == "walked":
        monkeypatch.setattr(listed, "_frontier", lambda *arguments: None)
    problem = from_dict(PLANTS[name])
    task, scorer = Task(problem, problem.case(), 10**6), Scorer(problem, problem.case())
    vectors = all_vectors(task)
    scored = [judge(problem, problem.case(), scorer.encoding.design(each)) for each in vectors]
    every = np.array([[each.resources["cost"].used, each.resources["weight"].used, each.down] for each in scored])
    every = every[[each.feasible for each in scored]]
    for axes, columns in ((["cost"], [0, 2]), (["cost", "weight"], [0, 1, 2])):
        if way != "walked" and not problem.load_curve:
            monkeypatch.setattr(walk.Walk, "points", lambda *_: pytest.fail("the front was walked"))
        points = front(problem, problem.case(), Solver(), axes).points
        found = np.array([[*point.uses(axes), point.result.down] for point in points])
        assert (found[:, None] <= every[:, columns] * (1 + 1e-9)).all(axis=2).any(axis=0).all()
        assert (found[:, None] <= found * (1 + 1e-12)).all(axis=2).sum() == len(found)
        assert all(evaluate(problem, None, point.result.design).feasible for point in points)


@pytest.mark.parametrize("seed", seeds([2, 1, 3, 4, 7], quick=1))
def test_a_load_curve_is_listed_in_bands_as_the_walk_finds_it(seed, monkeypatch):
    data = hard.sized(2 + seed % 2, seed, curve=True, shape=["series", "trains"][seed % 4 // 3])
    problem = from_dict(data | {"defaults": data["defaults"] | {"max_units": 3}})

    def pairs(floor=None):
        found = front(problem, problem.case(), Solver(), floor=floor)
        return np.array([[*point.uses(["cost"]), point.result.down] for point in found.points])

    with monkeypatch.context() as patch:
        patch.setattr(walk.Walk, "points", lambda *_: pytest.fail("the front was walked"))
        at_once, high = pairs(), pairs(floor=0.7)
    np.testing.assert_allclose(high, at_once[at_once[:, 1] <= 0.3], rtol=1e-9)
    monkeypatch.setattr(bands.curve_front, "__defaults__", (bands.Bands(width=6),))  # the walk must take over
    np.testing.assert_allclose(pairs(), at_once, rtol=1e-9)
    monkeypatch.setattr(listed, "_frontier", lambda *arguments: None)
    np.testing.assert_allclose(pairs(), at_once, rtol=1e-9)


def test_a_front_shows_copies_and_intervals(rrap, write):
    write("a.yaml", json.dumps(PLANTS["copies"]))
    write("b.yaml", json.dumps(PLANTS["proof tests"]))
    assert "Copies of string" in rrap("front a.yaml --format markdown").stdout
    rows = list(csv.DictReader(rrap("front b.yaml --case tco --format csv").stdout.splitlines()))
    assert {float(row["Proof test, sensor"]) for row in rows} == {8760}


@pytest.mark.slow
def test_records_and_reports_carry_copies_and_intervals(rrap, write, records, as_json):
    for name in ("copies", "proof tests"):
        write(f"{name[0]}.yaml", json.dumps(PLANTS[name] | {"name": name[0]}))
    rrap("bench c.yaml p.yaml --case tco --solver de-pbest --solver exact --runs 1 --evaluations 300 --out out")
    for run in records("out"):
        assert (run["design"], run.get("copies")) == (run["optimum"]["design"], run["optimum"].get("copies"))
    copied, _, tested, _ = records("out")
    text = rrap("report out --export paper --export-plots none --format markdown").stdout
    assert "| Copies of chain | 2 | 2 | 2 |" in text
    assert "| Proof test of valve | 2 y | 2 y | 2 y |" in text
    assert as_json("report out")["designs"][0]["copies"] == copied["copies"]
    with open("paper/runs.csv") as stream:
        rows = list(csv.DictReader(stream))
    assert sorted(map(int, rows[0]["copies"].split())) == sorted(copied["copies"].values())
    assert list(map(float, rows[2]["proof_test"].split())) == [each["proof_test"] for each in tested["design"]]
