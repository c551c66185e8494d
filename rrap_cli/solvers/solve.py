"""The front door: run a solver, have its design judged, and say how much is proved."""

import math
from collections.abc import Mapping
from dataclasses import replace

from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.evaluate import judge, loss_of
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.notes import Kind, Note
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.notes import notes_on
from rrap_cli.solvers.outcome import Clock, Outcome, Progress
from rrap_cli.solvers.reasons import why_infeasible
from rrap_cli.solvers.ties import break_ties

EXACT = "exact"
GAP, TIME_LIMIT, EVALUATIONS, SEED = 1e-6, 60.0, 20_000, 1


def solve(
    problem: Problem,
    case: str | Case | None = None,
    *,
    limits: Mapping[str, float] | None = None,
    target: float | None = None,
    gap: float = GAP,
    time_limit: float = TIME_LIMIT,
    solver: str = EXACT,
    evaluations: int = EVALUATIONS,
    seed: int = SEED,
    progress: Progress | None = None,
) -> Result:
    """Find the best design for a case, the first by default. `limits` and `target` ask what-if.

    The status is `optimal` only when a bound proves that no design is better by more than `gap`. At `time_limit`
    seconds, or on Ctrl-C, the best design so far is returned. `evaluations` and `seed` are for heuristic solvers.
    `progress` is called with the best loss and its bound: unreliability where reliability is maximised.
    """
    if not 0 <= gap < 1:
        raise InputError(f"the gap must be from 0 to below 1, such as 1e-6, not {quoted(gap)}.")
    if not time_limit > 0:
        raise InputError(f"the time limit must be a number of seconds above 0, not {quoted(time_limit)}.")
    case, clock = problem.what_if(case, limits, target), Clock(time_limit)
    with clock.catching_interrupt():
        if solver == EXACT:
            outcome = solve_exactly(problem, case, gap, clock, progress)
            if outcome.designs:
                outcome = replace(outcome, designs=(break_ties(problem, case, outcome.designs[0]),))
        else:
            from rrap_cli.solvers.heuristic.running import solve_heuristically  # slow to import, and seldom needed

            solver, outcome = solve_heuristically(problem, case, solver, evaluations, seed, clock)
        result = conclude(problem, case, solver, outcome, gap)
        if result.status == "infeasible":
            result = replace(result, reason=why_infeasible(problem, case, clock))
        elif result.status != "optimal":
            why = _why_unproved(outcome, clock)
            result = (
                replace(result, notes=(Note(f"Not proved optimal: {why}.", Kind.UNPROVED), *result.notes))
                if result.design
                else replace(result, reason=Note(f"no feasible design was found, and {why}", Kind.UNPROVED))
            )
    return replace(result, seconds=clock.elapsed, interrupted=clock.interrupted)


def conclude(problem: Problem, case: Case, solver: str, outcome: Outcome, gap: float) -> Result:
    """Every figure comes from the evaluator; the solver is believed only for its bound."""
    bound, maximised = outcome.bound, case.objective == RELIABILITY
    result = Result(
        problem=problem.name, case=case.name, solver=solver, status="unknown", notes=notes_on(problem, case, ())
    )
    if not outcome.designs:
        if bound == math.inf:
            return replace(result, status="infeasible")
        return replace(result, bound=1 - bound if maximised and bound is not None else bound)
    scored = judge(problem, case, outcome.designs[0])
    loss = loss_of(case, scored)
    if not scored.feasible or (bound is not None and not bound <= loss * (1 + 1e-9)):
        raise RuntimeError(
            f"the evaluator contradicts {solver} on {problem.name}: {scored.violations or (bound, loss)}"
        )
    result = replace(
        result,
        status="feasible",
        objective=scored.objective,
        reliability=scored.reliability,
        unreliability=scored.unreliability,
        design=scored.design,
        resources=scored.resources,
        tco=scored.tco,
        notes=notes_on(problem, case, scored.design),
    )
    if bound is None:
        return result
    bound = min(bound, loss)
    reached = (loss - bound) / loss if loss else 0.0
    reached = 0.0 if reached < 1e-12 else reached  # rounding, such as between two orders of one sum
    bound = max(1 - bound, scored.reliability) if maximised else bound
    return replace(result, status="optimal" if reached <= gap else "feasible", bound=bound, gap=reached)


def _why_unproved(outcome: Outcome, clock: Clock) -> str:
    if clock.interrupted:
        return "the search was interrupted"
    if outcome.bound is None:
        return "a heuristic gives no bound"
    if clock.expired:
        return f"the time limit of {clock.seconds:g} s ran out"
    return "the bound can be made no tighter in floating point, so ask for a wider gap"
