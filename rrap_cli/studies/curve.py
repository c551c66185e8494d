"""The paper's Figure 1 from real solves: the parts of the TCO against reliability, on both sides of the minimum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rrap_cli.evaluation.evaluate import evaluate
from rrap_cli.evaluation.result import Evaluation
from rrap_cli.model.problem import COST, Case, Problem
from rrap_cli.studies.solving import Solver
from rrap_cli.studies.sweep import spaced, targets_around


@dataclass(frozen=True)
class Point:
    scored: Evaluation
    proved: bool


@dataclass(frozen=True)
class Curve:
    case: Case
    points: tuple[Point, ...]
    """By rising reliability."""
    minimum: Point | None
    """The least TCO within the limits, whatever the target."""


def tco_curve(problem: Problem, case: Case, solver: Solver, targets: Sequence[float] = ()) -> Curve:
    """A target below the minimum does not bind, so there the costs that reward reliability are left out of the solve.

    Each design is then the cheapest way to reach its reliability, and is scored with all its costs.
    """
    free = replace(case, target=None)

    def point(asked: Case) -> Point | None:
        result = solver(problem, asked)
        return Point(evaluate(problem, free, result.design), result.status == "optimal") if result.design else None

    if not (minimum := point(free)):
        return Curve(case, (), None)
    best = minimum.scored.up
    usual = targets_around(minimum.scored.down or 1e-9, 16)
    if not targets and case.target and case.target > usual[-1]:
        usual += spaced(usual[-1], case.target, 7, log=True, nines=True)
    wanted = {*targets, *(value for value in usual if not any((other < best) == (value < best) for other in targets))}

    no_downtime = replace(free, downtime_cost=0.0)
    lowest = point(no_downtime) if case.replacement_factor else None
    # Only a timed case can have upkeep, which is part of what a reliability costs.
    purchase = replace(no_downtime, replacement_factor=0.0) if case.timed else no_downtime.without_ownership(COST)
    found = {best: minimum}
    for target in sorted(wanted):
        asked = free if target >= best else no_downtime if lowest and target >= lowest.scored.up else purchase
        if each := point(replace(asked, target=target)):
            found.setdefault(each.scored.up, each)
    return Curve(case, tuple(found[reliability] for reliability in sorted(found)), minimum)
