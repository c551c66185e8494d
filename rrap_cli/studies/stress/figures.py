"""The figures that may be wrong, and the problem in which they are."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.lives import FIT
from rrap_cli.model.parts import Part
from rrap_cli.model.problem import AVAILABILITY, Case, Problem

MTTR = "mttr"
VALUES: dict[str, Callable[[Any], float]] = {
    "reliability": lambda part: part.max_reliability,
    "unreliability": lambda part: -math.expm1(-part.hazard) if part.hazard is not None else 1.0,
    "availability": lambda part: 1 - part.unavailability,
    "unavailability": lambda part: part.unavailability,
    "pfd": lambda part: part.pfd,
    "mtbf": lambda part: 1 / part.rate,
    "failure_rate": lambda part: part.rate,
    "fit": lambda part: part.rate / FIT,
    "scale": lambda part: part.life.scale,
    MTTR: lambda part: part.mttr,
}
"""A part's figure under each name that a file may give it."""


@dataclass(frozen=True)
class Figure:
    """A factor on it multiplies the failure rate, the hazard or the repair time, whatever the field."""

    subsystem: int
    part: int
    field: str
    error_factor: float

    def names(self, problem: Problem) -> tuple[str, str | None, str]:
        subsystem = problem.subsystems[self.subsystem]
        return subsystem.name, subsystem.parts[self.part].name or None, self.field

    def value_at(self, problem: Problem, factor: float) -> float:
        part = self.scale(problem.subsystems[self.subsystem].parts[self.part], factor)
        return float(f"{VALUES[self.field](part):.15g}")

    def scale(self, part: Part, factor: float) -> Part:
        part = part.scaled(repair=factor) if self.field == MTTR else part.scaled(failures=factor)
        if self.field in part.figures:  # a formula reads it too
            part = replace(part, figures=FrozenDict({**part.figures, self.field: VALUES[self.field](part)}))
        return part


def uncertain_figures(problem: Problem, case: Case, factor: float) -> tuple[Figure, ...]:
    """Those that the case rests on. One that no factor moves, such as a reliability of 1, is left out."""
    figures = (
        Figure(index, at, field, part.error_factor or float(factor))
        for index, subsystem in enumerate(problem.subsystems)
        for at, part in enumerate(subsystem.parts)
        for field in _fields(part, case)
    )
    return tuple(each for each in figures if each.value_at(problem, each.error_factor) != each.value_at(problem, 1.0))


def _fields(part: Part, case: Case) -> Iterator[str]:
    repaired = case.measure == AVAILABILITY or case.repair
    stated = part.unavailability is not None
    long_run = case.measure == AVAILABILITY or (case.repair and not stated)
    if source := (long_run and part.rate_source) or part.source:
        yield source
    if repaired and part.mttr and part.rate is not None and not (stated and long_run):
        yield MTTR


def scaled(problem: Problem, figures: Sequence[Figure], factors: Sequence[float]) -> Problem:
    subsystems = list(problem.subsystems)
    for figure, factor in zip(figures, factors, strict=True):
        parts = list(subsystems[figure.subsystem].parts)
        parts[figure.part] = figure.scale(parts[figure.part], factor)
        subsystems[figure.subsystem] = replace(subsystems[figure.subsystem], parts=tuple(parts))
    return replace(problem, subsystems=tuple(subsystems))
