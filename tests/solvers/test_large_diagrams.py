"""Large diagrams are made smaller: subsystems that always appear together stand as one, and the order is sifted."""

import random
from functools import reduce
from operator import or_

import numpy as np
import pytest

from rrap_cli import from_dict
from rrap_cli.model.diagram import FAILS
from rrap_cli.model.logic import hidden
from rrap_cli.model.logic.build import build_diagram
from rrap_cli.model.logic.sifting import sifted


def random_tree(rng):
    """Gates of every kind over shared sets of events, some of which are spread over nested gates."""
    sets = [[f"e{at}_{each}" for each in range(rng.randint(1, 3))] for at in range(12)]
    kinds = [rng.choice(["series", "parallel", None]) for _ in sets]

    def gate(depth):
        kind = rng.choice(["series", "parallel", "series", "parallel", "of"])
        fitting = [names for names, own in zip(sets, kinds) if own in (kind, None)]
        inputs = [name for names in rng.sample(fitting, min(2, len(fitting))) for name in names]
        if kind != "of" and len(inputs) > 2:
            inputs = [inputs[0], {kind: inputs[1:]}]
        inputs += [gate(depth - 1) for _ in range(3 if depth else 0)] or ["last"]
        return {kind: inputs} | ({"at_least": min(2, len(inputs))} if kind == "of" else {})

    return gate(3)


def works(block, state):
    if isinstance(block, str):
        return state[block]
    inputs = block.get("series") or block.get("parallel") or block["of"]
    return sum(works(each, state) * 1 for each in inputs) >= block.get("at_least", len(block.get("series", "1")))


def names_in(block):
    if isinstance(block, str):
        return {block}
    return set().union(*map(names_in, block.get("series") or block.get("parallel") or block["of"]))


def system_of(structure, names):
    subsystems = [{"name": name, "reliability": 0.9, "cost": 1, "max_units": 2} for name in names]
    return from_dict({"structure": structure, "subsystems": subsystems, "resources": {"cost": {"limit": 99}}}).system


@pytest.mark.parametrize("seed", range(8))
def test_the_system_works_in_the_same_states(seed):
    structure, rng = random_tree(random.Random(seed)), np.random.default_rng(seed)
    names = sorted(names_in(structure))
    up = rng.random((len(names), 4000)) < rng.random(4000)
    hazard = system_of(structure, names).hazard(np.where(up, -700.0, 0), np.where(up, 0, -700.0))
    assert ((hazard < 1) == works(structure, dict(zip(names, up)))).all()


def test_siblings_are_modules_where_the_diagram_is_too_large_to_search(monkeypatch):
    monkeypatch.setattr(hidden, "MOST_WORK", 0)
    trios = [[f"e{at}_{each}" for each in range(3)] for at in range(7)]
    paths = [{"series": [*trios[at][:2], {"series": [trios[at][2], *trios[at - 1]]}]} for at in range(7)]
    tree = system_of({"parallel": paths}, [name for trio in trios for name in trio]).tree
    assert sorted(len(module.blocks) for module in tree.modules) == [1, *[3] * 7, 7]


def test_sifting_brings_the_members_of_each_pair_together():
    """With all first members before all second ones, the pairs take thousands of nodes."""
    pairs = 13

    def define(variables, never, always):
        return reduce(or_, (variables[at] & variables[pairs + at] for at in range(pairs)))

    diagram = build_diagram(2 * pairs, define)[1]
    order, smaller = sifted(diagram)
    assert len(diagram) > 16_000
    assert len(smaller) < 200
    q = np.random.default_rng(0).random((2 * pairs, 5))
    p = 1 - q
    assert smaller.chance(FAILS, q[order], p[order]) == pytest.approx((1 - p[:pairs] * p[pairs:]).prod(axis=0))
