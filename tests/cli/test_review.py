"""The report, as a manager and a reviewer read it."""

import json
import shutil
import subprocess

import pytest
from samples import SMALL, series

from rrap_cli import load, solve
from rrap_cli.output.document import Cell, Document, Table
from rrap_cli.output.formats import render
from rrap_cli.studies.easing import eased_if_quick
from rrap_cli.studies.solving import Solver

BUDGET = """\
subsystems:
  - {name: pump, mtbf: 1 y, mttr: 3 d, cost: 137500, repair_cost: 2000, running_cost: 1500/y, max_units: 2, area: 2.5}
resources: {cost: {limit: 250000}, area: {limit: 50}}
cases:
  own: {minimize: tco, measure: availability, design_life: 10 y, downtime_cost: 1000/h}
"""


def words(result):
    return " ".join(result.stdout.split())


def test_a_limit_with_slack_may_bind(rrap, write, as_json):
    """One pump leaves 112,500, and a second needs 25,000 more."""
    write("a.yaml", BUDGET)
    one, two = (as_json(f"solve a.yaml --case own --limit cost={limit}")["objective"] for limit in (274999, 275000))
    text = words(rrap("report a.yaml"))
    said = f"cost binds, though 112,500 is left: 25,000 more would save {1 - two / one:.0%} of the TCO."
    assert text.index(said) < text.index("The limit on area does not bind") < text.index("Subsystem")
    assert [limit["binds"] for limit in as_json("report a.yaml")["limits"]] == [True, False]


def test_an_eased_target_is_rounded_so_that_it_is_enough(rrap, write):
    """Two pumps and two valves give 0.9504 for 10, where 0.955 takes 12."""
    write("a.yaml", SMALL.replace("maximize: reliability", "minimize: cost, target: 0.955"))
    assert "The target binds: accepting 0.9504 would save 17% of the cost." in words(rrap("report a.yaml"))


def test_solve_eases_nothing_where_r_is_chosen():
    problem = load("p3")
    assert eased_if_quick(problem, [problem.case("tco")], [solve(problem, "tco")], Solver()) == [()]


def test_the_inputs_are_listed_as_understood(rrap, write):
    write("a.yaml", BUDGET)
    assert "| pump | 8,760 | 1 | 72 | 137,500 | 2,000 | 1,500 | 2.5 |" in rrap("report a.yaml --format markdown").stdout


def test_the_proof_closes_the_page_and_a_sum_reads_one_way(rrap, as_json):
    tco = as_json("solve chiller-plant --case tco")["tco"]
    before, after = words(rrap("report chiller-plant")).split("The proof")
    for word in ("Objective", "Bound", "Gap", "MPI"):
        assert word in after
        assert word not in before
    assert before.count(f"{tco['repair']:,.0f}") == 1
    assert str(int(sum(tco.values()))) not in before + after


def test_the_report_says_what_stress_finds(rrap, write, as_json):
    write("a.yaml", SMALL)
    draws = as_json("stress a.yaml --draws 4")["draws"]
    assert f"stays the best in {round(4 * draws['optimal'])} of 4 draws" in words(rrap("report a.yaml"))


def test_remarks_that_say_nothing_are_dropped(rrap, write):
    spare = {"reliability": 0.9, "redundancy": "standby", "min_units": 0, "max_units": 3, "cost": 50}
    problem = series({"reliability": 0.9999999, "common_cause": 1e-7, "min_units": 0, "max_units": 1}, spare)
    problem |= {"structure": {"parallel": ["s0", "s1"]}, "published": [{"name": "As built", "x": [1, 3]}]}
    write("a.yaml", json.dumps(problem))
    text = words(rrap("solve a.yaml"))
    assert "To change: take out s1." in text
    assert "At max_units" not in text
    assert "caps the" not in text


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext")
def test_one_pass_of_pdflatex_is_enough(tmp_path):
    rows = [[f"a name much wider than its heading {at}", Cell("123456789")] for at in range(200)]
    (tmp_path / "a.tex").write_text(render(Document("t", [Table("", ["N", "V"], rows)]), "latex"))
    passes = []
    for _ in range(2):
        subprocess.run(["pdflatex", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, capture_output=True, check=True)
        passes.append(subprocess.check_output(["pdftotext", "-layout", "a.pdf", "-"], cwd=tmp_path, text=True))
    assert passes[0] == passes[1]
    assert passes[0].count("123456789") == 200
