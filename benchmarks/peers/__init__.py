"""Each solver's most reliable design. Importing a peer is not timed; building its model is."""

from collections.abc import Callable, Sequence
from importlib import import_module

from benchmarks.timing import Answer, timed
from rrap_cli import Problem, evaluate, solve
from rrap_cli.model.problem import Case

GAP = 1e-6
LOWEST_R = 0.5
"""RePyability and SCIP are spared any r below this. No optimum here has one, and both do worse with the full range."""
NAMES = ("rrap", "RePyability", "SCIP", "SciPy DE")


def race(name: str, problem: Problem, case: Case, time_limit: float, repeats: int) -> Answer:
    try:
        solver = _solver(name)
    except ImportError:
        return Answer("not installed")
    return timed(lambda: solver(problem, case, time_limit), repeats)


def scored(problem: Problem, case: Case, status: str, x: Sequence, r: Sequence | None = None) -> Answer:
    """A peer may pass a limit by its own tolerance."""
    found = evaluate(problem, case, x, r)
    within = all(found.resources[name].used <= limit * (1 + 1e-5) for name, limit in case.enforced.items())
    return Answer(status if within else "over a limit", found.unreliability)


def _solver(name: str) -> Callable[[Problem, Case, float], Answer]:
    if name in ("RePyability", "SCIP"):
        return import_module(f"{__name__}.with_{name.lower()}").solve
    settings = {"gap": GAP}
    if name == "SciPy DE":
        import_module("rrap_cli.solvers.heuristic.baselines")
        settings = {"solver": "de", "evaluations": 200_000}

    def ours(problem: Problem, case: Case, time_limit: float) -> Answer:
        result = solve(problem, case, time_limit=time_limit, **settings)
        return Answer(result.status, result.unreliability)

    return ours
