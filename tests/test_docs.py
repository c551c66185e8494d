"""Run the examples in the docs.

A fenced block with a file name is saved under it, and any other Python block is run. In a console block each command
is run, and the lines under it must be in its output, in order.
"""

import re
from pathlib import Path

import pytest

from rrap_cli import limits

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SLOW = ("benchmark-results.md", "benchmark-your-algorithm.md", "literature.md", "stress.md", "trade-offs.md")


def blocks(page):
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[pytest.mark.slow] * (page.name in SLOW))
        for page in PAGES
        if {"console", "python"} & {block[0] for block in blocks(page)}
    ],
    ids=lambda page: page.name,
)
def test_the_examples_run(rrap, write, page):
    namespace = {}
    for language, name, body in blocks(page):
        if name:
            write(name, body)
        elif language == "python":
            exec(body, namespace)
        elif language == "console":
            for command, *shown in (part.splitlines() for part in body.split("$ rrap ")[1:]):
                output = rrap(command, 1 if "# exits 1" in shown else 0).output
                lines = (line.split() for line in output.splitlines())
                assert [
                    line for line in shown if line not in ("", "...", "# exits 1") and line.split() not in lines
                ] == [], output


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", prose)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_limit_is_documented():
    text = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8").replace("1e30", f"{1e30:,}")
    assert [name for name, value in vars(limits).items() if name.isupper() and f"{value:,}" not in text] == []
