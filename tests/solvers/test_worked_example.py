"""The figures of the example in docs/proof.md, which were worked out from its formulas."""

import math

import numpy as np
import pytest

from rrap_cli import from_dict
from rrap_cli.evaluation.measure import measure
from rrap_cli.solvers.exact.proof.fronts.frontier import pareto_front
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.relaxation import Relaxation
from rrap_cli.solvers.outcome import Clock

TRAIN = {
    "defaults": {"max_units": 4},
    "subsystems": [{"name": "pump", "reliability": 0.9, "cost": 2}, {"name": "valve", "reliability": 0.8, "cost": 1}],
    "resources": {"cost": {"limit": 7}},
    "cases": {"best": {"maximize": "reliability"}},
}


def program_of(data):
    problem = from_dict(data)
    return Program.of(Options(problem, problem.case(), 2), Clock())


def test_the_lagrangian_bound_and_the_reduced_costs():
    program = program_of(TRAIN)
    priced = Relaxation(program, program.root).price(np.array([[0, 0.006]]), program.root.anchor)
    assert priced.bound == pytest.approx([0.01765], abs=5e-6)
    assert priced.reduced_cost == pytest.approx([0.08331, 0, 0.00295, 0.20354, 0.02722, 0.00043, 0], abs=5e-6)


def test_jensens_inequality():
    other = {"name": "other", "reliability": 0.5, "cost": 0}
    structure = {"parallel": [{"series": ["pump", "valve"]}, "other"]}
    program = program_of(TRAIN | {"structure": structure, "subsystems": [*TRAIN["subsystems"], other]})
    tangent = program.risk.tangent(np.log([[0.01, 0.008, 0.5]]))
    assert tangent.constant == pytest.approx([0.686], abs=5e-4)
    assert tangent.fail[0] == pytest.approx([0.558, 0.442, 1], abs=5e-4)
    assert tangent.work[0] == pytest.approx([0.442, 0, 0], abs=5e-4)
    train = tangent.constant[0] + tangent.fail[0, :2] @ np.log([0.1, 0.04]) + tangent.work[0, 0] * math.log(0.9)
    assert 0.126 <= math.exp(train) < 0.127


def test_the_pareto_front():
    problem = from_dict(TRAIN)
    front = measure(problem, problem.case(), pareto_front(problem, problem.case(), ["cost"], Clock()).designs)
    assert front.use["cost"].tolist() == [3, 4, 5, 6, 7]
    assert front.loss == pytest.approx([0.28, 0.136, 0.1072, 0.0496, 0.01792])


def test_the_incumbents_are_the_best_feasible_designs_that_were_offered():
    incumbents = Incumbents(program_of(TRAIN), size=2, gap=0)
    incumbents.judge(np.array([[1, 6], [1, 5], [1, 4], [0, 3]]))  # 2 pumps with 4, 3 and 2 valves, then one of each
    assert [design.counts.tolist() for design in incumbents.ranked()] == [[2, 3], [2, 2]]
    assert incumbents.cutoff == pytest.approx(0.01005 + 0.04082, abs=1e-5)
