"""Corners in which a stand-in or a symmetry could give a false proof."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from proving import solve_tuned, tuned

from rrap_cli import from_dict, solve
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.exact.proof.guide import Cut, Move, Plan
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.nodes import Hints
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

MAXIMISE = {"maximize": "reliability"}
NO_HEAD_START = tuned(schedule={"head_start": 0, "head_start_per_piece": 0})


def bypassed(case, short=0):
    """A perfect part beside a subset sum: each other subsystem uses volume or weight, and both limits are just met."""
    rng = random.Random(1)
    sizes = {f"s{at}": 2 * rng.randint(10, 999) for at in range(14)}
    volume = sum(rng.sample(list(sizes.values()), 7)) - short
    free = {"cost": 0, "volume": 0, "weight": 0}
    subsystems = [{"name": name, "reliability": 1, "max_units": 1, **free} for name in ("bypass", "second bypass")]
    for name, size in sizes.items():
        parts = [{"name": kind, "reliability": 0.9, **free, kind: size} for kind in ("volume", "weight")]
        subsystems.append({"name": name, "parts": parts, "max_units": 1})
    resources = {
        "cost": {"use": "cost * x"},
        "volume": {"use": "volume * x", "limit": volume},
        "weight": {"use": "weight * x", "limit": sum(sizes.values()) - volume},
    }
    structure = {"parallel": [each["name"] for each in subsystems]}
    return from_dict({"structure": structure, "subsystems": subsystems, "resources": resources, "cases": {"a": case}})


@pytest.mark.parametrize(
    "case",
    [
        MAXIMISE,
        {"minimize": "cost", "target": 0.99},
        {"minimize": "tco", "design_life": 1, "downtime_cost": 1e20},
    ],
)
def test_a_system_that_cannot_fail_is_infeasible_only_by_its_limits(case):
    result = solve_tuned(bypassed(case), "a", NO_HEAD_START)
    assert (result.status, result.unreliability) == ("optimal", 0)
    odd_volume = bypassed(case, short=1)
    assert solve_exactly(odd_volume, odd_volume.case(), 1e-6, Clock(), tuning=NO_HEAD_START).bound == math.inf


def one_of(name, hazards_and_costs, **fields):
    parts = [{"name": f"p{cost}", "failure_rate": hazard, "cost": cost} for hazard, cost in hazards_and_costs]
    return {"name": name, "parts": parts, "mission_time": 1, "max_units": 1, **fields}


@pytest.mark.parametrize("min_units", [0, 1])
def test_reliabilities_near_zero_are_told_apart_in_a_long_series(min_units):
    """Both faint parts fail at higher odds than the fronts hold. The decoy gains more for its cost, but less in all."""
    subsystems = [one_of("faint", [(420, 1), (400, 5)], min_units=min_units), one_of("decoy", [(12, 1), (1, 2)])]
    subsystems += [one_of(f"s{at}", [(0.1, 1)]) for at in range(9)]
    names = [each["name"] for each in subsystems]
    data = {
        "structure": {"series": [*names[:-2], {"parallel": names[-2:]}]},
        "subsystems": subsystems,
        "resources": {"cost": {"use": "cost * x", "limit": 15}},
        "cases": {"a": MAXIMISE},
    }
    result = solve(from_dict(data))
    assert result.status == "optimal"
    assert math.log(result.reliability) == pytest.approx(-400 - 12 - 0.7 + math.log(1 - math.expm1(-0.1) ** 2))


class CutsThenMerges:
    """Deals the first subsystem's pieces as it is told, and asks for merges from then on."""

    def __init__(self, hints, dealt, relaxation):
        self.nodes, self.dealt = relaxation.nodes, dealt
        self.hints = Hints(*(each.repeat(len(self.nodes), axis=0) for each in vars(hints).values()))
        self.cheapest = self.nodes.first

    def plan(self, kept, is_open, cutoffs, may_merge):
        zeros = np.zeros(len(self.nodes), int)
        return Plan(np.zeros_like(kept), False, zeros + (Move.SPLIT_PIECES if self.dealt else Move.MERGE), zeros, zeros)

    def cut(self, nodes, parents):
        return Cut(np.zeros(1, int), self.dealt.pop()) if self.dealt else None


def test_two_nodes_do_not_each_leave_the_optimum_to_its_twin_in_the_other():
    """The best design has one unit here and two there. Each child gets the best r of only one of the two orders."""
    twin = {"cost": "tillman", "alpha": 2e-5, "beta": 1.5, "mission_time": 1000, "max_units": 2}
    twin |= {"min_reliability": 0.5, "max_reliability": 0.999}
    data = {
        "structure": {"series": ["a", "b"]},
        "subsystems": [{"name": name, **twin} for name in "ab"],
        "resources": {"cost": {"use": "cost * x", "limit": 40}, "units": {"use": "x", "limit": 3}},
        "cases": {"a": MAXIMISE},
    }
    problem = from_dict(data)
    best = solve(problem)
    program = Program.of(Options(problem, problem.case()), Clock())
    pieces, piece = program.pieces, program.root.piece
    x, (low, high) = pieces.options.x[pieces.option[piece]], pieces.y[piece].T
    best_y = np.array([0, *(-math.log(each.r) for each in sorted(best.design, key=lambda each: each.x))])[x]
    dealt = [((low <= best_y) & (best_y <= high)) == (x == 1)]

    hints, incumbents = first_hints(program)[0], Incumbents(program, 1, 1e-6)
    hints = replace(hints, multipliers=hints.multipliers * [0, 1, 0])
    search = WholeSearch(program, hints, incumbents, lambda each, *_: CutsThenMerges(hints, dealt, each), Clock())
    search.merger.guide = Advisor
    incumbents.cutoff = -1.001 * math.log(best.reliability)
    search.step()
    search.step()
    assert not dealt
    assert incumbents.lowest <= -math.log(best.reliability)
