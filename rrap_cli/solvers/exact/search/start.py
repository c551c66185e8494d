"""Multipliers and anchors of the right order of magnitude for the root."""

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK, Goal
from rrap_cli.solvers.exact.proof.nodes import Hints
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL
from rrap_cli.solvers.exact.proof.program import Program

POWERS = np.arange(-20.0, 80.0, 5.0)
"""Of ten: the rates to try first. The best is then tried again with its neighbours, ten times as closely."""
NOT_ZERO = 1e-100
"""Keeps a divisor from being 0, and leaves room for products of the quotient."""


def spending_weights(goal: Goal) -> Floats:
    """For each total: each limit counts as one where reliability is maximised, and else only the objective counts."""
    if not goal.maximises_reliability:
        return goal.weights
    weights = np.zeros_like(goal.weights)
    weights[1 : len(goal.limits)] = 1 / np.maximum(goal.limits[1:], NOT_ZERO)
    return weights


def first_hints(program: Program) -> tuple[Hints, Ints]:
    """Let every subsystem trade its own failure against its spending at one rate, and find the rate that fits.

    Returns hints to match, and the pieces [1, subsystems] of the design at that rate.
    """
    pieces, goal, root = program.pieces, program.goal, program.root
    features = pieces.exact(pieces.option[root.piece], pieces.middle(root.piece))
    lone = root.spread(program.risk.lone[None]) > 0
    failure = np.where(lone, features[FAIL], np.exp(np.minimum(features[FAIL], 0)))
    weights = spending_weights(goal)
    spending = weights[1:] @ features[AMOUNTS]

    def cheapest_at(rates: Floats) -> Ints:
        value = rates[:, None] * failure + spending
        least = np.repeat(root.each(np.minimum, value)[:, 0], root.sizes[0], axis=1)
        return root.each(np.maximum, np.where(value <= least, np.arange(len(failure)), 0))[:, 0]

    powers = POWERS
    for _ in range(2):
        cheapest = cheapest_at(10**powers)
        if goal.maximises_reliability:
            fits = spending[cheapest].sum(axis=1) <= len(goal.limits) - 1
            best = max(int(fits.sum()) - 1, 0)
        else:
            totals = program.totals(features[:, cheapest])
            short = np.maximum(totals[:, RISK] - goal.limits[RISK], 0)
            best = int(np.lexsort([goal.value(totals), short])[0])
        rate, powers = 10 ** powers[best], powers[best] + (powers[1] - powers[0]) * np.linspace(-1, 1, 21)

    design = cheapest[best]
    anchor, totals = features[FAIL, design], program.totals(features[:, design[None]])[0]
    # The price of risk at which the tangent values failures as that rate did.
    by_tangent = program.risk.tangent(anchor[None]).fail[0] @ np.where(lone[design], anchor, 1.0)
    risk_price = rate * (failure[design].sum() + NOT_ZERO) / (by_tangent + NOT_ZERO)
    multipliers = np.zeros(len(goal.limits))
    if goal.maximises_reliability:
        multipliers = weights[: len(goal.limits)] / risk_price
    elif np.isfinite(goal.limits[RISK]):
        multipliers[RISK] = max(risk_price - goal.slopes(totals)[RISK], 0)
    hints = Hints(multipliers[None], anchor[None], totals[None, [RISK, CAPITAL]], step_size=np.ones(1))
    return hints, root.piece[design][None]
