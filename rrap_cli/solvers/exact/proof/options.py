"""The discrete choices: every useful way to fill each subsystem. This is all that the solver knows of the physics."""

from collections.abc import Iterator

import numpy as np

from rrap_cli import limits
from rrap_cli.evaluation.measure import Design
from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.model.problem import COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.model.units import Room, room_for_units
from rrap_cli.solvers.exact.proof.fillings import Fillings, Lister, too_many
from rrap_cli.solvers.outcome import Clock

# The proof depends on none of these numbers.
BATCH = 10_000
"""Options whose physics is worked out between two looks at the clock."""
CHOSEN_WEIGHT = 5
"""An option with a chosen r counts as this many against the limit, since it will be cut into pieces."""
SAME_Y = 1e-15
"""A y this near an end of its range, relatively, is that end."""


class Options:
    """The options of all subsystems, end to end, each subsystem's from the least reliable to the most.

    Every design within the limits is made of these options, or is matched in all respects by `designs_wanted` that
    are. With `mixes=False` that does not hold: each option then has one kind of part, which serves to find designs.

    An option's amounts are `fixed + per_price * price`, with one column for each enforced limit, then the resource in
    the objective, if any, then the capital, if units are replaced. For TCO, the objective's column includes
    the present worth of upkeep. Only a chosen r has a price to vary.
    """

    def __init__(
        self, problem: Problem, case: Case, designs_wanted: int = 1, clock: Clock | None = None, mixes: bool = True
    ) -> None:
        self.problem, self.case, self._clock = problem, case, clock or Clock()
        self.designs_wanted, self.complete = designs_wanted, mixes
        self.parts = parts = problem.parts_for(case)
        # Where reliability costs nothing the highest is best, so r is as good as given.
        self.free = parts.price(parts.rows, parts.min_y) > parts.price(parts.rows, parts.max_y)
        self.max_y = np.where(self.free, parts.max_y, parts.min_y)
        self.resources = list(case.enforced)
        if case.objective != RELIABILITY:
            self.resources.append(COST if case.objective == TCO else case.objective)

        listed = self._list(designs_wanted, mixes)
        self.counts = [fillings.counts for fillings in listed]
        self.sizes = np.array([len(counts) for counts in self.counts])
        self.first = np.cumsum(self.sizes) - self.sizes
        self.owner = np.repeat(np.arange(len(listed)), self.sizes)
        self.x = np.concatenate([counts.sum(axis=1) for counts in self.counts])
        self.row = parts.first[self.owner]
        self.chosen = self.free[self.row]
        self.states = np.concatenate([fillings.states for fillings in listed]).T.copy()  # ln q and ln p, for a given r
        self.fixed = np.concatenate([fillings.amounts for fillings in listed]).T.copy()
        self.per_price = np.zeros_like(self.fixed)
        if self.chosen.any():
            self._separate_prices(np.flatnonzero(self.chosen & (self.x > 0)))

    def designs(self, options: Ints, y: Floats) -> Design:
        """The designs for options and hazards shaped [designs, subsystems]."""
        parts = self.parts
        counts = np.zeros((len(parts.rows), len(options)), int)
        counts[parts.first[:-1]] = self.x[options].T
        for index in np.flatnonzero(np.diff(parts.first) > 1).tolist():
            counts[parts.of(index)] = self.counts[index][options[:, index] - self.first[index]].T
        y, lowest, highest = y.T[parts.owner], parts.min_r[:, None], parts.max_r[:, None]
        r = np.clip(np.exp(-y), lowest, highest)
        r = np.where(y >= parts.max_y[:, None] * (1 - SAME_Y), lowest, r)
        r = np.where(y <= parts.min_y[:, None] * (1 + SAME_Y), highest, r)
        return Design(counts, r)

    def _list(self, designs_wanted: int, mixes: bool) -> list[Fillings]:
        """The fillings of each subsystem. Those that differ in name alone share the first one's."""
        parts, subsystems = self.parts, self.problem.subsystems
        room = room_for_units(self.problem, self.case)
        self._clock.check()
        seen: dict[object, int] = {}
        originals = [seen.setdefault(subsystem, index) for index, subsystem in enumerate(subsystems)]
        weights = np.array([CHOSEN_WEIGHT if subsystem.chosen else 1 for subsystem in subsystems])
        plain = np.array([not subsystem.catalogue for subsystem in subsystems])
        total = np.cumsum(np.where(plain, weights * room.allowed[parts.first[:-1]].sum(axis=1), 0))
        if total[-1] > limits.ALL_OPTIONS:
            raise too_many(
                subsystems[np.argmax(total > limits.ALL_OPTIONS)], limits.ALL_OPTIONS, "the subsystems up to"
            )

        needed = room.allowed & np.isin(parts.owner, originals)[:, None]
        lister = Lister(parts, room, self._amounts(room, needed), self._states(needed), designs_wanted, self._clock)
        listed: list[Fillings] = []
        size = 0
        for index, original in enumerate(originals):
            listed.append(lister.fillings(index, mixes) if original == index else listed[original])
            size += len(listed[-1].counts) * weights[index]
            if size > limits.ALL_OPTIONS:
                raise too_many(subsystems[index], limits.ALL_OPTIONS, "the subsystems up to")
        return listed

    def _amounts(self, room: Room, needed: Bools) -> Floats:
        """[parts, x, columns]: the amounts of x units of each part, at its lowest price."""
        parts, replaced = self.parts, bool(self.case.replacement_weight)
        amounts = np.zeros((*needed.shape, len(self.resources) + replaced))
        for column, name in enumerate(self.resources):
            amounts[..., column] = room.use[name]
        if self.case.objective == TCO:
            for rows, x in self._batches(needed):
                amounts[rows, x, len(self.resources) - 1] += self._upkeep(rows, x)
        if replaced:
            amounts[..., -1] = parts.price(parts.rows, parts.max_y)[:, None] * np.arange(needed.shape[1])
        return amounts

    def _states(self, needed: Bools) -> Floats:
        """[parts, x, 2]: ln q and ln p of x units of each part. They stay 0 where they depend on a chosen r."""
        states = np.zeros((*needed.shape, 2))
        for rows, x in self._batches(needed & ~self.free[:, None]):
            states[rows, x] = np.column_stack(self.parts.log_states(rows, x, self.parts.min_y[rows]))
        return states

    def _batches(self, needed: Bools) -> Iterator[tuple[Ints, Ints]]:
        """Rows and counts of units, with equal counts together."""
        x, rows = np.nonzero(needed.T)
        for start in range(0, len(x), BATCH):
            self._clock.check()
            yield rows[start : start + BATCH], x[start : start + BATCH]

    def _upkeep(self, rows: Ints, x: Ints) -> Floats:
        """It adds up over the parts of a mix, since mixed parts have a crew each."""
        return self.case.upkeep_weight * (self.parts.running_costs(rows, x) + self.parts.repair_costs(rows, x))

    def _separate_prices(self, chosen: Ints) -> None:
        """Write the amounts of these options as lines in the unit price."""
        rows, x = self.row[chosen], self.x[chosen]
        for column, name in enumerate(self.resources):
            formula = self.problem.resources[name].use
            constant, slope = formula.affine("cost", self.parts.values(formula, rows, x))
            self.fixed[column, chosen], self.per_price[column, chosen] = constant, slope
        if self.case.objective == TCO:
            self.fixed[len(self.resources) - 1, chosen] += self._upkeep(rows, x)
        if self.case.replacement_weight:
            self.fixed[-1, chosen], self.per_price[-1, chosen] = 0, x
