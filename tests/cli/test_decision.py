"""`solve` and `report` open with the decision."""

import csv
import io
import json

import pytest
from samples import SMALL, series


def words(result):
    return " ".join(result.stdout.split())


@pytest.mark.parametrize("command", ["solve a.yaml", "report a.yaml"])
def test_the_decision_comes_before_the_bound(rrap, write, command):
    """Three pumps and two valves: 0.999 * 0.96 = 0.95904, so one mission in 24.4 fails."""
    write("a.yaml", SMALL)
    text = words(rrap(command))
    parts = ["Buy 5 units, 3 of them spare, at a cost of 12.", "1 mission of 24.4", "Proved optimal", "pump 3", "Bound"]
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)


def test_only_a_bound_is_called_a_proof(rrap):
    text = rrap("solve starter --solver de --evaluations 300").stdout
    assert "Not proved optimal." in text
    assert "Proved" not in text


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("name: as-built, x: [1, 2]", "costs 8 and fails in 13.6% of missions. To change: pump from 1 to 3. "),
        ("name: Old, x: [3, 2]", "With the design Old, the system costs 12 and fails in 1 mission of 24.4. Nothing"),
        ("name: As built, source: drawing 7, x: [3, 3]", "That does not meet this case: cost is 15, over the limit"),
    ],
)
def test_what_changes_from_the_design_as_built(rrap, write, entry, expected):
    write("a.yaml", SMALL + f"published: [{{name: Smith, source: a paper, x: [2, 2]}}, {{{entry}}}]")
    assert expected in words(rrap("solve a.yaml"))


def test_a_published_design_is_not_taken_as_built(rrap):
    assert "To change" not in rrap("solve p1").stdout


def test_a_large_plant_lists_its_spares_first(rrap, write):
    units = [{"reliability": 0.9999, "max_units": 3}] * 300
    units[250], units[120] = {"reliability": 0.5, "max_units": 3}, {"reliability": 0.99, "max_units": 3}
    write("a.yaml", json.dumps(series(*units, limit=303)))
    lines = rrap("solve a.yaml").stdout.splitlines()
    assert lines[8:10] == ["3 units each, 2 spare (1 subsystem): s250.", "2 units each, 1 spare (1 subsystem): s120."]
    assert len(lines) < 60


@pytest.mark.parametrize(
    ("line", "first"),
    [
        ("solve a.yaml", ["Case", "Status", "Objective", "Bound"]),
        ("solve a.yaml --explain", ["row", "", "pump", "pump", "valve", "valve", "cost"]),
        ("report a.yaml", ["row", "Status", "Objective", "Bound"]),
    ],
)
def test_the_csv_keeps_the_order_of_the_release(rrap, write, line, first):
    write("a.yaml", SMALL)
    rows = list(csv.reader(io.StringIO(rrap(f"{line} --format csv").stdout)))
    assert [row[rows[0][0] == "table"] for row in rows[: len(first)]] == first


def test_a_fixed_standby_adds_no_row_to_the_released_csv(rrap):
    text = rrap("evaluate pump-station --x bar:2,sealed:3,1,1,2 --format csv").stdout
    assert [row[0] for row in csv.reader(io.StringIO(text))].index("Reliability") == 7
