"""The root node, with multipliers and anchors of the right order of magnitude."""

from dataclasses import replace

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK, VALUE
from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, BRANCHES, FAIL
from rrap_cli.solvers.exact.proof.program import Program


def root_node(program: Program) -> Nodes:
    """Every option that may fit, in pieces narrow enough to tell good ones from bad. Empty if nothing fits."""
    pieces, sizes = program.pieces, program.pieces.options.sizes[None]
    root = Nodes(
        piece=np.arange(sizes.sum()),
        sizes=sizes,
        bound=np.array([-np.inf]),
        multipliers=np.zeros((1, len(program.goal.limits))),
        anchor=np.zeros(sizes.shape),
        box=np.array([[[0.0, min(program.goal.limits[RISK], 1e100)], [0.0, 1e100]]]),
        guess=np.zeros((1, 2)),
        pace=np.ones(1),
        waits=np.zeros(1, int),
        effort=np.zeros(1, int),
    ).alive()
    while len(root) and len(root := program.narrowed(root)):
        wide = pieces.y[root.piece, 1] > 3 * pieces.y[root.piece, 0]
        if not wide.any() or BRANCHES * wide.sum() > 200_000:
            break
        root = root.divided(pieces, wide)
    return root


def first_prices(program: Program, root: Nodes) -> tuple[Nodes, Ints]:
    """Let every subsystem trade its own failure against its spending at one rate, and find the rate that fits.

    Returns the root with prices to match, and the pieces [1, subsystems] of the design at that rate.
    """
    pieces, goal = program.pieces, program.goal
    features = pieces.exact(pieces.option[root.piece], pieces.middle(root.piece))
    lone = root.spread(program.risk.lone[None]) > 0
    failure = np.where(lone, features[FAIL], np.exp(np.minimum(features[FAIL], 0)))
    budget = np.zeros_like(goal.weights)
    budget[1 : len(goal.limits)] = 1 / np.maximum(goal.limits[1:], 1e-100)
    for_reliability = bool(goal.weights[RISK])
    spending = (budget if for_reliability else goal.weights)[1:] @ features[AMOUNTS]

    def cheapest_at(rates: Floats) -> Ints:
        value = rates[:, None] * failure + spending
        least = np.repeat(root.each(np.minimum, value)[:, 0], root.sizes[0], axis=1)
        return root.each(np.maximum, (value <= least) * np.arange(len(failure)))[:, 0]

    powers = np.arange(-20.0, 80.0, 5.0)
    for width in (5.0, 0.5):
        cheapest = cheapest_at(10**powers)
        totals = program.totals(features[:, cheapest])
        if for_reliability:
            best = max(int((totals @ budget <= len(goal.limits) - 1).sum()) - 1, 0)
        else:
            short = np.maximum(totals[:, RISK] - goal.limits[RISK], 0)
            best = int(np.lexsort([goal.value(totals), short])[0])
        rate, powers = 10 ** powers[best], powers[best] + np.linspace(-width, width, 21)

    fail = features[FAIL, cheapest[best]]
    # The price of risk at which the tangent values failures as that rate did.
    tangent = program.risk.tangent(fail[None])
    scaled = np.where(program.risk.lone > 0, fail, 1.0)
    own = np.where(program.risk.lone > 0, fail, np.exp(np.minimum(fail, 0)))
    risk_price = rate * (own.sum() + 1e-100) / (tangent.fail[0] @ scaled + 1e-100)
    multipliers = np.zeros_like(root.multipliers)
    if for_reliability:
        multipliers[0] = budget[: len(goal.limits)] / risk_price
    elif np.isfinite(goal.limits[RISK]):
        multipliers[0, RISK] = max(risk_price - goal.slopes(totals[best])[RISK], 0)
    root = replace(root, multipliers=multipliers, anchor=fail[None], guess=totals[best, [RISK, VALUE]][None])
    return root, root.piece[cheapest[best]][None]
