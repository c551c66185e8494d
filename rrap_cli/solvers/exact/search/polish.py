"""The best reliabilities for fixed options, near a starting point, by Newton's method in t = ln y.

This finds designs and proves nothing: the evaluator judges what it returns, and the bound says how good it is.
"""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.start import NOT_ZERO
from rrap_cli.solvers.outcome import OutOfTime

DIFFERENCE = 2e-5
"""The step of the finite differences, which balances their error against rounding."""
MOST_STEPS, LONGEST_STEP = 40, 1.0
"""A step changes y by at most a factor of e, so these are enough to cross any usual range of r and converge."""
NEAR, ARRIVED = 0.05, 1e-7
"""After a step this short the true curvature is safe to use, and after one this short the next would be rounding."""
INSIDE_TARGET, INSIDE_LIMIT = 2e-11, 1.2 * ROUNDING
"""How far inside each constraint to stop, so that the design meets it with no allowance for rounding."""
INSIDE_SHARE = 0.1
"""Of the gap: the most that each of those may cost."""
DEPTHS = np.append(0, np.logspace(-15, -3, 13))
"""Points so much further inside are offered too, in case the optimum is just outside."""
BROKEN, ACTIVATED = 1e-11, 1e-14
"""A constraint passed by the first share frees variables on their bounds, and by the second gets a multiplier."""
LEAST_BEND, LEAST_BEND_OF_LARGEST = 1e-4, 1e-14
"""A variable's curvature counts as at least these shares of its own slope, and of the largest."""
RIDGE = 1e-9
"""Keeps the constraints' matrix invertible when two limits say the same thing."""


@dataclass(frozen=True, eq=False)
class _Local:
    """Totals, their first derivatives [totals, subsystems], and the parts of their second derivatives."""

    totals: Floats
    slopes: Floats
    bends: Floats
    blocks: list[tuple[Ints, Floats]]


class Polisher:
    def __init__(self, program: Program, gap: float) -> None:
        self.gap = gap
        self.program, goal, parts = program, program.goal, program.pieces.parts
        heads, options = parts.first[:-1], program.pieces.options
        self.chosen = options.free[heads]
        self.low, self.high = np.log(parts.min_y[heads]), np.log(options.max_y[heads])
        self.rows = np.flatnonzero(program.varies & np.isfinite(goal.limits))
        scale = np.maximum(np.abs(goal.limits), TINY)
        if goal.logarithmic:
            scale[RISK] = 1
        self.scale = scale[self.rows]

    def __call__(self, options: Ints, y: Floats, multipliers: Floats) -> Floats:
        """Hazards [tries, subsystems] to offer to the evaluator: the optimum, then points a little further inside."""
        t, multipliers = np.clip(np.log(y), self.low, self.high), multipliers[self.rows]
        length, inward = LONGEST_STEP, np.zeros(len(t))
        for _ in range(MOST_STEPS):
            try:
                local = self._local(options, t)
                with np.errstate(over="raise", invalid="raise", divide="raise"):
                    step, multipliers, inward = self._step(local, t, multipliers, near=length < NEAR)
            except (np.linalg.LinAlgError, FloatingPointError, OutOfTime):
                break
            moved = np.clip(t + step / max(1.0, np.abs(step).max() / LONGEST_STEP), self.low, self.high)
            length, t = float(np.abs(moved - t).max()), moved
            if length < ARRIVED:
                break
        return np.exp(np.clip(t + DEPTHS[:, None] * inward, self.low, self.high))

    def _local(self, options: Ints, t: Floats) -> _Local:
        y = np.exp([t, t - DIFFERENCE, t + DIFFERENCE])
        here, before, after = self.program.pieces.exact(options[None].repeat(3, axis=0), y).swapaxes(0, 1)
        first = (after - before) / (2 * DIFFERENCE)
        second = (after - 2 * here + before) / DIFFERENCE**2
        tangent = self.program.risk.tangent(here[None, FAIL], here[None, WORK])

        def of_totals(rows: Floats) -> Floats:
            return np.concatenate([tangent.fail * rows[FAIL] + tangent.work * rows[WORK], rows[AMOUNTS]])

        blocks = []
        for members, curvature in tangent.curvatures:
            by_q, by_p = first[FAIL][members][:, None], first[WORK][members][:, None]
            blocks.append((members, curvature(by_q, by_p)[:, 0]))
        return _Local(
            np.concatenate([tangent.risk, here[AMOUNTS].sum(axis=1)]), of_totals(first), of_totals(second), blocks
        )

    def _step(self, local: _Local, t: Floats, multipliers: Floats, near: bool) -> tuple[Floats, Floats, Floats]:
        """The step, the new multipliers, and a direction that gains slack on every active limit."""
        weights = self.program.goal.slopes(local.totals)
        prices = weights.copy()
        prices[self.rows] += multipliers
        gradient, normals = weights @ local.slopes, local.slopes[self.rows] / self.scale[:, None]
        excess = (local.totals[self.rows] - self.program.goal.limits[self.rows]) / self.scale
        excess += self._inside(local, multipliers)
        free = self._free(t, prices @ local.slopes, (excess > BROKEN) @ normals)

        solved = self._by_inverse_hessian(local, prices, free, np.concatenate([gradient[None], normals]).T, near)
        downhill, across = -solved[:, 0], solved[:, 1:]
        coupling, expected = normals @ across, excess + normals @ downhill
        scaled, active = _active_set(coupling, expected, (multipliers > 0) | (expected > 0))
        inward = -across @ _on_active(coupling, np.ones(len(self.rows)), active)
        return downhill - across @ scaled, scaled / self.scale, inward

    def _inside(self, local: _Local, multipliers: Floats) -> Floats:
        """Near the highest reliability that can be reached, the usual distance from the target costs over a gap."""
        goal = self.program.goal
        affordable = INSIDE_SHARE * self.gap * goal.scale(goal.value(local.totals))
        inside = np.where(self.rows == RISK, INSIDE_TARGET, INSIDE_LIMIT)
        return np.minimum(inside, affordable / (multipliers * self.scale + NOT_ZERO))

    def _free(self, t: Floats, slope: Floats, slope_of_excess: Floats) -> Bools:
        """The variables that the Lagrangian does not press against a bound, or else those that can ease a limit."""
        at_low, at_high = t <= self.low, t >= self.high
        free = self.chosen & ~(at_low & (slope > 0)) & ~(at_high & (slope < 0))
        if not (free & (slope_of_excess != 0)).any():
            free |= self.chosen & ((at_low & (slope_of_excess < 0)) | (at_high & (slope_of_excess > 0)))
        return free

    def _by_inverse_hessian(self, local: _Local, prices: Floats, free: Bools, sides: Floats, near: bool) -> Floats:
        """Of the Lagrangian, on the free variables. It is a block for each group, plus TCO's term of rank two."""
        goal = self.program.goal
        diagonal = np.where(free, _convex_diagonal(local, prices, near), 1.0)
        outer = local.slopes[[RISK, CAPITAL]].T
        sides = np.concatenate([sides, outer], axis=1) * free[:, None]
        grouped = np.zeros(len(free), bool)
        for members, _ in local.blocks:
            grouped[members] = True
        solved = sides / np.where(grouped, 1.0, diagonal)[:, None]
        for members, block in local.blocks:
            both_free = free[members][:, :, None] & free[members][:, None, :]
            matrix = prices[RISK] * block * both_free + diagonal[members][..., None] * np.eye(members.shape[1])
            solved[members] = np.linalg.solve(matrix, sides[members])
        solved, solved_outer = solved[:, :-2], solved[:, -2:]
        if near and not goal.linear:  # Woodbury's identity
            bend = np.array([[-goal.downtime * np.exp(-local.totals[RISK]), goal.replacement], [goal.replacement, 0]])
            solved -= solved_outer @ np.linalg.solve(np.eye(2) + bend @ outer.T @ solved_outer, bend @ outer.T @ solved)
        return solved


def _convex_diagonal(local: _Local, prices: Floats, near: bool) -> Floats:
    """The Hessian's diagonal, less the blocks' share. It is lifted far from a solution, or where it is all but flat."""
    diagonal = prices @ local.bends
    total = diagonal.copy()
    for members, block in local.blocks:
        total[members] += prices[RISK] * np.einsum("gii->gi", block)
    size = np.abs(prices) @ np.abs(local.slopes)
    least = np.abs(prices @ local.slopes) + LEAST_BEND * size + LEAST_BEND_OF_LARGEST * size.max() + TINY
    lift = np.maximum(np.abs(total), least) - total
    return diagonal + np.where(near & (np.abs(total) > least), 0, lift)


def _active_set(coupling: Floats, expected: Floats, active: Bools) -> tuple[Floats, Bools]:
    """Multipliers of 0 or more that cancel the expected excess, and the constraints that need one."""
    multipliers = np.zeros(len(active))
    for _ in range(2 * len(active)):
        multipliers = _on_active(coupling, expected, active)
        wanted = np.where(active, multipliers > 0, expected - coupling @ multipliers > ACTIVATED)
        if (wanted == active).all():
            break
        active = wanted
    return np.maximum(multipliers, 0), active


def _on_active(coupling: Floats, sides: Floats, active: Bools) -> Floats:
    solved, (at,) = np.zeros(len(sides)), active.nonzero()
    if len(at):
        matrix = coupling[at[:, None], at]
        ridged = matrix.copy()
        ridged.flat[:: len(at) + 1] += RIDGE * np.abs(matrix.diagonal()) + NOT_ZERO
        inverse = np.linalg.inv(ridged) if len(at) > 1 else 1 / ridged
        first = inverse @ sides[at]
        solved[at] = first + inverse @ (sides[at] - matrix @ first)  # removes the error that the ridge brings
    return solved
