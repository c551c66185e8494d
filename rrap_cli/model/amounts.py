"""What a case adds up over subsystems, for the solvers. The evaluator works it all out again by itself."""

import numpy as np

from rrap_cli.errors import quoted
from rrap_cli.model.formula import COST
from rrap_cli.model.kinds import Filled
from rrap_cli.model.numeric import NEVER_WORKS, Bools, Floats, Ints
from rrap_cli.model.problem import RELIABILITY, TCO, Case, Problem
from rrap_cli.model.table import Batch


class Amounts:
    """There is a column for each enforced limit, then the resource in the objective, if any, then the capital, if units
    are replaced. For TCO, the objective's column includes the present worth of upkeep.

    States are ln q and ln p at each step of the load curve.
    """

    def __init__(self, problem: Problem, case: Case) -> None:
        self.problem, self.case = problem, case
        self.parts, self.steps = problem.parts_for(case), problem.steps_for(case)
        parts = self.parts
        self.resources = list(case.enforced)
        if case.objective != RELIABILITY:
            self.resources.append(COST if case.objective == TCO else case.objective)
        self.columns = len(self.resources) + bool(case.replacement_weight)
        self.free = parts.price(parts.rows, parts.min_y) > parts.price(parts.rows, parts.max_y)
        """[parts]: where r has a price. Where it costs nothing the highest is best, so r is as good as given."""
        self.reads_running = any(parts.counts_running(problem.resources[name].use) for name in self.resources)
        self.cold = {member for group in problem.copied if group.copies.standby for member in group.members}
        """The subsystems whose spare copies wait."""
        self.tabulated = [self._is_tabulated(index) for index in range(len(problem.subsystems))]
        """Whether a subsystem's amounts add up over its parts, and x decides them and the states of one part."""

    def _is_tabulated(self, index: int) -> bool:
        kind = self.parts.kinds[index]
        if not (self.reads_running and (kind.subsystem.redundancy.has_choice or index in self.cold)):
            return kind.has_laws
        if kind.subsystem.chosen:
            what = f"a chosen reliability and strategy where the case {quoted(self.case.name)} reads running"
            raise kind.no_formula(what, "Write `redundancy: active` or `redundancy: standby`.")
        return False

    def of_units(self, rows: Ints, x: Ints) -> Floats:
        """[columns, ...] for x units of each part of tabulated subsystems, at the lowest price."""
        price = self.parts.price(rows, self.parts.max_y[rows])
        uses = [self.parts.use(self.problem.resources[name], rows, x, price) for name in self.resources]
        return self._in_columns(uses, self._upkeep(rows, x), price * x)

    def lines(self, rows: Ints, x: Ints) -> tuple[Floats, Floats]:
        """The same as a constant and a slope in the unit price, where r is chosen and x is above 0."""
        formulas = [self.problem.resources[name].use for name in self.resources]
        lines = [formula.affine(COST, self.parts.values(formula, rows, x)) for formula in formulas]
        constants, slopes, nothing = [a for a, _ in lines], [b for _, b in lines], np.zeros(len(x))
        return self._in_columns(constants, self._upkeep(rows, x), nothing), self._in_columns(slopes, nothing, x)

    def states_of_units(self, rows: Ints, x: Ints) -> Floats:
        """[steps, 2, ...] for x units of each part of tabulated subsystems, at the highest r."""
        return np.array([table.log_states(rows, x, table.min_y[rows]) for _, table in self.steps])

    def of_fillings(self, index: int, filled: Filled, waiting: bool = False) -> Floats:
        """[columns, fillings] for any subsystem whose r is given. In a copy that is `waiting`, no unit runs."""
        parts, batch = self.parts.only(index), self._batch(index, filled)
        price = parts.price(parts.rows, batch.y)
        running = 0 * batch.counts if waiting else parts.running_of(batch) if self.reads_running else None
        resources = [self.problem.resources[name] for name in self.resources]
        uses = [parts.use(resource, parts.rows, batch.counts, price, running).sum(axis=0) for resource in resources]
        upkeep = np.zeros(len(filled.counts))
        if self.case.objective == TCO:
            repairs = sum(weight * table.only(index).repair_costs_of(batch) for weight, table in self.steps)
            upkeep = (repairs + parts.running_costs_of(batch)).sum(axis=0)
        return self._in_columns(uses, upkeep, (price * batch.counts).sum(axis=0))

    def states_of_fillings(self, index: int, filled: Filled) -> Floats:
        """[steps, 2, fillings] for the same."""
        batch = self._batch(index, filled)
        return np.array([table.only(index).states_of(batch) for _, table in self.steps])[:, :, 0]

    def endless(self, index: int, counts: Ints, amounts: Floats, states: Floats) -> Bools:
        """[fillings]: those that never work, in a case that would replace them at a price each time that they fail."""
        if not self.case.replacement_weight or self.case.replacement == "system":
            return np.zeros(len(counts), bool)
        subsystem, never = self.problem.subsystems[index], -states[:, 0, 1] > NEVER_WORKS
        if subsystem.chosen:
            never |= counts[:, 0] < subsystem.duty.required[0]
        return never & (amounts[:, -1] > 0)

    def _batch(self, index: int, filled: Filled) -> Batch:
        y = self.parts.min_y[self.parts.of(index), None].repeat(len(filled.counts), axis=1)
        return Batch(filled.counts.T.astype(int), y, filled.running[None], filled.proof_test[None])

    def _upkeep(self, rows: Ints, x: Ints) -> Floats:
        """An hour. It adds up over the parts of a mix, since those of a tabulated subsystem have a crew each."""
        if self.case.objective != TCO:
            return np.zeros(len(x))
        repairs = sum(weight * table.repair_costs(rows, x) for weight, table in self.steps)
        return self.parts.running_costs(rows, x) + repairs

    def _in_columns(self, uses: list[Floats], upkeep: Floats, capital: Floats) -> Floats:
        amounts = np.zeros((self.columns, len(upkeep)))
        for column, use in enumerate(uses):
            amounts[column] = use
        if self.case.objective == TCO:
            amounts[len(uses) - 1] += self.case.upkeep_weight * upkeep
        if self.case.replacement_weight:
            amounts[-1] = capital
        return amounts
