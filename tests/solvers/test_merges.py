"""The parts of a merge, against trying every choice."""

import itertools
import math
import random

import generate
import numpy as np
import pytest
from proving import ABOVE, brute_force_trials, seeds, tuned

from rrap_cli import from_dict
from rrap_cli.solvers.exact.proof.beam import Stages, combine
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.stages import Shortlist, group_choices, subsystem_choices
from rrap_cli.solvers.exact.proof.twins import Twins
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.exact.tuning import USUAL
from rrap_cli.solvers.outcome import Clock


@pytest.mark.parametrize("seed", range(10))
def test_combining_drops_only_what_a_kept_design_matches_or_beats(seed):
    least = np.random.default_rng(seed).integers(1, 4, (12, 3)).astype(float)
    ordered, tags = np.array([True, False, True]), np.zeros((12, 2), int)
    stages = Stages(np.full(4, 3), np.zeros(1), least[:, 2:], least, np.array([9.0, 9.0]), tags, ordered)
    kept = combine(stages, math.inf, 100, 1, Clock(), USUAL.merge).least
    every = np.array([sum(design) for design in itertools.product(*np.split(least, 4))])
    assert len(kept) < len(fitting := every[(every[:, :2] <= 9).all(axis=1)])
    assert all((kept <= totals).all(axis=1).any() for totals in fitting)


def network(seed, **branch):
    """One group of six, written as paths."""
    rng, names = random.Random(seed), list("abcdef")
    paths = [list(pair) for pair in itertools.pairwise(names)] + [rng.sample(names, 3) for _ in range(2)]
    rows = [{"name": name, "reliability": rng.uniform(0.4, 0.9), "cost": rng.uniform(1, 3)} for name in names]
    data = {"structure": {"paths": [*paths, ["a", "f"]]}, "defaults": {"max_units": 3}, "subsystems": rows}
    problem = from_dict(data | {"resources": {"cost": {"limit": 99}}, "cases": {"best": {"maximize": "reliability"}}})
    return Program.of(Options(problem, problem.case()), Clock(), tuned(branch=branch))


@pytest.mark.parametrize("size", [1, 2, 5])
@pytest.mark.parametrize("seed", seeds(range(6), quick=2))
def test_each_choice_of_a_group_is_listed_or_bounded(seed, size):
    program, prices = network(seed, round=200), np.array([[1.0, 0.004]])
    (group,), node = program.risk.system.groups, program.root.hinted(first_hints(program)[0])
    choices, rest = group_choices(program, node, prices, group, Shortlist(size, 1, 0, math.inf), Advisor, Clock())
    every = np.array(list(itertools.product(*np.split(node.piece, 6))))
    totals = program.totals(program.pieces.least[:, every])
    values = -np.log(-np.expm1(totals[:, 0])) + prices[0, 1] * totals[:, 1]
    listed = dict(zip(map(tuple, choices.options), choices.values[:, 0]))
    assert size <= len(listed) < len(every)
    assert all(listed.get(tuple(options), rest) <= value * (1 + 1e-12) for options, value in zip(every, values))


@pytest.mark.parametrize("seed", range(3))
def test_passes_over_a_diagram_give_the_tangent_of_its_listed_terms(seed):
    anchor = np.log(np.random.default_rng(seed).uniform(0.01, 0.9, (4, 6)))
    listed = network(seed).risk.tangent(anchor)
    passed = network(seed, most_terms=0).risk.tangent(anchor)
    for name in ("constant", "fail", "work"):
        assert getattr(passed, name) == pytest.approx(getattr(listed, name))


def test_only_identical_subsystems_are_twins():
    unit = {"cost": "tillman", "beta": 1.5, "mission_time": 1000, "min_reliability": 0.5, "max_reliability": 0.99}
    rows = [{"name": name, "alpha": alpha} for name, alpha in zip("abc", [1e-5, 2e-5, 1e-5])]
    data = {"defaults": unit | {"max_units": 1}, "subsystems": rows, "resources": {"cost": {"limit": 99}}}
    problem = from_dict(data | {"cases": {"best": {"maximize": "reliability"}}})
    program = Program.of(Options(problem, problem.case()), Clock())
    choices = subsystem_choices(program, program.root, np.zeros((1, len(program.root.piece))), np.arange(3))
    a, b, c = Twins(program, separable=True).tags(choices).tolist()
    assert a == c != b


def series(rng, names):
    return {"series": names}


@pytest.mark.parametrize(("width", "most_work"), [(2, 10**5), (500, 1), (500, 10**5)])
@pytest.mark.parametrize("seed", seeds(range(8), quick=2))
def test_a_merge_that_finds_no_design_leaves_a_bound_under_the_best(seed, width, most_work):
    """Where r is chosen, incumbents that are never improved stay empty. So every bound must stand alone."""
    tuning = tuned(merge={"widths": (width,) * 5, "most_work": (most_work,) * 5, "first_batch": 1})
    for trial in brute_force_trials(seed, generate.CHOSEN[:2], size=(3, 4), fillings=16, shape=series, tuning=tuning):
        program, incumbents = trial.program, trial.incumbents(ABOVE if seed % 2 else None)
        hints, _ = first_hints(program)
        merged = WholeSearch(program, hints, incumbents, Advisor, Clock()).merger(program.root.hinted(hints))
        incumbents.record_bound(merged.bound[0])
        assert not incumbents.values
        trial.check_bound(incumbents)
