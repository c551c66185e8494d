"""Below the search: every option has its true figures, and no filling is dropped unless others match it."""

import itertools
import math
import random

import generate
import numpy as np
import oracle
import pytest
from samples import series

from rrap_cli import InputError, from_dict, limits, solve
from rrap_cli.solvers.exact.proof.fillings import undominated
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.tuning import OptionTuning


@pytest.fixture(params=["usual sizes", "small sizes"])
def sizes(request):
    """With small sizes, a small problem takes the paths of a large one."""
    small = {"prune_above": 0, "at_once": 7, "smallest_block": 2, "largest_block": 5, "rivals": 4}
    return OptionTuning(**small if request.param == "small sizes" else {})


def figures(data, case, subsystem, filling):
    """By the oracle: q, the use of each enforced limit, the objective's amount, and the value that is replaced."""
    alone = data | {"structure": subsystem["name"], "subsystems": [subsystem]}
    amount, _, fails, use = oracle.score(alone, case | {"downtime_cost": "0/h", "replacement_factor": 0}, [filling], {})
    value = sum(part["cost"] * x for part, x in zip(subsystem.get("parts", [subsystem]), filling))
    row = [fails, *(use[name] for name in enforced(data, case))]
    return row + ([amount] if "minimize" in case else []) + ([value] if case.get("replacement_factor") else [])


def enforced(data, case):
    return {
        name: each["limit"] for name, each in data["resources"].items() if name not in case.get("ignore_limits", ())
    }


def check_options(sizes, data, wanted):
    problem = from_dict(data)
    for name, case in data["cases"].items():
        listed, limit = (
            Options(problem, problem.case(name), wanted, tuning=sizes),
            np.array([*enforced(data, case).values()]),
        )
        tables = [
            {
                filling: np.array(figures(data, case, each, filling))
                for filling in oracle.fillings(each)
                if not 0 < sum(filling) < each.get("required", 1)  # these are no better than none
            }
            for each in data["subsystems"]
        ]
        uses = slice(1, 1 + len(limit))
        least = np.array([np.min(list(table.values()), axis=0)[uses] for table in tables])
        for index, table in enumerate(tables):
            kept, at = list(map(tuple, listed._fillings[index].filled.counts.tolist())), listed.owner == index
            assert len(set(kept)) == len(kept)
            true = np.array([table[filling] for filling in kept]).reshape(len(kept), 1 + len(listed.fixed))
            (log_q, log_p), amounts = listed.states[:, at], listed.fixed[:, at]
            np.testing.assert_allclose(np.vstack([np.exp(log_q), amounts]).T, true, rtol=1e-8, atol=1e-250)
            np.testing.assert_allclose(np.exp(log_p), 1 - true[:, 0], atol=1e-12)
            assert (np.diff(log_q - log_p) <= 0).all()
            for filling, row in table.items():
                if filling not in kept and (row[uses] + least.sum(axis=0) - least[index] <= limit).all():
                    assert (true <= row * (1 + 1e-9)).all(axis=1).sum() >= wanted, (name, filling)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(generate.GIVEN + generate.PHYSICS_GIVEN + generate.REPAIRED)))
def test_each_kind(sizes, seed, kind):
    data = generate.problem(seed, [kind], size=(2, 3), fillings=10**4)
    check_options(sizes, generate.with_ownership(data, seed, repaired="repaired" in kind), 1 + seed % 2)


def catalogue(seed, size, **fields):
    rng = random.Random(seed)
    parts = [
        {"name": f"p{at}", "mtbf": rng.choice([50, 90, 200, 900]), "cost": rng.randint(1, 9), "w": rng.randint(1, 3)}
        for at in range(size)
    ]
    parts = [part | {"mission_time": 100, "mttr": rng.choice([1, 40, 900]), "repair_cost": 0.01} for part in parts]
    return {
        "subsystems": [{"name": "s0", "parts": parts, "mixing": True, **fields}],
        "structure": "s0",
        "resources": {"cost": {"use": "cost * x", "limit": 16}, "weight": {"use": "w * sqrt(x)", "limit": 6}},
        "cases": {
            "best": {"maximize": "reliability"},
            "tco": {"minimize": "tco", "design_life": 2, "downtime_cost": 90, "replacement_factor": 1},
            "cheapest": {"minimize": "cost", "ignore_limits": ["cost", "weight"]},
        },
    }


@pytest.mark.parametrize("seed", range(12))
def test_mixes(sizes, seed):
    fields = [
        {},
        {"min_units": 3},
        {"required": 2},
        {"min_units": 0},
        {"min_units": 0, "required": 2},
        {"min_units": 2},
    ]
    data = catalogue(seed, 4, max_units=3 + seed % 2, **fields[seed % 6])
    check_options(sizes, generate.with_ownership(data, seed, repaired=seed % 3 == 0), 1 + 2 * (seed >= 8))


def test_a_mix_under_repair_is_judged_by_its_availability(sizes):
    data = generate.with_ownership(catalogue(0, 3, max_units=2), 0, repaired=True)
    for part, (mtbf, mttr) in zip(data["subsystems"][0]["parts"], [(900, 900), (50, 1), (50, 900)]):
        part |= {"mtbf": mtbf, "mttr": mttr, "cost": 1, "w": 1}
    check_options(sizes, data, 1)


def test_each_subsystem_has_its_own_room_and_its_own_options(sizes):
    data = catalogue(1, 3, max_units=4, min_units=2)
    mixed, plain = data["subsystems"][0], {"reliability": 0.8, "cost": 0, "w": 0, "max_units": 2}
    data["subsystems"] = [plain | {"name": "a"}, plain | {"name": "b", "redundancy": "standby"}, mixed]
    check_options(sizes, generate.with_ownership(data | {"structure": {"series": ["a", "b", "s0"]}}, 0), 1)


def test_a_range_of_r_at_a_flat_price_takes_its_top():
    problem = from_dict(series({"min_reliability": 0.5, "max_reliability": 0.9}, limit=2))
    assert np.exp(Options(problem, problem.case()).states[0]) == pytest.approx([0.1, 0.01])


@pytest.mark.parametrize("case", [{"maximize": "reliability"}, {"minimize": "cost", "target": 0.9}])
@pytest.mark.parametrize("seed", range(4))
def test_sixteen_mixable_parts_by_enumeration(seed, case):
    """Enough parts for partial mixes to be pruned. The bounds on the number of units decide which may go."""
    rng = random.Random(seed)
    parts = [{"name": f"p{at}", "reliability": rng.uniform(0.3, 0.95), "cost": rng.uniform(1, 9)} for at in range(16)]
    parts.sort(key=lambda part: part["reliability"])
    mixes = [
        (math.prod(1 - part["reliability"] for part in mix), sum(part["cost"] for part in mix))
        for units in (4, 5)
        for mix in itertools.combinations_with_replacement(parts, units)
    ]
    if "target" in case:
        best = min(cost for fails, cost in mixes if fails <= 0.1 and cost <= 25)
    else:
        best = min(fails for fails, cost in mixes if cost <= 25)
    subsystem = {"parts": parts, "mixing": True, "min_units": 4, "max_units": 5}
    result = solve(from_dict(series(subsystem, limit=25, **case)), gap=0)
    assert (result.objective if "target" in case else result.unreliability) == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("beaten_by", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_a_row_goes_only_if_enough_that_stay_match_it(sizes, seed, beaten_by):
    scores = np.random.default_rng(seed).integers(6, size=(200, 3)).astype(float)
    scores[:, 0] -= scores[:, 1:].sum(axis=1)
    kept = undominated(scores, beaten_by, tuning=sizes)
    assert len(set(kept)) == len(kept) < len(scores)
    assert (np.diff(scores[kept, 0]) >= 0).all()
    for row in np.delete(scores, kept, axis=0):
        assert (scores[kept] <= row).all(axis=1).sum() >= beaten_by


def test_a_row_that_is_better_by_its_last_bit_stays():
    assert undominated(np.array([[0, 1], [1, np.nextafter(1, 0)]]), 1).tolist() == [0, 1]


def test_options_give_back_their_designs():
    chosen = {"min_reliability": 0.35, "max_reliability": 0.9, "cost": "tillman", "alpha": 1, "beta": 1}
    parts = [{"name": "a", "reliability": 0.6}, {"name": "b", "reliability": 0.8, "cost": 2}]
    data = series(chosen | {"mission_time": 1}, {"parts": parts, "mixing": True}, limit=99)
    problem = from_dict(data | {"defaults": {"max_units": 2}})
    listed = Options(problem, problem.case())
    y = [[-math.log(r), 1.0] for r in (0.35, 0.5, 0.9)]
    designs = listed.designs(np.array([[0, 2], [1, len(listed.x) - 1], [1, 2]]), np.array(y))
    assert designs.counts.T.tolist() == [[1, 1, 0], [2, 0, 2], [2, 1, 0]]
    assert designs.r.T.tolist() == [[0.35, 0.6, 0.8], [0.5, 0.6, 0.8], [0.9, 0.6, 0.8]]


@pytest.mark.parametrize(("limit", "mixing"), [("OPTIONS", True), ("OPTIONS", False), ("ALL_OPTIONS", True)])
def test_too_many_options_are_refused_and_not_cut_short(monkeypatch, limit, mixing):
    monkeypatch.setattr(limits, limit, 3)
    problem = from_dict(catalogue(0, 4, max_units=4, mixing=mixing))
    with pytest.raises(InputError, match="too many ways"):
        Options(problem, problem.case())
