"""What users of Windows and macOS meet. The branches for those systems are forced, so they run anywhere."""

import codecs
import csv
import json
import ntpath
import os
import re
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from rrap_cli.bench import processes, supervisor
from rrap_cli.cli import COMMANDS
from rrap_cli.cli.console import emit
from rrap_cli.errors import missing_extra
from rrap_cli.output.document import Document, Table, Text
from rrap_cli.output.formats import render
from rrap_cli.output.formats.latex_text import ESCAPES, TYPESET
from rrap_cli.solvers.heuristic import plugins

PARTS = "name,reliability,cost\nfan,0.9,2\n"
SIGNS = "£ € ± \N{MULTIPLICATION SIGN} \N{EN DASH} š"


@pytest.fixture
def named(write):
    def problem(*names):
        subsystems = [{"name": name, "reliability": 0.9, "cost": 1} for name in names]
        data = {
            "subsystems": subsystems,
            "resources": {"cost": {"limit": 9}},
            "cases": {"a": {"maximize": "reliability"}},
        }
        write("plant.yaml", json.dumps(data, ensure_ascii=False))

    return problem


def columns_taken(text):
    visible = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in visible)


@pytest.mark.parametrize("long", ["", "冷却水循環ポンプ" * 9])
def test_wide_characters_line_up(monkeypatch, long):
    monkeypatch.setenv("COLUMNS", "60")
    rows = [[name, "end"] for name in ("冷却ポンプ" + long, "Gebla\u0308se", "fan")]
    lines = render(Document("", [Table("", ["名前", "end"], rows)]), "table").splitlines()
    assert len({columns_taken(line.partition("end")[0]) for line in lines if "end" in line}) == 1
    assert max(map(columns_taken, lines)) <= 60


def test_latex_keeps_common_signs():
    text = render(Document("", [Text("", [SIGNS, "λ ≤ Gebla\u0308se"])]), "latex")
    assert SIGNS in text
    assert "U+" not in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_sets_every_character_that_is_kept(tmp_path):
    letters = [letter for letter in map(chr, range(0x21, 0x2200)) if TYPESET.match(letter) and letter.isprintable()]
    text = render(Document("", [Text("", [" ".join([*letters, *ESCAPES, "泵"])])]), "latex")
    (tmp_path / "out.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "out.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout


@pytest.mark.slow
def test_a_pdf_plot_has_no_type_3_font(rrap, named):
    pytest.importorskip("matplotlib")
    named("fan")
    rrap("sweep plant.yaml --vary cost=2,3 --plot plot.pdf")
    data = Path("plot.pdf").read_bytes()
    assert b"/FontFile2" in data
    assert b"/Type3" not in data


def test_a_csv_file_keeps_any_name_for_excel(rrap, named):
    names = ["泵", 'a "b", c; d', "Šroub"]
    named(*names)
    rrap("solve plant.yaml -o out.csv")
    assert Path("out.csv").read_bytes().startswith(codecs.BOM_UTF8)
    cells = " ".join(cell for row in csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()) for cell in row)
    assert [name for name in names if name not in cells] == []


@pytest.mark.parametrize(
    ("platform", "before", "marked"), [("win32", "", True), ("win32", "x", False), ("linux", "", False)]
)
def test_on_windows_a_redirected_csv_is_marked_too(monkeypatch, write, platform, before, marked):
    path = write("out.csv", before)
    with path.open("a", encoding="cp1252") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "platform", platform)
        emit(Document("", [], sheet=Table("", ["泵"], [])), "csv", None)
    assert path.read_bytes() == before.encode() + codecs.BOM_UTF8 * marked + "泵\n".encode()


def test_a_legacy_code_page_on_standard_output_is_no_error(named, tmp_path):
    named("泵")
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "rrap_cli", "solve", "plant.yaml"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert (done.returncode, rb"\u6cf5" in done.stdout) == (0, True)


def test_hints_suit_cmd_exe(rrap, write, monkeypatch):
    write("parts.csv", PARTS)
    rrap("init first.yaml --from parts.csv")  # imports what it needs, as the real system
    monkeypatch.setattr("rrap_cli.cli.console.sys", type("Windows", (), {"platform": "win32"}))
    assert rrap("init 'my plant.yaml' --from parts.csv").stdout.endswith('rrap solve "my plant.yaml"\n')
    assert 'pip install ".[plot]"' in missing_extra("Plots", "plot")


@pytest.mark.parametrize(
    ("folder", "path"), [(r"C:\work\plans", "../data/parts.xlsx"), ("D:\\", "C:/work/data/parts.xlsx")]
)
def test_the_path_of_a_sheet_on_windows(monkeypatch, folder, path):
    from pathlib import PureWindowsPath

    from rrap_cli.starters import from_sheet

    monkeypatch.setattr(from_sheet, "os", type("Windows", (), {"path": ntpath, "sep": "\\"}))
    assert from_sheet._seen_from(PureWindowsPath(folder), PureWindowsPath(r"C:\work\data\parts.xlsx")) == path


def test_a_path_with_backslashes_opens_anywhere(rrap, write):
    write("data/parts.csv", PARTS)
    write("plant.yaml", "subsystems: data\\parts.csv\r\nresources: {cost: {limit: 4}}\r\n")
    assert "fan" in rrap("solve plant.yaml").stdout


@pytest.mark.parametrize(("method", "line"), [("replace", "solve starter -o out.csv"), ("open", "init --from out.csv")])
def test_a_file_that_excel_has_open(rrap, write, monkeypatch, method, line):
    path, usual = write("out.csv", PARTS), getattr(Path, method)

    def locked(self, *arguments, **options):
        if "out.csv" in self.name:
            raise PermissionError(13, "Permission denied")
        return usual(self, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, method, locked)
        assert "Close it" in rrap(line, 2).stderr
    assert (path.read_text(), os.listdir()) == (PARTS, ["out.csv"])


def test_a_drive_that_numbers_no_file_is_guarded_by_name(rrap, write, monkeypatch):
    path, usual = write("parts.csv", PARTS), os.stat
    write("plant.yaml", "subsystems: parts.csv\nresources: {cost: {limit: 4}}\n")

    def unnumbered(*arguments, **options):
        mode, _, *rest = usual(*arguments, **options)
        return os.stat_result((mode, 0, *rest))

    rrap("solve plant.yaml")
    monkeypatch.setattr(os, "stat", unnumbered)
    monkeypatch.setattr(os.path, "normcase", str.lower)
    assert "never overwrites" in rrap("solve plant.yaml -o PARTS.CSV", 2).stderr
    rrap("solve plant.yaml -o other.csv")
    assert path.read_text() == PARTS


def pretend(monkeypatch, module, platform):
    monkeypatch.setattr(module, "sys", type("System", (), {"platform": platform}))


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_the_help_suit_cmd_exe(rrap, command):
    examples = re.findall(r"^ +rrap .*", rrap(f"{command} --help").stdout, re.MULTILINE)
    assert examples
    assert [line for line in examples if " '" in line] == []


def test_a_programs_path_keeps_its_backslashes_on_windows(monkeypatch):
    pretend(monkeypatch, plugins, "win32")
    monkeypatch.setattr(shutil, "which", lambda name: name)
    (found,) = plugins.find_programs(r'"C:\Program Files\es.exe" data\new.m')
    assert found.command == (r"C:\Program Files\es.exe", r"data\new.m")


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_runs_are_spawned_where_forking_is_unsafe(monkeypatch, platform):
    pretend(monkeypatch, supervisor, platform)
    assert supervisor._start_method() == "spawn"


@pytest.mark.parametrize("end", [processes.kill_run, processes.kill_helper])
def test_a_process_is_ended_without_process_groups(monkeypatch, end):
    pretend(monkeypatch, processes, "win32")
    for name in ("killpg", "getpgid"):
        monkeypatch.delattr(os, name, raising=False)
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as child:
        end(child.pid)
        assert child.wait(60) != 0
