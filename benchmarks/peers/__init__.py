"""The solvers of a race, and the one judge of their designs. Importing a solver is not timed; building its model is."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module

from benchmarks.timing import timed
from rrap_cli import Problem, evaluate, solve
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.model.decompose import decompose
from rrap_cli.model.problem import Case

GAP = 1e-6
LOWEST_R = 0.5
"""The peers are spared any r below this. No optimum here has one, and they do worse with the full range."""
TOLERANCE = 1e-5
"""A peer may pass a limit, or misjudge its design, by this share: each has tolerances of its own."""
LAST_DIGITS = 1e-14
"""What a peer loses of an unreliability by working with the reliability."""
RRAP, EXACT, GREEDY, DE = "rrap", "RePyability", "RePyability, greedy", "SciPy DE"
MISJUDGED, BROKEN = "misjudged its design", "broke a limit"


@dataclass(frozen=True)
class Answer:
    """`loss` is the evaluator's figure for the solver's design: the unreliability, or the cost that is minimised."""

    status: str
    loss: float | None = None


Solver = Callable[[Problem, Case, float], Answer]


def run(
    name: str, problem: Problem, case: Case, time_limit: float, runs: int, patience: float
) -> tuple[Answer, list[float]]:
    """A solver's answer, and the seconds of each of its solves in this process."""
    try:
        solver = solver_named(name)
    except ImportError:
        return Answer("not installed"), []
    return timed(lambda: solver(problem, case, time_limit), runs, patience)


def scored(
    problem: Problem, case: Case, status: str, x: Sequence, r: Sequence | None = None, claimed: float | None = None
) -> Answer:
    """`claimed` is the peer's own figure for the loss. If it is not the evaluator's, the peer had another problem."""
    found = evaluate(problem, case, x, r)
    loss = loss_of(case, found)
    if claimed is not None and not math.isclose(claimed, loss, rel_tol=TOLERANCE, abs_tol=LAST_DIGITS):
        return Answer(MISJUDGED)
    within = all(found.resources[name].used <= limit * (1 + TOLERANCE) for name, limit in case.enforced.items())
    within &= found.down <= case.max_unreliability * (1 + TOLERANCE) + LAST_DIGITS
    within &= all(violation.rule != "bounds" for violation in found.violations)
    return Answer(status, loss) if within else Answer(BROKEN)


def solver_named(name: str) -> Solver:
    if name == RRAP:
        return _exactly
    if name == DE:
        import_module("rrap_cli.solvers.heuristic.baselines")
        return _by_evolution
    if name == GREEDY:
        return partial(solver_named(EXACT), method="greedy")
    return import_module(f"{__name__}.with_{name.lower()}").solve


def _exactly(problem: Problem, case: Case, time_limit: float) -> Answer:
    """Finding the modules is rrap's model building, so it is done again. The copy also has no cached tables."""
    fresh = replace(problem, system=decompose(problem.structure, problem.groups))
    result = solve(fresh, case, time_limit=time_limit, gap=GAP)
    return Answer(result.status, loss_of(case, result) if result.design else None)


def _by_evolution(problem: Problem, case: Case, time_limit: float) -> Answer:
    result = solve(problem, case, time_limit=time_limit, solver="de", evaluations=200_000)
    return Answer(result.status, loss_of(case, result)) if result.design else Answer("no design")
