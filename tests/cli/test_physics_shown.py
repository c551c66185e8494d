"""Repair, strategies, optional blocks and reading notes, as solve, report, compare and front show them."""

import csv
import io
import json
import re

import pytest
from samples import SMALL, series

from rrap_cli import load, solve
from rrap_cli.output.formats import FORMATS
from rrap_cli.output.plots.tradeoff import draw
from rrap_cli.studies.curve import tco_curve
from rrap_cli.studies.solving import Solver

PUMP = """\
subsystems:
  - {name: pump, mtbf: 990 h, mttr: 10 h, mission_time: 5 h, cost: 500, repair_cost: 100, running_cost: 1/h}
defaults: {max_units: 1}
resources: {cost: {}}
cases:
  own: {minimize: tco, measure: availability, design_life: 1 y, downtime_cost: 50/h}
"""
"""Down 1% of the time, which is 87.6 hours and 8.76 repairs a year."""
SPARES = {"reliability": 0.8, "min_units": 3, "max_units": 3}


def words(result):
    return " ".join(result.stdout.split())


@pytest.mark.parametrize("command", ["solve", "report"])
def test_a_repaired_system(rrap, write, command):
    write("a.yaml", PUMP)
    text = words(rrap(f"{command} a.yaml"))
    assert "The TCO over 1 y is 14,516: procurement 500, repair 876, running 8,760 and downtime 4,380." in text
    assert "is down 87.6 hours a year: availability 0.99" in text
    assert "eliability" not in text


def test_the_front_of_a_repaired_system(rrap, as_json, write):
    write("a.yaml", PUMP)
    (row,) = csv.DictReader(io.StringIO(rrap("front a.yaml --format csv").stdout))
    expected = {"Availability": 0.99, "Hours down a year": 87.6, "Repair": 876, "Running": 8760, "TCO": 14516}
    assert {key: float(row[key]) for key in expected} == pytest.approx(expected)
    assert as_json("front a.yaml")["points"][0]["case_tco_parts"]["downtime"] == pytest.approx(4380)


def test_a_report_assumes_what_its_problem_does(rrap, write):
    write("a.yaml", PUMP + "  mission: {maximize: reliability}\n")
    text = words(rrap("report a.yaml"))
    assert "Case own. Availability is the long-run share" in text
    assert "Case mission. Every reliability refers to the same single mission of 5 h" in text
    assert "Design life 1 y and downtime cost 50 an hour." in text
    assert "no common cause" not in rrap("report chiller-plant").stdout


def test_the_plotted_costs_add_up():
    problem = load("chiller-plant")
    (axes,) = draw(problem, [tco_curve(problem, problem.case("tco"), Solver())]).axes
    lines = {line.get_label(): line.get_ydata() for line in axes.lines}
    parts = sum(lines[name] for name in ("Procurement", "Repair", "Running", "Downtime"))
    assert parts == pytest.approx(lines["TCO, their sum"])


@pytest.mark.parametrize(("switch", "strategy", "waiting"), [(1, "standby", 2), (0.5, "active", 0), (0.99, "mixed", 1)])
def test_the_strategy_chosen(rrap, write, switch, strategy, waiting):
    write("a.yaml", json.dumps(series(SPARES | {"redundancy": "mixed", "switch": switch})))
    assert f"s0 3 0.8 {strategy}" in words(rrap("solve a.yaml"))
    assert f'"Strategy, s0",{strategy}' in rrap("solve a.yaml --format csv").stdout
    assert re.search(rf"\| 3 +\| {waiting} +\|", rrap("front a.yaml --format markdown").stdout)


def test_a_long_front_says_when_the_strategy_changes(rrap, write):
    fixed = [{"reliability": 0.99, "max_units": 1}] * 9
    write("a.yaml", json.dumps(series({"reliability": 0.8, "max_units": 2, "redundancy": "mixed"}, *fixed)))
    assert "s0: 1 to 2 s0: 1" in words(rrap("front a.yaml"))


def test_the_diagram_shows_units_on_standby(rrap, write):
    write("a.yaml", json.dumps(series(SPARES | {"redundancy": "standby"})))
    page = rrap("report a.yaml --format html").stdout
    assert ">&#9632;&#9633;&#9633;<" in page
    assert "A hollow square is a unit on standby." in page


def test_a_block_that_is_left_out(rrap):
    assert "Leave out diesel." in words(rrap("solve chiller-plant --case tco"))
    assert "diesel from none to 1" in words(rrap("solve chiller-plant --case availability"))


@pytest.mark.parametrize("command", ["solve", "report", "front"])
def test_the_ceiling_of_a_common_cause(rrap, write, command):
    """0.81 ^ 0.5 = 0.9."""
    write("a.yaml", json.dumps(series({"reliability": 0.81, "common_cause": 0.5, "max_units": 3})))
    assert "no design passes 0.9000" in words(rrap(f"{command} a.yaml"))
    assert "no design passes 0.9000" in rrap(f"{command} a.yaml --format json").stdout


@pytest.mark.parametrize(
    ("life", "shown"),
    [
        ({"reliability": 0.123456789}, "0.123456789"),
        ({"mtbf": 1000, "mission_time": 100}, "0.904837"),
        ({"unreliability": 0.01}, "0.99"),
        ({"unreliability": 1e-20}, "1 - 1.000e-20"),
    ],
)
def test_only_a_given_r_keeps_all_its_digits(rrap, write, life, shown):
    write("a.yaml", json.dumps(series(life, limit=1)))
    assert f"s0 1 {shown} Result" in words(rrap("solve a.yaml"))


def test_a_design_as_built_is_no_claim_to_agree_with(rrap):
    text = words(rrap("compare chiller-plant"))
    assert " A_s " in text
    assert text.endswith(" beaten")
    assert "agree" not in text.lower()


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("command", ["solve", "solve --explain", "report", "compare", "front", "audit"])
def test_reading_notes_reach_every_format(rrap, write, tmp_path, command, form):
    """A CSV has no room for them, so they stay on standard error."""
    write("parts.csv", "name,reliability,cost,Vendor\npump,0.9,2,A\n")
    write("a.yaml", "subsystems: parts.csv\n" + SMALL[SMALL.index("resources") :])
    assert rrap(f"{command} a.yaml --format {form} --output out").stderr.count("Vendor") == 1
    assert ("Vendor" in (tmp_path / "out").read_text()) == (form != "csv")


@pytest.mark.slow
def test_a_decision_that_the_target_moves_is_marked_beside_the_minimum():
    problem = load("p4")
    case, decided = problem.case("tco"), solve(problem, "tco")
    (axes,) = draw(problem, [tco_curve(problem, case, Solver())], decided).axes
    marks = {line.get_label().split(":")[0]: line.get_ydata()[0] for line in axes.lines}
    assert marks["Minimum below the target"] < marks["The decision"] == pytest.approx(401.1278)
