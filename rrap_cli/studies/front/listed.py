"""The front from one listing by the solver, which is believed only for its bounds."""

from dataclasses import replace

import numpy as np

from rrap_cli.evaluation.evaluate import judge_all
from rrap_cli.evaluation.measure import measure
from rrap_cli.solvers.exact.proof.fronts.frontier import pareto_front
from rrap_cli.solvers.outcome import Clock, OutOfTime
from rrap_cli.solvers.solve import EXACT, GAP, result_of
from rrap_cli.studies.front.points import Point, Question, ownership, steps, without_ties


def listed_points(question: Question, clock: Clock) -> list[Point]:
    """Most reliable first. Empty if there is no listing in time, or no design, or the evaluator rejects one."""
    problem, case = question.problem, question.most_reliable
    try:
        frontier = pareto_front(problem, case, question.resources, clock)
    except OutOfTime:
        return []
    if frontier is None:
        return []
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
