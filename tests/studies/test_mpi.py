"""The MPI is the share of the other design's failures that ours removes. Here that is 75%, and -300% the wrong way."""

import json

import pytest
from samples import series

from rrap_cli.studies.figures import MPI, Span, with_mpi


@pytest.fixture
def problem(write):
    """One unit fails a quarter of the time, and two a sixteenth."""

    def save(mpi=75, **printed):
        published = [
            {"name": "one", "x": [1], "printed": {"T": {"reliability": "0.7500", "mpi": mpi, **printed}}},
            {"name": "two", "x": [2], "printed": {"T": {"reliability": "0.9375"}}},
            {"name": "bare", "printed": {"T": {"reliability": "0.7500", "mpi": mpi}}},
        ]
        extra = {"published": published, "comparison": {"reference_design": "two"}}
        write("a.yaml", json.dumps(series({"reliability": 0.75}, limit=2) | extra))

    return save


def test_in_the_comparison(as_json, problem):
    problem()
    designs = as_json("compare a.yaml")["comparisons"][0]["designs"]
    assert [each["mpi"] for each in designs[:3]] == pytest.approx([75, 0, 75])


def test_in_evaluate(as_json, problem):
    problem()
    assert as_json("evaluate a.yaml --x 1")["mpi"] == pytest.approx(75)


def test_in_the_audit(as_json, problem):
    problem()
    assert as_json("audit a.yaml")["findings"] == []
    problem(mpi=-300)
    (finding,) = as_json("audit a.yaml")["findings"]
    assert (finding["recomputed"], finding["kind"]) == (pytest.approx(75), "unexplained")


def test_in_the_audit_of_rounded_reliabilities(as_json, write):
    """The reliabilities 0.75 and 0.9375 were printed as 0.8 and 0.9, which give 50%."""
    published = [
        {"name": "one", "x": [1], "printed": {"T": {"reliability": "0.8", "mpi": 50}}},
        {"name": "two", "x": [2], "printed": {"T": {"reliability": "0.9"}}},
    ]
    extra = {"published": published, "comparison": {"reference_design": "two"}}
    write("a.yaml", json.dumps(series({"reliability": 0.75}, limit=2) | extra))
    assert [each["kind"] for each in as_json("audit a.yaml")["findings"]] == ["rounded"]


def test_at_the_ends_of_a_span():
    other, ours = {"unreliability": Span(0.25, 0.2, 0.5)}, {"unreliability": Span(0.0625, 0.05, 0.1)}
    assert vars(with_mpi(other, ours)[MPI]) == pytest.approx({"value": 75, "low": 50, "high": 90})


def test_in_a_campaign(rrap, as_json, write, problem):
    problem()
    write("fewest.py", "def solve(task, rng):\n    return task.lower\n")
    rrap("bench a.yaml --solver exact --solver fewest.py:solve --runs 1 --out runs")
    assert sorted(each["mpi"] for each in as_json("report runs")["summaries"]) == pytest.approx([0, 75])
