import signal
import subprocess
import sys
import time

import pytest
from samples import SMALL

SOLVERS = """\
import os, pathlib, random, time
import rrap_cli
from helper import BATCH

def search(task, rng):
    gate = pathlib.Path(os.environ.get("GATE", "."))
    while not gate.exists():
        gate.with_name("waiting").touch()
        time.sleep(0.02)
    while True:
        task.evaluate(rng.uniform(task.lower, task.upper, (BATCH + random.randint(0, 9), len(task.lower))))

def raises(task, rng): raise ValueError("oops")
def exits(task, rng): raise SystemExit(0)
def hangs(task, rng): time.sleep(1000)
def dies(task, rng): os.kill(os.getpid(), 9)
def nan(task, rng): return task.lower * float("nan")
def outside(task, rng): return task.upper + 1
def declines(task, rng): raise rrap_cli.Unsupported("no integers")
"""
CAMPAIGN = "bench p1 starter --solver de --solver ga.py:search --runs 3 --evaluations 500"


@pytest.fixture(autouse=True)
def solvers(write):
    write("ga.py", SOLVERS)
    write("helper.py", "BATCH = 70\n")


def wait_for(path):
    for _ in range(6000):
        if path.exists():
            return
        time.sleep(0.02)
    raise AssertionError(f"{path} never appeared")


@pytest.mark.slow
def test_records_are_the_same_for_any_jobs_or_order_and_one_run_replays(rrap, records, as_json):
    rrap(f"{CAMPAIGN} --out one")
    rrap("bench starter p1 --solver ga.py:search --solver de --runs 3 --evaluations 500 --jobs 2 --out two")
    assert records("one") == records("two")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RRAP_START_METHOD", "spawn")
        rrap(f"{CAMPAIGN} --run 3 --jobs 2 --out spawned")
    assert records("spawned") == records("one")[2::3]
    assert [run["evaluations"] for run in records("one")] == [500] * 12
    assert len({run["seed"] for run in records("one")}) == 12
    for run in records("one")[2::3]:
        alone = as_json(
            f"solve {run['problem']} --case reliability --solver {run['solver']} --seed {run['seed']} --evaluations 500"
        )
        assert (alone["design"], alone["objective"]) == (run["design"], run["objective"])
    rrap("bench p1 --solver de --run 2 --evaluations 500 --out single")
    assert records("single") == records("one")[1:2]


@pytest.mark.skipif(sys.platform == "win32", reason="sends signals")
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT"])
@pytest.mark.slow
def test_a_killed_campaign_resumes_past_a_torn_line(rrap, records, tmp_path, monkeypatch, name):
    rrap(f"{CAMPAIGN} --out whole")
    monkeypatch.setenv("GATE", str(tmp_path / "gate"))
    process = subprocess.Popen(
        [sys.executable, "-m", "rrap_cli", *CAMPAIGN.split(), "--out", "cut"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(tmp_path / "waiting")
    assert "another `rrap bench`" in rrap(f"{CAMPAIGN} --out cut", 2).stderr
    process.send_signal(getattr(signal, name))
    assert b"Traceback" not in process.communicate(timeout=120)[1]  # the pipe closes only when every helper has ended
    assert len(records("cut")) == 1
    with open("cut/runs.jsonl", "a") as stream:
        stream.write('{"format": 1, "problem": "p')
    assert "Runs" in rrap("report cut").stdout
    (tmp_path / "gate").touch()
    assert "12 runs (11 new)" in rrap(f"{CAMPAIGN} --out cut").stdout
    assert records("cut") == records("whole")


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_records(rrap, records, tmp_path, monkeypatch):
    from distributed import Client, LocalCluster

    rrap(f"{CAMPAIGN} --out local")
    monkeypatch.setenv("GATE", str(tmp_path / "gate"))
    settings = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        command = [
            sys.executable,
            "-m",
            "rrap_cli",
            *CAMPAIGN.split(),
            "--out",
            "far",
            "--scheduler",
            cluster.scheduler_address,
        ]
        process = subprocess.Popen(command)
        wait_for(tmp_path / "waiting")
        for name in ("ga.py", "helper.py"):  # from here on, the workers have only the copies that were sent
            (tmp_path / name).unlink()
        busy = next(address for address, tasks in client.processing().items() if tasks)
        next(
            nanny for nanny in cluster.workers.values() if nanny.worker_address == busy
        ).process.process._process.kill()
        (tmp_path / "gate").touch()
        assert process.wait(timeout=300) == 0
    assert records("far") == records("local")


@pytest.mark.slow
def test_a_faulty_solver_costs_only_its_own_run(rrap, records):
    faults = {
        "raises": "oops",
        "exits": "SystemExit",
        "hangs": "time limit",
        "dies": "ended",
        "nan": "nan",
        "outside": "outside",
    }
    named = " ".join(f"--solver {name}=ga.py:{name}" for name in [*faults, "declines"])
    rrap(f"bench starter {named} --solver exact --runs 1 --time-limit 3 --jobs 2 --out out", 1)
    found = {run["solver"]: run for run in records("out")}
    assert all(found[name]["status"] == "failed" and words in found[name]["reason"] for name, words in faults.items())
    assert (found["declines"]["status"], found["declines"]["reason"]) == ("skipped", "no integers")
    assert found["exact"]["status"] == "optimal"
    assert "oops" in rrap("report out --format html").stdout


@pytest.mark.slow
def test_runs_of_a_changed_problem_budget_or_solver_are_not_mixed(rrap, records, write):
    write("small.yaml", SMALL)
    line = "bench small.yaml --solver ga.py:search --runs 1 --out out --evaluations"
    rrap(f"{line} 50")
    before = records("out")
    assert "budget" in rrap(f"{line} 60", 2).stderr
    assert "--seed" in rrap(f"{line} 50 --seed 2", 2).stderr
    write("small.yaml", SMALL + "title: Only a new title\n")
    assert "(0 new)" in rrap(f"{line} 50").stdout
    write("helper.py", "BATCH = 71\n")
    assert "its code has changed" in rrap(f"{line} 50", 2).stderr
    write("small.yaml", SMALL.replace("0.9", "0.7"))
    assert "problem has changed" in rrap(f"{line} 50", 2).stderr
    assert records("out") == before


@pytest.mark.slow
def test_a_mended_solver_redoes_its_failed_runs(rrap, as_json, write):
    for body, feasible in (("1 / 0", 0), ("return task.lower", 1)):
        write("new.py", f"def solve(task, rng):\n    {body}\n")
        rrap("bench starter --solver new.py:solve --runs 1 --out out", 1 - feasible)
        assert [(each["runs"], each["feasible"]) for each in as_json("report out")["summaries"]] == [(1, feasible)]


def test_a_mistyped_solver_is_a_usage_error(rrap, tmp_path):
    assert "Did you mean 'search'" in rrap("bench p1 --solver ga.py:serch --out out", 2).stderr
    assert not (tmp_path / "out").exists()


WORKS = """\
groups:
  feed: {parallel: [mains, diesel]}
structure: {series: [feed, pump]}
defaults: {max_units: 3, mttr: 20, mission_time: 500}
subsystems:
  - {name: mains, mtbf: 3000, cost: 1, max_units: 1}
  - {name: diesel, mtbf: 400, cost: 50, min_units: 0}
  - {name: pump, mtbf: 900, cost: 4, redundancy: [active, standby], crews: 1, repair_cost: 0.1}
resources:
  cost: {limit: 14}
cases:
  uptime: {maximize: availability}
  mission: {maximize: reliability}
  owned: {minimize: tco, measure: availability, design_life: 10 y, downtime_cost: 1/d, discount_rate: 0.05}
"""


def test_a_campaign_takes_repair_optional_blocks_and_a_choice_of_strategy(rrap, as_json, records, write):
    write("works.yaml", WORKS)
    line = "bench works.yaml --case uptime --case mission --case owned --solver de --runs 2 --evaluations 300 --out out"
    rrap(line)
    for run in records("out"):
        optimum = as_json(f"solve works.yaml --case {run['case']}")
        for key in ("objective", "measure", "availability", "reliability", "design"):
            assert run[key] == optimum[key]
        assert [(each["x"], each["running"]) for each in run["design"]] == [
            (1, 1),
            (0, 0),
            (2 if run["case"] == "owned" else 3, 1),
        ]
    assert [each["reached"] for each in as_json("report out")["summaries"]] == [1, 1, 1]
    text = " ".join(rrap("report out --case uptime").stdout.split())
    assert "1,0,3 (1 on)" in text
    assert "reliability" not in text
    write("works.yaml", WORKS.replace("crews: 1", "crews: 2"))
    assert "problem has changed" in rrap(line, 2).stderr


def test_a_design_that_never_works_has_no_replacement_cost_to_record(rrap, records, write):
    case = "{minimize: tco, design_life: 1, downtime_cost: 9, replacement_factor: 1, replacement: system}"
    write("small.yaml", SMALL.replace("cost: 2}", "cost: 2, min_units: 0}").replace("{maximize: reliability}", case))
    write("new.py", "def solve(task, rng):\n    return task.lower\n")
    rrap("bench small.yaml --solver new.py:solve --runs 1 --out out")
    (run,) = records("out")
    assert (run["status"], run["loss"], "never works" in run["reason"]) == ("unknown", None, True)
