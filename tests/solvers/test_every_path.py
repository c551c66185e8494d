"""Each method of proof alone, with its thresholds so low that small problems take the paths of large ones."""

import math
from dataclasses import replace
from itertools import islice

import generate
import numpy as np
import pytest
from proving import Countdown, brute_force_trials, plant_trials, priming, seeds, tuned

from rrap_cli.solvers.exact.proof import whole
from rrap_cli.solvers.exact.proof.fronts import listing
from rrap_cli.solvers.exact.proof.fronts.join import Joining
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.fronts.surrogate import Surrogate
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.reach import MostReliable
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

SMALL = tuned(schedule={"long_series": 0}, fronts={"first_boxes": 1, "chunk": 500, "block": 5, "judged_at_once": 1})
LOWERED = {
    "few listed": {"merge": {"listed": (1, 1, 2, 3, 50), "windows": (0.01, 0.05, 0.2, 0.5, 1)}},
    "narrow beam": {"merge": {"widths": (1, 2, 3, 4, 50), "pairs": 2}},
    "few pairs": {"merge": {"widths": (1, 2, 3, 4, 50), "unsorted": 0, "spare_widths": 1}},
    "little work": {"merge": {"most_work": (1, 9_000, 20_000, 40_000, 80_000), "first_batch": 1}},
    "depth first": {"branch": {"round": 400, "most_held": 100, "most_terms": 0}},
}


@pytest.fixture(params=LOWERED)
def lowered(request):
    return tuned(SMALL, **LOWERED[request.param])


def branch_and_bound(trial, incumbents, program=None, rounds=None):
    incumbents.improve = DesignFinder(incumbents, first_hints(trial.program)[0])
    program = program or trial.program
    for _ in islice(whole.WholeSearch(program, first_hints(program)[0], incumbents, Advisor, Clock()).rounds(), rounds):
        trial.check_bound(incumbents)
    return incumbents


@pytest.mark.parametrize("seed", seeds(range(6), quick=1))
def test_merges_of_groups(lowered, seed):
    for trial in plant_trials(seed, lowered, size=(12, 16), limits=2, shape=generate.series_of_groups):
        trial.check_proved(branch_and_bound(trial, trial.incumbents(priming(seed))))


@pytest.mark.parametrize("seed", seeds(range(3), quick=1))
def test_merges_for_several_designs(lowered, seed):
    for trial in brute_force_trials(seed, designs=3, tuning=lowered, shape=generate.series_of_groups):
        trial.check_proved(branch_and_bound(trial, trial.incumbents(priming(seed))))


@pytest.mark.parametrize("seed", seeds(range(3), quick=0))
def test_merges_where_r_is_chosen(lowered, seed):
    shape = generate.series_of_groups
    for trial in brute_force_trials(seed, generate.CHOSEN, tuning=lowered, size=(3, 4), fillings=8, shape=shape):
        assert branch_and_bound(trial, trial.incumbents(priming(seed)), rounds=8).bound > -math.inf


@pytest.mark.parametrize("seed", seeds(range(10), quick=3))
def test_the_branch_and_bound_on_deep_structures(seed):
    for trial in plant_trials(seed, SMALL, size=(6, 10), limits=2):
        trial.check_proved(branch_and_bound(trial, trial.incumbents(priming(seed))))


@pytest.mark.parametrize("seed", seeds(range(3), quick=1))
def test_time_may_run_out_at_any_look_at_the_clock(seed):
    tuning = tuned(SMALL, branch={"most_terms": 0})
    for trial in plant_trials(seed, tuning, size=(9, 9), limits=2, shape=generate.series_of_groups):
        for checks in (1, 5, 40, 200):
            incumbents, start, clock = trial.incumbents(), first_hints(trial.program)[0], Countdown(checks)
            program = replace(Program.of(trial.program.options, clock, tuning), goal=trial.program.goal)
            whole.WholeSearch(program, start, incumbents, Advisor, clock).run()
            trial.check_bound(incumbents)


def allowances_of(trial, incumbents, modules, boxes):
    """From two passes, of which the first narrows the second."""
    multipliers = first_hints(trial.program)[0].multipliers[0, 1:]
    surrogate, allowances = Surrogate(modules, multipliers + 1e-9), None
    for joining in (Joining.on_spend(each, Clock(), SMALL.fronts) for each in (boxes, 8 * boxes)):
        surrogate.climb(joining, incumbents, allowances)
        trial.check_bound(incumbents)
        allowances = surrogate.descend(incumbents.cutoff, joining)
    return [allowances]


def list_and_branch(trial, incumbents, boxes):
    """What does not fit the boxes is left to the branch and bound, on the quotient."""
    modules = Modules(trial.program)
    allowances = allowances_of(trial, incumbents, modules, boxes) if modules.all_joinable else []
    listed = listing.Listing(modules, allowances, trial.size, boxes, Clock())
    for step in modules.tree.gates:
        listed.add(step)
    if modules.tree.root in listed.fronts:
        listed.settle(incumbents)
    else:
        branch_and_bound(trial, incumbents, quotient(listed))
    trial.check_proved(incumbents)


@pytest.mark.parametrize("boxes", [30, 10**6])
@pytest.mark.parametrize("seed", seeds(range(12), quick=3))
def test_fronts_of_deep_structures(seed, boxes):
    for trial in plant_trials(seed, SMALL, size=(8, 16), limits=1 + seed % 2):
        list_and_branch(trial, trial.incumbents(priming(seed)), boxes)


@pytest.mark.parametrize("seed", seeds(range(24), quick=6))
def test_fronts_of_any_structure_and_for_several_designs(seed):
    tuning = tuned(SMALL, fronts={"most_blocks": 2 if seed % 4 == 0 else 6})
    for trial in brute_force_trials(seed, designs=1 + 2 * (seed % 2), tuning=tuning):
        list_and_branch(trial, trial.incumbents(priming(seed)), boxes=10**5)


@pytest.mark.parametrize("seed", seeds(range(15), quick=3))
def test_the_most_reliable_design_settles_whether_a_target_can_be_met(seed):
    for trial in brute_force_trials(seed):
        if np.isfinite(trial.program.goal.limits[0]):
            reliable = MostReliable(incumbents := trial.incumbents())
            search = whole.WholeSearch(reliable.program, first_hints(reliable.program)[0], reliable, Advisor, Clock())
            for _ in search.rounds():
                reliable.report()
                trial.check_bound(incumbents)
            assert (bool(incumbents.values), incumbents.proved) == (bool(trial.values), not trial.values)
