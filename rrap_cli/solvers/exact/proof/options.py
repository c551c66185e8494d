"""The discrete choices: every useful way to fill each subsystem. This is all that the solver knows of the physics."""

from collections.abc import Hashable

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.evaluation.measure import Design
from rrap_cli.model.amounts import Amounts
from rrap_cli.model.laws import PERFECT
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import Case, Problem
from rrap_cli.model.units import room_for_units
from rrap_cli.solvers.exact.proof.fillings import Fillings, Lister, too_many
from rrap_cli.solvers.exact.tuning import USUAL, OptionTuning
from rrap_cli.solvers.outcome import Clock

CHOSEN_WEIGHT = 5
"""An option with a chosen r counts as this many against the limit, since it will be cut into pieces."""
SAME_Y = 1e-15
"""A y this near an end of its range, relatively, is that end."""


class Options:
    """The options of all subsystems, end to end, each subsystem's from the least reliable to the most.

    Every design within the limits is made of these options, or is matched in all respects by `designs_wanted` that
    are. With `mixes=False` that does not hold: each option then has one kind of part, which serves to find designs.

    An option's amounts are `fixed + per_price * price`, in the columns of `Amounts`. Only a chosen r has a price to
    vary. The head of a copied group has an option for each useful design of all the copies, and each other member has
    one empty option.
    """

    def __init__(
        self,
        problem: Problem,
        case: Case,
        designs_wanted: int = 1,
        clock: Clock | None = None,
        mixes: bool = True,
        tuning: OptionTuning = USUAL.options,
    ) -> None:
        self.problem, self.case, self._clock = problem, case, clock or Clock()
        self.designs_wanted, self.complete = designs_wanted, mixes
        self.parts = parts = problem.parts_for(case)
        self._amounts = Amounts(problem, case)
        self.resources, self.free = self._amounts.resources, self._amounts.free
        self.max_y = np.where(self.free, parts.max_y, parts.min_y)
        self.step_weights = np.array([weight for weight, _ in self._amounts.steps])
        copied = problem.copied_members
        self.identities: list[Hashable] = [at if at in copied else each for at, each in enumerate(problem.subsystems)]
        """Subsystems with equal ones have the same options."""

        self._fillings = self._list(tuning)
        listed = [(each.filled.counts.sum(axis=1), each.amounts, each.states) for each in self._fillings]
        self._copies = {}
        if problem.copied:
            from rrap_cli.solvers.exact.proof.copies import list_copies

            self._copies = list_copies(problem, case, self._fillings, designs_wanted, self._clock)
            for member in copied:
                listed[member] = np.ones(1, int), np.zeros((1, self._amounts.columns)), self._perfect()
            for head, each in self._copies.items():
                listed[head] = np.ones(len(each.picks), int), each.amounts, each.states
        self.sizes = np.array([len(x) for x, _, _ in listed])
        self.first = np.cumsum(self.sizes) - self.sizes
        self.owner = np.repeat(np.arange(len(listed)), self.sizes)
        self.x, amounts, states = map(np.concatenate, zip(*listed))
        self.row = parts.first[self.owner]
        self.chosen = self.free[self.row]
        self.step_states = states.transpose(1, 2, 0).copy()
        """[steps, (ln q, ln p), options] at each step of the load curve, for a given r."""
        self.fixed = amounts.T.copy()
        self.per_price = np.zeros_like(self.fixed)
        if len(chosen := np.flatnonzero(self.chosen & (self.x > 0))):
            self.fixed[:, chosen], self.per_price[:, chosen] = self._amounts.lines(self.row[chosen], self.x[chosen])

    @property
    def counts(self) -> list[Ints]:
        """For each subsystem, [fillings, parts]. Outside copied groups these are its options."""
        return [fillings.filled.counts for fillings in self._fillings]

    @property
    def states(self) -> Floats:
        """[(ln q, ln p), options]. A method that reads this knows of no load curve."""
        if len(self.step_states) > 1:
            raise InputError(f"{self.problem.name}: this method of proof does not serve a load_curve.")
        return self.step_states[0]

    def designs(self, options: Ints, y: Floats) -> Design:
        """The designs for options and hazards shaped [designs, subsystems]."""
        parts, subsystems = self.parts, self.problem.subsystems
        picks = np.zeros((len(subsystems) + len(self.problem.copied), len(options)), int)
        picks[: len(subsystems)] = (options - self.first).T
        for head, listed in self._copies.items():
            picks[listed.slots] = listed.picks[picks[head]].T
        counts = np.zeros((len(parts.rows), len(options)), int)
        counts[parts.first[:-1]] = self.x[options].T
        running, intervals = np.zeros(options.shape[::-1], int), np.zeros(options.shape[::-1])
        for index in self._detailed:
            filled = self._fillings[index].picked(picks[index], subsystems[index])
            counts[parts.of(index)], running[index], intervals[index] = (
                filled.counts.T,
                filled.running,
                filled.proof_test,
            )
        y, lowest, highest = y.T[parts.owner], parts.min_r[:, None], parts.max_r[:, None]
        r = np.clip(np.exp(-y), lowest, highest)
        r = np.where(y >= parts.max_y[:, None] * (1 - SAME_Y), lowest, r)
        r = np.where(y <= parts.min_y[:, None] * (1 + SAME_Y), highest, r)
        copies = picks[len(subsystems) :] if self._copies else None
        return Design(counts, r, running if running.any() else None, intervals if self._tested else None, copies)

    def given_designs(self, options: Ints) -> Design:
        """The same where every r is given."""
        return self.designs(options, self.parts.min_y[self.row[options]])

    def _perfect(self) -> Floats:
        """The states of an option that has no effect."""
        return np.broadcast_to(PERFECT, (1, len(self.step_weights), 2))

    def _list(self, tuning: OptionTuning) -> list[Fillings]:
        """The fillings of each subsystem. Those that differ in name alone share the first one's."""
        parts, subsystems = self.parts, self.problem.subsystems
        room = room_for_units(self.problem, self.case)
        self._clock.check()
        seen: dict[object, int] = {}
        originals = [seen.setdefault(identity, index) for index, identity in enumerate(self.identities)]
        weights = np.array([CHOSEN_WEIGHT if subsystem.chosen else 1 for subsystem in subsystems])
        plain = np.array([not subsystem.catalogue for subsystem in subsystems])
        total = np.cumsum(np.where(plain, weights * room.allowed[parts.first[:-1]].sum(axis=1), 0))
        if total[-1] > limits.ALL_OPTIONS:
            raise too_many(
                subsystems[np.argmax(total > limits.ALL_OPTIONS)], limits.ALL_OPTIONS, "the subsystems up to"
            )
        self._tested = any(subsystem.proof_test for subsystem in subsystems)
        self._detailed = [
            index
            for index, (subsystem, identity) in enumerate(zip(subsystems, self.identities))
            if len(subsystem.parts) > 1 or identity is not subsystem or not self._amounts.tabulated[index]
        ]
        """The subsystems whose options say more than their x."""

        lister = Lister(self._amounts, room, originals, self.designs_wanted, self._clock, tuning)
        listed: list[Fillings] = []
        size = 0
        for index, original in enumerate(originals):
            listed.append(lister.fillings(index, self.complete) if original == index else listed[original])
            size += len(listed[-1].amounts) * weights[index]
            if size > limits.ALL_OPTIONS:
                raise too_many(subsystems[index], limits.ALL_OPTIONS, "the subsystems up to")
        return listed
