"""The front from one listing by the solver, which is believed only for having left no design out."""

from dataclasses import replace

import numpy as np

from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.evaluation.result import Evaluation, Result
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.fronts.frontier import pareto_front
from rrap_cli.solvers.outcome import Clock, OutOfTime
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.front.points import Point, Question, add_cheaper, check_size, score


def listed_points(question: Question, clock: Clock) -> list[Point]:
    """Dearest first. Empty if there is no listing in time, or no design, or the evaluator rejects one."""
    problem, case = question.problem, replace(question.case, target=None)
    try:
        designs = pareto_front(problem, case, question.resource, clock)
    except OutOfTime:
        return []
    if designs is None or not designs.counts.size:
        return []
    measures = measure(problem, case, designs)
    if not measures.within_limits.all():  # the listing forgives more rounding, and such a design may hide another
        return []
    high_enough = np.flatnonzero(measures.hazard <= replace(case, target=question.floor).max_hazard)
    kept = high_enough[_steps(measures.use[question.resource][high_enough], question.step)]
    if not kept.size:
        return []
    check_size(problem, len(kept))
    points: list[Point] = []
    for scored in score(question, Design(designs.counts[:, kept], designs.r[:, kept])):
        if not scored.feasible:
            return []
        add_cheaper(points, _proved(scored), scored)
    return points


def _steps(used: Floats, step: float) -> Ints:
    """Of designs by rising reliability: the last, then each time the last that uses the share `step` less."""
    kept: list[int] = []
    for at in reversed(range(len(used))):
        if not kept or used[at] <= used[kept[-1]] * (1 - step):
            kept.append(at)
    return np.array(kept, int)


def _proved(scored: Evaluation) -> Result:
    """As a solve for the highest reliability or availability at the design's own budget would give it."""
    return Result(
        problem=scored.problem,
        case=scored.case,
        solver=EXACT,
        status="optimal",
        objective=scored.up,
        bound=scored.up,
        gap=0.0,
        measure=scored.measure,
        reliability=scored.reliability,
        unreliability=scored.unreliability,
        availability=scored.availability,
        unavailability=scored.unavailability,
        design=scored.design,
    )
