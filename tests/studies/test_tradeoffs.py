import itertools
import sys

import generate
import numpy as np
import oracle
import pytest

from rrap_cli import from_dict, load, solve
from rrap_cli.studies.curve import tco_curve
from rrap_cli.studies.explain import explain
from rrap_cli.studies.solving import Solver


def test_sweep_points_equal_separate_solves_and_cost_never_falls(as_json):
    points = as_json("sweep p1 --case cost --vary target=0.90:0.99:19")["points"]
    assert [point["value"] for point in points] == [round(0.9 + 0.005 * step, 3) for step in range(19)]
    assert all(a["objective"] < b["objective"] for a, b in itertools.pairwise(points))
    for point in points[::6]:
        alone = as_json(f"solve p1 --case cost --target {point.pop('value')}")
        assert point | {"seconds": 0} == alone | {"seconds": 0}


@pytest.mark.parametrize(
    ("vary", "values"),
    [
        ("target=0.9:0.999:3:log", [0.9, 0.99, 0.999]),
        ("downtime_cost=10:1000:3:log", [10, 100, 1000]),
        ("weight=60,50", [60, 50]),
        ("target=90%,95%", [0.9, 0.95]),
    ],
)
def test_ranges_and_lists(as_json, vary, values):
    assert [point["value"] for point in as_json(f"sweep starter --case tco --vary {vary}")["points"]] == values


def test_infeasible_points_stay_and_changes_of_x_show(rrap):
    text = rrap("sweep starter --vary cost=100,1000,1100").stdout
    assert "infeasible" in text
    assert "The cheapest design costs 950" in text
    assert "sensor: 2 to 3" in text


@pytest.mark.parametrize("case", ["tco", "tco-replacement"])
def test_the_tco_curve_has_both_sides_of_its_minimum(case):
    problem = load("p1")
    curve = tco_curve(problem, problem.case(case), Solver())
    totals, lowest = [point.scored.objective for point in curve.points], curve.points.index(curve.minimum)
    assert 3 < lowest < len(totals) - 3
    assert totals[: lowest + 1] == sorted(totals[: lowest + 1], reverse=True)
    assert totals[lowest:] == sorted(totals[lowest:])
    if case == "tco":
        assert (round(totals[lowest], 2), round(curve.minimum.scored.reliability, 5)) == (445.46, 0.96524)


@pytest.mark.parametrize(
    ("arguments", "ending", "start"),
    [
        ("--case cost --vary target=0.99:0.9999:3:log", "png", b"\x89PNG"),
        ("--case tco --vary design_life=1:100:3:log", "svg", b"<?xml"),
        ("--case cost --vary weight=10,50,60", "pdf", b"%PDF"),
    ],
)
def test_plots(rrap, tmp_path, arguments, ending, start):
    rrap(f"sweep starter {arguments} --plot a.{ending}")
    assert (tmp_path / f"a.{ending}").read_bytes().startswith(start)


def test_without_matplotlib_the_message_says_how_to_install_it(rrap, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install" in rrap("sweep p1 --plot a.png", 2).stderr
    assert "pip install" in rrap("report starter --format html").stdout


def test_a_limit_with_slack_can_still_bind(as_json):
    found = as_json("solve p1 --case reliability --explain")["explanation"]
    assert {each["name"]: each["binds"] for each in found["limits"]} == {"volume": False, "cost": True, "weight": True}
    assert sum(each["cost_share"] for each in found["subsystems"]) == pytest.approx(1)
    relaxed = found["limits"][2]["relaxed"][1]
    assert relaxed["result"]["objective"] == solve(load("p1"), limits={"weight": relaxed["value"]}).objective


@pytest.mark.parametrize("seed", range(8))
def test_the_runners_up_agree_with_enumeration(seed):
    data = generate.problem(seed, generate.GIVEN, size=(2, 4), fillings=60)
    problem, losses = (
        from_dict(data),
        sorted(oracle.best_losses(data, data["cases"]["tco"], np.random.default_rng(0)).values()),
    )
    result = solve(problem, "tco")
    found = explain(problem, problem.case("tco"), result, Solver()).next_best if result.design else ()
    assert [each.evaluation.objective for each in found] == pytest.approx(losses[1:5], rel=2e-6)
