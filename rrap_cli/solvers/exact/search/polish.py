"""The best reliabilities for fixed options, near a starting point, by Newton's method in t = ln y.

This finds designs and proves nothing: the evaluator judges what it returns, and the bound says how good it is.
"""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import RISK, VALUE
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK
from rrap_cli.solvers.exact.proof.program import Program

STEP = 2e-5  # of the finite differences


@dataclass(frozen=True)
class _Local:
    """Totals, their first derivatives [totals, subsystems], and the parts of their second derivatives."""

    totals: Floats
    slopes: Floats
    bends: Floats
    blocks: list[tuple[Ints, Floats]]


class Polisher:
    def __init__(self, program: Program) -> None:
        self.program, goal, parts = program, program.goal, program.pieces.parts
        heads, options = parts.first[:-1], program.pieces.options
        self.chosen = options.free[heads]
        self.low, self.high = np.log(parts.min_y[heads]), np.log(options.max_y[heads])
        self.rows = np.flatnonzero(program.varies & np.isfinite(goal.limits))
        # Aim just inside each limit, so that the design meets it with no allowance for rounding.
        self.unit = np.maximum(np.abs(goal.limits), 1e-300)
        self.unit[RISK] = 1.0 if goal.logarithmic else self.unit[RISK]
        inside = np.append(2e-11, np.full(len(goal.limits) - 1, 1.2 * ROUNDING))
        self.unit, self.aim = self.unit[self.rows], goal.limits[self.rows] - (inside * self.unit)[self.rows]

    def __call__(self, options: Ints, y: Floats, multipliers: Floats) -> Floats:
        """Hazards [tries, subsystems] to offer to the evaluator: the optimum, then points a little further inside."""
        t, multipliers = np.clip(np.log(y), self.low, self.high), multipliers[self.rows]
        length, inward = 1.0, np.zeros(len(t))
        for _ in range(40):
            local = self._local(options, t)
            try:
                with np.errstate(over="raise", invalid="raise", divide="raise"):
                    step, multipliers, inward = self._step(local, t, multipliers, exact=length < 0.05)
            except (np.linalg.LinAlgError, FloatingPointError):
                break
            moved = np.clip(t + step / max(1.0, np.abs(step).max()), self.low, self.high)
            length, t = float(np.abs(moved - t).max()), moved
            if length < 1e-7:
                break
        depths = np.append(0, np.logspace(-13, -3, 11))
        return np.exp(np.clip(t + depths[:, None] * inward, self.low, self.high))

    def _local(self, options: Ints, t: Floats) -> _Local:
        features = self.program.pieces.exact(np.tile(options, (3, 1)), np.exp(t + STEP * np.array([[0], [-1], [1]])))
        here, before, after = features.swapaxes(0, 1)
        first, second = (after - before) / (2 * STEP), (after - 2 * here + before) / STEP**2
        tangent = self.program.risk.tangent(here[None, FAIL], here[None, WORK])

        def of_totals(rows: Floats) -> Floats:
            return np.vstack([tangent.fail * rows[FAIL] + tangent.work * rows[WORK], rows[AMOUNTS]])

        blocks = [
            (at, bend(first[FAIL][at][:, None], first[WORK][at][:, None])[:, 0]) for at, bend in tangent.curvatures
        ]
        return _Local(np.append(tangent.risk, here[AMOUNTS].sum(axis=1)), of_totals(first), of_totals(second), blocks)

    def _step(self, local: _Local, t: Floats, multipliers: Floats, exact: bool) -> tuple[Floats, Floats, Floats]:
        """The step, the new multipliers, and a direction that gains slack on every active limit."""
        goal, rows = self.program.goal, self.rows
        own = goal.slopes(local.totals)
        prices = own.copy()
        prices[rows] += multipliers
        gradient, normals = own @ local.slopes, local.slopes[rows] / self.unit[:, None]
        pull = prices @ local.slopes
        over = (local.totals[rows] - self.aim) / self.unit
        at_low, at_high = t <= self.low, t >= self.high
        free = self.chosen & ~(at_low & (pull > 0)) & ~(at_high & (pull < 0))
        # A broken limit frees whatever can mend it.
        mending = (over > 1e-11) @ normals
        if not (free & (mending != 0)).any():
            free |= self.chosen & ((at_low & (mending < 0)) | (at_high & (mending > 0)))

        solved = self._solve(local, prices, pull, free, np.vstack([gradient, normals]).T, exact)
        downhill, across = -solved[:, 0], solved[:, 1:]
        coupling, expected = normals @ across, over + normals @ downhill
        active = (multipliers > 0) | (expected > 0)
        forces = np.zeros(len(rows))
        for _ in range(2 * len(rows)):
            forces = _on_active(coupling, expected, active)
            wanted = np.where(active, forces > 0, expected - coupling @ forces > 1e-14)
            if (wanted == active).all():
                break
            active = wanted
        forces = np.maximum(forces, 0)
        inward = -across @ _on_active(coupling, np.ones(len(rows)), active)
        return downhill - across @ forces, forces / self.unit, inward

    def _solve(self, local: _Local, prices: Floats, pull: Floats, free: Bools, sides: Floats, exact: bool) -> Floats:
        """Apply the inverse Hessian of the Lagrangian on the free variables: blocks, and a term of rank two."""
        goal = self.program.goal
        diagonal = prices @ local.bends
        total = diagonal.copy()
        for members, block in local.blocks:
            total[members] += prices[RISK] * np.einsum("gii->gi", block)
        size = np.abs(prices) @ np.abs(local.slopes)
        least = 1e-4 * size + 1e-14 * size.max() + 1e-300
        # Far from a solution, or where a variable is all but flat, force the curvature to be positive.
        lift = np.maximum(np.abs(total), np.abs(pull) + least) - total
        diagonal = np.where(
            free, diagonal + (np.where(np.abs(total) > np.abs(pull) + least, 0, lift) if exact else lift), 1.0
        )
        ends = local.slopes[[RISK, VALUE]].T
        sides = np.hstack([sides, ends]) * free[:, None]
        grouped = np.zeros(len(free), bool)
        for members, _ in local.blocks:
            grouped[members] = True
        solved = sides / np.where(grouped, 1.0, diagonal)[:, None]
        for members, block in local.blocks:
            both = free[members][:, :, None] & free[members][:, None, :]
            matrix = prices[RISK] * block * both + diagonal[members][..., None] * np.eye(members.shape[1])
            solved[members] = np.linalg.solve(matrix, sides[members])
        solved, spread = solved[:, :-2], solved[:, -2:]
        if exact and not goal.linear:
            bend = np.array([[-goal.downtime * np.exp(-local.totals[RISK]), goal.replacement], [goal.replacement, 0]])
            solved -= spread @ np.linalg.solve(np.eye(2) + bend @ ends.T @ spread, bend @ ends.T @ solved)
        return solved


def _on_active(coupling: Floats, sides: Floats, active: Bools) -> Floats:
    forces = np.zeros(len(sides))
    matrix = coupling[np.ix_(active, active)]
    # The ridge copes with limits that say the same thing; a second pass removes the error that it brings.
    inverse = np.linalg.inv(matrix + np.diag(1e-9 * np.abs(np.diag(matrix)) + 1e-100))
    forces[active] = inverse @ sides[active]
    forces[active] += inverse @ (sides[active] - matrix @ forces[active])
    return forces
