"""With spares, shared causes, optional blocks, repair or discounting, brute force never beats a bound."""

import math

import generate
import numpy as np
import oracle
import pytest
from proving import check_result, kinds_by_seed

from rrap_cli import InputError, from_dict, solve


def has_a_dead_subsystem(data, counts):
    """Replacing what never works has no finite cost, and is refused."""
    return any(each.get("reliability") == 0 or not any(held) for each, held in zip(data["subsystems"], counts))


def check_proofs(data, seed):
    problem = from_dict(data)
    for name, case in data["cases"].items():
        losses = oracle.best_losses(data, case, np.random.default_rng(seed), 60)
        best = min(losses.values(), default=math.inf)
        try:
            result = solve(problem, name, gap=1e-7, time_limit=20)
        except InputError:
            assert case.get("replacement_factor") and has_a_dead_subsystem(data, min(losses, key=losses.get)), name
            continue
        check_result(data, problem, name, result, best)


def with_kind(seed, kind, others):
    return generate.problem(seed, others, size=(2, 3), fillings=24, first=kind)


@pytest.mark.parametrize(("seed", "kind"), kinds_by_seed(generate.PHYSICS_GIVEN + generate.PHYSICS_CHOSEN, 5))
def test_each_kind_on_a_mission(seed, kind):
    data = with_kind(seed, kind, generate.PHYSICS_GIVEN + generate.GIVEN + generate.PHYSICS_CHOSEN)
    check_proofs(generate.with_ownership(data, seed) if seed % 2 else data, seed)


@pytest.mark.parametrize(("seed", "kind"), kinds_by_seed(2 * generate.REPAIRED, 3))
def test_each_kind_under_repair(seed, kind):
    check_proofs(generate.with_ownership(with_kind(seed, kind, generate.REPAIRED), seed, repaired=True), seed)
