"""Budgets by the number of variables, reports at an earlier budget, and the order of solvers."""

import json
from pathlib import Path

import pytest
from made_up import run

TIMES = ("seconds", "seconds_to_target")


def timeless(report):
    return [{key: value for key, value in each.items() if key not in TIMES} for each in report["summaries"]]


@pytest.mark.slow
def test_a_budget_scales_with_the_variables_and_resumes(rrap, records):
    line = "bench p1 starter --solver de-pbest --runs 1 --out out --evaluations"
    rrap(f"{line} 20D")
    assert [(each["variables"], each["budget"], each["evaluations"]) for each in records("out")] == [
        (10, 200, 200),
        (5, 20 * 5, 20 * 5),
    ]
    assert "(0 new)" in rrap(f"{line} '20*d'").stdout
    assert "(1 new)" in rrap("bench p4 --solver de-pbest --runs 1 --out out --evaluations 20D").stdout
    assert "another budget" in rrap(f"{line} 200", 2).stderr
    assert "20 evaluations for each variable" in " ".join(rrap("report out").stdout.split())


@pytest.mark.parametrize("text", ["0", "0D", "-5", "2.5", "D", "", "10DD"])
def test_a_budget_is_a_whole_number(rrap, text):
    assert "--evaluations: cannot read" in rrap(f"bench p1 --solver de --out out --evaluations '{text}'", 2).stderr


@pytest.mark.parametrize("early", ["60", "70D"])
@pytest.mark.slow
def test_an_earlier_budget_gives_what_a_shorter_campaign_gives(rrap, as_json, early):
    """The solver does not look at its budget, so the shorter runs are the start of the longer ones."""
    line = "bench p1 --case reliability --case tco --solver de-pbest --solver exact --runs 3 --evaluations"
    rrap(f"{line} 1500 --out long")
    rrap(f"{line} {early} --out short")
    cut, short = as_json(f"report long --evaluations {early}"), as_json("report short")
    assert timeless(cut) == timeless(short) != timeless(as_json("report long"))
    assert (cut["targets"], cut["pairwise"]) == (short["targets"], short["pairwise"])
    assert cut["summaries"][0]["seconds"] is None
    assert as_json(f"report long short --evaluations {early}") == short
    assert "judged from their traces" in " ".join(rrap(f"report long --evaluations {early}").stdout.split())
    assert "had a budget of 1500" in rrap("report long --evaluations 1501", 2).stderr


def test_a_run_is_judged_by_what_it_had_found(rrap, report):
    found = report(a=[0.2, 0.3, 0.15], b=[None], flags="--evaluations 20 --export paper --plot a.svg")["summaries"][0]
    assert (found["feasible"], found["losses"]["best"], found["evaluations"]) == (2, 0.2, 20)
    assert "lack its number of variables" in rrap("report out --evaluations 2D", 2).stderr


@pytest.mark.slow
def test_solvers_keep_the_order_in_which_they_were_typed(rrap, as_json):
    def order(*solvers):
        rrap(f"bench p1 --solver {' --solver '.join(solvers)} --runs 1 --evaluations 60 --out out")
        found = as_json("report out")
        assert found["versus"][0]["solver"] == found["summaries"][0]["solver"]
        return [each["solver"] for each in found["summaries"]]

    assert order("z=de-pbest", "exact") == ["z", "exact"]
    assert order("a=de-pbest") == ["z", "exact", "a"]
    assert order("exact", "a=de-pbest", "z=de-pbest") == ["exact", "a", "z"]
    Path("out/solvers.json").write_text('{"solvers": 3}')
    assert "solvers.json" in rrap("report out", 2).stderr


def test_all_is_every_case(rrap, as_json, write):
    rrap("bench p1 --case all --solver exact --runs 1 --out out")
    assert len(as_json("report out --case all")["summaries"]) == 4
    write("own/runs.jsonl", "".join(json.dumps(run("a", 1, 0.2, case=name)) + "\n" for name in ("all", "b")))
    assert [each["case"] for each in as_json("report own --case all")["summaries"]] == ["all"]
