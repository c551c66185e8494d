"""The proof trusts nothing outside its package: any multipliers, anchors and branching leave the answer right."""

import ast
from dataclasses import replace
from itertools import islice
from pathlib import Path

import generate
import numpy as np
import pytest
from proving import ABOVE, brute_force_trials, plant_trials, priming

from rrap_cli.solvers.exact import proof
from rrap_cli.solvers.exact.proof import merge
from rrap_cli.solvers.exact.proof.fronts.join import Joining
from rrap_cli.solvers.exact.proof.fronts.listing import Listing
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.surrogate import Surrogate
from rrap_cli.solvers.exact.proof.guide import Cut, Move, Plan
from rrap_cli.solvers.exact.proof.nodes import Hints
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

ABSURD = [0, -1, 1, np.nan, np.inf, -np.inf, 1e300, -1e300, 1e-300, 1e17, -1e17]


def garbled(rng, values):
    """Near enough to give bounds that bite, but often of the wrong sign, and sometimes no number at all."""
    near = (values + 0.1 * rng.random(values.shape)) * np.exp(rng.normal(size=values.shape))
    near *= rng.choice([1, -1], values.shape, p=[0.85, 0.15])
    return np.where(rng.random(values.shape) < 0.03, rng.choice(ABSURD, values.shape), near)


class WildAdvice:
    def __init__(self, rng, start, relaxation):
        self.rng, self.nodes = rng, relaxation.nodes
        nodes, (count, subsystems) = self.nodes, self.nodes.sizes.shape
        start = replace(start, multipliers=start.multipliers[:, : nodes.multipliers.shape[1]])
        start = replace(start, anchor=start.anchor[:, :subsystems])
        for _ in range(3):
            self.hints = Hints(*(garbled(rng, each.repeat(count, axis=0)) for each in vars(start).values()))
            relaxation.price(self.hints.multipliers, self.hints.anchor)
        self.cheapest = nodes.piece[nodes.starts + rng.integers(nodes.sizes.ravel())].reshape(count, subsystems)
        if rng.random() < 0.8:  # all from one node
            self.cheapest = self.cheapest[:1].repeat(count, axis=0)

    def plan(self, kept, is_open, cutoffs, may_merge):
        rng, count = self.rng, len(self.nodes)
        moves = rng.choice(list(Move), count, p=[0.1, 0.1, 0.7, 0.1])
        side = rng.integers(2, size=count)
        point = garbled(rng, self.nodes.box[np.arange(count), side].mean(axis=1))
        return Plan(rng.random(len(kept)) < 0.1, rng.random() < 0.05, moves, side, point)

    def cut(self, nodes, parents):
        if self.rng.random() < 0.4:
            return None
        return Cut(self.rng.integers(nodes.sizes.shape[1], size=len(nodes)), self.rng.random(len(nodes.piece)) < 0.5)


@pytest.fixture(autouse=True)
def short_merges(monkeypatch):
    monkeypatch.setattr(merge, "MOST_WORK", (100_000,) * len(merge.WIDTHS))


def wild_search(trial, seed, rounds):
    rng, (start, _) = np.random.default_rng(seed), first_hints(trial.program)
    incumbents = trial.incumbents(priming(seed))
    search = WholeSearch(trial.program, start, incumbents, lambda each, *_: WildAdvice(rng, start, each), Clock())
    with np.errstate(all="ignore"):
        for _ in islice(search.rounds(), rounds):
            trial.check_bound(incumbents)
    return incumbents


@pytest.mark.parametrize("seed", range(16))
def test_a_wild_guide_still_leads_to_the_optimum(seed):
    for trial in brute_force_trials(seed, designs=1 + 2 * (seed % 4 == 3)):
        trial.check_proved(wild_search(trial, seed, rounds=None))


@pytest.mark.parametrize("seed", [1, 3, 5])
def test_a_wild_guide_in_the_merges_of_groups(seed):
    for trial in plant_trials(seed, size=(10, 11), limits=2, shape=generate.series_of_groups):
        assert wild_search(trial, seed, rounds=12).bound > 0


@pytest.mark.parametrize("seed", range(20, 28))
def test_a_wild_guide_gives_no_false_bound_where_r_is_chosen(seed):
    for trial in brute_force_trials(seed, generate.CHOSEN, size=(1, 3), fillings=8):
        assert wild_search(trial, seed, rounds=4).bound > -np.inf


@pytest.mark.parametrize("seed", range(16))
def test_any_multipliers_of_the_surrogate_lead_to_the_optimum(seed):
    rng = np.random.default_rng(seed)
    for trial in plant_trials(seed, size=(8, 20), limits=2):
        incumbents, modules, allowances = trial.incumbents(ABOVE), Modules(trial.program), []
        for boxes in (10, 300, 100_000):
            surrogate, joining = Surrogate(modules, garbled(rng, np.ones(2))), Joining.on_spend(boxes, Clock())
            surrogate.climb(joining, incumbents)
            trial.check_bound(incumbents)
            allowances.append(surrogate.descend(incumbents.last, joining))
        listing = Listing(modules, allowances, 1, 10**7, Clock())
        assert listing.add_all()
        listing.settle(incumbents)
        trial.check_proved(incumbents)


def test_the_proof_imports_nothing_from_the_search():
    files = list(Path(proof.__file__).parent.rglob("*.py"))
    statements = [each for file in files for each in ast.walk(ast.parse(file.read_text()))]
    imports = {ast.unparse(each) for each in statements if isinstance(each, ast.Import | ast.ImportFrom)}
    assert any("exact.proof" in each for each in imports)
    assert not [each for each in imports if "search" in each or "heuristic" in each]
