"""The Pareto front: every design that no other beats in both one resource and reliability or availability.

It is listed in one pass where the solver can do that, and otherwise walked by a solve for each point.
"""

from dataclasses import dataclass, replace

from rrap_cli.errors import InputError, unknown
from rrap_cli.evaluation.ceiling import ceiling_note
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import COST, TCO, Case, Problem
from rrap_cli.notes import Note
from rrap_cli.solvers.outcome import Clock
from rrap_cli.studies.front.listed import listed_points
from rrap_cli.studies.front.points import SAME_CHANCE, SAME_USE, Point, Question
from rrap_cli.studies.front.walk import Walk
from rrap_cli.studies.solving import Solver

__all__ = ["OPEN_RESOLUTION", "RESOLUTION", "SAME_USE", "Front", "Point", "front"]

RESOLUTION, OPEN_RESOLUTION = 0.05, 0.2
"""Of a continuous front. Without a limit, the resource spans many tenfolds, and each takes 45 or 10 points."""
SHARE_OF_TIME = 0.5
"""Of what is left, for the least TCO and then for the listing. The rest lets the walk prove a stretch."""


@dataclass(frozen=True, kw_only=True)
class Front:
    problem: Problem
    case: Case
    resource: str
    resolution: float | None
    """Any design is matched by a point whose use, less this share, is no greater. None if every step is listed."""
    floor: float | None
    """The reliability or availability below which designs are left out."""
    least_tco: Result | None
    notes: tuple[Note, ...]
    """Those that hold for every point."""
    points: tuple[Point, ...] = ()
    """Cheapest first."""
    unproved_up_to: float | None = None
    """Budgets up to this were not proved. Infinite if none was, and None if the front is whole."""
    reason: str = ""
    """Why there is no design, or why a stretch is not proved."""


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
    question = Question(problem, case, resource, resolution or SAME_USE, floor)

    solver = replace(solver, time_limit=SHARE_OF_TIME * clock.seconds)
    found = Front(
        problem=problem,
        case=case,
        resource=resource,
        resolution=resolution,
        floor=floor,
        least_tco=solver(problem, case) if case.objective == TCO else None,
        notes=ceiling_note(problem, case),
    )
    if not solver.interrupted:
        listing_clock = Clock(SHARE_OF_TIME * (clock.seconds - clock.elapsed))
        with listing_clock.catching_interrupt():
            if points := listed_points(question, listing_clock):
                return replace(found, points=tuple(reversed(points)))
        solver.interrupted = listing_clock.interrupted

    walk = Walk(question, solver if chosen else replace(solver, gap=min(solver.gap, SAME_CHANCE)), clock)
    walk.step_by_step(shed_hopeless=continuous and floor is None)
    walked = tuple(reversed(walk.points))
    return replace(found, points=walked, floor=walk.floor, unproved_up_to=walk.unproved_up_to, reason=walk.reason)


def _axis(problem: Problem, case: Case, resource: str | None) -> str:
    """By default what the case minimises, else cost, else the first resource."""
    if resource is not None and resource not in problem.resources:
        raise InputError(f"{problem.name}: " + unknown("resource", resource, problem.resources))
    for name in (resource, case.objective, COST, *problem.resources):
        if name is not None and name in problem.resources:
            return name
    raise InputError(f"{problem.name} has no resource to trade against {case.measure}. Add one under `resources`.")
