"""Why a case has no design, found by solving easier ones. Each statement rests on a proof of its own."""

import math
from dataclasses import replace

import numpy as np

from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import judge, loss_of
from rrap_cli.evaluation.result import Evaluation
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import COST, RELIABILITY, Case, Problem
from rrap_cli.model.units import least_use
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.outcome import Clock
from rrap_cli.wording import apart, listed, reliability_text


def why_infeasible(problem: Problem, case: Case, clock: Clock) -> str:
    limits = case.enforced
    leanest = {name: float(np.sum(least_use(problem, name))) for name in limits}
    if over := [name for name, limit in limits.items() if limit * (1 + 1e-12) < leanest[name] < math.inf]:
        return "; ".join(_too_much(name, leanest[name], limits[name]) for name in over)
    if case.target is not None:
        best = _proved_best(problem, Case(case.name, RELIABILITY, None, FrozenDict(limits)), clock)
        if isinstance(best, Evaluation):
            digits = next(
                (n for n in range(2, 14) if f"{best.unreliability:.{n - 1}e}" != f"{1 - case.target:.{n - 1}e}"), 14
            )
            most = reliability_text(best.reliability, best.unreliability, max(digits, 4))
            return f"the most these limits allow is {most} and the target is {case.target}"
        if best is None:
            return f"no design within the limits reaches the target of {case.target}"
    for name, limit in limits.items():
        others = {other: value for other, value in limits.items() if other != name}
        best = (
            _proved_best(problem, replace(Case(case.name, name), limits=FrozenDict(others)), clock) if others else None
        )
        if isinstance(best, Evaluation):
            return f"within the limit{'s' * (len(others) > 1)} on {listed(list(others))}, " + _too_much(
                name, best.objective, limit
            )
    return f"no design meets the limits on {listed(list(limits))} together"


def _too_much(name: str, least: float, limit: float) -> str:
    need = (
        f"the cheapest design costs {apart(least, limit)}"
        if name == COST
        else f"the least {name} of any design is {apart(least, limit)}"
    )
    return f"{need} and the limit is {limit:.12g}"


def _proved_best(problem: Problem, case: Case, clock: Clock) -> Evaluation | bool | None:
    """The optimum; False if it is proved that there is no design, and None if nothing is proved."""
    try:
        outcome = solve_exactly(problem, case, 1e-7, clock)
    except InputError:  # with fewer limits, nothing may bound the units
        return None
    if not outcome.designs:
        return False if outcome.bound == math.inf else None
    best = judge(problem, case, outcome.designs[0])
    return best if (outcome.bound or 0.0) >= loss_of(case, best) * (1 - 1e-6) else None
