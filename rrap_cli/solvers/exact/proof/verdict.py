"""From the incumbents' bound to what a user is told: a bound on the loss, a gap and a status."""

import math
from typing import Literal, NamedTuple

from rrap_cli.model.numeric import NO_CHANCE, TINY
from rrap_cli.solvers.exact.proof.goal import Goal
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.outcome import Outcome

NEGLIGIBLE = 1e11 * TINY
"""A risk below this may come from the stand-in for a probability of zero, which the evaluator counts as none."""
NO_GAP = 1e-12
"""A smaller gap is rounding, such as between two orders of one sum."""
CONTRADICTION = 1e-9
"""A design that beats its bound by more than this share shows a fault in the solver."""


class Verdict(NamedTuple):
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    bound: float | None = None
    """On the objective, so a reliability where that is maximised."""
    gap: float | None = None


def outcome_of(incumbents: Incumbents) -> Outcome:
    """A bound on options that leave out the mixes says nothing of the problem, so none is given."""
    designs, bound, goal = incumbents.ranked(), incumbents.lowest, incumbents.goal
    if not incumbents.options.complete:
        return Outcome(designs, 0.0)
    if bound >= incumbents.ceiling:
        return Outcome(designs, math.inf)
    return Outcome(designs, loss_at(goal, bound), goal.most_reliable(bound))


def outcome_of_nothing(options: Options) -> Outcome:
    """Where some subsystem has no option that may fit."""
    return Outcome((), math.inf if options.complete else 0.0)


def loss_at(goal: Goal, value: float) -> float:
    if goal.maximises_reliability and value < math.inf:
        value = math.exp(min(value, 0.0)) if goal.logarithmic else -math.expm1(-max(value, 0.0))
    return value if value > NEGLIGIBLE * (1 + goal.downtime) else 0.0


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
