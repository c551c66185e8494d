"""Why a case has no design, found by solving easier ones. Each statement rests on a proof of its own."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.evaluate import judge
from rrap_cli.evaluation.result import Evaluation
from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import COST, RELIABILITY, Case, Problem
from rrap_cli.model.units import least_use, short_of_units
from rrap_cli.notes import Kind, Note
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.outcome import Clock, Outcome
from rrap_cli.wording import apart, digits_apart, given_text, listed, money_apart, pfd_text, reliability_text


def why_infeasible(problem: Problem, case: Case, clock: Clock) -> Note:
    if short := next(short_of_units(problem), None):
        subsystem, most = short
        why = f"at_most allows {quoted(subsystem.name)} {most} of the {subsystem.min_units} units that it must have"
        return Note(
            why if subsystem.min_units > 1 else f"at_most allows {quoted(subsystem.name)} no unit", Kind.INFEASIBLE
        )
    limits = case.enforced
    leanest = {name: least_use(problem, name) for name in limits}
    if over := [name for name, limit in limits.items() if limit * (1 + 1e-12) < leanest[name] < math.inf]:
        needs = [_too_much(name, leanest[name], limits[name]) for name in over]
        return Note("; ".join(needs), Kind.INFEASIBLE, "; ".join(need.gist for need in needs))
    if case.target is not None and (reason := _out_of_reach(problem, case, case.target, clock)):
        return reason
    if len(limits) == 1:
        return Note(f"no design meets the limit on {listed(list(limits))}", Kind.INFEASIBLE)
    for name, limit in limits.items():
        others = {other: value for other, value in limits.items() if other != name}
        for least, outcome in _brackets(problem, _easier(case, name, others), clock):
            if least and _agree(least.objective, outcome.bound or 0.0, _digits_shown(least.objective, limit)):
                within = f"within the {'limits' if len(others) > 1 else 'limit'} on {listed(list(others))}"
                need = _too_much(name, least.objective, limit)
                return Note(f"{within}, {need}", Kind.INFEASIBLE, f"{within}, {need.gist}")
    return Note(f"no design meets the limits on {listed(list(limits))} together", Kind.INFEASIBLE)


def _easier(case: Case, objective: str, limits: dict[str, float]) -> Case:
    """Without the target and the costs of ownership."""
    return replace(case.without_ownership(objective), target=None, limits=FrozenDict(limits), ignore_limits=())


def _digits_shown(value: float, limit: float) -> int:
    return digits_apart(value, limit, max(6, len(f"{value:.0f}")))


def _agree(value: float, bound: float, digits: int) -> bool:
    """Whether a value and its bound are the same to so many significant digits, which are then proved."""
    if not 0 < value < math.inf:
        return value == bound
    places = digits - 1 - math.floor(math.log10(value))
    return round(value, places) == round(bound, places)


def _out_of_reach(problem: Problem, case: Case, target: float, clock: Clock) -> Note | None:
    """None if the limits leave no design even without the target."""
    for best, outcome in _brackets(problem, _easier(case, RELIABILITY, case.enforced), clock):
        if outcome.bound == math.inf:
            return None
        if best is None:
            break
        if best.up < 0.5:
            found, bound, wanted = best.up, outcome.most_reliable, target
        else:
            found, bound, wanted = best.down, outcome.bound or 0.0, 1 - target
        digits = min(digits_apart(found, wanted, 4), 14)
        if _agree(found, bound, digits + 2):  # a reliability is shown to six places at least
            if is_on_demand(problem, case.measure):
                least = pfd_text(best.down) if digits == 4 and pfd_text(best.down) != pfd_text(1 - target) else ""
                gist = f"the least PFDavg that these limits allow is {least or apart(best.down, 1 - target, digits)}"
                return Note(f"{gist} and the target is {1 - Decimal(repr(target)):e}", Kind.INFEASIBLE, gist)
            gist = f"the most these limits allow is {reliability_text(best.up, best.down, digits)}"
            return Note(f"{gist} and the target is {target}", Kind.INFEASIBLE, gist)
    gist = "no design within the limits reaches the target"
    return Note(f"{gist} of {target}", Kind.INFEASIBLE, gist)


def _too_much(name: str, least: float, limit: float) -> Note:
    need = (
        f"the cheapest design costs {money_apart(least, limit)}"
        if name == COST
        else f"the least {name} of any design is {apart(least, limit)}"
    )
    return Note(f"{need} and the limit is {given_text(limit, name == COST)}", Kind.INFEASIBLE, need)


def _brackets(problem: Problem, case: Case, clock: Clock) -> Iterator[tuple[Evaluation | None, Outcome]]:
    """The best design and its bound, ever closer."""
    for gap in (1e-7, 0.0):
        if clock.expired:
            return
        try:
            outcome = solve_exactly(problem, case, gap, clock)
        except InputError:  # with fewer limits, nothing may bound the units
            return
        yield judge(problem, case, outcome.designs[0]) if outcome.designs else None, outcome
        if not outcome.designs:
            return
