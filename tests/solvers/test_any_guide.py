"""The proof trusts nothing outside its package: any multipliers, anchors and branching leave the answer right."""

import ast
from dataclasses import replace
from itertools import islice
from pathlib import Path

import generate
import numpy as np
import plants
import pytest
from proving import ABOVE, Trial, brute_force_trials, plant_trials, priming, seeds, tuned

from rrap_cli.solvers.exact import proof, search
from rrap_cli.solvers.exact.proof.fronts.join import Joining
from rrap_cli.solvers.exact.proof.fronts.listing import Listing
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.fronts.surrogate import Surrogate
from rrap_cli.solvers.exact.proof.guide import Cut, Move, Plan
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Hints
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

SHORT_MERGES = tuned(merge={"most_work": (100_000,) * 5})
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


def wild_search(trial, seed, rounds):
    rng, (start, _) = np.random.default_rng(seed), first_hints(trial.program)
    incumbents = trial.incumbents(priming(seed))
    whole = WholeSearch(trial.program, start, incumbents, lambda each, *_: WildAdvice(rng, start, each), Clock())
    with np.errstate(all="ignore"):
        for _ in islice(whole.rounds(), rounds):
            trial.check_bound(incumbents)
    return incumbents


@pytest.mark.parametrize("seed", seeds(range(16), quick=4))
def test_a_wild_guide_still_leads_to_the_optimum(seed):
    for trial in brute_force_trials(seed, designs=1 + 2 * (seed % 4 == 3), tuning=SHORT_MERGES):
        trial.check_proved(wild_search(trial, seed, rounds=None))


@pytest.mark.parametrize("seed", seeds([1, 3, 5], quick=1))
def test_a_wild_guide_in_the_merges_of_groups(seed):
    for trial in plant_trials(seed, SHORT_MERGES, size=(10, 11), limits=2, shape=generate.series_of_groups):
        assert wild_search(trial, seed, rounds=12).bound > 0


@pytest.mark.parametrize("seed", seeds(range(20, 28), quick=2))
def test_a_wild_guide_gives_no_false_bound_where_r_is_chosen(seed):
    for trial in brute_force_trials(seed, generate.CHOSEN, size=(1, 3), fillings=8, tuning=SHORT_MERGES):
        assert wild_search(trial, seed, rounds=4).bound > -np.inf


@pytest.mark.parametrize("seed", seeds(range(16), quick=3))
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


def syntax_of(package):
    files = Path(package.__file__).parent.rglob("*.py")
    return [each for file in files for each in ast.walk(ast.parse(file.read_text()))]


def test_the_proof_imports_nothing_from_the_search():
    imports = {ast.unparse(each) for each in syntax_of(proof) if isinstance(each, ast.Import | ast.ImportFrom)}
    assert any("exact.proof" in each for each in imports)
    assert not [each for each in imports if "search" in each or "heuristic" in each]


def writes_in(package):
    """Whatever would give the incumbents a bound, or a value that the evaluator has not seen."""
    named = [each for each in syntax_of(package) if isinstance(each, ast.Attribute)]
    set_here = {each.attr for each in named if isinstance(each.ctx, ast.Store) and ast.unparse(each.value) != "self"}
    called = {each.attr for each in named} & {"record_bound", "record"}
    return called | set_here & {"bound", "cutoff", "ceiling", "last", "best", "values", "floor"}


def test_only_the_proof_records_a_bound():
    assert writes_in(proof)
    assert not writes_in(search)


def whole_listing(program, copies, allowances=()):
    listing = Listing(Modules(program), allowances, copies, 10**6, Clock())
    assert listing.add(next(iter(listing.modules.tree.gates)))
    return listing


def test_a_bound_counts_only_for_its_own_problem_and_number_of_designs():
    data = plants.plant(1, size=(8, 8))
    ours, other = (Trial(data, name, [], size=2) for name in list(data["cases"])[:2])
    incumbents, joining = ours.incumbents(), Joining.on_spend(100, Clock())

    def branch_on(program):
        WholeSearch(program, first_hints(program)[0], incumbents, Advisor, Clock())

    branch_on(quotient(whole_listing(ours.program, copies=2)))
    with pytest.raises(ValueError, match="too few copies"):
        branch_on(quotient(whole_listing(ours.program, copies=1)))
    with pytest.raises(ValueError, match="too few copies"):
        whole_listing(ours.program, copies=1).settle(incumbents)
    with pytest.raises(ValueError, match="too few copies"):
        Incumbents(ours.program, 3, 1e-6)
    with pytest.raises(ValueError, match="another problem"):
        branch_on(other.program)
    with pytest.raises(ValueError, match="another problem"):
        whole_listing(other.program, copies=2).settle(incumbents)
    surrogate = Surrogate(Modules(other.program), np.ones(1))
    with pytest.raises(ValueError, match="another problem"):
        surrogate.climb(joining, incumbents)
    surrogate.climb(joining, other.incumbents())
    with pytest.raises(ValueError, match="other modules"):
        whole_listing(ours.program, 2, [surrogate.descend(1.0, joining)])


@pytest.mark.parametrize("seed", seeds(range(3), quick=1))
def test_a_quotient_of_a_quotient_leads_to_the_optimum(seed):
    for trial in plant_trials(seed, size=(8, 8)):
        incumbents, smaller = trial.incumbents(), quotient(whole_listing(trial.program, 1))
        smallest = quotient(whole_listing(smaller, 1))
        assert len(smallest.sizes) < len(smaller.sizes) < 8
        assert all(WholeSearch(smallest, first_hints(smallest)[0], incumbents, Advisor, Clock()).rounds())
        trial.check_proved(incumbents)


@pytest.mark.parametrize(
    "values",
    [
        {"pairs": 0},
        {"pairs": 1.5},
        {"unsorted": -1},
        {"windows": (1, 1, 1, 1, np.nan)},
        {"widths": (1, 2)},
        {"widths": 5},
        {"pair": 1},
    ],
)
def test_tuning_that_makes_no_sense_is_refused(values):
    with pytest.raises(ValueError, match="MergeTuning"):
        tuned(merge=values)
