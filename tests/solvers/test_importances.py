"""The method from Birnbaum importances, alone, against brute force."""

import math
import random
from dataclasses import replace
from itertools import product

import generate
import numpy as np
import pytest
from proving import ABOVE, BELOW, Countdown, Trial, brute_force_trials, priming, seeds, solve_tuned, tuned

from rrap_cli import from_dict
from rrap_cli.model.diagram import FAILS
from rrap_cli.solvers.exact.proof.importance_bound import CornerRelaxation
from rrap_cli.solvers.exact.proof.importance_tree import CornerSearch
from rrap_cli.solvers.exact.proof.queue import Queue
from rrap_cli.solvers.exact.search.importance import Guide, Importances
from rrap_cli.solvers.exact.search.importance_designs import Descent
from rrap_cli.solvers.exact.search.method import Task
from rrap_cli.solvers.outcome import Clock, OutOfTime

UNLISTED = tuned(importance={"longest_front": 1}, branch={"round": 60, "most_held": 300})
"""Modules stay as they are, and the search soon turns depth first."""


def shared(rng, names):
    """Overlapping cut sets, in series with one lone subsystem or with none."""
    lone = names[: rng.randint(0, 1)]
    rest = names[len(lone) :]
    cuts = [[name, *rng.sample([other for other in rest if other != name], rng.choice([1, 1, 2]))] for name in rest]
    return {"series": [*lone, *({"parallel": cut} for cut in cuts)]}


def prove(trial, primed):
    incumbents = trial.incumbents(primed)
    for _ in Importances(Task.on(incumbents, Clock(), list)).run():
        trial.check_bound(incumbents)
    trial.check_proved(incumbents)


def tree(seed, size, cases):
    """A fault tree too large for the oracle's loops, and the Q and the cost of its every design."""
    rng, names = random.Random(seed), [f"e{at}" for at in range(size)]
    chances = np.array([rng.choice([0.3, 0.1, 0.02, 0.001]) for _ in names])
    prices = np.array([rng.randint(1, 9) for _ in names])
    cuts = [rng.sample(range(size), rng.choice([2, 2, 3])) for _ in range(2 * size)]
    units = np.array(list(product([1, 2, 3], repeat=size)))
    states = np.array(list(product([0, 1], repeat=size)))
    failure = np.any([states[:, cut].all(axis=1) for cut in cuts], axis=0).astype(float).reshape((2,) * size)
    for chance in chances:  # each event's two states become its three counts of units
        q = chance ** np.arange(1.0, 4)
        failure = np.tensordot(failure, np.array([1 - q, q]), axes=(0, 0))
    data = {
        "structure": {"series": [{"parallel": [names[at] for at in cut]} for cut in cuts] + [{"parallel": names}]},
        "subsystems": [
            {"name": name, "unreliability": float(chance), "cost": int(price), "max_units": 3}
            for name, chance, price in zip(names, chances, prices)
        ],
        "resources": {"cost": {"limit": int(1.5 * prices.sum())}},
        "cases": cases,
    }
    return data, failure.ravel(), units @ prices


@pytest.mark.parametrize("seed", range(3))
def test_importances_are_differences_of_the_chance_of_failure(seed):
    data = tree(seed, 8, {"a": {"maximize": "reliability"}})[0]
    diagram = from_dict(data).system.groups[0].diagram
    q = np.random.default_rng(seed).random((diagram.size, 3))
    fails, importance = diagram.importances(q, 1 - q)
    assert fails == pytest.approx(diagram.chance(FAILS, q, 1 - q), rel=1e-13)
    for member, own in enumerate(np.eye(diagram.size, dtype=bool)[..., None]):
        failed, working = (diagram.chance(FAILS, held, 1 - held) for held in (np.where(own, 1, q), np.where(own, 0, q)))
        assert importance[member] == pytest.approx(failed - working, abs=1e-14)


@pytest.mark.parametrize("seed", seeds(range(36), quick=2))
def test_shared_events_under_every_objective(seed):
    tuning = UNLISTED if seed % 2 else tuned()
    for trial in brute_force_trials(seed, tuning=tuning, size=(4, 6), fillings=150, shape=shared):
        prove(trial, priming(seed))


@pytest.mark.parametrize("seed", seeds(range(36), quick=2))
def test_any_structure_with_dead_parts_and_optional_subsystems(seed):
    for trial in brute_force_trials(seed, generate.PHYSICS_GIVEN, tuning=UNLISTED):
        # Where no design works, the oracle's Q may round to just under 1, and its hazard then means nothing.
        if not (trial.program.goal.maximises_reliability and min(trial.values, default=0) > 30):
            prove(trial, priming(seed))


@pytest.mark.parametrize("seed", seeds(range(12), quick=2))
def test_several_designs(seed):
    for trial in brute_force_trials(
        seed, designs=3, tuning=UNLISTED if seed % 2 else tuned(), size=(4, 6), shape=shared
    ):
        prove(trial, priming(seed))


@pytest.mark.parametrize("primed", [None, ABOVE, BELOW])
@pytest.mark.parametrize("seed", seeds(range(6), quick=1))
def test_trees_of_ten_events(seed, primed):
    data, fails, cost = tree(seed, 10, {})
    fits = cost <= data["resources"]["cost"]["limit"]
    target = 1 - 3 * float(fails[fits].min())
    tco = {"minimize": "tco", "design_life": 1, "downtime_cost": 20 / (1 - target)}
    questions = [
        ({"maximize": "reliability"}, fails[fits]),
        ({"minimize": "cost", "target": target}, cost[fits & (fails <= 1 - target)]),
        (tco, (cost + tco["downtime_cost"] * fails)[fits]),
        (
            tco | {"replacement": "system", "replacement_factor": 5},
            (cost * (1 - 5 * np.log1p(-fails)) + tco["downtime_cost"] * fails)[fits],
        ),
    ]
    for case, losses in questions:
        prove(Trial(data | {"cases": {"a": case}}, "a", [float(losses.min())]), primed)


@pytest.mark.parametrize("seed", seeds(range(40), quick=4))
def test_the_planes_stay_under_every_design_that_they_speak_for(seed):
    """In random nodes, at random anchors, and with the cutoff at a random design."""
    data, _, _ = tree(seed, 7, {"a": {"maximize": "reliability"}})
    program, rng = Trial(data, "a", []).program, np.random.default_rng(seed)
    root = program.root
    for _ in range(10):
        kept = rng.random(len(root.piece)) < 0.8
        kept[root.starts] |= (root.keeping(kept).sizes[0] == 0) | (rng.random(len(root.starts)) < 0.5)
        node = replace(root.keeping(kept), anchor=rng.random(root.anchor.shape) * rng.choice([0, 0.1, 10]))
        places = np.array(list(product(*map(range, node.starts, node.starts + node.sizes[0]))))
        totals = program.totals(program.pieces.least[:, node.piece[places]])
        relaxation = CornerRelaxation(program, node, last := rng.choice(totals[:, 0]), Clock())
        spoken_for = program.goal.may_fit(totals) & (totals[:, 0] <= last)
        risk = -np.log1p(-np.exp(totals[:, 0])) if program.goal.logarithmic else totals[:, 0]
        planes = relaxation.planes.constant + relaxation.separable.risk[:, places].sum(axis=2)
        assert (planes <= risk + 1e-13 * relaxation.planes.size)[:, spoken_for].all()


class Reckless(Guide):
    """Absurd multipliers, anchors and branches."""

    def advise(self, relaxation):
        hints, rng = super().advise(relaxation), np.random.default_rng(len(relaxation.nodes))
        shape = hints.multipliers.swapaxes(0, 1).shape
        for _ in range(3):
            relaxation.price(rng.choice([-1, 0, 1e-9, 1, 1e9, 1e250, math.nan, math.inf], shape))
        return replace(hints, anchor=rng.choice([-5, 0, 0.1, 1e9, math.nan], hints.anchor.shape))

    def cut(self, nodes, slopes):
        rng = np.random.default_rng(len(nodes.piece))
        subsystem = (rng.random(nodes.sizes.shape) * (nodes.sizes > 1)).argmax(axis=1)
        return subsystem, rng.integers(1, nodes.sizes[np.arange(len(nodes)), subsystem])


@pytest.mark.parametrize("seed", seeds(range(9), quick=1))
def test_any_guide_leaves_the_answer_right(seed):
    for trial in brute_force_trials(seed, size=(4, 6), shape=shared):
        program, incumbents = trial.program, trial.incumbents(priming(seed))
        guide, queue = Reckless(program, incumbents), Queue(0, program.tuning.branch)
        for _ in CornerSearch(program, guide.first_hints(), incumbents, guide, queue, Clock()).rounds():
            trial.check_bound(incumbents)
        trial.check_proved(incumbents)


@pytest.mark.parametrize("chances", [(0, 0, 0.1, 0.1, 0.5), (1, 1, 0.5, 0.1, 1), (0, 1, 1e-30, 1e-12, 0.999999)])
@pytest.mark.parametrize("optional", [0, 1])
def test_a_bridge_of_perfect_and_dead_parts(chances, optional):
    paths = [[0, 1], [2, 3], [0, 4, 3], [2, 4, 1]]
    subsystems = [
        {"name": f"s{at}", "unreliability": chance, "cost": at + 1, "min_units": 1 - optional, "max_units": 3}
        for at, chance in enumerate(chances)
    ]
    down = [state for state in product([0, 1], repeat=5) if all(any(state[at] for at in each) for each in paths)]
    losses = []
    for units in product(range(1 - optional, 4), repeat=5):
        if np.dot(units, range(1, 6)) <= 22 - 12 * optional:
            q = [float(chance) ** count for chance, count in zip(chances, units)]
            losses.append(sum(math.prod(own if failed else 1 - own for own, failed in zip(q, state)) for state in down))
    data = {
        "structure": {"paths": [[f"s{at}" for at in path] for path in paths]},
        "subsystems": subsystems,
        "resources": {"cost": {"limit": 22 - 12 * optional}},
        "cases": {"a": {"maximize": "reliability"}},
    }
    incumbents = Trial(data, "a", [], tuning=UNLISTED).incumbents()
    list(Importances(Task.on(incumbents, Clock(), list)).run())
    assert incumbents.proved
    assert math.exp(incumbents.best) == pytest.approx(min(losses), rel=1e-8, abs=1e-290)


@pytest.mark.parametrize("checks", [1, 5, 12, 20])
def test_time_may_run_out_at_any_look_at_the_clock(checks):
    data, fails, cost = tree(0, 10, {"a": {"maximize": "reliability"}})
    trial = Trial(data, "a", [float(fails[cost <= data["resources"]["cost"]["limit"]].min())], tuning=UNLISTED)
    incumbents = trial.incumbents()
    with pytest.raises(OutOfTime):
        list(Importances(Task.on(incumbents, Countdown(checks), list)).run())
    trial.check_bound(incumbents)


def test_a_descent_alone_finds_the_best_of_ten_events():
    data, fails, cost = tree(1, 10, {"a": {"maximize": "reliability"}})
    trial = Trial(data, "a", [float(fails[cost <= data["resources"]["cost"]["limit"]].min())])
    program, incumbents = trial.program, trial.incumbents()
    starts = program.root.hinted(Guide(program, incumbents).first_hints()).take(np.zeros(32, int))
    descent = Descent(program, starts, Task.on(incumbents, Clock(), list))
    for _ in range(4):
        descent.offer()
    assert incumbents.best == pytest.approx(trial.values[0], rel=0.01)


def test_a_solve_of_a_large_module_uses_it_and_agrees_with_the_other_methods(monkeypatch):
    rng, names = random.Random(0), [f"e{at}" for at in range(30)]
    data = {
        "structure": {"series": [{"parallel": [name, rng.choice(names[:at])]} for at, name in enumerate(names) if at]},
        "subsystems": [
            {"name": name, "reliability": 0.99, "cost": rng.randint(1, 9), "max_units": 3} for name in names
        ],
        "resources": {"cost": {"limit": 175}},
        "cases": {"a": {"maximize": "reliability"}},
    }
    problem, rounds, advise = from_dict(data), [], Guide.advise
    monkeypatch.setattr(Guide, "advise", lambda *arguments: rounds.append(1) or advise(*arguments))
    ours = solve_tuned(problem, "a", tuned(importance={"even_blocks": 1}))
    assert rounds
    monkeypatch.setattr(Importances, "applies", lambda task: False)
    theirs = solve_tuned(problem, "a", tuned())
    assert (ours.status, theirs.status) == ("optimal", "optimal")
    assert ours.unreliability == pytest.approx(theirs.unreliability, rel=2e-6)
