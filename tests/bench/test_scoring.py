"""What a plug-in is told, against the one evaluator, for every kind of physics."""

from dataclasses import replace
from itertools import product

import generate
import numpy as np
import pytest

from rrap_cli import Task, from_dict, load, solve
from rrap_cli.evaluation.evaluate import judge, loss_of
from rrap_cli.solvers.heuristic.quick import quick_scorers
from rrap_cli.solvers.heuristic.scoring import Scorer

GIVEN = generate.GIVEN + generate.PHYSICS_GIVEN
CHOSEN = generate.CHOSEN + generate.PHYSICS_CHOSEN


def drawn(kind, seed, others):
    repaired = kind in generate.REPAIRED
    data = generate.problem(seed, generate.REPAIRED if repaired else others, first=kind, fillings=60)
    return from_dict(generate.with_ownership(data, seed, repaired) if repaired or seed % 2 else data)


def assert_scores_as_the_evaluator(problem, case, seed):
    task, scorer, rng = Task(problem, case, 10**6), Scorer(problem, case), np.random.default_rng(seed)
    designs = rng.uniform(task.lower, task.upper, (24, len(task.lower)))
    designs = np.where(rng.random(designs.shape) < 0.3, rng.choice([task.lower, task.upper], len(designs)), designs)
    vectors = np.where(task.integer, np.rint(designs), designs)
    objectives, constraints = scorer.many(vectors.T)
    for vector, values in zip(vectors[:6], constraints.T):
        unpriced = replace(case, replacement_factor=0)  # or a design that never works would be refused
        assert judge(problem, unpriced, scorer.encoding.design(vector)).feasible == (values <= 0).all()
    singly = map(np.array, zip(*map(task.evaluate, designs)))
    in_batches_of_one = map(np.concatenate, zip(*map(task.evaluate, designs[:, None])))
    for told_objectives, told_constraints in (task.evaluate(designs), singly, in_batches_of_one):
        np.testing.assert_allclose(told_objectives, objectives, rtol=1e-9)
        np.testing.assert_allclose(told_constraints, constraints.T, rtol=1e-9, atol=1e-13)
        assert ((told_constraints <= 0) == (constraints.T <= 0)).all()


def every_tenth_is_quick(kinds):
    return [pytest.param(kind, marks=[pytest.mark.slow] * bool(at % 10)) for at, kind in enumerate(kinds)]


@pytest.mark.parametrize("kind", every_tenth_is_quick(GIVEN + CHOSEN + generate.REPAIRED))
def test_single_designs_and_batches_score_as_the_evaluator_does(kind):
    for number, others in enumerate([(kind,), generate.CHOSEN, GIVEN + CHOSEN]):
        seed = 3 * sum(kind.encode()) + number
        problem = drawn(kind, seed, others)
        for case in problem.cases.values():
            assert_scores_as_the_evaluator(problem, case, seed)


@pytest.mark.parametrize("name", ["p1", "p2", "p3", "p4", "p3-standby", "fyffe", "fyffe-mixing", "plant-060"])
def test_the_usual_problems_take_the_quick_way(name):
    problem = load(name)
    for case in list(problem.cases.values())[:4]:
        scorer = Scorer(problem, case)
        assert quick_scorers(scorer)[0](scorer.encoding.lower.tolist())
        assert_scores_as_the_evaluator(problem, case, 1)


def losses(task, evaluations):
    """The best so far, after each evaluation."""
    return [min((s.loss for s in task.trace if s.evaluations <= n), default=np.inf) for n in range(1, evaluations + 1)]


@pytest.mark.parametrize("kind", every_tenth_is_quick(GIVEN + generate.REPAIRED))
def test_the_vectors_hold_the_optimum_and_nothing_better(kind):
    problem = drawn(kind, sum(kind.encode()), GIVEN)
    for case in (case for case in problem.cases.values() if not case.replacement_factor):
        task, optimum = Task(problem, case, 10**6), solve(problem, case, gap=1e-9)
        vectors = np.array(list(product(*map(np.arange, task.lower, task.upper + 1))))
        task.evaluate(vectors)
        singly = Task(problem, case, 10**6)
        for vector in vectors[:300]:
            singly.evaluate(vector)
        assert losses(singly, 300) == pytest.approx(losses(task, 300), rel=1e-9, abs=0)
        assert (task.best is None) == (optimum.status == "infeasible")
        if task.best:
            assert judge(problem, case, task.best).feasible
            assert task.trace[-1].loss == pytest.approx(loss_of(case, optimum), rel=1e-8, abs=0)


def test_only_what_the_evaluator_confirms_is_recorded():
    problem = load("p1")
    task = Task(problem, problem.case(), 10)
    task._score_one = lambda vector: (1e-9 / vector[0], [-1.0] * 3)
    task.evaluate([1] * 5 + [0.5] * 5)
    task.evaluate([2] * 5 + [0.999] * 5)  # far over the limit on cost
    assert [step.loss for step in task.trace] == [pytest.approx(1 - 0.5**5)]
