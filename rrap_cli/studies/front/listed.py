"""The front from one listing by the solver, which is believed only for its bounds."""

from dataclasses import replace

import numpy as np

from rrap_cli.evaluation.evaluate import judge_all
from rrap_cli.evaluation.measure import measure
from rrap_cli.solvers.exact.proof.fronts.frontier import Frontier, pareto_front
from rrap_cli.solvers.outcome import Clock, OutOfTime
from rrap_cli.solvers.solve import EXACT, GAP, result_of
from rrap_cli.studies.front.points import Point, Question, ownership, steps, without_ties


def listed_points(question: Question, clock: Clock) -> tuple[list[Point], bool]:
    """Most reliable first, and whether they reach the end of the front.

    There are none if there is no listing in time, or no design, or the evaluator rejects one.
    """
    try:
        frontier = _frontier(question, clock)
    except OutOfTime:
        return [], False
    points = _points(question, frontier) if frontier else []
    return points, bool(points and frontier and frontier.whole)


def _frontier(question: Question, clock: Clock) -> Frontier | None:
    problem, case = question.problem, question.most_reliable
    if not problem.load_curve or len(question.resources) > 1:
        return pareto_front(problem, case, question.resources, clock)
    from rrap_cli.solvers.exact.proof.fronts.bands import curve_front
    from rrap_cli.solvers.exact.search.curves import multipliers

    return curve_front(problem, replace(case, target=question.floor), question.resources[0], multipliers, clock)


def _points(question: Question, frontier: Frontier) -> list[Point]:
    problem, case = question.problem, question.most_reliable
    measures = measure(problem, case, frontier.designs)
    if not measures.within_limits.all():  # the listing forgives more rounding, and such a design may hide another
        return []
    high_enough = np.flatnonzero(measures.hazard <= replace(case, target=question.floor).max_hazard)[::-1]
    uses = np.array([measures.use[name][high_enough] for name in question.resources])
    kept = high_enough[steps(problem, uses, question.step)]
    if not kept.size:
        return []
    designs = frontier.designs.take(kept)
    scored = judge_all(problem, case, designs)
    if not all(each.feasible for each in scored):
        return []
    results = [result_of(case, EXACT, each, frontier.bound(at), GAP) for at, each in zip(kept.tolist(), scored)]
    if any(each.status != "optimal" for each in results):
        return []
    return without_ties(map(Point, results, ownership(question, designs)), question.resources)
