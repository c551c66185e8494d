"""The commands, on a plant with spares, shared causes and repair."""

import json

import pytest

from rrap_cli import limits

PLANT = """\
defaults: {mission_time: 1 y, mttr: 1 d, max_units: 4}
structure: {series: [pump, {parallel: [grid, diesel]}]}
subsystems:
  - {name: pump, mtbf: 3 y, cost: 40, redundancy: mixed, common_cause: 0.02, repair_cost: 5}
  - {name: grid, failure_rate: 0.1/y, cost: 0, max_units: 1}
  - {name: diesel, mtbf: 2 y, cost: 90, min_units: 0, running_cost: 4/y, redundancy: [active, standby]}
resources: {cost: {limit: 300}}
cases:
  best: {maximize: reliability}
  uptime: {maximize: availability}
  owned: {minimize: tco, measure: availability, design_life: 10 y, downtime_cost: 3/h, discount_rate: 0.05}
"""


@pytest.fixture(autouse=True)
def plant(write):
    return write("plant.yaml", PLANT)


@pytest.mark.parametrize(
    ("case", "name", "old", "values"),
    [
        ("best", "mission_time", "1 y", ["90 d", "2 y"]),
        ("best", "common_cause", "0.02", ["0", "30%"]),
        ("uptime", "common_cause", "0.02", ["0", "1"]),
        ("owned", "discount_rate", "0.05", ["0", "20%"]),
        ("owned", "design_life", "10 y", ["1 y", "30 y"]),
        ("owned", "downtime_cost", "3/h", ["10/y", "90/h"]),
    ],
)
def test_a_point_of_a_sweep_is_the_solve_of_the_edited_file(as_json, rrap, write, case, name, old, values):
    command = f"sweep plant.yaml --case {case} --vary '{name}={','.join(values)}'"
    points = as_json(command)["points"]
    assert points[0]["objective"] != points[1]["objective"]
    for value, point in zip(values, points):
        write("edited.yaml", PLANT.replace(f"{name}: {old}", f"{name}: {value}"))
        solved = as_json(f"solve edited.yaml --case {case}")
        assert (point["objective"], point["design"]) == (solved["objective"], solved["design"])
    assert ("Reliability" if case == "best" else "Availability") in rrap(command).output


def test_a_sweep_of_the_mission_moves_tillmans_price(as_json):
    short, usual = as_json("sweep p1 --vary mission_time=500,1000")["points"]
    assert short["objective"] > usual["objective"] == pytest.approx(as_json("solve p1 --case reliability")["objective"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("plant.yaml --case owned --vary design_life=5,10", "`5 y`"),
        ("plant.yaml --case owned --vary replacement_factor=1,2", "no formula"),
        ("plant.yaml --case uptime --vary mission_time=1,2", "no effect"),
        ("plant.yaml --case best --vary discount_rate=0,0.1", "does not minimise TCO"),
        ("plant.yaml --vary common_cause=1,5", "0.05"),
        ("plant.yaml --vary mision_time=1y,2y", "Did you mean 'mission_time'"),
        ("p1 --case tco --vary discount_rate=0,0.1", "needs units"),
        ("p1 --case tco --vary design_life=1y,2y", "bare number"),
        ("fyffe --vary mission_time=1,2", "only reliabilities"),
        ("fyffe-mixing --vary common_cause=0,0.1", "common_cause with mixing"),
    ],
)
def test_a_sweep_without_a_meaning_is_refused(rrap, arguments, words):
    assert words in " ".join(rrap(f"sweep {arguments}", 2).output.split())


def test_evaluate_takes_the_strategy(as_json, rrap):
    found = [
        as_json(f"evaluate plant.yaml --x 3,1,2 --running {running}") for running in ("1,-", "2,1", "active,active")
    ]
    assert [[each["running"] for each in one["design"]] for one in found] == [[1, 1, 1], [2, 1, 1], [3, 1, 2]]
    assert found[0]["reliability"] > found[1]["reliability"] > found[2]["reliability"]
    assert "No strategy is stated for pump and diesel" in rrap("evaluate plant.yaml --x 3,1,2").output
    assert "1, 2 or 3" in rrap("evaluate plant.yaml --x 3,1,2 --running 4,1", 2).output
    assert "no formula" in rrap("evaluate plant.yaml --case uptime --x 3,1,2 --running 2,1", 2).output


def test_a_published_design_states_its_strategy(as_json, write):
    write("plant.yaml", PLANT + "published: [{name: Old, x: [3, 1, 0], running: [active, standby]}]")
    stated = as_json("evaluate plant.yaml --case owned --x 3,1,0 --running active,-")
    assert repr(stated["objective"]) in json.dumps(as_json("compare plant.yaml"))


@pytest.mark.parametrize("case", ["best", "uptime", "owned"])
def test_a_saved_result_evaluates_to_itself(as_json, rrap, case):
    rrap(f"solve plant.yaml --case {case} -o saved.json")
    assert as_json("evaluate plant.yaml --design saved.json")["gap"] == 0


def test_a_design_is_picked_from_the_results_of_all_cases(as_json, rrap, write):
    rrap("solve plant.yaml -o all.json")
    assert as_json("evaluate plant.yaml --design all.json --case owned")["gap"] == 0
    assert "--case" in rrap("evaluate plant.yaml --design all.json", 2).output
    write("one.yaml", PLANT[: PLANT.index("  uptime")])
    rrap("solve one.yaml -o one.json")
    assert as_json("evaluate one.yaml --design one.json")["gap"] == 0


def test_a_design_is_scored_where_there_are_too_many_to_search(as_json, monkeypatch):
    monkeypatch.setattr(limits, "ALL_OPTIONS", 2)
    found = as_json("evaluate plant.yaml --x 3,1,2")
    assert found["feasible"] and found["optimum"] is None


def test_explain_speaks_of_availability(as_json, rrap):
    assert "Unavailability    Birnbaum" in " ".join([rrap("solve plant.yaml --case uptime --explain").output])
    result = as_json("solve plant.yaml --case uptime --explain")
    pump, grid, diesel = (role["unavailability"] for role in result["explanation"]["subsystems"])
    assert result["unavailability"] == pytest.approx(1 - (1 - pump) * (1 - grid * diesel))


def test_check_notices_a_longer_repair(rrap, write):
    rrap("check plant.yaml --update")
    rrap("check plant.yaml")
    write("plant.yaml", PLANT.replace("mttr: 1 d", "mttr: 25 h"))
    output = rrap("check plant.yaml", 1).output
    assert "unavailability was" in output and "1 of 3 cases match" in output
