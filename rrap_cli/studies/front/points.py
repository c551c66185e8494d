"""What a front asks, and the points that answer it. Both ways of finding them share these rules."""

from dataclasses import dataclass, replace

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import EndlessCost, judge_all
from rrap_cli.evaluation.measure import Design
from rrap_cli.evaluation.result import Costs, Evaluation, Result
from rrap_cli.model.problem import RELIABILITY, Case, Problem

SAME_USE = 1e-10
"""Uses that differ by a smaller share are one. It is far above the rounding that a limit forgives."""
SAME_CHANCE = 1e-11
"""The same for the smaller of R and 1 - R, and so the gap to prove where every r is given."""


@dataclass(frozen=True)
class Question:
    problem: Problem
    case: Case
    """It gives the limits and the costs of ownership, but its target cuts nothing off."""
    resource: str
    step: float
    """Each point uses at least this share less than the next."""
    floor: float | None
    """The reliability or availability below which designs are left out."""


@dataclass(frozen=True)
class Point:
    result: Result
    """The most reliable design at its own budget."""
    tco: Costs | None
    """What it costs to own, if the case counts that and it is finite."""


def score(question: Question, designs: Design) -> list[Evaluation]:
    """One design or a batch. The cheap end of a front may hold designs that never work, and so have no TCO."""
    problem, case = question.problem, replace(question.case, target=None)
    try:
        return judge_all(problem, case, designs)
    except EndlessCost:
        if designs.counts.ndim == 1:
            return judge_all(problem, case.without_ownership(RELIABILITY), designs)
        return [score(question, Design(*each))[0] for each in zip(designs.counts.T, designs.r.T)]


def add_cheaper(points: list[Point], result: Result, scored: Evaluation) -> None:
    """To points that run dearest first. A dearer one that is no more reliable was only a tie for the best."""
    while points and not _better(points[-1].result, scored):
        points.pop()
    result = replace(result, resources=scored.resources, notes=())
    points.append(Point(result, scored.tco))


def check_size(problem: Problem, points: int) -> None:
    if points > limits.POINTS:
        raise InputError(
            f"the front of {problem.name} has over {limits.POINTS:,} points. "
            "Thin it with a coarser --resolution, such as 0.001, or narrow it with --limit or --target."
        )


def _better(result: Result, other: Evaluation) -> bool:
    assert result.up is not None and result.down is not None
    if other.down < 0.5:
        return result.down < other.down * (1 - SAME_CHANCE)
    return result.up > other.up * (1 + SAME_CHANCE)
