"""A design beside the plant as it stands, which holds its installed units and nothing else."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import evaluate
from rrap_cli.evaluation.result import Allocation, Evaluation
from rrap_cli.model.lives import YEAR
from rrap_cli.model.problem import TCO, Case, Problem


@dataclass(frozen=True)
class Saving:
    """By the prices of `case`. Time is in years, or where the case is not timed, in the unit of its design life."""

    case: Case
    purchase: float
    rate: float
    """What is saved in a unit of time, before any discount. It is negative where upkeep rises by more."""

    @property
    def payback(self) -> float | None:
        return self.purchase / self.rate if self.rate > 0 else None

    @property
    def discounted_payback(self) -> float | None:
        """None if the discounted savings never add up to the purchase."""
        decay = math.log1p(self.case.discount_rate)
        if self.payback is None or not decay:
            return self.payback
        return -math.log1p(-decay * self.payback) / decay if decay * self.payback < 1 else None


def has_installed(problem: Problem) -> bool:
    return bool(problem.parts.installed.any())


def as_it_stands(problem: Problem, case: Case, design: Sequence[Allocation]) -> Evaluation | None:
    """With the test intervals of `design`, since the file does not give today's. None if it cannot be scored."""
    x = [{part.name: part.installed for part in each.parts} for each in problem.subsystems]
    intervals = [given.proof_test if each.proof_test else None for each, given in zip(problem.subsystems, design)]
    copies = {group.name: group.copies.least for group in problem.copied}
    try:
        return evaluate(problem, case, x, proof_test=intervals, copies=copies)
    except InputError:  # its mix has no formula, or it never works and would be replaced without end
        return None


def saving(problem: Problem, case: Case, design: Sequence[Allocation]) -> Saving | None:
    """A case that puts no price on downtime borrows those of the problem's first TCO case with its measure."""
    alike = (each for each in (case, *problem.cases.values()) if each.regime is case.regime)
    priced = next((each for each in alike if each.objective == TCO and each.upkeep_weight), None)
    if not (priced and (old := as_it_stands(problem, priced, design)) and old.tco and old.up):
        return None
    try:
        new = evaluate(problem, priced, design).tco
    except InputError:
        return None
    assert new is not None
    saved = (old.tco.total - old.tco.procurement) - (new.total - new.procurement)
    return Saving(priced, new.procurement, saved / priced.upkeep_weight * (YEAR if priced.timed else 1.0))
