"""No output harms an input, and a write that cannot be done is a clear error."""

import codecs
import os
import subprocess
import sys
from pathlib import Path

import pytest

from rrap_cli.cli.console import shell_word

PROBLEM = "subsystems: parts.csv\nresources: {cost: {limit: 9}}\ncases: {best: {maximize: reliability}}\n"
PARTS = "name,reliability,cost,vendor\nKühler,0.9,2,Acme\n"
posix = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs the devices of Linux")


@pytest.fixture(autouse=True)
def parts(write):
    write("plant.yaml", PROBLEM)
    return write("parts.csv", PARTS)


def started(line, folder, **streams):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    command = [sys.executable, "-m", "rrap_cli", *line.split()]
    return subprocess.run(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True, **streams)


@pytest.mark.parametrize("command", ["solve", "compare", "audit", "sweep", "report", "check", "evaluate --x 1"])
def test_no_command_overwrites_the_parts_list(rrap, parts, command):
    assert "never overwrites" in rrap(f"{command} plant.yaml -o parts.csv", 2).stderr
    assert parts.read_text(encoding="utf-8") == PARTS


@posix
@pytest.mark.parametrize("option", ["-o soft.txt", "-o hard.txt", "-o new/../parts.csv", "--plot soft.svg"])
def test_nor_by_another_name(rrap, parts, option):
    os.symlink("parts.csv", "soft.txt")
    os.symlink("soft.txt", "soft.svg")
    os.link("parts.csv", "hard.txt")
    assert "parts.csv, an input" in rrap(f"sweep plant.yaml {option}", 2).stderr
    assert parts.read_text(encoding="utf-8") == PARTS


def test_designs_and_baselines_are_inputs_too(rrap):
    rrap("solve plant.yaml --case best -o design.json")
    assert "never overwrites" in rrap("evaluate plant.yaml --design design.json -o design.json", 2).stderr
    assert "never overwrites" in rrap("check plant.yaml --update -o results/plant.json", 2).stderr
    rrap("check plant.yaml --update")
    assert "never overwrites" in rrap("check plant.yaml -o results/plant.json", 2).stderr
    rrap("check plant.yaml")


@pytest.mark.parametrize("solver", ["mine.py:solve", "mine:solve"])
@pytest.mark.parametrize("name", ["mine.py", "steps.py"])
def test_a_solvers_code_is_an_input_too(rrap, write, solver, name):
    code = {"mine.py": "import steps\ndef solve(task, rng):\n    task.evaluate(task.lower)\n", "steps.py": "SIZE = 1\n"}
    paths = {file: write(file, text) for file, text in code.items()}
    assert "never overwrites" in rrap(f"solve plant.yaml --case best --solver {solver} -o {name}", 2).stderr
    assert paths[name].read_text() == code[name]


def test_an_earlier_output_is_replaced(rrap, write):
    path = write("out.csv", "old")
    rrap("solve plant.yaml -o out.csv")
    assert "optimal" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("output", "words"),
    [("folder/", "folder"), ("table.pdf", "pdflatex"), ("table.XLSX", ".csv"), ("parts.csv/out.txt", "not a folder")],
)
def test_an_impossible_output_is_refused_before_the_work(rrap, tmp_path, output, words):
    assert words in rrap(f"solve missing.yaml -o {output}", 2).stderr
    assert sorted(os.listdir(tmp_path)) == ["parts.csv", "plant.yaml"]


@posix
@pytest.mark.parametrize("output", ["/dev/stdout", "/dev/fd/{}"])
def test_a_redirected_log_is_kept(write, tmp_path, output):
    path = write("log.txt", "earlier\n")
    with path.open("a") as log:
        streams = {"stdout": log} if output == "/dev/stdout" else {"pass_fds": [log.fileno()]}
        assert started(f"solve plant.yaml -o {output.format(log.fileno())}", tmp_path, **streams).returncode == 0
    assert path.read_text(encoding="utf-8").startswith("earlier\n")
    assert "optimal" in path.read_text(encoding="utf-8")


@posix
@pytest.mark.parametrize("line", ["solve plant.yaml", "solve plant.yaml -o /dev/full"])
def test_a_full_disk_is_a_clear_error(tmp_path, line):
    with open("/dev/full", "w") as full:
        done = started(line, tmp_path, stdout=full)
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith("Error: cannot write")


@pytest.mark.parametrize("command", ["solve", "compare", "audit", "sweep", "report", "evaluate --x 1"])
def test_a_note_is_shown_once_and_travels_with_the_result(rrap, command):
    assert rrap(f"{command} plant.yaml").output.count("vendor") == 1
    for form in ("json", "markdown", "latex"):
        assert "vendor" in rrap(f"{command} plant.yaml --format {form}").stdout


def test_notes_are_shown_when_loading_fails(rrap, write):
    write("parts.csv", "name,reliability,outlay\nfan,0.9,2\n")
    note, error = rrap("solve plant.yaml", 2).stderr.splitlines()
    assert "'outlay'" in note
    assert "has no cost" in error


def test_a_csv_file_is_marked_for_excel_only_where_it_needs_it(rrap):
    rrap("solve plant.yaml -o plant.csv")
    rrap("solve starter -o starter.csv")
    assert Path("plant.csv").read_bytes().startswith(codecs.BOM_UTF8)
    assert Path("starter.csv").read_bytes().isascii()
    assert not rrap("solve plant.yaml --format csv").stdout_bytes.startswith(codecs.BOM_UTF8)


@pytest.mark.parametrize(
    ("platform", "word", "typed"),
    [
        ("win32", r"C:\plants\a.yaml", r"C:\plants\a.yaml"),
        ("win32", "Bob's R&D plant.yaml", '"Bob\'s R&D plant.yaml"'),
        ("win32", "my runs\\", '"my runs\\\\"'),
        ("darwin", "my plant.yaml", "'my plant.yaml'"),
    ],
)
def test_hints_are_quoted_for_the_shell_at_hand(monkeypatch, platform, word, typed):
    monkeypatch.setattr(sys, "platform", platform)
    assert shell_word(word) == typed
