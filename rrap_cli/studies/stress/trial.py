"""The decision on trial, and the two things that can be done with other figures: solve, and score known designs."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rrap_cli.errors import InputError
from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.measure import Design, Measures, measure
from rrap_cli.evaluation.result import Allocation, Result
from rrap_cli.model.numeric import Floats
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.outcome import OutOfTime
from rrap_cli.solvers.solve import solve
from rrap_cli.studies.stress.figures import Figure

ROUNDING = 1e-11
"""Losses that differ by a smaller share are equal, whatever the gap."""


@dataclass(frozen=True)
class Trial:
    problem: Problem
    case: Case
    decided: Result
    figures: tuple[Figure, ...]
    gap: float
    patience: float
    """Seconds for one solve, so that one that stalls does not take the time of all the others."""

    @property
    def retuned(self) -> bool:
        """Whether some r is chosen. It then moves with every figure, and only the units and parts can stay."""
        return any(subsystem.chosen for subsystem in self.problem.subsystems)

    @property
    def tie(self) -> float:
        """The share by which a design may exceed another, and still count as optimal."""
        return max(self.gap, self.decided.gap or 0.0, ROUNDING)

    def solve(self, changed: Problem, deadline: float) -> Result | None:
        """None if the figures are beyond what rrap can solve. `deadline` is on the monotonic clock."""
        seconds = min(self.patience, time_left(deadline))
        try:
            result = solve(changed, self.case, gap=self.gap, time_limit=seconds, catch_interrupt=False)
        except InputError:
            return None
        if not is_proved(result):
            time_left(deadline)
        # A given r is that of the changed figures, and no part of the design.
        pairs = zip(changed.subsystems, result.design)
        return replace(result, design=tuple(each if held.chosen else replace(each, r=None) for held, each in pairs))

    def batch(self, rivals: Sequence[Result]) -> Design:
        """The decided design, and then the rivals."""
        return Design.joined([design_of(self.problem, each.design) for each in (self.decided, *rivals)])

    def score(self, changed: Problem, batch: Design) -> Measures:
        return measure(changed, self.case, batch)

    def threats(self, scores: Measures) -> Floats:
        """[designs]: above 0 by how far the decided design misses the case, and by how far each rival beats it."""
        with np.errstate(all="ignore"):
            over = scores.hazard / self.case.max_hazard - 1
            over[~scores.within_limits & (over <= 0)] = np.inf
            gain = np.nan_to_num(1 - self.tie - scores.loss / scores.loss[0], nan=-1.0)
        return np.append(over[0], np.minimum(gain, -over)[1:])


def is_proved(result: Result | None) -> bool:
    return result is not None and result.status in ("optimal", "infeasible")


def choice(allocation: Allocation) -> tuple[object, ...]:
    """All that a design decides for a subsystem, but for a chosen r."""
    return allocation.x, allocation.parts, allocation.running, allocation.proof_test, allocation.copies


def same_units(one: Result, other: Result) -> bool:
    return list(map(choice, one.design)) == list(map(choice, other.design))


def time_left(deadline: float) -> float:
    if (seconds := deadline - time.monotonic()) <= 0:
        raise OutOfTime
    return seconds
