"""Why a case has no design, found by solving easier ones. Each statement rests on a proof of its own."""

import math
from collections.abc import Iterator

import numpy as np

from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import judge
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
    if case.target is not None and (reason := _out_of_reach(problem, case, case.target, clock)):
        return reason
    if len(limits) == 1:
        return f"no design meets the limit on {listed(list(limits))}"
    for name, limit in limits.items():
        others = {other: value for other, value in limits.items() if other != name}
        for least, bound in _brackets(problem, Case(case.name, name, None, FrozenDict(others)), clock):
            if least and (need := _too_much(name, least.objective, limit)) == _too_much(name, bound, limit):
                return f"within the limit{'s' * (len(others) > 1)} on {listed(list(others))}, {need}"
    return f"no design meets the limits on {listed(list(limits))} together"


def _out_of_reach(problem: Problem, case: Case, target: float, clock: Clock) -> str | None:
    """None if the limits leave no design even without the target."""
    for best, bound in _brackets(problem, Case(case.name, RELIABILITY, None, FrozenDict(case.enforced)), clock):
        if bound == math.inf:
            return None
        most = best and _beside(target, best.reliability, best.unreliability)
        if most == _beside(target, 1 - bound, bound):
            return f"the most these limits allow is {most} and the target is {target}"
    return f"no design within the limits reaches the target of {target}"


def _beside(target: float, reliability: float, unreliability: float) -> str:
    """With enough digits to tell it from the target."""
    digits = 4
    while digits < 14 and reliability_text(reliability, unreliability, digits) == reliability_text(
        target, None, digits
    ):
        digits += 1
    return reliability_text(reliability, unreliability, digits)


def _too_much(name: str, least: float, limit: float) -> str:
    need = (
        f"the cheapest design costs {apart(least, limit)}"
        if name == COST
        else f"the least {name} of any design is {apart(least, limit)}"
    )
    return f"{need} and the limit is {limit:.12g}"


def _brackets(problem: Problem, case: Case, clock: Clock) -> Iterator[tuple[Evaluation | None, float]]:
    """The best design and a bound on its loss, ever closer. A figure is proved when both print alike."""
    for gap in (1e-7, 0.0):
        if clock.expired:
            return
        try:
            outcome = solve_exactly(problem, case, gap, clock)
        except InputError:  # with fewer limits, nothing may bound the units
            return
        yield judge(problem, case, outcome.designs[0]) if outcome.designs else None, outcome.bound or 0.0
        if not outcome.designs:
            return
