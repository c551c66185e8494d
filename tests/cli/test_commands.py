import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from rrap_cli import __version__
from rrap_cli.cli import COMMANDS

ROOT = Path(__file__).parents[2]


def test_the_json_has_its_promised_fields(as_json):
    result = as_json("solve p3 --case tco")
    fields = (
        "format problem case solver status objective bound gap reliability unreliability design resources tco seconds"
    )
    assert set(fields.split()) <= set(result)
    assert set(result["design"][0]) == {"name", "x", "r", "running"}
    assert result["resources"]["volume"] == {"used": 105, "limit": 110, "slack": 5, "enforced": True}
    assert sum(result["tco"].values()) == pytest.approx(result["objective"])
    assert [each["case"] for each in as_json("solve starter")["results"]] == ["reliability", "cost", "tco"]


def test_what_if_enforces_a_lifted_limit(as_json):
    assert as_json("solve p1 --case tco --limit cost=200")["resources"]["cost"]["used"] == pytest.approx(200)
    assert as_json("solve p1 --case tco --limit cost=200 --target 99%", 1)["status"] == "infeasible"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("slove p1", "Did you mean 'solve'"),
        ("solve p9", "p1, p2"),
        ("solve nowhere.yaml", "nowhere.yaml"),
        ("solve p1 --case tc", "reliability, cost, tco"),
        ("solve p1 --limit cots=1", "Did you mean 'cost'"),
        ("solve p1 --limit cost", "RESOURCE=VALUE"),
        ("solve p1 --limit cost=nan", "a number"),
        ("solve p1 --target 99", "0.99"),
        ("solve p1 --gap nan", "--gap"),
        ("solve p1 --solver ga.py:solve", "ga.py"),
        ("solve p1 --output p1.yaml", "never overwrites"),
        ("evaluate p1", "--x"),
        ("evaluate p1 --x 3,2 --r 0.9", "5 subsystems"),
        ("evaluate p1 --x 3,2,2,3,3 --r 1,1,1,1,1", "finite price"),
        ("evaluate starter --x 1,1,1,2", "basic:1"),
        ("evaluate starter --x basic:a,1,1,2", "'a'"),
        ("sweep p1 --vary target=1:2", "FIRST:LAST:COUNT"),
        ("sweep p1 --vary cost=1:2:99999999", "10,000"),
        ("sweep p1 --vary cost=0:2:3:log", "above 0"),
        ("sweep p1 --vary downtime_cost=1,2", "does not minimise TCO"),
        ("sweep p1 --plot a.gif", ".png"),
        ("front p1 --resource wieght", "Did you mean 'weight'"),
        ("front p1 --resolution 5", "0.05 or 5%"),
        ("front p1 --resolution nan", "--resolution"),
        ("report .", "runs.jsonl"),
    ],
)
def test_bad_usage_exits_2_with_the_remedy(rrap, line, words):
    result = rrap(line, 2)
    assert words in result.stderr
    assert not result.stdout


def test_init_writes_a_file_that_solves_and_never_overwrites(rrap, as_json, tmp_path):
    rrap("init")
    assert "mtbf: 20 y" in (tmp_path / "system.yaml").read_text()
    assert {each["status"] for each in as_json("solve system.yaml")["results"]} == {"optimal"}
    (tmp_path / "system.yaml").write_text("mine")
    rrap("init", 2)
    assert (tmp_path / "system.yaml").read_text() == "mine"


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples(rrap, name):
    assert re.search(rf"Examples:\n +rrap {name}", rrap(f"{name} --help").stdout)


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_fits_a_screen(rrap, name):
    lines = rrap(f"{name} --help").stdout.splitlines()
    assert len(lines) <= 36
    assert [line for line in lines if len(line) > 80] == []


def test_version(rrap):
    assert rrap("--version").stdout == f"rrap {__version__}\n"


def test_what_a_plug_in_prints_stays_out_of_the_json(as_json, write):
    write("loud.py", "def solve(task, rng):\n    print('hello')\n    return task.lower\n")
    assert as_json("solve starter --case reliability --solver loud.py:solve")["status"] == "feasible"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal(tmp_path):
    ours, theirs = os.openpty()
    code = "from rrap_cli.cli import main, progress; progress.QUIET = progress.INTERVAL = 0; main()"
    subprocess.run([sys.executable, "-c", code, "solve", "p1", "--case", "cost"], stderr=theirs, cwd=ROOT, check=True)
    assert re.search(r"best \S+, bound \S+, gap", os.read(ours, 10_000).decode())


@pytest.mark.slow
def test_the_wheel_runs_in_an_empty_folder(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    (empty := tmp_path / "empty").mkdir()

    def run(line):
        command = [sys.executable, "-m", "rrap_cli", *line.split()]
        return subprocess.run(
            command, cwd=empty, env=os.environ | {"PYTHONPATH": str(site)}, capture_output=True, text=True
        )

    assert "Table 7" in run("compare all").stdout
    assert run("check pump-station").returncode == 0
    assert run("report starter --format html").returncode == 0
    assert "part of the installation" in run("check --update").stderr
