import json
import math

import pytest
from scipy import stats

from rrap_cli.bench.significance import holm


def run(solver, number, loss, problem="p"):
    return {
        **{
            "format": 1,
            "problem": problem,
            "case": "c",
            "solver": solver,
            "run": number,
            "seed": number,
            "aim": "reliability",
        },
        **{"status": "feasible" if loss else "unknown", "reason": None, "objective": loss and 1 - loss, "loss": loss},
        **{
            "evaluations": 100,
            "budget": 100,
            "campaign_seed": 1,
            "seconds": 2.0,
            "problem_hash": "h",
            "solver_hash": None,
        },
        "trace": [{"evaluations": 10 * number, "loss": loss, "seconds": 1.0}] if loss else [],
        "optimum": {"status": "optimal", "objective": 0.9, "loss": 0.1},
    }


@pytest.fixture
def report(as_json, write):
    def of(problems=("p",), **losses):
        runs = [
            run(name, n, loss, p) for p in problems for name, own in losses.items() for n, loss in enumerate(own, 1)
        ]
        write("out/runs.jsonl", "".join(json.dumps(each) + "\n" for each in runs))
        return as_json("report out")

    return of


def test_the_summary_by_hand(report):
    (summary,) = report(a=[0.2, 0.1, 0.3, None])["summaries"]
    expected = {"best": 0.9, "median": 0.8, "mean": 0.8, "worst": 0.7, "std": 0.1, "feasible": 3, "runs": 4}
    expected |= {"reached": 0.25, "best_gap": 0, "median_gap": 1, "mpi": 0, "evaluations_to_target": 20}
    assert {key: summary[key] for key in expected} == pytest.approx(expected)


def test_identical_results_and_last_bits_tie(report):
    found = report(("p", "q"), a=[0.2] * 30, b=[0.2] * 30, c=[math.nextafter(0.2, 1)] * 30)
    assert {(pair["verdict"], pair["p_holm"]) for pair in found["pairwise"]} == {("tie", 1)}
    assert found["friedman"]["verdict"] == "tie"
    assert found["summaries"][0]["std"] == 0


def test_real_differences_follow_scipy(report, rrap, tmp_path):
    a, b = [0.2 + n / 100 for n in range(12)], [0.265 + n / 100 for n in range(12)]
    found = report(("p", "q", "r", "s"), a=a, b=b, c=[None] * 12)
    assert [pair["better"] for pair in found["pairwise"][:3]] == ["a", "a", "b"]
    assert found["pairwise"][0]["p"] == pytest.approx(stats.mannwhitneyu(a, b).pvalue)
    assert found["friedman"]["ranks"] == {"a": 1, "b": 2, "c": 3}
    assert found["friedman"]["p"] == pytest.approx(math.exp(-4))  # chi-square of 8 on two degrees of freedom
    for form in ("table", "csv", "markdown", "latex"):
        assert "a is better" in rrap(f"report out --format {form}").stdout
    rrap("report out --plot out.png")
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_a_damaged_record_is_named_by_its_line(rrap, write):
    write("out/runs.jsonl", json.dumps(run("a", 1, 0.2)) + "\n{oops\n" + json.dumps(run("a", 2, 0.2)) + "\n")
    assert "runs.jsonl, line 2" in rrap("report out", 2).stderr
