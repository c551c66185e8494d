"""The front door: run a solver, have its design judged, and say how much is proved."""

import math
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from os import PathLike
from typing import Any

from rrap_cli.evaluation.evaluate import judge, loss_of
from rrap_cli.evaluation.result import Evaluation, Result
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.notes import Kind, Note
from rrap_cli.solvers.arguments import as_problem, check_precision, check_question, check_solver
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.exact.proof.verdict import on_design, without_design
from rrap_cli.solvers.notes import notes_on
from rrap_cli.solvers.outcome import Clock, Outcome, Progress
from rrap_cli.solvers.reasons import why_infeasible
from rrap_cli.solvers.ties import break_ties

EXACT = "exact"
GAP, TIME_LIMIT, EVALUATIONS, SEED = 1e-6, 60.0, 20_000, 1
FROM_EVALUATION = tuple(name for name in Evaluation.__dataclass_fields__ if name in Result.__dataclass_fields__)


def solve(
    problem: Problem | str | PathLike[str],
    case: str | Case | None = None,
    *,
    limits: Mapping[str, float] | None = None,
    target: float | None = None,
    gap: float = GAP,
    time_limit: float | None = TIME_LIMIT,
    solver: str | Callable[..., Any] = EXACT,
    evaluations: int = EVALUATIONS,
    seed: int = SEED,
    progress: Progress | None = None,
    catch_interrupt: bool = True,
) -> Result:
    """Find the best design for a case, the first by default. `limits` and `target` ask what-if.

    The status is `optimal` only when a bound proves that no design is better by more than `gap`. At `time_limit`
    seconds, or on Ctrl-C, the best design so far is returned. With `catch_interrupt=False`, Ctrl-C raises
    KeyboardInterrupt instead. `evaluations` and `seed` are for heuristic solvers. `progress` is called with the best
    loss and its bound: unreliability where reliability is maximised.
    """
    check_question(case, limits, target)
    check_precision(gap, time_limit)
    check_solver(solver, evaluations, seed, progress)
    problem = as_problem(problem)
    case, clock = problem.what_if(case, limits, target), Clock(time_limit or math.inf)
    with clock.catching_interrupt() if catch_interrupt else nullcontext():
        if solver == EXACT:
            name, outcome = EXACT, solve_exactly(problem, case, gap, clock, progress)
            if outcome.designs:
                outcome = replace(outcome, designs=(break_ties(problem, case, outcome.designs[0], clock),))
        else:
            from rrap_cli.solvers.heuristic.running import solve_heuristically  # slow to import, and seldom needed

            name, outcome = solve_heuristically(problem, case, solver, int(evaluations), int(seed), clock)
        result = conclude(problem, case, name, outcome, gap)
        if result.status == "infeasible":
            result = replace(result, reason=why_infeasible(problem, case, clock))
        elif result.status == "unknown":
            why = f"no feasible design was found, and {_why_unproved(outcome, clock)}"
            result = replace(result, reason=Note(why, Kind.UNPROVED))
        elif result.status == "feasible":
            note = Note(f"Not proved optimal: {_why_unproved(outcome, clock)}.", Kind.UNPROVED)
            result = replace(result, notes=(note, *result.notes))
    return replace(result, seconds=clock.elapsed, interrupted=clock.interrupted)


def conclude(problem: Problem, case: Case, solver: str, outcome: Outcome, gap: float) -> Result:
    """Every figure comes from the evaluator; the solver is believed only for its bound."""
    if outcome.designs:
        scored = judge(problem, case, outcome.designs[0])
        return result_of(case, solver, scored, outcome, gap, notes_on(problem, case, scored.design))
    status, bound, _ = without_design(outcome, case.objective == RELIABILITY)
    return Result(
        problem=problem.name,
        case=case.name,
        solver=solver,
        status=status,
        bound=bound,
        measure=case.measure,
        notes=notes_on(problem, case, ()),
    )


def result_of(
    case: Case, solver: str, scored: Evaluation, outcome: Outcome, gap: float, notes: tuple[Note, ...] = ()
) -> Result:
    """The one way from an evaluation to a result. Only the bounds of `outcome` are read."""
    loss = loss_of(case, scored)
    if not scored.feasible or not (verdict := on_design(outcome, case.objective == RELIABILITY, loss, scored.up, gap)):
        raise RuntimeError(
            f"the evaluator contradicts {solver} on {scored.problem}: {scored.violations or (outcome.bound, loss)}"
        )
    figures = {name: getattr(scored, name) for name in FROM_EVALUATION}
    return Result(solver=solver, status=verdict.status, bound=verdict.bound, gap=verdict.gap, notes=notes, **figures)


def _why_unproved(outcome: Outcome, clock: Clock) -> str:
    if clock.interrupted:
        return "the search was interrupted"
    if outcome.bound is None:
        return "a heuristic gives no bound"
    if clock.expired:
        return f"the time limit of {clock.seconds:g} s ran out"
    return "the bound can be made no tighter in floating point, so ask for a wider gap"
