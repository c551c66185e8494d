"""What a front asks, and the points that answer it. Both ways of finding them share these rules."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import EndlessCost, judge_all
from rrap_cli.evaluation.measure import Design
from rrap_cli.evaluation.result import Costs, Result
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import RELIABILITY, TCO, Case, Problem

SAME_USE = 1e-10
"""Uses that differ by a smaller share are one. It is far above the rounding that a limit forgives."""
SAME_CHANCE = 1e-11
"""The same for the smaller of R and 1 - R, and so the gap to prove where every r is given."""


@dataclass(frozen=True)
class Question:
    problem: Problem
    case: Case
    """It gives the limits and the costs of ownership, but its target cuts nothing off."""
    resources: tuple[str, ...]
    step: float
    """Beside each more reliable point, a point uses at least this share less of some resource."""
    floor: float | None
    """The reliability or availability below which designs are left out."""

    @property
    def most_reliable(self) -> Case:
        """What each point answers, within its own budgets."""
        return replace(self.case.without_ownership(RELIABILITY), target=None)


@dataclass(frozen=True)
class Point:
    result: Result
    """The most reliable design at its own budgets."""
    tco: Costs | None
    """What it costs to own, if the case counts that and it is finite."""

    def uses(self, resources: Iterable[str]) -> list[float]:
        return [self.result.resources[name].used for name in resources]


def ownership(question: Question, designs: Design) -> list[Costs | None]:
    """Of one design or a batch. The cheap end of a front may hold designs that never work, and so have no TCO."""
    size = 1 if designs.counts.ndim == 1 else designs.counts.shape[1]
    if question.case.objective != TCO:
        return [None] * size
    try:
        return [each.tco for each in judge_all(question.problem, replace(question.case, target=None), designs)]
    except EndlessCost:
        if size == 1:
            return [None]
        return [ownership(question, designs.take(at))[0] for at in range(size)]


def steps(problem: Problem, uses: Floats, step: float) -> Ints:
    """Of uses [resources, designs], most reliable first: the designs that, beside each one kept before them, use at
    least the share `step` less of something."""
    needed = np.where(uses > 0, uses * (1 - step), -1.0)
    kept: list[int] = []
    left, at = np.ones(uses.shape[1], bool), 0
    while at < len(left) and left[at := at + int(left[at:].argmax())]:
        kept.append(at)
        check_size(problem, len(kept))
        left[at:] &= np.logical_or.reduce(uses[:, at:] <= needed[:, at, None])
        at += 1
    return np.array(kept, int)


def without_ties(points: Iterable[Point], resources: tuple[str, ...]) -> list[Point]:
    """Of points that run most reliable first. A dearer one that is no more reliable was only a tie for the best."""
    kept: list[Point] = []
    for point in points:
        tied = len(kept)
        while tied and not _better(kept[tied - 1].result, point.result):
            tied -= 1
        kept[tied:] = [other for other in kept[tied:] if _saves(other, point, resources)]
        kept.append(point)
    return kept


def check_size(problem: Problem, points: int) -> None:
    if points > limits.POINTS:
        raise InputError(
            f"the front of {problem.name} has over {limits.POINTS:,} points. "
            "Thin it with a coarser --resolution, such as 0.001, or narrow it with --limit or --target."
        )


def _saves(point: Point, other: Point, resources: tuple[str, ...]) -> bool:
    return any(ours < theirs * (1 - SAME_USE) for ours, theirs in zip(point.uses(resources), other.uses(resources)))


def _better(result: Result, other: Result) -> bool:
    assert result.up is not None and result.down is not None and other.up is not None and other.down is not None
    if other.down < 0.5:
        return result.down < other.down * (1 - SAME_CHANCE)
    return result.up > other.up * (1 + SAME_CHANCE)
