"""Path sets are drawn as the network that has them, and named groups once."""

import json
import random
import re
from itertools import combinations

import pytest
from samples import series

from rrap_cli import from_dict, load
from rrap_cli.model.structure import IN, OUT, Paths
from rrap_cli.output.views.diagram import block_diagram
from rrap_cli.output.views.junctions import wiring_of


def connects(wiring, working):
    reached = {IN}
    for _ in wiring:
        reached |= {end for block in working if reached & set(wiring[block]) for end in wiring[block]}
    return OUT in reached


def minimal_paths(wiring):
    found = []
    for size in range(1, len(wiring) + 1):
        for blocks in map(frozenset, combinations(wiring, size)):
            if not any(path <= blocks for path in found) and connects(wiring, blocks):
                found.append(blocks)
    return set(found)


def names_drawn(problem):
    return re.findall(r"<strong>(.*?)</strong>", block_diagram(problem, (), "").html)


def test_p3_is_the_bridge():
    problem = load("p3")
    wiring = wiring_of(problem.structure)
    assert [block for block, ends in wiring.items() if not {IN, OUT} & set(ends)] == [4]
    assert sorted(names_drawn(problem)) == ["1", "2", "3", "4", "5"]


@pytest.mark.parametrize("seed", range(20))
def test_a_network_is_recovered_from_its_shuffled_paths(seed):
    rng = random.Random(seed)
    paths = minimal_paths(dict(enumerate(rng.sample(list(combinations([IN, OUT, 0, 1, 2, 3], 2)), 10))))
    shuffled = [tuple(rng.sample(sorted(path), len(path))) for path in sorted(paths, key=sorted)]
    assert minimal_paths(wiring_of(Paths(tuple(rng.sample(shuffled, len(shuffled)))))) == paths


def test_paths_that_no_network_has_are_drawn_as_rows():
    """Two out of three."""
    paths = {"paths": [["s0", "s1"], ["s1", "s2"], ["s0", "s2"]]}
    problem = from_dict(series(*[{"reliability": 0.9}] * 3) | {"structure": paths})
    assert names_drawn(problem) == ["s0", "s1", "s1", "s2", "s0", "s2"]


def test_a_shared_group_is_drawn_once():
    groups = {
        "supply": {"parallel": ["s0", "s1"]},
        "a": {"series": ["s2", "supply"]},
        "b": {"series": ["s3", "supply"]},
    }
    problem = from_dict(series(*[{"reliability": 0.9}] * 4) | {"groups": groups, "structure": {"parallel": ["a", "b"]}})
    assert names_drawn(problem) == ["s2", "supply", "s3", "supply", "s0", "s1"]


def test_an_unproved_case_does_not_wait_for_a_plot(rrap, write):
    write("a.yaml", json.dumps(series({"reliability": 0.9})))
    assert "<img" in rrap("report a.yaml --format html").stdout
    assert "Not drawn" in rrap("report p3 --format html --time-limit 1e-9").stdout
