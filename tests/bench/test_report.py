import csv
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from made_up import run
from matplotlib.figure import Figure

from rrap_cli import evaluate, load
from rrap_cli.bench.results import analyse
from rrap_cli.bench.selection import contests, gather
from rrap_cli.output.plots import campaign as plots
from rrap_cli.output.views.campaign.iohprofiler import function_id


def save(write, folder, runs):
    write(f"{folder}/runs.jsonl", "".join(json.dumps(each) + "\n" for each in runs))


def test_best_designs_stand_beside_the_published_ones_and_the_optimum(rrap, as_json, records):
    rrap("bench p3 --solver de --runs 2 --evaluations 2000 --out out")
    designs = {each["name"]: each for each in as_json("report out")["designs"]}
    ours, hikita = designs["de"], designs["Hikita et al. [15]"]
    assert ours["objective"] == max(each["objective"] for each in records("out"))
    scored = evaluate(load("p3"), "reliability", *([each[key] for each in ours["design"]] for key in "xr"))
    assert ours["resources"]["weight"]["slack"] == scored.resources["weight"].slack
    assert hikita["objective"] == pytest.approx(0.99978937, abs=1e-8)  # as its authors print it
    assert designs["Optimum"]["objective"] == pytest.approx(0.9998896375)
    for name in ("Hikita et al. [15]", "Optimum"):
        theirs = designs[name]["objective"]
        assert ours["mpi"][name] == pytest.approx(100 * (ours["objective"] - theirs) / (1 - theirs))
    assert "C based" not in designs  # it answers another case
    text = rrap("report out --format markdown").stdout
    assert "| x | 3,3,2,3,2 |" in text
    assert "| Slack of volume | 27 |" in text  # 110 - (9 + 18 + 12 + 36 + 8)


@pytest.mark.parametrize("name", ["p1", "data-link"])
@pytest.mark.slow
def test_released_records_of_a_built_in_problem_get_their_table(rrap, as_json, records, write, name):
    rrap(f"bench {name} --solver de --runs 1 --evaluations 1000 --out out")
    (new,) = records("out")
    old = {key: value for key, value in new.items() if key != "resources"}
    old["design"] = [{key: value for key, value in each.items() if key != "running"} for each in new["design"]]
    save(write, "old", [old | {"optimum": {key: new["optimum"][key] for key in ("status", "objective", "loss")}}])
    assert as_json("report old")["designs"] == as_json("report out")["designs"]


def test_folders_are_reported_as_one_in_the_order_asked_for(rrap, as_json, write):
    save(write, "one", [run(s, 1, 0.2, p) for s in ("a", "b[n=1]", "b[n=2]") for p in "pqr"])
    save(write, "two", [run("a", 1, 0.2), run("a", 1, 0.3, "q", seed=7), run("c", 1, 0.3)])
    found = as_json("report one two --problem q --problem p --solver c --solver a")["summaries"]
    assert [(each["problem"], each["solver"], each["runs"]) for each in found] == [
        ("q", "a", 2),
        ("p", "c", 1),
        ("p", "a", 1),
    ]
    assert as_json("report one two --problem q --problem p --solver c --solver a")["versus"][0]["solver"] == "c"
    assert {each["solver"] for each in as_json("report one --solver b")["summaries"]} == {"b[n=1]", "b[n=2]"}
    assert "unknown solver 'z'" in rrap("report one --solver z", 2).stderr
    assert "unknown solver 'z'" in rrap("report one --focus z", 2).stderr
    assert "not a folder" in rrap("report one p1", 2).stderr
    save(write, "code", [run("a", 2, 0.2, solver_hash="other")])
    assert "its code differs" in rrap("report one code", 2).stderr
    save(write, "budget", [run("c", 1, 0.2, budget=200)])
    assert "differ in problem or budget" in rrap("report one budget", 2).stderr


def test_a_section_that_cannot_be_computed_says_why(rrap, report):
    report(a=[None])
    text = " ".join(rrap("report out").stdout.split())
    assert "no run found a feasible design" in text
    assert "they need two solvers" in text
    report([run("b", 2, 0.3, cut_short=True, time_limit=5)], a=[0.2], b=[0.3])
    text = " ".join(rrap("report out").stdout.split())
    assert "two cases that every solver ran on" in text
    assert "two cases that both solvers ran on" in text
    assert "b was cut short in run 2: it met the time limit of 5 s" in text


def test_the_plots_end_at_the_figures_of_the_tables(report):
    summaries = report(a=[0.11, 0.12, 0.5, 0.6], b=[0.2, 0.3, None, None, None])["summaries"]
    results = analyse(contests(gather([Path("out/runs.jsonl")])), 1e-6)
    curves, bars, shares = Figure().subplots(3)
    plots.convergence(curves, results, results.cases[0])
    plots.final_gaps(bars, results, results.cases[0])
    plots.ecdf(shares, results, results.cases)
    medians = [each["median_gap"] for each in summaries]
    assert medians == pytest.approx([2.1, 1.5])
    assert [line.get_ydata()[-1] for line in curves.lines] == pytest.approx(medians)
    assert [line.get_xdata()[0] for line in bars.lines[1::2]] == pytest.approx(medians)
    assert curves.get_legend().get_texts()[1].get_text() == "b (2 of 5 runs)"
    assert len({(line.get_linestyle(), line.get_marker()) for line in curves.lines}) == 2
    # At its tenth evaluation, one run of a is within two of the five gaps.
    evaluations, share = shares.lines[0].get_data()
    assert [share[evaluations == n][0] for n in (9, 10, 100)] == pytest.approx([0, 2 / 20, 3 / 20])
    evaluations, gap = curves.lines[1].get_data()
    assert (np.isnan(gap[evaluations == 19][0]), gap[evaluations == 20][0]) == (True, pytest.approx(1.5))


def test_bars_join_the_ranks_within_the_critical_difference():
    assert plots.cliques([1, 1.5, 2.2, 2.4, 4], 1) == [(0, 1), (1, 3)]


@pytest.fixture
def exported(rrap, write):
    design = {"design": [{"name": "s", "x": 2, "r": 0.5}]}
    losses = {"=a_1 & b": [0.2, 0.15], "A 1 b": [0.3, None]}
    runs = [run(s, n, loss, p, **design) for p in "pq" for s in losses for n, loss in enumerate(losses[s], 1)]
    save(write, "out", runs)
    rrap("report out --export paper")
    return Path("paper")


@pytest.mark.slow
def test_the_export_has_a_row_for_each_run_and_a_file_for_each_plot_and_trace(exported):
    with open(exported / "runs.csv") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 8
    assert [rows[0][key] for key in ("solver", "run", "loss", "gap", "x")] == ["'=a_1 & b", "1", "0.2", "1.0", "2"]
    assert {path.name for path in exported.glob("plots/*")} == {
        *(f"{kind}-{problem}-c.pdf" for kind in ("convergence", "ecdf", "gaps") for problem in "pq"),
        *("ecdf.pdf", "critical-difference.pdf"),
    }
    folder = exported / "iohanalyzer" / "a-1-b-2"  # the two names differ only in what a file's name cannot hold
    index = json.loads((folder / f"IOHprofiler_f{function_id('p', 'c', 'h')}_p-c.json").read_text())
    (scenario,) = index["scenarios"]
    assert (index["algorithm"]["name"], [each["evals"] for each in scenario["runs"]]) == ("A 1 b", [100, 100])
    runs = [text.split() for text in (folder / scenario["path"]).read_text().split("evaluations raw_y")[1:]]
    assert [list(map(float, each)) for each in runs] == [pytest.approx([1, 10, 10, 2, 100, 2]), [1, 10, 100, 10]]


@pytest.mark.slow
def test_tables_can_be_input_with_the_best_in_bold(exported):
    assert r"Best & \textbf{0.8500000} & 0.7000000 \\" in (exported / "tables" / "summary-p-c.tex").read_text()
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    tables = "".join(
        rf"\begin{{table}}\input{{{path.as_posix()}}}\end{{table}}\clearpage" for path in exported.glob("tables/*")
    )
    Path("paper.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}")
    subprocess.run(["pdflatex", "-interaction=batchmode", "-halt-on-error", "paper.tex"], check=True)
    assert "Overfull" not in Path("paper.log").read_text()


@pytest.mark.slow
def test_many_settings_with_long_names_fit_the_page_and_stay_apart(rrap, write):
    names = [f"genetic_algorithm.py:solve[mutation=0.1,population={size}]" for size in range(10, 70, 10)]
    save(write, "out", [run(name, 1, 0.2) for name in names])
    rrap("report out --export paper --export-plots none")
    table = Path("paper/tables/summary-p-c.tex").read_text()
    assert table.count("Feasible runs") == 3
    assert [size for size in range(10, 70, 10) if f"population={size}{{]}}" not in table] == []
    results, axes = analyse(contests(gather([Path("out/runs.jsonl")])), 1e-6), Figure().subplots()
    plots.final_gaps(axes, results, results.cases[0])
    assert [label.get_text().replace("\n", "") for label in axes.get_yticklabels()] == names


def test_a_published_figure_without_a_design_gets_a_row(rrap, records):
    rrap("bench p1 --solver exact --runs 1 --out out")
    rows = [line.split(" | ") for line in rrap("report out --format markdown").stdout.splitlines()]
    (row,) = (row for row in rows if "Gen and Yun" in row[0])
    assert row[1:] == ["0.9316760", f"{100 * (records('out')[0]['objective'] - 0.931676) / (1 - 0.931676):.4g} |"]


def test_the_gaps_to_reach_can_be_chosen(report, rrap):
    found = report(a=[0.15, 0.9, 0.95], flags="--gaps 0.6,8.2")["targets"]
    assert [(each["gap"], each["evaluations"]) for each in found] == [(8.2, [10, 20]), (0.6, [10])]
    assert "must be a number" in rrap("report out --gaps 1,x", 2).stderr


def test_recalled_figures_are_marked_in_the_report_and_its_tables(rrap, as_json):
    rrap("bench cao2013 --solver exact --runs 1 --out out")
    caveat = as_json("report out --export paper --export-plots none")["caveats"]["cao2013"]
    assert caveat == load("cao2013").comparison.caveat != ""
    assert all("cao2013: " in path.read_text() for path in Path("paper/tables").glob("[sd]*.tex"))
