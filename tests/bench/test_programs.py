"""Solvers that talk over standard input and output, and the examples in the docs."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rrap_cli import evaluate, load

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
TALKER = """\
import sys
header = dict(line.strip().partition(" ")[::2] for line in iter(sys.stdin.readline, "start\\n"))
lower, mode = header["lower"], header["parameter"].split()[1]
print("A banner")
if mode == "good":
    for count in (1, 2, 9):
        print("evaluate", *[lower] * count, flush=True)
        print(input(), file=open("answers", "a"))
    print(header["seed"], header["budget"], header["constraints"], file=open("answers", "a"))
elif mode == "crashes":
    sys.exit(3)
elif mode != "mute":
    print({"short": "evaluate 1", "words": "evaluate one", "declines": "unsupported no integers"}[mode])
"""


@pytest.fixture
def talker(write):
    write("talker.py", TALKER)
    return lambda modes: "--program " + shlex.quote(f"t={shlex.quote(sys.executable)} talker.py [mode={modes}]")


def test_a_program_gets_the_scores_the_seed_and_the_budget(rrap, records, talker):
    rrap(f"bench p1 {talker('good')} --runs 1 --evaluations 5 --out out")
    (run,) = records("out")
    one, two, stop, header = (line.split() for line in Path("answers").read_text().splitlines())
    assert (stop, header) == (["stop"], [str(run["seed"]), "5", "3"])
    assert list(map(float, two)) == pytest.approx(list(map(float, one)) * 2)
    scored = evaluate(load("p1"), "reliability", [1] * 5, [1e-6] * 5)
    assert list(map(float, one[:2])) == pytest.approx([scored.unreliability, 12 / 110 - 1])
    assert (run["status"], run["evaluations"], run["parameters"]) == ("feasible", 5, {"mode": "good"})


@pytest.mark.slow
def test_a_faulty_program_fails_with_the_reason(rrap, records, talker):
    rrap(f"bench p1 {talker('crashes,mute,short,words,declines')} --runs 1 --out out", 1)
    reasons = {run["parameters"]["mode"]: f"{run['status']}: {run['reason']}" for run in records("out")}
    assert reasons.pop("declines") == "skipped: no integers"
    expected = {"crashes": "exit code 3", "mute": "without a line", "short": "each design has 10", "words": "'one'"}
    assert [mode for mode, words in expected.items() if words not in reasons[mode]] == []


@pytest.mark.slow
def test_a_changed_or_missing_program_is_refused(rrap, talker, write):
    line = f"bench p1 {talker('good')} --evaluations 5 --out out --runs"
    rrap(f"{line} 1")
    write("talker.py", TALKER + "\n")
    assert "its file talker.py has changed" in rrap(f"{line} 2", 2).stderr
    assert "there is no program './absent'" in rrap("bench p1 --program ./absent --out out", 2).stderr


@pytest.mark.parametrize("tool", ["cc", "octave-cli"])
@pytest.mark.slow
def test_the_example_programs_search_and_repeat(rrap, records, tool):
    if not shutil.which(tool):
        pytest.skip(f"needs {tool}")
    if tool == "cc":
        subprocess.run(["cc", "-Wall", "-Werror", "-o", "climb", EXAMPLES / "climb.c", "-lm"], check=True)
    else:
        shutil.copy(EXAMPLES / "evolve.m", ".")
    program = "./climb [step=0.3]" if tool == "cc" else "octave-cli evolve.m [population=20]"
    for folder in ("one", "two"):
        rrap(f"bench p1 --program '{program}' --runs 2 --evaluations 2010 --out {folder}")
    assert records("one") == records("two")
    assert [(run["evaluations"], run["objective"] > 0.8) for run in records("one")] == [(2010, True)] * 2
    assert len({run["objective"] for run in records("one")}) == 2


@pytest.mark.slow
def test_the_mealpy_example(rrap, records):
    rrap(f"bench p1 --solver {shlex.quote(str(EXAMPLES / 'mealpy_gwo.py'))}:solve --runs 1 --evaluations 900 --out out")
    (run,) = records("out")
    assert (run["status"], run["evaluations"], "mealpy" in run["versions"]) == ("feasible", 900, True)


@pytest.mark.slow
def test_the_pymoo_example(rrap, records):
    solver = shlex.quote(f"{EXAMPLES / 'pymoo_ga.py'}:solve[population=20]")
    rrap(f"bench p1 --solver {solver} --runs 1 --evaluations 900 --out out")
    (run,) = records("out")
    assert (run["status"], run["evaluations"], "pymoo" in run["versions"]) == ("feasible", 900, True)
