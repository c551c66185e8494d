"""The design that a user has today, among a problem's `published` entries."""

import re
from dataclasses import dataclass

from rrap_cli.evaluation.result import Evaluation
from rrap_cli.model.problem import Case, Problem
from rrap_cli.model.published import Published
from rrap_cli.studies.claims import assess


@dataclass(frozen=True)
class AsBuilt:
    name: str
    is_named_so: bool
    scored: Evaluation
    faults: tuple[str, ...]
    """The rules of the case that it breaks."""


def as_built(problem: Problem, case: Case) -> AsBuilt | None:
    """The entry named `As built`, or else the first design that has no source and no printed figures."""
    named = [entry for entry in problem.published if _is_named_so(entry)]
    for entry in [*named, *(entry for entry in problem.published if not entry.source)]:
        if entry.claim:
            assessment = assess(problem, case, entry.claim)
            return AsBuilt(entry.name, entry in named, assessment.evaluation, assessment.real)
    return None


def _is_named_so(entry: Published) -> bool:
    return bool(re.fullmatch(r"as[ _-]?built", entry.name, re.IGNORECASE))
