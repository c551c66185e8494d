"""What `report --export` may replace, and its traces as their readers see them."""

import json
from pathlib import Path

import pytest
from made_up import run

from rrap_cli import load
from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.files.builtin import builtin_problems
from rrap_cli.output.views.campaign import iohprofiler

EXPORT = "report out --export paper --export-plots none"


def indexes(folder):
    found = [json.loads(path.read_text()) for path in Path(folder).glob("iohanalyzer/*/*.json")]
    return {each["function_name"]: (each["function_id"], each["scenarios"][0]["dimension"]) for each in found}


@pytest.mark.parametrize("name", ["runs.csv", "tables/summary-p-c.tex"])
def test_a_file_of_the_users_is_never_replaced(rrap, report, write, name):
    report(a=[0.2])
    Path("paper").mkdir()
    own = write(f"paper/{name}", "mine\n")
    assert name in rrap(EXPORT, 2).stderr.replace("\\", "/")
    assert [path for path in Path("paper").rglob("*") if path.is_file()] == [Path("paper", name)]
    own.unlink()
    rrap(EXPORT)
    report(a=[0.2, 0.3])
    rrap(EXPORT)
    own.write_text(edited := own.read_text() + "my remark\n")
    rrap(EXPORT, 2)
    assert own.read_text() == edited


def test_an_export_of_the_last_release_is_replaced(rrap, report):
    report(a=[0.2])
    rrap(EXPORT)
    Path("paper/.rrap-export").unlink()
    report(a=[0.2, 0.3])
    rrap(EXPORT)
    assert len(Path("paper/runs.csv").read_text().splitlines()) == 3


def test_a_case_has_one_id_in_every_export_and_its_variables_as_dimension(rrap, records, write):
    rrap("bench p1 p3 fyffe-mixing --solver de-pbest --runs 1 --evaluations 100 --out out")
    rrap(EXPORT)
    whole = indexes("paper")
    assert sorted(size for _, size in whole.values()) == [10, 10, 48]  # fyffe-mixing has no feasible design yet
    assert len({number for number, _ in whole.values()}) == 3
    released = {key: value for key, value in records("out")[-1].items() if key != "variables"}
    write("old/runs.jsonl", json.dumps(released) + "\n")
    rrap("report old --export other --export-plots none")
    assert indexes("other") == {"p3-reliability": whole["p3-reliability"]}


def test_ids_never_change():
    assert iohprofiler.function_id("p", "c", "h") == 24282


@pytest.mark.slow
def test_no_two_built_in_cases_share_an_id():
    cases = [(problem, case) for problem in map(load, builtin_problems()) for case in problem.cases.values()]
    ids = {iohprofiler.function_id(each.name, case.name, fingerprint(each, case)) for each, case in cases}
    assert len(ids) == len(cases)


def test_what_the_traces_cannot_say_is_noted(rrap, report, monkeypatch):
    monkeypatch.setattr(iohprofiler, "function_id", lambda *_: iohprofiler.IDS)
    report([run("a", 1, 0.2, name, design=[{"name": "s", "x": 2, "r": 0.5}]) for name in "pq"])
    notes = rrap(EXPORT).stderr
    assert indexes("paper") == {"p-c": (65535, 1), "q-c": (1, 1)}
    assert "q, case c has the function_id 1 in this export only" in notes
    assert "the number of subsystems" in notes


@pytest.mark.slow
def test_iohinspector_loads_every_run_and_draws_mean_curves_on_their_scale(rrap, records, as_json):
    iohinspector = pytest.importorskip("iohinspector")
    rrap("bench p3 --solver de-pbest --solver de --runs 3 --evaluations 3000 --out out")
    rrap(EXPORT)
    manager = iohinspector.DataManager()
    manager.add_folder("paper/iohanalyzer")
    assert (len(manager.overview), set(manager.overview["dimension"])) == (6, {10})
    curves = iohinspector.metrics.aggregate_convergence(manager.load(monotonic=False, include_meta_data=True))
    least = records("out")[0]["optimum"]["loss"]
    worst = max(each["trace"][0]["loss"] for each in records("out")) / least - 1
    for summary in as_json("report out")["summaries"]:
        means = curves[curves["algorithm_name"] == summary["solver"]]["mean"].tolist()
        assert means[0] <= 10 * worst
        assert means[-1] == pytest.approx(summary["losses"]["mean"] / least - 1)
