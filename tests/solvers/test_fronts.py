"""The parts of the dynamic programme, against trying every combination."""

import itertools

import numpy as np
import oracle
import plants
import pytest
from proving import ABOVE, BELOW, Trial, seeds, tuned

from rrap_cli import from_dict
from rrap_cli.evaluation.measure import measure
from rrap_cli.solvers.exact.proof.fronts import join, listing
from rrap_cli.solvers.exact.proof.fronts.frontier import pareto_front
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.pareto import Front
from rrap_cli.solvers.exact.proof.fronts.quotient import quotient
from rrap_cli.solvers.exact.proof.fronts.surrogate import Surrogate, anything
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

FEW_FIRST = tuned(fronts={"first_boxes": 1})


@pytest.mark.parametrize(("rows", "copies", "twins"), list(itertools.product([2, 3, 4], [1, 3], [False, True])))
@pytest.mark.parametrize("boxes", [20, 10**6])
def test_a_join_matches_or_beats_every_combination(rows, copies, twins, boxes):
    rng, joining = np.random.default_rng(rows), join.Joining(rows, copies, boxes, Clock(), FEW_FIRST.fronts)

    def front():
        value = np.sort(rng.random(40))
        return Front(np.vstack([value, (1 - value) * rng.uniform(0.7, 1, (rows - 1, 40))]), np.arange(40)[None])

    a = front()
    b = a if twins else front()
    joined = join.join([a, b], sum, anything, joining)
    assert bool(joined.unfinished.size) == (boxes == 20)

    def matches(points, targets):
        return (points[:, :, None] <= targets[:, None, :]).all(axis=0).sum(axis=0)

    every = (a.points[:, :, None] + b.points[:, None, :]).reshape(rows, -1)
    found = matches(joined.found.points, every) >= np.minimum(matches(every, every), copies)
    assert (found | (matches(joined.unfinished, every) > 0)).all()
    assert (joined.found.points == a.points[:, joined.found.picks[0]] + b.points[:, joined.found.picks[1]]).all()


def whole_front(data):
    problem = from_dict(data)
    front = measure(problem, problem.case(), pareto_front(problem, problem.case(), ["cost"], Clock()).designs)
    return dict(zip(front.use["cost"].tolist(), front.loss.tolist()))


def check_whole_front(data):
    found, (costs, fails) = whole_front(data), plants.designs(data)
    for cost in costs:
        least = min(q for spend, q in found.items() if spend <= cost)
        assert least == pytest.approx(fails[costs <= cost].min(), rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", seeds(range(8), quick=3))
def test_the_whole_front_under_a_second_limit(seed):
    check_whole_front(plants.plant(seed, size=(10, 20), limits=2))


def vote(members, costs):
    subsystems = [{"name": name, "reliability": 0.7, "cost": cost, "weight": 0} for name, cost in zip("abcdef", costs)]
    return {
        "structure": {"at_least": 2, "of": members},
        "subsystems": [{**each, "max_units": 3} for each in subsystems],
        "resources": {"cost": {"use": "cost * x", "limit": 3 * sum(costs)}, "weight": {"use": "weight * x"}},
        "cases": {"best": {"maximize": "reliability"}},
    }


def test_members_of_a_vote_that_differ_only_in_price_are_no_twins():
    check_whole_front(vote(["a", "b", "c"], [1, 3, 7]))


def test_members_of_a_vote_that_differ_only_in_their_gate_are_no_twins():
    check_whole_front(vote([{"series": ["a", "b"]}, {"parallel": ["c", "d"]}, {"series": ["e", "f"]}], [1] * 6))


def trial_of(data):
    case = data["cases"]["best"]
    return Trial(
        data, "best", sorted(oracle.best_losses(data, case, np.random.default_rng(0)).values()), tuning=FEW_FIRST
    )


def test_the_value_of_the_units_counts_though_it_is_in_no_limit():
    parts = [{"name": "dear", "reliability": 0.81, "cost": 50, "w": 1}]
    parts += [{"name": "cheap", "reliability": 0.8, "cost": 1, "w": 1}]
    tco = {"minimize": "tco", "design_life": 1, "downtime_cost": 1, "replacement": "system", "replacement_factor": 9}
    data = {
        "structure": {"parallel": ["a", "b"]},
        "subsystems": [{"name": name, "parts": parts, "max_units": 1} for name in "ab"],
        "resources": {"cost": {"use": "w * x"}},
        "cases": {"best": tco},
    }
    incumbents = (trial := trial_of(data)).incumbents()
    listed = listing.Listing(Modules(trial.program), [], 1, 1000, Clock())
    assert listed.add_all()
    listed.settle(incumbents)
    trial.check_proved(incumbents)


def test_what_allowances_leave_out_still_counts_in_later_bounds():
    data = vote([{"series": ["a", "b"]}, "c", "d"], [1, 2, 3, 4])
    data["resources"]["cost"]["limit"] = 19
    trial, joining = trial_of(data), join.Joining.on_spend(1, Clock(), FEW_FIRST.fronts)
    incumbents, modules = trial.incumbents(ABOVE), Modules(trial.program)
    surrogate, low = Surrogate(modules, np.ones(1)), trial.incumbents(BELOW).cutoff
    surrogate.climb(joining, incumbents)
    allowances = surrogate.descend(low, joining)
    listed = listing.Listing(modules, [allowances], 1, 1000, Clock())
    assert listed.add(next(iter(modules.tree.gates)))
    smaller = quotient(listed)
    assert all(WholeSearch(smaller, first_hints(smaller)[0], incumbents, Advisor, Clock()).rounds())
    assert incumbents.bound == low
    surrogate.climb(joining, incumbents, allowances)
    assert surrogate.descend(incumbents.last, joining).cutoff == low


def test_odds_that_were_capped_prove_nothing():
    """The front cannot tell such hopeless designs apart, and may have kept the worse."""
    data = vote([], [1] * 6) | {"structure": {"series": list("abcdef")}}
    data["subsystems"] = [{**each, "reliability": 1e-28} for each in data["subsystems"]]
    data["resources"]["cost"]["limit"] = 17
    trial = Trial(data, "best", [], tuning=FEW_FIRST)
    incumbents, listed = trial.incumbents(), listing.Listing(Modules(trial.program), [], 1, 1000, Clock())
    assert listed.add_all()
    listed.settle(incumbents)
    assert min(incumbents.best, incumbents.bound) <= -5 * np.log(3e-28) - np.log(2e-28)
