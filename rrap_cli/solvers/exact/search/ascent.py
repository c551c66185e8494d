"""Look for multipliers and anchors that make the Lagrangian bound tight.

The bound is a sum of minima, so it has corners. Newton's method climbs a smooth version instead, in which each minimum
is soft, at a temperature that falls with the node's gap.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK
from rrap_cli.solvers.exact.proof.nodes import Hints
from rrap_cli.solvers.exact.proof.relaxation import Priced, Relaxation
from rrap_cli.solvers.exact.search.newton import Point, newton_step
from rrap_cli.solvers.exact.search.start import NOT_ZERO

LEAST_GAP = 1e-12
"""As a share of the objective, so that the temperature stays above rounding."""
LEAST_SCALE = 1e-280
"""So that it does not underflow either."""
SHRINK, LEAST_STEP = 0.3, 1e-4
"""The step size shrinks so after a step that lost, and doubles after one that gained."""
FAR_TOO_HIGH = 100
"""Multipliers that lose so many times the objective are scaled down at once: steps would never undo them."""
NEGLIGIBLE_SHARE = -60
"""As a logarithm. Smaller shares would underflow, which is slow."""


@dataclass(frozen=True, eq=False)
class Ascent:
    """Where the ascent ended."""

    hints: Hints
    priced: Priced
    cheapest: Ints  # [nodes, subsystems]: the best pieces
    share: Floats  # [pieces]: its weight in the relaxed optimum
    bound: Floats  # [nodes]: the best that was seen
    gain: Floats  # [nodes]: what the steps added
    per_module: Floats  # [nodes]: how much of the objective falls to one module


def ascend(relaxation: Relaxation, cutoffs: Floats, steps: int) -> Ascent:
    """Take up to `steps` steps, and fewer if each node reaches its cutoff or settles."""
    nodes, tuning = relaxation.nodes, relaxation.program.tuning.branch
    point, priced = _start(relaxation, cutoffs)
    first, bound = priced.bound, np.maximum(nodes.bound, priced.bound)
    scale = _scale(relaxation, priced)
    per_module = scale / relaxation.program.risk.modules

    def gap(most: Floats) -> Floats:
        return np.maximum(np.minimum(cutoffs - priced.bound, most), LEAST_GAP * scale)

    temperature = tuning.temperature * gap(2 * per_module) / np.sqrt(nodes.sizes.shape[1])
    share, best = _soften(relaxation, priced, temperature)
    step_size, gained = np.minimum(2 * nodes.step_size, 1), np.ones(len(nodes), bool)
    direction = Point(np.zeros_like(point.multipliers), np.zeros_like(point.anchor))
    for _ in range(steps):
        if gained.any():
            # Where Newton's method breaks down, the last direction serves again.
            with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
                newton = newton_step(relaxation, priced, share, temperature, point, most_gain=2 * gap(2 * scale))
                direction.update(newton, gained & newton.finite)
        trial = point.moved(direction, step_size)
        priced = relaxation.price(trial.multipliers, trial.anchor)
        bound = np.fmax(bound, priced.bound)
        share, smooth = _soften(relaxation, priced, temperature)
        gained, settled = smooth >= best, np.abs(smooth - best) < tuning.settled * step_size * gap(per_module)
        best[gained] = smooth[gained]
        point.update(trial, gained)
        step_size = np.where(gained, np.minimum(2 * step_size, 1), np.maximum(SHRINK * step_size, LEAST_STEP))
        if (settled | (bound >= cutoffs)).all():
            break
    if not gained.all():
        priced = relaxation.price(point.multipliers, point.anchor)
        share, _ = _soften(relaxation, priced, temperature)

    guess = nodes.guess if relaxation.program.goal.linear else _mean_risk_and_capital(relaxation, priced, share)
    hints = Hints(point.multipliers, point.anchor, guess, step_size)
    share = relaxation.by_piece(np.add, share)
    return Ascent(hints, priced, relaxation.cheapest(priced), share, bound, priced.bound - first, per_module)


def _start(relaxation: Relaxation, cutoffs: Floats) -> tuple[Point, Priced]:
    """The nodes' own hints, unless they are far off."""
    nodes = relaxation.nodes
    # An anchor below all that a subsystem can reach would only creep up, from one peak to the next.
    lowest = np.minimum.reduceat(relaxation.least_fail, relaxation.starts).reshape(nodes.sizes.shape)
    point = Point(nodes.multipliers.copy(), np.maximum(nodes.anchor, lowest))
    priced = relaxation.price(point.multipliers, point.anchor)
    size = relaxation.program.goal.scale(np.maximum(np.abs(nodes.bound), np.abs(cutoffs))) + NOT_ZERO
    lost = nodes.bound - priced.bound
    if (far := lost > FAR_TOO_HIGH * size).any():
        point.multipliers[far] *= (size[far] / lost[far])[:, None]
        priced = relaxation.price(point.multipliers, point.anchor)
    return point, priced


def _scale(relaxation: Relaxation, priced: Priced) -> Floats:
    """The size of each node's objective, or of its priced risk if that is larger. Never 0."""
    goal = relaxation.program.goal
    risk = 1 if goal.logarithmic else np.abs(priced.tangent.risk)
    sizes = [np.abs(relaxation.nodes.bound), np.abs(priced.bound), priced.prices[:, RISK] * risk]
    return goal.scale(np.max(sizes, axis=0)) + LEAST_SCALE


def _soften(relaxation: Relaxation, priced: Priced, temperature: Floats) -> tuple[Floats, Floats]:
    """Each end's share of its segment's soft minimum, and the smooth bound."""
    with np.errstate(over="ignore"):
        logs = priced.reduced_cost * (-1 / temperature).repeat(relaxation.lengths)
    share = np.exp(np.maximum(logs, NEGLIGIBLE_SHARE))
    total = np.add.reduceat(share, relaxation.starts)
    share /= total.repeat(relaxation.sizes)
    return share, priced.bound - temperature * np.log(total).reshape(len(temperature), -1).sum(axis=1)


def _mean_risk_and_capital(relaxation: Relaxation, priced: Priced, share: Floats) -> Floats:
    heads = relaxation.starts[:: relaxation.nodes.sizes.shape[1]]
    risk, capital = (np.add.reduceat(share * row, heads) for row in (priced.risk, relaxation.features[CAPITAL]))
    return np.maximum(np.column_stack([risk + priced.tangent.constant, capital]), 0)
