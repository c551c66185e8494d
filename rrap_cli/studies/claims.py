"""Judge a design that somebody typed, whose reliabilities are only known to the digits given."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.evaluate import judge
from rrap_cli.evaluation.measure import Design, Measures, measure
from rrap_cli.evaluation.result import Evaluation
from rrap_cli.model.problem import Case, Problem
from rrap_cli.model.published import Claim

Verdict = Literal["feasible", "rounding", "infeasible"]


@dataclass(frozen=True)
class Assessment:
    """The verdict `rounding` means that the design as typed breaks a rule, but by no more than its digits explain."""

    evaluation: Evaluation
    explained: tuple[str, ...]
    real: tuple[str, ...]
    places: int | None
    """The decimal places of r, if any r is chosen."""
    unstated: tuple[str, ...] = ()
    """The subsystems whose strategy was left to rrap."""

    @property
    def verdict(self) -> Verdict:
        return "infeasible" if self.real else "rounding" if self.explained else "feasible"


def design_in(problem: Problem, claim: Claim) -> Design:
    r = [figure.value if figure else None for figure in claim.r]
    return design_of(problem, claim.x, r, claim.running, claim.proof_test, claim.copies)


def places_of(claim: Claim) -> int | None:
    """The most that any r has: trailing zeros are often left off the others."""
    return max((figure.places for figure in claim.r if figure), default=None)


def extremes(problem: Problem, case: Case, claim: Claim) -> Measures:
    """The lowest and the highest r that round to the claim's. Use and reliability both rise with r."""
    design, parts = design_in(problem, claim), problem.parts
    half = 0.5 * 10.0 ** -(places_of(claim) or 0) * parts.chosen
    low = np.maximum(design.r - half, np.minimum(design.r, parts.min_r))
    high = np.minimum(design.r + half, np.maximum(design.r, parts.max_r))
    return measure(problem, case, Design.joined([replace(design, r=low), replace(design, r=high)]))


def assess(problem: Problem, case: Case, claim: Claim) -> Assessment:
    """A violation is real if it remains for every r that rounds to the typed digits."""
    design, places = design_in(problem, claim), places_of(claim)
    evaluation, ends = judge(problem, case, design), extremes(problem, case, claim)
    mendable = {("limit", name) for name, limit in case.enforced.items() if ends.use[name][0] <= limit}
    if ends.hazard[1] <= case.max_hazard:
        mendable.add(("target", ""))
    explained = tuple(fault.message for fault in evaluation.violations if (fault.rule, fault.name) in mendable)
    real = tuple(fault.message for fault in evaluation.violations if (fault.rule, fault.name) not in mendable)
    unstated = tuple(
        subsystem.name
        for index, (subsystem, allocation) in enumerate(zip(problem.subsystems, evaluation.design))
        if subsystem.redundancy.has_choice
        and allocation.x > (allocation.required or subsystem.redundancy.required)
        and (design.running is None or not design.running[index])
    )
    return Assessment(evaluation, explained, real, places, unstated)
