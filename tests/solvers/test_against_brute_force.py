"""No design that brute force or sampling finds may beat a bound, at the root or in any sub-box."""

import copy
import math
import random

import generate
import numpy as np
import oracle
import pytest
from proving import check_result, seeds

from rrap_cli import from_dict, solve
from rrap_cli.model.problem import RELIABILITY
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.exact.search.ascent import ascend
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock


def check_proofs(data, seed):
    problem = from_dict(data)
    for name, case in data["cases"].items():
        best = min(oracle.best_losses(data, case, np.random.default_rng(seed), 100).values(), default=math.inf)
        result = solve(problem, name, gap=1e-7)
        check_result(data, problem, name, result, best)


@pytest.mark.parametrize("seed", seeds(range(25), quick=4))
def test_any_blend_of_subsystems(seed):
    check_proofs(generate.problem(seed, fillings=40), seed)


@pytest.mark.parametrize("seed", seeds(range(100, 125), quick=5))
def test_given_reliabilities_by_enumeration(seed):
    check_proofs(generate.problem(seed, generate.GIVEN, size=(3, 6), fillings=80), seed)


@pytest.mark.slow
def test_a_series_of_groups():
    check_proofs(generate.problem(1, generate.GIVEN, size=(10, 10), fillings=12, shape=generate.series_of_groups), 1)


def sub_box(data, rng):
    """The same problem with each range of x and r cut down at random."""
    data = copy.deepcopy(data)
    for each in data["subsystems"]:
        each["min_units"], each["max_units"] = sorted(
            rng.randint(each.get("required", 1), each["max_units"]) for _ in "ab"
        )
        if "max_reliability" in each:
            low, high = each["min_reliability"], each["max_reliability"]
            each["min_reliability"], each["max_reliability"] = sorted(rng.uniform(low, high) for _ in "ab")
    return data


@pytest.mark.parametrize("seed", seeds(range(200, 215), quick=2))
def test_sub_boxes(seed):
    check_proofs(sub_box(generate.problem(seed, fillings=40), random.Random(seed)), seed)


@pytest.mark.parametrize("seed", seeds(range(300, 320), quick=5))
def test_the_relaxation_itself_bounds_every_piece_at_any_prices(seed):
    """Below the search: random multipliers and anchors, on random subsets of pieces of random widths."""
    rng, problem = np.random.default_rng(seed), from_dict(generate.problem(seed, size=(2, 5)))
    compared = 0
    for case in problem.cases.values():
        case = problem.what_if(case, dict.fromkeys(case.enforced, 1e4), 0.01 if case.objective != RELIABILITY else None)
        program = Program.of(Options(problem, case), Clock())
        if not len(root := program.root):
            continue
        node, pieces = root.hinted(first_hints(program)[0]), program.pieces
        for _ in range(4):
            node = node.divided(pieces, pieces.divisible(node.piece, rng.random(len(node.piece)) < 0.7))
            kept = rng.random(len(node.piece)) < 0.5
            kept[node.starts + rng.integers(node.sizes[0])] = True
            if not len(node := program.narrowed(node.keeping(kept))):
                break
            at = node.starts + rng.integers(node.sizes[0], size=(200, len(node.starts)))
            low, high = pieces.y[node.piece[at]].transpose(2, 0, 1)
            totals = program.totals(
                pieces.exact(pieces.option[node.piece[at]], low * (high / low) ** rng.random(at.shape))
            )
            values = np.where(program.goal.may_fit(totals), program.goal.value(totals), np.inf)
            relaxation = Relaxation(program, node)
            shaken = node.multipliers * rng.exponential(size=node.multipliers.shape)
            relaxation.price(shaken, node.anchor * rng.uniform(0.3, 2, node.anchor.shape))
            ascend(relaxation, np.array([np.inf]), 3)
            _, bounds = relaxation.proved()
            assert (bounds[at].max(axis=1) <= values + 1e-10 * np.abs(values)).all()
            compared += np.isfinite(values).sum()
    assert compared
