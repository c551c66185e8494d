"""The method of weighted trains, alone: against brute force, the independent dynamic programme and closed forms."""

import itertools
import math
import random
from contextlib import suppress

import generate
import numpy as np
import oracle
import pytest
from proving import ABOVE, BELOW, Countdown, Trial, brute_force_trials, plant_trials, priming, seeds, tuned

from rrap_cli import from_dict, solve
from rrap_cli.solvers.exact.proof.fronts.gates import EITHER
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.weighted.cover import Cover
from rrap_cli.solvers.exact.proof.weighted.hull import Hull
from rrap_cli.solvers.exact.proof.weighted.listing import Beam
from rrap_cli.solvers.exact.proof.weighted.regions import Region
from rrap_cli.solvers.exact.proof.weighted.trains import Gate, Pair
from rrap_cli.solvers.exact.search.method import Task
from rrap_cli.solvers.exact.search.weighted import WeightedTrains
from rrap_cli.solvers.exact.tuning import USUAL
from rrap_cli.solvers.outcome import Clock, OutOfTime

CRAMPED = tuned(
    weighted={"width": 1, "wider": 2, "boxes_per_point": 8, "window": 1e-4, "knots": 1, "even_knots": 1, "hump": 0.01}
    | {"most_combinations": 20},
    fronts={"first_boxes": 1, "judged_at_once": 1},
)
TUNINGS = (USUAL, CRAMPED)


def prove(trial, incumbents, clock=None):
    """With no first design, which could hide a false bound."""
    task = Task.on(incumbents, clock or Clock(), list)
    if trial.program.pieces.continuous:
        assert task.finder
    for _ in itertools.islice(WeightedTrains(task).run(), 3_000):
        trial.check_bound(incumbents)
    return incumbents


def trains(count, stages=1, lone=0):
    def shape(rng, names):
        rest = names[lone:]
        blocks = [rest[at :: count * stages] for at in range(count * stages)]
        parallel = [[{"series": each} for each in blocks[at::stages] if each] for at in range(stages)]
        return {"series": [*names[:lone], *({"parallel": each} for each in parallel if each)]}

    return shape


SHAPES = (trains(2), trains(3), trains(2, lone=1), trains(2, stages=2), generate.structure)


@pytest.mark.parametrize("seed", seeds(range(20), quick=5))
def test_trains_agree_with_the_dynamic_programme(seed):
    shape = (trains(2), trains(4), trains(2, lone=3), trains(3, stages=3), None)[seed % 5]
    for trial in plant_trials(seed, TUNINGS[seed % 2], size=(18, 40), limits=1 + seed // 2 % 2, shape=shape):
        trial.check_proved(prove(trial, trial.incumbents(priming(seed))))


@pytest.mark.parametrize("seed", seeds(range(30), quick=6))
def test_given_parts_agree_with_brute_force(seed):
    kinds, designs = ((generate.GIVEN, 3), (generate.PHYSICS_GIVEN, 1), (generate.GIVEN, 1))[seed // 2 % 3]
    for trial in brute_force_trials(seed, kinds, designs, TUNINGS[seed % 2], shape=SHAPES[seed % 5]):
        trial.check_proved(prove(trial, trial.incumbents(priming(seed))))


@pytest.mark.parametrize("seed", seeds(range(20), quick=2))
def test_no_sampled_design_beats_the_bound_where_r_is_chosen(seed):
    kinds = (generate.CHOSEN, (*generate.PHYSICS_CHOSEN, "given"))[seed // 4 % 2]
    keywords = {"size": (3, 4), "fillings": 8, "shape": SHAPES[seed % 5]}
    for trial in brute_force_trials(seed, kinds, (1, 1, 2)[seed % 3], **keywords):
        assert prove(trial, trial.incumbents((None, ABOVE)[seed % 2])).proved


def corner(seed):
    """Two trains and a lone subsystem, of perfect, dead, faint and optional parts, some of which are free."""
    rng = random.Random(seed)
    subsystems = [
        {"name": f"s{at}", "reliability": rng.choice([0, 1e-9, 0.5, 0.9, 0.9, 0.9999, 1, 1]), "max_units": 2}
        | {"cost": rng.choice([0, 1, 1, 2]), "w": rng.randint(0, 2), "min_units": rng.randint(0, 1)}
        for at in range(5)
    ]
    resources = {"cost": {"use": "cost * x", "limit": rng.randint(4, 8)}, "weight": {"use": "w * x", "limit": 7}}
    cases = {
        "reliability": {"maximize": "reliability"},
        "cost": {"minimize": "cost", "target": rng.choice([1e-10, 0.4, 0.95])},
        "tco": {"minimize": "tco", "design_life": 1, "downtime_cost": 30, "replacement_factor": 0},
    }
    structure = trains(2, lone=seed % 2)(rng, [each["name"] for each in subsystems])
    return {"structure": structure, "subsystems": subsystems, "resources": resources, "cases": cases}


@pytest.mark.parametrize("seed", seeds(range(40), quick=6))
def test_perfect_dead_and_optional_parts(seed):
    data = corner(seed)
    for name, case in data["cases"].items():
        losses = sorted(oracle.best_losses(data, case, np.random.default_rng(0), 1).values())
        if not len((trial := Trial(data, name, [], 1 + seed % 3)).program.root):
            assert not losses
            continue
        incumbents = prove(trial, trial.incumbents())
        assert incumbents.proved
        found = sorted(incumbents.values.values())
        if "maximize" in case:
            found = [math.exp(each) if trial.program.goal.logarithmic else -math.expm1(-each) for each in found]
        wanted = losses[: trial.size]
        assert found == pytest.approx(wanted, rel=1e-8, abs=1e-280), name


@pytest.mark.parametrize("seed", seeds(range(16), quick=2))
def test_any_multipliers_splits_and_beams_leave_the_bound_valid(seed):
    rng = np.random.default_rng(seed)
    for trial in plant_trials(seed, CRAMPED, size=(8, 14), limits=2):
        incumbents = trial.incumbents((ABOVE, BELOW)[seed % 2])
        cover = Cover(incumbents, Modules(trial.program), None, Clock())
        for turn in range(25):
            if not cover.take_lowest():
                break
            trial.check_bound(incumbents)
            size = len(trial.program.goal.weights)
            absurd = rng.choice([1, 1, 1, 1, 0, -1, np.nan, np.inf, 1e55], size)
            if not cover.narrow(cover.weigh(absurd * 10 ** rng.uniform(-8, 3, size))):
                continue
            region = cover.region
            if turn % 3 == 0:
                train = rng.integers(len(region.trains))
                cover.split(train, rng.choice([np.nan, -1, *np.geomspace(*region.ranges[train] + 1e-12, 6)]))
            elif turn % 3 == 1:
                subsystem = rng.integers(region.node.sizes.size)
                cover.deal(subsystem, region.node.starts[subsystem] + rng.integers(-1, 3))
            else:
                cover.list_designs(Beam(rng.choice([-1, 0, 1e-4, 1, np.inf, np.nan]), int(rng.integers(1, 5))))
        while cover.take_lowest():
            if cover.narrow(cover.weigh(np.zeros(len(trial.program.goal.weights)))):
                cover.list_designs(Beam(math.inf, 10**6))
        trial.check_proved(incumbents)


@pytest.mark.parametrize("checks", [1, 7, 30, 120, 400])
def test_time_may_run_out_at_any_look_at_the_clock(checks):
    for trial in plant_trials(3, CRAMPED, size=(16, 16), limits=2, shape=trains(2, stages=2)):
        with suppress(OutOfTime):
            prove(trial, incumbents := trial.incumbents(), Countdown(checks))
        trial.check_bound(incumbents)


def test_a_vote_of_many_blocks_with_few_choices_is_left_to_other_methods():
    """Two of 70 must work, and the budget pays for one spare, which is best spent on the better of two."""
    subsystems = [{"name": f"s{at}", "reliability": 0.02, "cost": 1, "max_units": 1} for at in range(70)]
    subsystems[:2] = [subsystems[0] | {"max_units": 2}, subsystems[1] | {"max_units": 2, "reliability": 0.1}]
    structure = {"at_least": 2, "of": [each["name"] for each in subsystems]}
    data = {"structure": structure, "subsystems": subsystems, "resources": {"cost": {"limit": 71}}}
    result = solve(from_dict(data | {"cases": {"best": {"maximize": "reliability"}}}))
    q = np.array([0.98] * 69 + [0.81])
    assert result.status == "optimal"
    assert result.unreliability == pytest.approx(q.prod() * (1 + ((1 - q) / q).sum()))


@pytest.mark.parametrize("one_order", [False, True])
@pytest.mark.parametrize("last", [0, 1])
def test_dealing_keeps_every_design_but_for_the_order_of_twins(last, one_order):
    """The first two are twins. The third differs, and the fourth is the same but in another train."""
    subsystems = [{"name": f"s{at}", "reliability": r, "cost": 1} for at, r in enumerate([0.9, 0.9, 0.8, 0.9])]
    data = {
        "structure": {"parallel": [{"series": ["s0", "s1", "s2"]}, "s3"]},
        "subsystems": [each | {"max_units": 3} for each in subsystems],
        "resources": {"cost": {"limit": 12}},
        "cases": {"best": {"maximize": "reliability"}},
    }
    whole = Region.whole(Trial(data, "best", []).program)

    def designs(region):
        x = region.program.options.x[region.node.piece]
        return set(itertools.product(*(each.tolist() for each in np.split(x, region.node.starts[1:]))))

    kept = set().union(*map(designs, whole.dealt(0, last, one_order)))
    assert (kept < designs(whole)) == one_order
    assert kept | {(b, a, *rest) for a, b, *rest in kept} == designs(whole)


def cloud(rng, size):
    """Hazards over many powers of ten, with ties, against spends that tend to fall."""
    hazard = np.round(10 ** rng.uniform(-12, 2, size), rng.choice([3, 15]))
    return np.array([hazard, np.round(30 - np.log(hazard + 1e-13) + rng.uniform(0, 3, size), 1)])


WEIGHTS = np.append(0, np.logspace(-4, 16, 200))


def least(points):
    return (WEIGHTS[:, None] * points[0] + points[1]).min(axis=1)


@pytest.mark.parametrize("seed", range(10))
def test_hulls_keep_the_least_point_for_every_weight(seed):
    rng = np.random.default_rng(seed)
    a, b = cloud(rng, 40), cloud(rng, rng.choice([1, 30]))
    hulls, (i, j) = [Hull.of(a), Hull.of(b)], np.indices([a.shape[1], b.shape[1]]).reshape(2, -1)
    assert hulls[0].least(WEIGHTS) == pytest.approx(least(a), rel=1e-14)

    for size in (1, 2, 5):
        coarse = hulls[0].coarse(size)
        assert len(coarse) <= size
        assert (least(coarse.points) <= least(a) * (1 + 1e-14)).all()
        assert coarse.least(hulls[0].slopes[-1:] * 0) == pytest.approx(a[1].min())

    in_series = Hull.of_sums(np.hstack([each.points for each in hulls]), np.hstack([each.slopes for each in hulls]))
    assert in_series.least(WEIGHTS) == pytest.approx(least(a[:, i] + b[:, j]), rel=1e-14)

    pair = Pair((0, 1), EITHER)
    first, second = (hull.points[:, picks] for hull, picks in zip(hulls, pair.candidates(hulls)))
    every = [Gate((0, 1), EITHER).hazard([a[0, i], b[0, j]]), a[1, i] + b[1, j]]
    assert least([pair.hazard([first[0], second[0]]), first[1] + second[1]]) == pytest.approx(least(every), rel=1e-13)
