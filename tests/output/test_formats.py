import csv
import io
import json
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

from rrap_cli.wording import reliability_text

NAMES = ["<b>x</b>", "=1+1", "a|b *c* [d](e)", r"50% $_#&{}\~^", "Kühler 泵", "long " * 30 + "name"]
PROBLEM = {
    "name": "<b>$a_",
    "title": "</title><script>",
    "structure": {
        "series": [NAMES[0], {"links": [["in", NAMES[1]], [NAMES[1], "out"]]}, {"at_least": 2, "of": NAMES[2:]}]
    },
    "subsystems": [
        {"name": name, "max_units": 2, "parts": [{"name": "<b>", "reliability": 0.9, "cost": 1}]} for name in NAMES
    ],
    "resources": {"cost": {"limit": 9}, "<b>$\\w$": {"use": "x", "limit": 20}},
    "cases": {"<b>$^$": {"maximize": "reliability"}},
    "published": [{"name": "@<b>", "x": [1] * 6, "printed": {"<b>": {"reliability": "0.50"}}}],
}
COMMANDS = [
    "solve odd.yaml --explain",
    "compare odd.yaml",
    "audit odd.yaml",
    "sweep odd.yaml --vary cost=7,9",
    "front odd.yaml",
    "report odd.yaml",
]


@pytest.fixture(autouse=True)
def odd(write):
    write("odd.yaml", json.dumps(PROBLEM, ensure_ascii=False))


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("command", COMMANDS)
def test_names_stay_text_in_every_format(rrap, as_json, command):
    assert "<b>$a_" in json.dumps(as_json(command))
    page = Page(rrap(f"{command} --format html").stdout)
    assert not page.tags & {"b", "script"}
    assert "<b>$a_" in page.text
    markdown = rrap(f"{command} --format markdown").stdout
    assert "<b>" not in markdown
    for table in re.findall(r"(?:^\|.*\n)+", markdown, re.MULTILINE):
        assert len({len(re.findall(r"(?<!\\)\|", row)) for row in table.splitlines()}) == 1
    rows = list(csv.reader(io.StringIO(rrap(f"{command} --format csv").stdout)))
    assert len({len(row) for row in rows}) == 1
    assert not [cell for row in rows for cell in row if re.match(r"[=+@]|-\D", cell)]
    assert r"\textless{}b\textgreater{}\$a\_" in rrap(f"{command} --format latex").stdout


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("command", [*COMMANDS, "compare all"])
@pytest.mark.slow
def test_the_latex_compiles(rrap, command):
    rrap(f"{command} --output out.tex")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "out.tex"], capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout


def test_the_page_is_whole_and_self_contained(rrap):
    page = Page(rrap("report odd.yaml --format html").stdout)
    assert [source[:5] for source in page.sources] == ["data:", "data:"]
    for words in [*NAMES, "Block diagram", "2 of 4", "The trade-off", "If the figures are wrong", "MPI", "Assumptions"]:
        assert words in page.text


def test_csv_has_full_precision(rrap, as_json):
    rows = {row[0]: row[1] for row in csv.reader(io.StringIO(rrap("solve p3 --case tco --format csv").stdout))}
    assert float(rows["r 1"]) == as_json("solve p3 --case tco")["design"][0]["r"]


@pytest.mark.parametrize(
    ("fails", "text"), [(1e-3, "0.999000"), (1.234e-9, "0.999999998766"), (1e-20, "1 - 1.000e-20")]
)
def test_a_reliability_is_never_rounded_to_1(fails, text):
    assert reliability_text(1 - fails, fails) == text
