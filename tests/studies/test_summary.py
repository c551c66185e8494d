"""The closing table of a comparison, and its footnotes."""

import re

import pytest
from samples import SMALL

from rrap_cli.files.builtin import CONFIGS


def verdicts(found):
    return {(each["problem"], each["case"]): each["verdict"] for each in found["summary"]}


def test_the_paper_is_reproduced_on_one_screen(rrap):
    text = rrap("compare all --summary").stdout
    assert len(text.splitlines()) <= 25
    assert "12 of 12 agree" in text
    assert re.search(r"p1 +tco +TCO based +445\.5 +445\.4622 +yes", text)


def test_the_comparison_ends_with_its_summary(rrap):
    assert rrap("compare p4").stdout.endswith(rrap("compare p4 --summary").stdout)


@pytest.mark.parametrize(
    ("old", "new", "case", "verdict"),
    [
        ("limit: 175", "limit: 180", "reliability", "improved"),
        ("limit: 175", "limit: 170", "reliability", "unreachable"),
        ("limit: 175", "limit: 1e-9", "reliability", "unreachable"),
        ("downtime_cost: 5000", "downtime_cost: 5100", "tco", "unreachable"),
        ("tco: 445.5", "tco: 446.5", "tco", "improved"),
        ("cost: 2.808090", "cost: 2.708090", "cost", "improved"),
    ],
)
def test_the_summary_follows_the_config(as_json, write, old, new, case, verdict):
    write("p.yaml", (CONFIGS / "p1.yaml").read_text().replace(old, new))
    assert verdicts(as_json("compare p.yaml --summary"))["p1", case] == verdict


def test_an_unproved_result_never_agrees(as_json):
    assert set(verdicts(as_json("compare p3 --summary --time-limit 1e-9")).values()) == {"unproved", "unpublished"}


def test_nines_are_compared_by_their_failures(as_json, write):
    """0.999999 and 0.9999999 are within 0.01% of each other, yet one fails ten times as often."""
    text = SMALL.replace("0.9,", "0.9999999,").replace("0.8,", "1,").replace("limit: 12", "limit: 5")
    write("a.yaml", text + "published: [{name: old, printed: {T: {reliability: 0.99999901}}}]")
    assert verdicts(as_json("compare a.yaml --summary")) == {("small", "best"): "improved"}


def test_a_sentence_is_said_once_under_a_table(rrap):
    text = rrap("compare p4 --format markdown").stdout
    for sentence in ("as rounded for print", "can explain this", "Infeasible by", "not given by the source"):
        assert text.count(sentence) == 1
    assert "Kim and Bae \\[22\\], MPI (%) 18.18" in text


def test_the_summary_and_the_audit_count_the_same_misprints(rrap):
    assert "lists 9 misprints" in rrap("compare p4 --summary").stdout
    assert "9 misprints and 2 infeasible designs" in rrap("audit p4").stdout


def test_each_of_a_files_own_designs_has_a_row(rrap, write):
    designs = "[{name: As built, x: [1, 1]}, {name: Offer, x: [2, 2]}, {name: Dream, x: [1, 40]}]"
    write("a.yaml", f"{SMALL}published: {designs}")
    rows = [line.split() for line in rrap("compare a.yaml --summary").stdout.splitlines() if line.startswith("small")]
    assert [(row[2], row[-1]) for row in rows] == [("Offer", "beaten"), ("As", "beaten"), ("Dream", "infeasible")]


def test_designs_that_both_round_to_1_are_told_apart(rrap, write):
    subsystems = "[{name: a, unreliability: 1e-9, cost: 1, max_units: 3}]"
    write("a.yaml", f"subsystems: {subsystems}\npublished: [{{name: Ours, x: [2]}}]")
    assert re.search(r"Ours +1 - 1.0+e-18 +1 - 1.0+e-27 +beaten", rrap("compare a.yaml --summary").stdout)
