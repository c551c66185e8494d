"""Warnings from reading, and hints in errors."""

import pickle

import pytest

from rrap_cli import InputError, from_dict, load
from rrap_cli.errors import near_miss
from rrap_cli.notes import Kind, merged, reading


def test_notes_of_one_sentence_become_one():
    rows = [reading(f"line {line}", "skipped {}.", f"row {line}") for line in range(1, 31)]
    one, other = merged([rows[0], "Another.", *pickle.loads(pickle.dumps(rows[1:])), "Another."])
    assert one == "line 1: skipped row 1, row 2, row 3, row 4, row 5, row 6, row 7, row 8 and 22 more."
    assert (other, one.kind, other.kind) == ("Another.", Kind.READING, Kind.READING)


@pytest.mark.parametrize(
    ("structure", "groups", "warned"),
    [
        ({"parallel": [{"series": ["a", "b"]}, {"series": ["b", "a"]}]}, None, True),
        ({"series": ["a", {"at_least": 2, "of": ["b", "b", "b"]}]}, None, True),
        ({"paths": [["a", "b"], ["b", "a"]]}, None, True),
        ({"parallel": ["north", "south"]}, {"north": {"series": ["a", "b"]}, "south": {"series": ["a", "b"]}}, True),
        ({"series": [{"parallel": ["a", "b"]}, {"parallel": ["a", "b"]}]}, None, False),
        ({"parallel": ["a", "b"]}, None, False),
    ],
)
def test_parallel_branches_of_the_same_blocks(structure, groups, warned):
    subsystems = [{"name": name, "reliability": 0.9, "max_units": 1} for name in "ab"]
    cases = {"best": {"maximize": "reliability"}}
    problem = from_dict({"structure": structure, "groups": groups, "subsystems": subsystems, "cases": cases})
    assert any("same blocks" in note for note in problem.notes) == warned


@pytest.mark.parametrize(
    ("typed", "choice", "hinted"),
    [
        ("unreliability", "reliability", False),
        ("reliabilty", "unreliability", False),
        ("availability", "reliability", False),
        ("Failure probability", "max_reliability", False),
        ("min_unit", "max_units", False),
        ("mttf", "mttr", False),
        ("requried", "required", True),
        ("max_unit", "max_units", True),
        ("unreliabilty", "unreliability", True),
    ],
)
def test_no_hint_turns_the_meaning_round(typed, choice, hinted):
    assert (near_miss(typed, [choice]) == choice) == hinted


def test_null_is_empty_except_as_a_name(write):
    text = "title: null\ndefaults: NULL\nsubsystems: [{name: null, reliability: %s, max_units: 1}]\n"
    text += "structure: {series: [null]}\ncases: {null: {maximize: reliability}}\n"
    problem = load(write("plant.yaml", text % 0.9))
    assert (problem.title, problem.subsystems[0].name, list(problem.cases)) == ("", "null", ["null"])
    with pytest.raises(InputError, match="not empty"):
        load(write("plant.yaml", text % "null"))
