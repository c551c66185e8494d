"""What each subsystem's integers decide, worked out once by the model's own functions.

A cell is one subsystem with one part and one x. Every sum that a case needs is a sum over cells of a fixed amount plus
a multiple of the unit price, since a formula must be linear in `cost` wherever r is chosen. So no formula is read again
while a solver runs.
"""

import numpy as np

from rrap_cli.model.numeric import Floats
from rrap_cli.model.problem import COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.solvers.heuristic.encoding import Encoding

MOST_CELLS, MOST_NODES = 200_000, 5_000


def can_tabulate(problem: Problem, encoding: Encoding) -> bool:
    """A vote among mixed parts has too many combinations, and the evaluator is the quicker on a large diagram."""
    if any(problem.subsystems[index].redundancy.required > 1 for index in encoding.mixers):
        return False
    if sum(len(group.diagram) for group in problem.system.groups) > MOST_NODES:
        return False
    return bool((encoding.upper[encoding.count_of] + 1).sum() <= MOST_CELLS)


class Tables:
    """`fixed` and `per_price` are [sums, cells]. The sums are the enforced limits, then the part of the objective that
    does not depend on failures, then the value of the units. Where r is given, `per_price` is 0 and the states hold.
    """

    def __init__(self, problem: Problem, case: Case, encoding: Encoding) -> None:
        self.parts = parts = problem.parts_for(case)
        self.widths = encoding.upper[encoding.count_of].astype(int) + 1
        self.starts = np.cumsum(self.widths) - self.widths
        """The cell of each part at x = 0."""
        self._rows = rows = parts.rows.repeat(self.widths)
        self._x = x = np.arange(len(rows)) - self.starts[rows]
        self._price, self._chosen = parts.price(rows, parts.min_y[rows]), parts.chosen[rows]

        self.log_q, self.log_p, given = np.zeros(len(rows)), np.zeros(len(rows)), ~self._chosen
        if given.any():
            self.log_q[given], self.log_p[given] = parts.log_states(rows[given], x[given], parts.min_y[rows[given]])

        sums = [self._use(problem, name) for name in case.enforced]
        if case.objective == TCO:
            fixed, per_price = self._use(problem, COST)
            upkeep = parts.repair_costs(rows, x) + parts.running_costs(rows, x)
            sums.append((fixed + case.upkeep_weight * upkeep, per_price))
        elif case.objective != RELIABILITY:
            sums.append(self._use(problem, case.objective))
        if case.objective == TCO and case.replacement_weight:
            sums.append((np.where(given, x * self._price, 0.0), np.where(given, 0.0, x)))
        self.fixed = np.array([fixed for fixed, _ in sums]).reshape(-1, len(rows))
        self.per_price = np.array([per_price for _, per_price in sums]).reshape(-1, len(rows))

    def _use(self, problem: Problem, resource: str) -> tuple[Floats, Floats]:
        formula, rows, x = problem.resources[resource].use, self._rows, self._x
        use = self.parts.use(problem.resources[resource], rows, x, self._price)
        if not self._chosen.any():
            return use, np.zeros(len(rows))
        fixed, per_price = formula.affine(COST, self.parts.values(formula, rows, x))
        split = self._chosen & (x > 0)
        return np.where(split, fixed, use), np.where(split, per_price, 0.0)
