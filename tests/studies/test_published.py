"""Compare, audit and evaluate, against what is known of the paper's tables."""

import math
import re
from pathlib import Path

import pytest
from samples import SMALL

from rrap_cli.files.builtin import CONFIGS


@pytest.mark.parametrize(
    ("problem", "design", "figure", "recomputed", "cause"),
    [
        ("p1", "Kuo et al. [13]", "reliability", 0.9155, "x = (3,3,2,3,2)"),
        ("p1", "Chen [20]", "cost slack", 0.0002, ""),
        ("p1", "R based", "tco", 516.5880, "Swapped with the row Chen [20]"),
        ("p1", "Chen [20]", "RC", 0.0053, "Swapped with the row R based"),
        ("p1", "every row", "RW and RP", None, "swapped"),
        ("p2", "R based", "mpi", 1.50, "rounded for print"),
        ("p3", "Hikita et al. [15]", "volume slack", 27, ""),
        ("p3", "Hikita et al. [15]", "weight slack", 10.572, ""),
        ("p4", "Yokota et al. [17]", "cost slack", -66.29, ""),
        ("p4", "Yokota et al. [17]", "feasibility", None, "Infeasible"),
        ("p4", "TCO based", "cost slack", -0.899, "r 2 = 0.8501080"),
        ("p4", "Chen [20]", "mpi", 0.72, "rounded for print"),
    ],
)
def test_the_audit_finds_the_misprints(as_json, problem, design, figure, recomputed, cause):
    found = next(
        each for each in as_json(f"audit {problem}")["findings"] if (each["design"], each["figure"]) == (design, figure)
    )
    assert found["recomputed"] == (None if recomputed is None else pytest.approx(recomputed, abs=0.006))
    assert cause in found["cause"]


@pytest.mark.parametrize(
    ("problem", "design", "figure", "kind"),
    [
        ("p1", "Kuo et al. [13]", "reliability", "other design"),
        ("p1", "Chen [20]", "cost slack", "unexplained"),
        ("p1", "R based", "tco", "swapped rows"),
        ("p1", "every row", "RW and RP", "swapped columns"),
        ("p2", "R based", "mpi", "rounded"),
        ("p3", "Hikita et al. [15]", "volume slack", "copied"),
        ("p4", "Yokota et al. [17]", "feasibility", "infeasible"),
    ],
)
def test_each_finding_has_its_kind(as_json, problem, design, figure, kind):
    findings = as_json(f"audit {problem}")["findings"]
    assert {each["kind"] for each in findings if (each["design"], each["figure"]) == (design, figure)} == {kind}


def test_the_audit_computes_its_findings(as_json, write):
    text = (CONFIGS / "p1.yaml").read_text()
    write(
        "p.yaml",
        text.replace("x: [3, 2, 2, 3, 3]\n    r: [0.77960", "x: [3, 3, 2, 3, 2]\n    r: [0.77960").replace(
            "0.121454", "0.421454"
        ),
    )
    designs = {each["design"] for each in as_json("audit p.yaml")["findings"]}
    assert "Hsieh et al. [19]" in designs
    assert not designs & {"Kuo et al. [13]", "Chen [18]", "C based"}


def test_compare_recomputes_mpi_and_ranks(as_json):
    (study,) = as_json("compare p1")["comparisons"]
    designs = {each["name"]: each for each in study["designs"]}
    assert designs["Hikita et al. [15]"]["mpi"] == pytest.approx(49.4, abs=0.05)
    assert designs["Liu [23]"]["reference_tco"] == pytest.approx(518.0, abs=0.05)
    assert designs["rrap cost"]["criteria"]["RC"] == {"value": pytest.approx(0.005400951), "rank": 1}
    assert "spends 271.66 of cost, where other designs were held to 175" in " ".join(study["notes"])


def test_as_printed_keeps_the_misprints(rrap):
    text = rrap("compare p4 --as-printed").stdout
    assert "-70.7336" in text
    assert "-66.28" not in text


@pytest.mark.slow
@pytest.mark.parametrize("width", [80, 120])
def test_tables_fit_the_terminal(rrap, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    for line in ("compare all", "compare all --as-printed", "audit", "list", "solve pump-station --explain"):
        assert max(map(len, rrap(line).stdout.splitlines())) <= width


def test_the_comparison_in_results_is_current(rrap):
    """To six decimals, since the last digit shown may round either way on another processor."""
    saved = (Path(__file__).parents[2] / "results" / "comparison.md").read_text(encoding="utf-8")
    old, new = (
        re.split(r"(-?\d+\.\d+(?:e-\d+)?)", text) for text in (saved, rrap("compare all --format markdown").stdout)
    )
    assert new[::2] == old[::2]
    assert list(map(float, new[1::2])) == pytest.approx(list(map(float, old[1::2])), abs=1e-6)


@pytest.mark.parametrize(
    ("r", "verdict", "code"),
    [
        ("0.779427,0.871837,0.902885,0.711403,0.787800", "infeasible", 1),
        ("0.779427,0.871837,0.902885,0.711403,0.7878", "infeasible", 1),
        ("0.7794,0.8718,0.9029,0.7114,0.7879", "rounding", 0),
        ("0.7793989,0.8718370,0.9028854,0.7114025,0.7877995", "rounding", 0),
        ("0.77939,0.87183,0.90288,0.71139,0.78779", "feasible", 0),
    ],
)
def test_evaluate_tells_a_violation_from_rounding(as_json, r, verdict, code):
    found = as_json(f"evaluate p1 --x 3,2,2,3,3 --r {r}", code)
    assert (found["verdict"], found["feasible"], found["gap"] > 0) == (verdict, *[verdict == "feasible"] * 2)


def test_evaluate_and_compare_take_catalogues_and_saved_results(rrap, as_json):
    assert as_json("evaluate pump-station --x bar:3,standard:5,1,2,2")["gap"] == 0
    assert "bar:1" in rrap("compare pump-station").stdout
    rrap("solve starter --case tco --output best.json")
    found = as_json("evaluate starter --design best.json")
    assert (found["case"], found["gap"]) == ("tco", 0)


def test_compare_works_without_published_or_feasible_designs(rrap, write):
    write("a.yaml", SMALL.replace("limit: 12", "limit: 1"))
    assert "infeasible" in rrap("compare a.yaml").stdout


LOOP = """
groups: {string: {series: [relay]}}
structure: {series: [{copies: string, max: 3}, valve]}
subsystems:
  - {name: relay, availability: 0.9, cost: 1, max_units: 1}
  - {name: valve, failure_rate: 1e-5, proof_test: [1000 h, 1 y], cost: 1, max_units: 1}
resources: {cost: {limit: 4}}
cases: {best: {maximize: availability}}
published:
  - {name: Ours, x: [1, 1], copies: {string: 2}, proof_test: [1 y], printed: {T: {availability: 0.92, cost: 3}}}
"""


def test_a_published_design_has_its_copies_and_intervals(rrap, as_json, write):
    write("a.yaml", LOOP)
    expected = 0.99 * (1 - math.exp(-0.0876)) / 0.0876
    ours, optimum = as_json("compare a.yaml")["comparisons"][0]["designs"]
    assert (ours["availability"], optimum["copies"]) == (pytest.approx(expected), {"string": 3})
    assert [each["recomputed"] for each in as_json("audit a.yaml")["findings"]] == [pytest.approx(expected)]
    assert re.search(r"Copies of string +2\nProof tests +1 y", rrap("compare a.yaml --as-printed").stdout)


def test_a_baseline_keeps_copies_and_intervals(rrap, write):
    write("a.yaml", LOOP)
    rrap("check a.yaml --update")
    rrap("check a.yaml")
    write("a.yaml", LOOP.replace("max: 3", "max: 2"))
    assert "copies were" in rrap("check a.yaml --format json", 1).stdout
