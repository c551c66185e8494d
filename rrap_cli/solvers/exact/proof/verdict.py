"""From a solver's bound and the evaluator's figures to what a user is told: a status, a bound and a gap."""

import math
from typing import Literal, NamedTuple

from rrap_cli.model.numeric import NO_CHANCE
from rrap_cli.solvers.outcome import Outcome

NO_GAP = 1e-12
"""A smaller gap is rounding, such as between two orders of one sum."""
CONTRADICTION = 1e-9
"""A design that beats its bound by more than this share shows a fault in the solver."""


class Verdict(NamedTuple):
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    bound: float | None = None
    """On the objective, so a reliability where that is maximised."""
    gap: float | None = None


def without_design(outcome: Outcome, maximised: bool) -> Verdict:
    if outcome.bound == math.inf:
        return Verdict("infeasible")
    return Verdict("unknown", outcome.most_reliable if maximised and outcome.bound is not None else outcome.bound)


def on_design(outcome: Outcome, maximised: bool, loss: float, up: float, gap: float) -> Verdict | None:
    """For a feasible design, with the evaluator's loss and chance of working. None if they contradict the bound."""
    if maximised and up > outcome.most_reliable * (1 + CONTRADICTION):
        return None
    if outcome.bound is None:
        return Verdict("feasible")
    if not outcome.bound <= loss * (1 + CONTRADICTION):
        return None
    bound = min(outcome.bound, loss)
    reached = _relative_gap(bound, loss)
    if maximised:
        bound = max(outcome.most_reliable if outcome.most_reliable > NO_CHANCE else 0.0, up)
        reached = max(reached, _relative_gap(up, bound))
    return Verdict("optimal" if reached <= gap else "feasible", bound, reached)


def _relative_gap(low: float, high: float) -> float:
    gap = (high - low) / high if high else 0.0
    return gap if gap >= NO_GAP else 0.0
