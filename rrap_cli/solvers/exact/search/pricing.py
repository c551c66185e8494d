"""Designs and multipliers from the surrogate problem, solved roughly: each join keeps only the designs that it met."""

from functools import partial

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.fronts.join import Joining, Wanted
from rrap_cli.solvers.exact.proof.fronts.listing import distinct_amounts
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.fronts.pareto import VALUE, Front
from rrap_cli.solvers.exact.proof.fronts.surrogate import SPEND, Allowances, Surrogate, anything
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.search.method import Task
from rrap_cli.solvers.exact.search.start import NOT_ZERO

FIRST_STEP, GROWTH, SHRINKAGE = 0.7, 1.2, 0.5
"""Each multiplier's logarithm moves by its own step, which shrinks when its limit turns from broken to kept."""
FIRST_SHARE = 0.1
"""Where a cost is minimised, each limit is first priced at this share of the least cost."""


def sample(surrogate: Surrogate, joining: Joining, within: Allowances | None, task: Task) -> Front:
    """Real designs of the whole system, near the surrogate's front. The best that is feasible goes to the finder."""
    modules, goal = surrogate.modules, surrogate.goal

    def wanted(step: int) -> Wanted:
        return partial(_allowed, within, step) if within else anything

    odds, amounts = modules.odds, modules.amounts
    fronts = modules.leaves(np.vstack([odds, surrogate.prices @ amounts, amounts]), wanted, joining)
    for step in modules.tree.gates:
        fronts[step] = modules.join(step, fronts, wanted(step), joining).found
    root = fronts[modules.tree.root]
    totals = root.points[SPEND:].T.copy()
    totals[:, RISK] = modules.risk(root.points[VALUE])
    if len(fitting := np.flatnonzero(goal.may_fit(totals))):
        best = fitting[goal.value(totals[fitting]).argmin(), None]
        task.finder.take(modules.pieces_of(root.choices(best))[0])
    values = surrogate.values(root.points)
    if np.isfinite(values).any() and values.argmin() not in fitting:
        task.local_search.make_feasible(modules.pieces_of(root.choices(np.array([values.argmin()])))[0])
    return root


def _allowed(allowances: Allowances, step: int, points: Floats) -> Bools:
    return allowances.allows(step, points[VALUE], points[SPEND])


def choose_multipliers(modules: Modules, joining: Joining, task: Task) -> Floats:
    """Those with the highest bound, of a few that are tried."""
    limits = modules.limits[: len(modules.goal.limits) - 1]
    priced = _priced(modules)
    multipliers = np.zeros(len(limits))
    scale = 1.0 if modules.goal.maximises_reliability else FIRST_SHARE * modules.goal.weights[1:] @ modules.least.sum(1)
    multipliers[priced] = scale / np.maximum(limits[priced], NOT_ZERO)
    if len(priced) <= modules.goal.maximises_reliability:
        return multipliers

    best, highest = multipliers, -np.inf
    step, last_sign = np.full(len(priced), FIRST_STEP), np.zeros(len(priced))
    for _ in range(task.tuning.fronts.trials):
        surrogate = Surrogate(modules, multipliers)
        root = sample(surrogate, joining, None, task)
        if not np.isfinite(values := surrogate.values(root.points)).any():
            best = multipliers
            break
        if values.min() > highest:
            best, highest = multipliers, values.min()
        load = root.points[SPEND + 1 :, values.argmin()][priced] / np.maximum(limits[priced], NOT_ZERO)
        level = np.average(load, weights=(multipliers * limits)[priced] + NOT_ZERO)
        sign = np.sign(load - (level if modules.goal.maximises_reliability else 1))
        step *= np.where(sign * last_sign < 0, SHRINKAGE, GROWTH)
        multipliers, last_sign = multipliers.copy(), sign
        multipliers[priced] *= np.exp(sign * step)
    return best


def _priced(modules: Modules) -> list[int]:
    """The limits that matter. Of those on equal amounts, the lowest."""
    count = len(modules.goal.limits) - 1
    return [same[np.argmin(modules.limits[same])] for same in distinct_amounts(modules) if same[-1] < count]
