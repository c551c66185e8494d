"""Why the optimum is what it is: the limits that hold it back, the subsystems that matter, and the runners-up."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from rrap_cli.errors import InputError
from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.evaluate import judge, loss_of, relative_excess
from rrap_cli.evaluation.importance import importances
from rrap_cli.evaluation.measure import hazards, measure
from rrap_cli.evaluation.result import WHERE_IT_APPLIES, Allocation, Evaluation, Record, Result
from rrap_cli.evaluation.safety import is_on_demand, pfd_shares
from rrap_cli.model.problem import AVAILABILITY, COST, Case, Problem
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.outcome import Clock
from rrap_cli.studies.easing import Constraint, eased
from rrap_cli.studies.solving import Solver
from rrap_cli.studies.upgrade import has_installed, saving

RUNNERS_UP = 4


@dataclass(frozen=True)
class Role:
    """It has the one of `unreliability` and `unavailability` that the case measures."""

    name: str
    unreliability: float | None
    importance: float
    cost_share: float | None
    unavailability: float | None = None
    pfd_share: float | None = field(default=None, metadata=WHERE_IT_APPLIES)


@dataclass(frozen=True)
class RunnerUp:
    distance: float
    """How much greater its loss is than the optimum's, as a share."""
    evaluation: Evaluation


@dataclass(frozen=True)
class Explanation(Record):
    limits: tuple[Constraint, ...]
    subsystems: tuple[Role, ...]
    next_best: tuple[RunnerUp, ...]
    next_best_proved: bool
    saved_a_year: float | None = field(default=None, metadata=WHERE_IT_APPLIES)
    payback_years: float | None = field(default=None, metadata=WHERE_IT_APPLIES)


def explain(problem: Problem, case: Case, result: Result, solver: Solver) -> Explanation:
    constraints = eased(problem, case, result, solver)
    saved = saving(problem, case, result.design) if has_installed(problem) else None
    yearly = (saved.rate, saved.payback) if saved and saved.case.timed else (None, None)
    return Explanation(constraints, _roles(problem, case, result), *_runners_up(problem, case, result, solver), *yearly)


def choices(design: tuple[Allocation, ...]) -> list[object]:
    """A design without its chosen reliabilities."""
    return [(each.x, each.parts, each.proof_test, each.copies) for each in design]


def _roles(problem: Problem, case: Case, result: Result) -> tuple[Role, ...]:
    design, parts = design_of(problem, result.design), problem.parts
    measures = measure(problem, case, design)
    fails = measures.q[:, 0].tolist()
    if COST in measures.part_use:
        spent = measures.part_use[COST][:, 0]
    else:
        built = measures.built[parts.owner, 0]
        spent = design.counts * built * parts.price(parts.rows, hazards(parts, design)[:, 0])
    shares = (np.add.reduceat(spent, parts.first[:-1]) / spent.sum()).tolist() if spent.sum() else [None] * len(fails)
    weights = importances(problem, case, design).tolist()
    names, blank = [each.name for each in problem.subsystems], [None] * len(fails)
    is_loop = is_on_demand(problem, case.measure)
    of_pfd = [share for _, share in pfd_shares(problem, case, result.design)] if is_loop else blank
    if case.measure == AVAILABILITY:
        return tuple(map(Role, names, blank, weights, shares, fails, of_pfd))
    return tuple(map(Role, names, fails, weights, shares, blank, of_pfd))


def _runners_up(problem: Problem, case: Case, result: Result, solver: Solver) -> tuple[tuple[RunnerUp, ...], bool]:
    """The best designs that differ in units, parts, copies or test intervals, each with its own best r."""
    if solver.interrupted:
        return (), False
    clock = Clock(solver.time_limit)
    with clock.catching_interrupt():
        try:
            outcome = solve_exactly(problem, case, solver.gap, clock, designs=RUNNERS_UP + 1)
        except InputError:  # keeping the runners-up passes the limit on options
            return (), False
    solver.interrupted = clock.interrupted
    others = []
    for design in outcome.designs:
        with suppress(InputError):  # it never works, and so has no finite replacement cost
            others.append(judge(problem, case, design))
    others = [each for each in others if choices(each.design) != choices(result.design)][:RUNNERS_UP]
    distances = [relative_excess(loss_of(case, each), loss_of(case, result)) for each in others]
    ranked = tuple(RunnerUp(0.0 if abs(far) < 1e-9 else far, each) for far, each in zip(distances, others))
    return ranked, not clock.expired
