"""Which limits hold an optimum back, and what easing each one buys. Slack cannot tell, since x moves in steps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import loss_of, relative_excess
from rrap_cli.evaluation.result import Record, Result
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.outcome import Clock
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.solving import Solver

TARGET = "target"
STEPS = (0.01, 0.1, 1.0)
"""The shares by which a limit is raised, or the unreliability that the target allows."""
FAR_STEPS = (3.0, 15.0, 63.0, 255.0, 4095.0, 65535.0)
"""For a limit that binds, though doubling it buys nothing."""
FEW_SUBSYSTEMS, FEW_CASES, MOMENT = 40, 4, 1.0
"""What `rrap solve` eases unasked, and the seconds after which it gives that up."""


@dataclass(frozen=True)
class Relaxed:
    """Where the limit or the target is lifted, `step` is infinite and `value` is None."""

    step: float
    value: float | None
    gain: float
    """The share of the loss that is saved."""
    result: Result


@dataclass(frozen=True)
class Constraint(Record):
    """It binds if relaxing it buys anything, as it may even with slack left. None if that is not proved."""

    name: str
    binds: bool | None
    relaxed: tuple[Relaxed, ...]
    together: float | None = None
    """Where several do not bind, the gain from easing them all by the largest step."""


def eased(
    problem: Problem,
    case: Case,
    result: Result,
    solver: Solver,
    steps: Sequence[float] = STEPS,
    seconds: float = math.inf,
) -> tuple[Constraint, ...]:
    """Each limit and the target, one at a time. All the solves share the `seconds`."""
    clock, names = Clock(seconds), [*case.enforced, *([TARGET] if case.target else [])]
    found = [_constraint(problem, case, result, name, solver, steps, clock) for name in names]
    loose = [each.name for each in found if each.binds is False and each.relaxed[-1].step == steps[-1]]
    if len(loose) > 1 and (joint := _solve_eased(problem, case, result, loose, solver, steps[-1], clock)):
        found = [replace(each, together=joint.gain) if each.name in loose else each for each in found]
    return tuple(found)


def eased_if_quick(
    problem: Problem, cases: Sequence[Case], results: Sequence[Result], solver: Solver
) -> list[tuple[Constraint, ...]]:
    """For each case, or nothing. The problem's size and kind decide, and the clock only guards against a hard one."""
    small = len(problem.subsystems) <= FEW_SUBSYSTEMS and len(cases) <= FEW_CASES and not problem.parts.chosen.any()
    return [
        eased(problem, case, result, solver, STEPS[1:], MOMENT)
        if small and (result.solver, result.status) == (EXACT, "optimal") and result.seconds < MOMENT / 2
        else ()
        for case, result in zip(cases, results)
    ]


def _constraint(
    problem: Problem, case: Case, result: Result, name: str, solver: Solver, steps: Sequence[float], clock: Clock
) -> Constraint:
    """From the largest step down, since a smaller one cannot buy what a larger one does not."""
    tried = []
    for step in reversed(steps):
        if found := _solve_eased(problem, case, result, [name], solver, step, clock):
            tried.append(found)
            if not found.gain and found.result.status == "optimal":
                break
    if tried and not any(each.gain for each in tried):
        attempt = partial(_solve_eased, problem, case, result, [name], solver, clock=clock)
        if (lifted := attempt(math.inf)) and lifted.gain:
            tried.insert(0, next((each for each in map(attempt, FAR_STEPS) if each and each.gain), lifted))
    proved = tried and result.status == tried[0].result.status == "optimal"
    buys = any(each.gain for each in tried)
    return Constraint(name, buys if proved or (buys and result.status == "optimal") else None, tuple(reversed(tried)))


def _solve_eased(
    problem: Problem, case: Case, result: Result, names: Sequence[str], solver: Solver, step: float, clock: Clock
) -> Relaxed | None:
    if (left := clock.seconds - clock.elapsed) <= 0:
        return None
    relaxed, value = case, None
    for name in names:
        value, relaxed = _relaxed(relaxed, name, step)
    hurried = replace(solver, time_limit=min(solver.time_limit, left))
    try:
        again = hurried(problem, relaxed)
    except InputError:  # the wider limit allows more units or mixes than rrap takes
        return None
    solver.interrupted = hurried.interrupted
    gain = -relative_excess(loss_of(case, again), loss_of(case, result))
    return Relaxed(step, value, gain if gain > 2 * max(solver.gap, 1e-10) else 0.0, again)


def _relaxed(case: Case, name: str, step: float) -> tuple[float | None, Case]:
    if name == TARGET:
        target = round(max(1 - (1 - (case.target or 0)) * (1 + step), 0), 15) or None
        return target, replace(case, target=target)
    if step == math.inf:
        return None, replace(case, ignore_limits=(*case.ignore_limits, name))
    limit = float(f"{case.limits[name] * (1 + step) or step:.15g}")
    return limit, replace(case, limits=FrozenDict({**case.limits, name: limit}))
