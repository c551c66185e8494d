"""The benchmark's judging, and that each peer is given the problem that rrap is. Nothing here is timed."""

import itertools
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks import fronts, generated, hard, peers, plants, races, repair, systems, trials
from benchmarks.peers.block_diagram import BlockDiagram, NotModelled
from benchmarks.races import Entry, Race
from benchmarks.sections import Settings
from rrap_cli import evaluate, from_dict, load, solve

PACKAGES = {peers.EXACT: "repyability", peers.GREEDY: "repyability", "SCIP": "pyscipopt", "MAiNGO": "maingopy"}


def answer(name, problem, case=None):
    pytest.importorskip(PACKAGES[name])
    return peers.solver_named(name)(problem, problem.case(case), 60)


def loss(problem, case=None):
    found = peers.solver_named(peers.RRAP)(problem, problem.case(case), 60)
    assert found.status == "optimal"
    return found.loss


def halves(structure, size):
    subsystems = [{"name": name, "reliability": 0.5, "cost": 1} for name in range(size)]
    return from_dict({"structure": structure, "subsystems": subsystems, "resources": {"cost": {"limit": 2 * size}}})


@pytest.mark.parametrize("shape", generated.SHAPES)
@pytest.mark.slow
def test_a_plant_is_the_same_for_a_seed_and_all_its_cases_have_designs(shape):
    problem = generated.repaired(shape, 12)
    assert problem == generated.repaired(shape, 12) != generated.repaired(shape, 12, seed=2)
    assert problem.structure == generated.repaired(shape, 12, few_crews=False).structure
    assert [solve(problem, case).status for case in repair.CASES] == ["optimal"] * 3


@pytest.mark.parametrize(
    "problem",
    [load("p2"), load("p3"), halves({"at_least": 2, "of": [{"parallel": [0, 1]}, {"series": [2, 3]}, 4]}, 5)]
    + [halves(plants.small_groups(plants.Dice(seed), list(range(8))), 8) for seed in range(4)],
)
def test_the_block_diagram_works_in_as_many_states_as_the_structure(problem):
    drawn, size = BlockDiagram(problem), len(problem.subsystems)

    def reached(node, up):
        inputs = sum(source == "in" or reached(source, up) for source, sink in drawn.edges if sink == node)
        return inputs >= drawn.junctions.get(node, 1) and (isinstance(node, str) or up[node])

    working = sum(reached("out", up) for up in itertools.product((False, True), repeat=size))
    r = [0.5] * size if problem.subsystems[0].chosen else None
    assert working / 2**size == pytest.approx(evaluate(problem, None, [1] * size, r).reliability, rel=1e-12)


@pytest.mark.parametrize(
    "structure",
    [{"parallel": [{"series": [0, 1, 2]}, {"series": [0, 3, 4]}]}, {"paths": [[0, 1], [2, 3], [0, 2, 4], [0, 3, 4]]}],
)
def test_a_structure_that_cannot_be_drawn_is_not_modelled(structure):
    with pytest.raises(NotModelled):
        BlockDiagram(halves(structure, 5))


def test_a_peer_is_judged_by_the_evaluator():
    problem = halves("series", 2)
    case = problem.case()
    assert peers.scored(problem, case, "optimal", [2, 2], claimed=7 / 16) == peers.Answer(
        "optimal", pytest.approx(7 / 16)
    )
    assert peers.scored(problem, case, "optimal", [2, 2], claimed=0.43).status == peers.MISJUDGED
    assert peers.scored(problem, case, "optimal", [2, 3]).status == peers.BROKEN
    assert peers.scored(problem, replace(case, target=0.6), "optimal", [2, 2]).status == peers.BROKEN


def test_ratios_are_against_the_fastest_peer_with_a_proof():
    entries = {
        peers.RRAP: Entry("optimal", 0.1, 0.2, 0.1),
        peers.EXACT: Entry("feasible", 0.1, 1.0, 1.0),
        "SCIP": Entry("optimal", 0.1, 4.0, 3.0),
        "MAiNGO": Entry("optimal", 0.1, 8.0, 8.0),
        peers.DE: Entry("feasible", 0.125, 0.5, 0.5),
        peers.GREEDY: Entry("refused"),
    }
    run = [Race("p1", entries)]
    table = races.ratios(run, ["p1"])
    assert [getattr(cell, "text", cell) for cell in table.rows[0]] == ["p1", "0.2", "0.1", "SCIP", "20", "30"]
    assert "5 times as fast as RePyability in a first solve, and 10 times" in table.notes[1]
    shown = [cell.text for cell in races.times("", "", run).rows[0][1:]]
    assert shown == ["0.1", "0.1", "1 *", "3", "8", "0.5 * (+25%)", "refused"]
    assert list(races.faults(run[0])) == []


@pytest.mark.parametrize("ours", [Entry("optimal", 2e-16, 1, 1), Entry("infeasible")])
def test_a_design_that_contradicts_a_proof_is_reported(ours):
    race = Race("p1", {peers.RRAP: ours, "SCIP": Entry("feasible", 1e-16, 1, 1)})
    assert races.times("", "", [race]).notes == ["p1: SCIP found 1e-16, which contradicts the proof by rrap."]


@pytest.mark.parametrize("name", [peers.EXACT, "SCIP", "MAiNGO"])
@pytest.mark.parametrize(
    "problem", [systems.system("pair", systems.P1[:2], (22, 35, 40), 4), generated.mission("series", 8)]
)
@pytest.mark.slow
def test_each_peer_proves_the_same_optimum(name, problem):
    assert answer(name, problem) == peers.Answer("optimal", pytest.approx(loss(problem), rel=races.SAME))


@pytest.mark.parametrize("case", repair.CASES)
@pytest.mark.slow
def test_repyability_finds_the_same_repaired_plant(case):
    problem = generated.repaired("groups", 6, few_crews=False)
    best = loss(problem, case)
    assert answer(peers.EXACT, problem, case) == peers.Answer("optimal", pytest.approx(best, rel=1e-6))
    assert answer(peers.GREEDY, problem, case).loss >= best * (1 - 1e-6)


@pytest.mark.parametrize("shape", generated.SHAPES)
@pytest.mark.slow
def test_repyability_finds_the_same_availability_with_few_crews(shape):
    pytest.importorskip("repyability")
    problem = generated.repaired(shape, 16)
    assert repair.difference(problem, solve(problem, "tco")) < repair.AGREEMENT
    assert answer(peers.EXACT, problem).status == "not modelled"


def test_a_repaired_plant_gets_a_cost_case_that_agrees_with_its_best_design():
    problem = generated.repaired("groups", 8)
    best = solve(problem)
    cases = systems.other_cases(problem, problem.case(), best)
    assert list(cases) == ["cost", "tco"]
    assert systems.agree(problem, best, cases["cost"], solve(problem, cases["cost"]))
    assert solve(problem, cases["tco"]).status == "optimal"


def test_scip_is_not_given_a_group_too_large_to_multiply_out():
    assert answer("SCIP", generated.mission("trains", 40)).status == "not modelled"


@pytest.mark.parametrize(
    "data",
    [
        hard.sized(3),
        hard.sized(2, curve=True),
        hard.shared_events(16, 1),
        hard.given("trains", 8, 1),
        hard.chosen("trains", 4, 1),
        hard.repaired("nested", 16, 1),
    ],
    ids=lambda data: data["name"],
)
def test_each_kind_of_hard_problem_has_designs(data):
    assert {solve(from_dict(data), case).status for case in data["cases"]} == {"optimal"}


def test_a_drawn_tree_is_one_large_module():
    (group,) = from_dict(hard.shared_events(40, 1)).system.groups
    assert 30 < len(group.members) < len(group.diagram) / 5


@pytest.mark.slow
def test_two_releases_stand_side_by_side():
    settings = Settings(60, 20, 1, trials.python_of(Path(sys.executable)))
    table = trials.table("", [trials.Trial("p", "p1", "cost"), trials.Trial("none", "p1", "no such case")], settings)
    assert table.rows[0][1].value == pytest.approx(solve("p1", "cost").objective)
    assert table.rows[0][4].value == table.rows[0][2].value / table.rows[0][3].value
    assert [cell.text for cell in table.rows[1][2:]] == ["refused", "refused", ""]


def test_a_release_that_beats_the_proof_of_another_is_reported():
    best = trials.Solved("optimal", 0.1)
    assert trials.contradict(best, trials.Solved("feasible", 0.09)) and trials.contradict(
        trials.Solved("infeasible"), best
    )
    assert not trials.contradict(best, trials.Solved("feasible", 0.2)) and not trials.contradict(
        best, trials.Solved("refused")
    )


@pytest.mark.slow
def test_repyability_lists_the_same_front():
    pytest.importorskip("repyability")
    problem = load("cao2013")
    table = fronts.beside_repyability([(problem, problem.case())], Settings(60, 60, 1))
    assert (table.rows[0][1].value, table.rows[0][3].value > 0) == (6112, True)
    assert table.notes == ["Where both list a front, it is the same."]
