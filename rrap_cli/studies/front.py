"""The Pareto front: every design that no other beats in both one resource and reliability or availability.

It is walked from the most reliable design down. Each step asks for the best design that uses less than the last one,
so each point is a proved optimum, and no point lies between two steps.
"""

import math
from dataclasses import dataclass, replace

from rrap_cli import limits
from rrap_cli.errors import InputError, unknown
from rrap_cli.evaluation.evaluate import evaluate
from rrap_cli.evaluation.result import Evaluation, Result
from rrap_cli.model.problem import COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.solvers.outcome import Clock
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.solving import Solver
from rrap_cli.wording import significant

RESOLUTION, OPEN_RESOLUTION = 0.05, 0.2
"""Of a continuous front. Without a limit, the resource spans many tenfolds, and each takes 45 or 10 points."""
HOPELESS = 0.5
"""A continuous front ends at this share of the highest reliability, unless the user sets another level."""
SAME_USE = 1e-10
"""Uses that differ by a smaller share are one. It is far above the rounding that a limit forgives."""
SAME_CHANCE = 1e-11
"""The same for the smaller of R and 1 - R, and so the gap to prove where every r is given."""


@dataclass(frozen=True)
class Point:
    result: Result
    """The most reliable design at its own budget."""
    tco: float | None
    """What it costs to own, if the case counts that."""


@dataclass(frozen=True)
class Front:
    problem: Problem
    case: Case
    resource: str
    points: tuple[Point, ...]
    """Cheapest first."""
    resolution: float | None
    """Any design is matched by a point whose use, less this share, is no greater. None if every step is listed."""
    floor: float | None
    """The reliability or availability below which designs are left out."""
    unproved_up_to: float | None
    """Budgets up to this were not proved. Infinite if none was, and None if the front is whole."""
    reason: str
    """Why there is no design, or why a stretch is not proved."""
    least_tco: Result | None


def front(
    problem: Problem,
    case: Case,
    solver: Solver,
    resource: str | None = None,
    resolution: float | None = None,
    floor: float | None = None,
) -> Front:
    """The case gives the limits, but its target cuts nothing off. The solver's time limit is for the whole front."""
    resource, clock = _axis(problem, case, resource), Clock(solver.time_limit)
    chosen = any(subsystem.chosen for subsystem in problem.subsystems)
    continuous = chosen and COST in problem.resources[resource].use.names  # only a price depends on r
    if continuous and not resolution:
        resolution = RESOLUTION if resource in case.enforced else OPEN_RESOLUTION
    least_tco = replace(solver, time_limit=clock.seconds / 2)(problem, case) if case.objective == TCO else None

    asked = replace(case.without_ownership(RELIABILITY), target=floor)
    solver = replace(solver, gap=solver.gap if chosen else min(solver.gap, SAME_CHANCE))
    solver.interrupted = bool(least_tco and least_tco.interrupted)
    walk = _Walk(problem, case, asked, resource, resolution or SAME_USE, solver, clock)
    walk.step_by_step(shed_hopeless=continuous and floor is None)
    points = tuple(reversed(walk.points))
    return Front(
        problem, case, resource, points, resolution, walk.asked.target, walk.unproved_up_to, walk.reason, least_tco
    )


def _axis(problem: Problem, case: Case, resource: str | None) -> str:
    """By default what the case minimises, else cost, else the first resource."""
    if resource is not None and resource not in problem.resources:
        raise InputError(f"{problem.name}: " + unknown("resource", resource, problem.resources))
    for name in (resource, case.objective, COST, *problem.resources):
        if name is not None and name in problem.resources:
            return name
    raise InputError(f"{problem.name} has no resource to trade against {case.measure}. Add one under `resources`.")


class _Walk:
    """Gathers the points, dearest first. `asked` maximises the measure within the limits of `case`."""

    def __init__(
        self, problem: Problem, case: Case, asked: Case, resource: str, step: float, solver: Solver, clock: Clock
    ) -> None:
        self.problem, self.case, self.asked, self.resource = problem, case, asked, resource
        self.step, self.solver, self.clock = step, solver, clock
        self.points: list[Point] = []
        self.reason = ""
        self.unproved_up_to: float | None = None

    def step_by_step(self, shed_hopeless: bool) -> None:
        """As a chosen r falls, cost and reliability both near 0 without end. `shed_hopeless` stops the walk there."""
        budget = math.inf
        while True:
            result = self._best_within(budget)
            if result.design and (result.status == "optimal" or not self.points):
                self._add(result, evaluate(self.problem, self.case, result.design))
            if result.status == "infeasible":
                self.reason = "" if self.points else str(result.reason)
                return
            if result.status != "optimal":
                self.unproved_up_to, self.reason = budget, self._why_unproved()
                return
            if not (used := result.resources[self.resource].used):
                return
            if shed_hopeless and budget == math.inf and result.up:
                self.asked = replace(self.asked, target=significant(HOPELESS * result.up, 1) or None)
            self._check_size(len(self.points))
            budget = used * (1 - self.step)

    def _best_within(self, budget: float) -> Result:
        case = self.asked if budget == math.inf else self.problem.what_if(self.asked, {self.resource: budget})
        self.solver.time_limit = max(self.clock.seconds - self.clock.elapsed, math.ulp(0))
        if self.clock.expired and self.points:  # a small solve may finish without a look at its clock
            return Result(problem=self.problem.name, case=case.name, solver=EXACT, status="unknown")
        return self.solver(self.problem, case)

    def _why_unproved(self) -> str:
        if self.solver.interrupted:
            return "the search was interrupted"
        if self.clock.expired:
            return f"the time limit of {self.clock.seconds:g} s ran out"
        return "the bound can be made no tighter in floating point"

    def _add(self, result: Result, scored: Evaluation) -> None:
        """A dearer point that is no more reliable was only a tie for the best."""
        while self.points and not _better(self.points[-1].result, scored):
            self.points.pop()
        result = replace(result, resources=scored.resources, notes=())
        self.points.append(Point(result, scored.tco.total if scored.tco else None))

    def _check_size(self, points: int) -> None:
        if points > limits.POINTS:
            raise InputError(
                f"the front of {self.problem.name} has over {limits.POINTS:,} points. "
                "Thin it with a coarser --resolution, such as 0.001, or narrow it with --limit or --target."
            )


def _better(result: Result, other: Evaluation) -> bool:
    assert result.up is not None and result.down is not None
    if other.down < 0.5:
        return result.down < other.down * (1 - SAME_CHANCE)
    return result.up > other.up * (1 + SAME_CHANCE)
