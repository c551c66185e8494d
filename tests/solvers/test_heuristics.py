from pathlib import Path

import numpy as np
import pytest
from samples import series

from rrap_cli import InputError, Task, evaluate, from_dict, load, solve
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.solvers.heuristic.plugins import solver_names
from rrap_cli.solvers.heuristic.task import Stop

PYMOO = f"{Path(__file__).parents[2] / 'docs' / 'examples' / 'pymoo_ga.py'}:solve"
MIXED = {
    "mixing": True,
    "max_units": 3,
    "parts": [{"name": "a", "reliability": 0.8}, {"name": "b", "reliability": 0.9, "cost": 2}],
}
FIXED = {"reliability": 0.9, "max_units": 1}


@pytest.mark.parametrize("solver", [*solver_names(), PYMOO])
@pytest.mark.parametrize(
    ("problem", "case"),
    [("p3", "cost"), ("starter", "tco"), (series(MIXED, FIXED, limit=5), "only"), (series(FIXED), "only")],
    ids=["chosen r", "catalogue", "mixing", "one design"],
)
def test_every_solver_conforms(solver, problem, case):
    problem = load(problem) if isinstance(problem, str) else from_dict(problem)
    result, again = (solve(problem, case, solver=solver, evaluations=600, seed=3) for _ in "ab")
    assert result == again
    assert (result.status, result.bound is None) == (("optimal", False) if solver == "exact" else ("feasible", True))
    scored, optimum = evaluate(problem, case, result.design), solve(problem, case)
    assert scored.feasible
    assert scored.objective == result.objective
    assert loss_of(problem.case(case), result) >= loss_of(problem.case(case), optimum) * (1 - 1e-6)


def test_the_budget_ends_in_the_middle_of_a_batch():
    problem = from_dict(series({"reliability": 0.9}))
    task = Task(problem, problem.case(), budget=3)
    with pytest.raises(Stop):
        task.evaluate([[1], [2], [3], [4]])
    assert task.remaining == 0
    assert [(step.evaluations, step.loss) for step in task.trace] == [(n, pytest.approx(0.1**n)) for n in (1, 2, 3)]
    with pytest.raises(Stop):
        task.evaluate([5])


def test_a_batch_scores_as_the_evaluator_does():
    problem = load("p3")
    task = Task(problem, problem.case("tco-replacement"), 100)
    designs = np.random.default_rng(1).uniform(task.lower, task.upper, (40, 10))
    for design, objective, constraints in zip(designs, *task.evaluate(designs)):
        scored = evaluate(problem, "tco-replacement", np.rint(design[:5]), design[5:])
        assert (objective, (constraints <= 0).all()) == (pytest.approx(scored.objective, rel=1e-12), scored.feasible)


def test_a_heuristic_never_proves_infeasibility():
    problem = from_dict(series({"reliability": 0.9}, limit=2, minimize="cost", target=0.999))
    assert solve(problem, solver="de", evaluations=100).status == "unknown"


def test_solvers_are_found_as_modules_and_through_entry_points(write, tmp_path, monkeypatch):
    write("lab_solver.py", "def lowest(task, rng):\n    return task.lower\n")
    write("lab-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: lab\nVersion: 1\n")
    write("lab-1.dist-info/entry_points.txt", "[rrap.solvers]\nlowest = lab_solver:lowest\n")
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("lowest", "lab_solver:lowest"):
        assert solve(from_dict(series({"reliability": 0.9})), solver=name).reliability == pytest.approx(0.9)
    with pytest.raises(InputError, match="Did you mean 'lowest'"):
        solve(load("p1"), solver="lowst")


def test_a_plain_function_is_a_solver():
    def highest(task, rng):
        task.evaluate(task.upper)

    result = solve(from_dict(series({"reliability": 0.9, "max_units": 2})), solver=highest)
    assert (result.solver, result.reliability) == ("highest", pytest.approx(0.99))
    with pytest.raises(InputError, match="<lambda> failed: ZeroDivisionError"):
        solve(load("p1"), solver=lambda task, rng: 1 / 0)
