"""Ways in which a run could be lost, or get more than its share."""

import os
from pathlib import Path

import psutil
import pytest

SOLVERS = """\
import copy, multiprocessing, pathlib, subprocess, sys, time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from scipy.optimize import differential_evolution

def sample(task, rng):
    return rng.uniform(task.lower, task.upper)

def pair(task, rng):
    return task.lower, task.evaluate(task.lower)[0]

def rewraps(task, rng):
    try:
        while True:
            task.evaluate(task.lower)
    except BaseException:
        raise RuntimeError("the objective failed") from None

def breaks(task, rng):
    task.evaluate(task.lower)
    raise RuntimeError("a fault of its own")

def objective(task, design):
    return task.evaluate(design)[0]

def quietly(task, design):
    try:
        return objective(task, design)
    except Exception:
        return 1.0

def workers(task, rng):
    differential_evolution(partial(objective, task), list(zip(task.lower, task.upper)), workers=2, updating="deferred")

def swallows(task, rng):
    with multiprocessing.Pool(1) as pool:
        pool.map(partial(quietly, task), [task.lower])
    task.evaluate(task.lower)

def copies(task, rng):
    while True:
        copy.deepcopy(task).evaluate(sample(task, rng))

def threads(task, rng):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(task.evaluate, [sample(task, rng) for _ in range(2 * task.budget)]))

def lowest(task):
    return task.lower

def pooled(task, rng):
    with multiprocessing.Pool(1) as pool:
        task.evaluate(pool.map(lowest, [task]))

def slow(task, rng):
    while True:
        task.evaluate(task.lower)
        time.sleep(0.1)

def stalls(task, rng):
    task.evaluate([task.lower] * 7)
    sleeper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"], start_new_session=True)
    pathlib.Path("sleeper").write_text(str(sleeper.pid))
    time.sleep(100)

def sized(task, rng, size=1, twice=False):
    task.evaluate([task.lower] * size * (2 if twice else 1))
"""


@pytest.fixture
def bench(rrap, write, records):
    write("lab.py", SOLVERS)

    def run(*functions, flags="", code=0):
        solvers = " ".join(f"--solver {name}=lab.py:{name}" for name in functions)
        rrap(f"bench starter {solvers} --runs 1 --evaluations 200 --out out {flags}", code)
        return {run["solver"]: run for run in records("out")}

    return run


@pytest.mark.slow
def test_what_was_scored_counts_whatever_is_returned(bench):
    run = bench("pair")["pair"]
    assert (run["status"], run["evaluations"]) == ("feasible", 1)


@pytest.mark.slow
def test_a_library_may_turn_the_end_of_the_budget_into_an_error(bench):
    found = bench("rewraps", "breaks", code=1)
    assert [(run["status"], run["evaluations"]) for run in found.values()] == [("failed", 1), ("feasible", 200)]


@pytest.mark.slow
def test_evaluations_in_other_processes_fail_the_run(bench):
    for run in bench("workers", "swallows", code=1).values():
        assert run["status"] == "failed"
        assert "another process" in run["reason"]


@pytest.mark.slow
def test_copies_and_threads_share_the_budget(bench):
    assert [(run["status"], run["evaluations"]) for run in bench("copies", "threads").values()] == [
        ("feasible", 200)
    ] * 2


@pytest.mark.slow
def test_a_process_pool_works_under_spawn(bench, monkeypatch):
    monkeypatch.setenv("RRAP_START_METHOD", "spawn")
    assert bench("pooled")["pooled"]["status"] == "feasible"


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.slow
def test_a_run_at_the_time_limit_keeps_what_it_found_and_leaves_no_process(bench, monkeypatch, method):
    monkeypatch.setenv("RRAP_START_METHOD", method)
    found = bench("slow", "stalls", flags="--time-limit 1")
    for run in found.values():
        assert (run["status"], run["cut_short"], run["time_limit"], len(run["trace"])) == ("feasible", True, 1, 1)
        assert run["design"]
    assert found["stalls"]["evaluations"] == 7
    sleeper = int(Path("sleeper").read_text())
    assert not psutil.pid_exists(sleeper) or psutil.Process(sleeper).status() == psutil.STATUS_ZOMBIE


@pytest.mark.slow
def test_each_setting_is_a_solver(bench, rrap):
    found = bench(flags="--solver 'lab.py:sized[twice=true,size=3,10]' --solver 'one=lab.py:sized[size=5]'")
    assert {name: (run["evaluations"], run["parameters"]) for name, run in found.items()} == {
        "lab.py:sized[size=3,twice=true]": (6, {"size": 3, "twice": True}),
        "lab.py:sized[size=10,twice=true]": (20, {"size": 10, "twice": True}),
        "one": (5, {"size": 5}),
    }
    line = "bench starter --runs 1 --evaluations 200 --out out --solver"
    assert "has changed" in rrap(f"{line} 'one=lab.py:sized[size=6]'", 2).stderr
    assert "Did you mean 'size'" in rrap(f"{line} 'lab.py:sized[sise=6]'", 2).stderr
    for faulty in ("[6]", "[size=]", "[size=1", "[]"):
        assert "cannot read the parameters" in rrap(f"{line} 'lab.py:sized{faulty}'", 2).stderr
    for faulty in ("exact[size=1]", "best=exact"):
        assert "takes no label and no parameters" in rrap(f"{line} '{faulty}'", 2).stderr
    assert "2 settings" in rrap("solve starter --solver 'de[popsize=2,3]'", 2).stderr


@pytest.fixture
def library(write, tmp_path, monkeypatch):
    """An installed package, which counts its imports and holds a solver."""
    (tmp_path / "site").mkdir()
    write("site/optim/__init__.py", "open('imports', 'a').write('.')\nSEEN = []\n")
    write("site/optim/ga.py", "def solve(task, rng):\n    return task.lower\n")
    write("site/optim-1.2.dist-info/METADATA", "Metadata-Version: 2.1\nName: optim\nVersion: 1.2\n")
    write("site/optim-1.2.dist-info/top_level.txt", "optim\n")
    monkeypatch.syspath_prepend(tmp_path / "site")


@pytest.mark.skipif(not psutil.LINUX, reason="only Linux forks")
def test_a_library_is_imported_once_and_no_run_sees_another(rrap, write, records, library):
    body = "import optim; optim.SEEN.append(1); task.evaluate([task.lower] * len(optim.SEEN))"
    write("mine.py", f"def solve(task, rng):\n    {body}\n")
    rrap("bench starter --solver mine.py:solve --runs 5 --out out")
    assert Path("imports").read_text() == ".."  # to check the solver, and in the one worker
    assert [(run["evaluations"], run["versions"]["optim"]) for run in records("out")] == [(1, "1.2")] * 5


@pytest.mark.slow
def test_a_changed_package_is_not_mixed_in(rrap, write, library):
    write("mine.py", "from optim.ga import solve\n")
    lines = [f"bench starter --solver {name}:solve --out {name}.out --runs" for name in ("optim.ga", "mine.py")]
    for line in lines:
        rrap(f"{line} 1")
    write("site/optim/ga.py", "def solve(task, rng):\n    return task.upper  # changed\n")
    for line in lines:
        assert "its package optim has changed" in rrap(f"{line} 2", 2).stderr


@pytest.mark.slow
def test_a_changed_settings_file_is_not_mixed_in_but_a_log_may_grow(rrap, write, records):
    body = "open('log', 'a').write('.'); open('log').read(); task.evaluate([task.lower] * int(open('size').read()))"
    write("mine.py", f"def solve(task, rng):\n    {body}\n")
    write("size", "3")
    line = "bench starter --solver mine.py:solve --out out --runs"
    rrap(f"{line} 1")
    rrap(f"{line} 2")
    assert [list(run["inputs"]) for run in records("out")] == [["size"]] * 2
    write("size", "4")
    assert "its file size has changed" in rrap(f"{line} 3", 2).stderr


def test_a_settings_file_that_changes_during_the_campaign_stops_it(rrap, write, records):
    edit = "os.system('echo 1 >> size'); os.utime('size', (0, 0))"
    write("mine.py", f"import os\ndef solve(task, rng):\n    open('size').read(); {edit}\n    return task.lower\n")
    os.utime(write("size", "3"), (0, 0))
    assert "during the campaign" in rrap("bench starter --solver mine.py:solve --out out --runs 2", 2).stderr
    assert len(records("out")) == 1


@pytest.mark.slow
def test_the_first_function_can_go_on_beside_a_second(rrap, write):
    first = "def first(task, rng):\n    return task.lower\n"
    write("mine.py", first)
    line = "bench starter --solver mine.py:first --out out --runs"
    rrap(f"{line} 1")
    write("mine.py", first + first.replace("first", "second"))
    assert "--unchanged 'mine.py:first'" in rrap(f"{line} 2", 2).stderr
    assert "(1 new)" in rrap(f"{line} 2 --unchanged mine.py:first").stdout
    assert "(1 new)" in rrap(f"{line} 3").stdout  # the records remember it
    write("mine.py", first.replace("lower", "upper"))
    rrap(f"{line} 4", 2)
