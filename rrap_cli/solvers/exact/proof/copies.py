"""The useful designs of a copied group, each with a number of copies. They are the options of the group's head.

All copies have one design, so only the Pareto front of one copy matters: the copies fail more often as one does, and
use more as it does. That front is joined module by module, since the same holds of each module within a copy.
"""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import quoted
from rrap_cli.limits import Unbounded
from rrap_cli.model.copies import Copied
from rrap_cli.model.diagram import Diagram
from rrap_cli.model.laws import FAILED
from rrap_cli.model.numeric import Floats
from rrap_cli.model.problem import ROUNDING, Case, Problem
from rrap_cli.solvers.exact.proof.fillings import EMPTY, Fillings, undominated
from rrap_cli.solvers.exact.proof.vectors import SERIES, Listed, join, last_join
from rrap_cli.solvers.outcome import Clock


def list_copies(problem: Problem, case: Case, fillings: list[Fillings], wanted: int, clock: Clock) -> dict[int, Listed]:
    """For the head of each outermost group, from the least reliable design to the most.

    A slot is a subsystem's index, and picks one of its fillings. Or it is the number of subsystems plus that of a
    copied group, and picks the number of copies. Within a standby group, the amounts follow again for a waiting copy.
    """
    lists = {member: _of_subsystem(member, fillings[member], case) for member in problem.copied_members}
    for slot, group in enumerate(problem.copied, len(problem.subsystems)):
        joiner = _Joiner(group, np.array(list(case.enforced.values())) * (1 + 2 * ROUNDING), wanted, clock)
        lists[group.head] = joiner.all_copies(joiner.one_copy(lists), slot, len(problem.subsystems))
    return lists


def _of_subsystem(index: int, fillings: Fillings, case: Case) -> Listed:
    """A subsystem's own replacement cost goes into the objective here, since the head's hazard is not its own."""
    tables = [each.copy() for each in (fillings.amounts, fillings.waiting) if each is not None]
    if case.replacement_weight and case.replacement == "subsystem":
        for amounts in tables:
            amounts[:, -2] -= case.replacement_weight * fillings.states[:, 0, 1] * amounts[:, -1]
            amounts[:, -1] = 0
    return Listed([index], np.arange(len(fillings.amounts))[:, None], np.hstack(tables), fillings.states)


@dataclass(frozen=True)
class _Joiner:
    group: Copied
    limits: Floats
    """Of the first columns. No amount is negative, so a part of one copy must keep within them."""
    wanted: int
    clock: Clock

    def one_copy(self, lists: dict[int, Listed]) -> Listed:
        """Takes its members out of `lists`."""
        tree = self.group.system.tree
        own = {member: lists.pop(member) for member in self.group.members if member in lists}
        for number, module in enumerate(tree.modules, tree.size):
            own[number] = self._join(*last_join(module, own, self._join))
        whole = own.pop(number)
        for unused in own.values():
            whole = self._join([whole, unused.without_effect()], SERIES)
        return whole

    def all_copies(self, one: Listed, slot: int, subsystems: int) -> Listed:
        copies, slots, found = self.group.copies, [*one.slots, slot], []
        running, waiting = np.hsplit(one.amounts, 2) if copies.standby else (one.amounts, one.amounts)
        if not copies.least:
            nothing = np.where(np.array([slots]) < subsystems, EMPTY, 0)
            failed = np.broadcast_to(FAILED, (1, *one.states.shape[1:]))
            found.append(Listed(slots, nothing, np.zeros((1, running.shape[1])), failed))
        hazard = -one.states[..., 1]
        for count in range(max(copies.least, copies.required), copies.most + 1):
            self.clock.check()
            live = int(self.group.running(np.array(count)))
            states = np.stack(self.group.log_states(np.full(hazard.shape, count), hazard), axis=-1)
            picks = np.column_stack([one.picks, np.full(len(hazard), count)])
            found.append(self._useful(Listed(slots, picks, live * running + (count - live) * waiting, states)))
        return self._useful(Listed.together(found))

    def _join(self, blocks: list[Listed], diagram: Diagram) -> Listed:
        if math.prod(map(len, blocks)) > limits.COPY_DESIGNS:
            raise self._too_many(limits.COPY_DESIGNS)
        batches = join(blocks, diagram, self.limits, None, self.clock)
        return self._useful(Listed.together([self._useful(batch) for batch in batches]))

    def _useful(self, listed: Listed) -> Listed:
        listed = listed.take(np.flatnonzero((listed.amounts[:, : len(self.limits)] <= self.limits).all(axis=1)))
        kept = undominated(np.column_stack([listed.log_odds, listed.amounts]), self.wanted, self.clock)
        if len(kept) > limits.OPTIONS:
            raise self._too_many(limits.OPTIONS)
        return listed.take(kept[::-1])

    def _too_many(self, limit: int) -> Unbounded:
        return Unbounded(
            f"{self.group.place}: the copied group {quoted(self.group.name)} has too many designs; the limit is "
            f"{limit:,}. Lower the max_units of its members, or shorten their catalogues."
        )
