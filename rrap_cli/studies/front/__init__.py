"""The Pareto front: every design that no other beats in reliability or availability and in some resources.

It is listed in one pass where the solver can do that, and otherwise walked by a solve for each point.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rrap_cli import limits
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

RESOLUTION, OPEN_RESOLUTION = 0.05, 0.2
"""Of a continuous front. Without a limit, the resource spans many tenfolds, and each takes 45 or 10 points."""
SHARE_OF_TIME = 0.5
"""Of what is left, for the least TCO and then for the listing. The rest lets the walk prove a stretch."""


@dataclass(frozen=True, kw_only=True)
class Front:
    problem: Problem
    case: Case
    resources: tuple[str, ...]
    resolution: float | None
    """Any design is matched by a point whose uses, less this share, are no greater. None if every step is listed."""
    floor: float | None
    """The reliability or availability below which designs are left out."""
    least_tco: Result | None
    notes: tuple[Note, ...]
    """Those that hold for every point."""
    points: tuple[Point, ...] = ()
    """By rising use of the first resource, and then of the others."""
    unproved_up_to: float | None = None
    """Budgets of the last resource up to this were not proved. Infinite if none was, and None if the front is whole."""
    reason: str = ""
    """Why there is no design, or why a stretch is not proved."""

    @property
    def resource(self) -> str:
        return self.resources[0]


def front(
    problem: Problem,
    case: Case,
    solver: Solver,
    resources: str | Sequence[str] | None = None,
    resolution: float | None = None,
    floor: float | None = None,
) -> Front:
    """The case gives the limits, but its target cuts nothing off. The solver's time limit is for the whole front."""
    resources, clock = _axes(problem, case, resources), Clock(solver.time_limit)
    chosen = any(subsystem.chosen for subsystem in problem.subsystems)
    # Only a price depends on r.
    continuous = [name for name in resources if chosen and COST in problem.resources[name].use.names]
    if continuous and not resolution:
        resolution = RESOLUTION if case.enforced.keys() >= set(continuous) else OPEN_RESOLUTION
    question = Question(problem, case, resources, resolution or SAME_USE, floor)

    solver = replace(solver, time_limit=SHARE_OF_TIME * clock.seconds)
    found = Front(
        problem=problem,
        case=case,
        resources=resources,
        resolution=resolution,
        floor=floor,
        least_tco=solver(problem, case) if case.objective == TCO else None,
        notes=ceiling_note(problem, case),
    )
    points: list[Point] = []
    if not solver.interrupted:
        listing_clock = Clock(SHARE_OF_TIME * (clock.seconds - clock.elapsed))
        with listing_clock.catching_interrupt():
            points, whole = listed_points(question, listing_clock)
        if whole:
            return replace(found, points=_in_order(points, resources))
        solver.interrupted = listing_clock.interrupted

    solver = solver if chosen else replace(solver, gap=min(solver.gap, SAME_CHANCE))
    walk = Walk(question, solver, clock, shed_hopeless=bool(continuous) and floor is None)
    walked = _in_order(walk.points(points), resources)
    return replace(found, points=walked, floor=walk.floor, unproved_up_to=walk.unproved_up_to, reason=walk.reason)


def _in_order(points: list[Point], resources: tuple[str, ...]) -> tuple[Point, ...]:
    """Twelve digits, so that sums which differ only by rounding stand together."""
    return tuple(sorted(points, key=lambda point: [float(f"{used:.12g}") for used in point.uses(resources)]))


def _axes(problem: Problem, case: Case, named: str | Sequence[str] | None) -> tuple[str, ...]:
    """By default what the case minimises, else cost, else the first resource."""
    named = (named,) if isinstance(named, str) else tuple(dict.fromkeys(named or ()))
    for name in named:
        if name not in problem.resources:
            raise InputError(f"{problem.name}: " + unknown("resource", name, problem.resources))
    if len(named) > limits.FRONT_RESOURCES:
        raise InputError(
            f"a front takes up to {limits.FRONT_RESOURCES} resources, not {len(named)}. Give the others a --limit."
        )
    for name in (case.objective, COST, *problem.resources):
        if name in problem.resources:
            return named or (name,)
    raise InputError(f"{problem.name} has no resource to trade against {case.measure}. Add one under `resources`.")
