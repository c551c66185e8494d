"""The Pareto front, against plain enumeration and against separate solves."""

import csv
import io
import itertools
import json

import generate
import oracle
import pytest
from samples import SMALL, series

from rrap_cli import from_dict, limits, load, solve
from rrap_cli.studies import front as study
from rrap_cli.studies.front import front
from rrap_cli.studies.solving import Solver


def enumerated(data, case, resource):
    """(use, unreliability) of the designs that none beats, cheapest first."""
    pairs = []
    for counts in itertools.product(*map(oracle.fillings, data["subsystems"])):
        _, feasible, fails, use = oracle.score(data, {"ignore_limits": case.get("ignore_limits", ())}, counts, {})
        if feasible:
            pairs.append((round(use[resource], 9), float(fails)))
    kept = []
    for use, fails in sorted(pairs):
        if not kept or fails < kept[-1][1] * (1 - 1e-11):
            kept.append((use, fails))
    return kept


def pairs(found):
    return [(point.result.resources[found.resource].used, point.result.down) for point in found.points]


@pytest.fixture(params=["as it comes", "step by step"])
def method(request, monkeypatch):
    if request.param == "step by step":
        monkeypatch.setattr(study, "pareto_front", lambda *arguments: None, raising=False)


@pytest.mark.parametrize("seed", range(24))
def test_the_front_equals_enumeration(seed, method):
    data = generate.problem(seed, generate.GIVEN, size=(2, 5), fillings=300)
    name, resource = [("reliability", "cost"), ("cost", "cost"), ("tco", "weight")][seed % 3]
    problem = from_dict(data)
    found = front(problem, problem.case(name), Solver(), resource)
    assert pairs(found) == [pytest.approx(pair, rel=1e-9) for pair in enumerated(data, data["cases"][name], resource)]
    assert (found.unproved_up_to, found.resolution) == (None, None)


@pytest.mark.parametrize(("name", "resource"), [("pump-station", "cost"), ("p1", "cost"), ("p1", "weight")])
def test_each_point_equals_a_solve_at_its_budget(name, resource):
    problem = load(name)
    found = front(problem, problem.case("reliability"), Solver(), resource, floor=0.85)
    assert len(found.points) > 3
    for used, fails in pairs(found):
        assert solve(problem, "reliability", limits={resource: used}).down == pytest.approx(fails, rel=2e-6)


def test_a_continuous_front_has_its_stated_resolution(as_json, rrap):
    found = as_json("front p1 --resolution 0.2")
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
    assert f"{best['objective']:.4f}" in row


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

    monkeypatch.setattr(study, "pareto_front", lambda *arguments: None, raising=False)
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
