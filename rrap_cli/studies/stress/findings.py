"""What a stress study finds. The fields are the JSON's."""

import math
from dataclasses import dataclass, field
from typing import Literal

from rrap_cli.evaluation.result import WHERE_IT_APPLIES, Allocation, Evaluation, Record, Result
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.version import FORMAT

Cause = Literal["beaten", "target", "limit"]
ROBUST_SHARE = 0.9
"""Of the draws, in which a robust design must meet the target."""


@dataclass(frozen=True)
class End:
    """Where the design stops being optimal, as one figure gets better or worse."""

    value: float
    factor: float
    """The same as a multiple of the given failure rate, hazard or repair time."""
    cause: Cause
    """Another design becomes better, or this one starts to miss the target or to break a limit."""
    changes: tuple[Allocation, ...]
    """Where it is beaten: the subsystems in which the better design differs."""
    copies: FrozenDict[int] | None = field(metadata=WHERE_IT_APPLIES)
    """And its number of each copied group."""
    regret: float | None
    """The design's relative excess if the figure is off by its whole error factor. None if it is then infeasible."""


@dataclass(frozen=True)
class Range:
    """The design stays optimal from `low` to `high`. An end is None if it holds as far as the error factor."""

    subsystem: str
    part: str | None
    field: str
    value: float
    low: float | None
    high: float | None
    error_factor: float
    proved: bool
    better: End | None
    worse: End | None

    @property
    def nearest(self) -> End | None:
        return min(filter(None, (self.worse, self.better)), key=lambda end: abs(math.log(end.factor)), default=None)

    @property
    def margin(self) -> float:
        """How far the nearest end is, where the error factor counts as 1."""
        return abs(math.log(end.factor)) / math.log(self.error_factor) if (end := self.nearest) else math.inf


@dataclass(frozen=True)
class Missing:
    """A figure that there was no time for."""

    subsystem: str
    part: str | None
    field: str


@dataclass(frozen=True)
class Draws:
    """How the design fares when all figures are drawn at once. Without a draw, the shares are None."""

    count: int
    asked: int
    seed: int
    optimal: float | None = None
    meets_target: float | None = None
    regret_median: float | None = None
    regret_p90: float | None = None
    mean_loss: float | None = None
    """Of the objective, or of the unreliability where reliability is maximised."""
    infeasible: int = 0
    """Draws in which no design meets the case."""
    unproved: int = 0
    """Draws in which the best design found stands in for the optimum."""


@dataclass(frozen=True, kw_only=True)
class Robust(Evaluation):
    """A design, scored at the figures as given, and how it fares in the draws."""

    optimal: float
    meets_target: float
    mean_loss: float


@dataclass(frozen=True, kw_only=True)
class Stress(Record):
    """Whether an optimum holds when the figures are wrong."""

    format: int = FORMAT
    problem: str
    case: str
    result: Result
    ranges: tuple[Range, ...] = ()
    """Those with the nearest end first."""
    draws: Draws
    robust: Robust | None = None
    missing: tuple[Missing, ...] = ()
    complete: bool = False
    """Whether every range and every draw is there, and proved."""
    interrupted: bool = False
