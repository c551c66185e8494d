"""Copies of a group. To the structure round them they are one block, for which the group's last member stands."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.decompose import decompose
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.laws import MissionLaw
from rrap_cli.model.numeric import DEAD, NEVER_WORKS, TINY, Floats, Ints
from rrap_cli.model.redundancy import Active, Standby
from rrap_cli.model.structure import AtLeast, Copies, Groups, Structure, members, used_groups
from rrap_cli.model.system import System


@dataclass(frozen=True)
class Copied:
    name: str
    copies: Copies
    members: tuple[int, ...]
    """Its subsystems, with those of the copies within it."""
    system: System
    """One copy."""
    place: str

    @property
    def head(self) -> int:
        return max(self.members)

    def log_states(self, count: Ints, hazard: Floats) -> tuple[Floats, Floats]:
        """ln q and ln p of so many copies, each of which works with the chance exp(-hazard).

        Cold spares would make up for the hazard that stands in for a copy that never works, so it gets a higher one.
        """
        required = self.copies.required
        law = MissionLaw(Standby(1.0, required) if self.copies.standby else Active(required), 0.0)
        return law.log_states(count, np.where(hazard > NEVER_WORKS, DEAD, np.maximum(hazard, TINY)))

    def running(self, count: Ints) -> Ints:
        return np.minimum(count, self.copies.required) if self.copies.standby else count


def system_of(structure: Structure, groups: Groups) -> System:
    """With the head of each copied group in the place of its copies."""

    def headed(structure: Structure) -> Structure:
        if isinstance(structure, Copies):
            return max(members(structure, groups))
        if isinstance(structure, AtLeast):
            return AtLeast(structure.count, tuple(map(headed, structure.blocks)))
        return structure

    plain, inner = headed(structure), FrozenDict({name: headed(group) for name, group in groups.items()})
    return decompose(plain, used_groups(plain, inner))


def system_hazard(system: System, copied: Sequence[Copied], counts: Ints, log_q: Floats, log_p: Floats) -> Floats:
    """-ln R, from the states [subsystems, designs] within one copy, and the counts [copied groups, designs]."""
    return system.hazard(*with_copies(copied, counts, log_q, log_p))


def with_copies(copied: Sequence[Copied], counts: Ints, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats]:
    """The same states, with each head's replaced by those of all the copies of its group."""
    if copied:
        log_q, log_p = log_q.copy(), log_p.copy()
        for group, count in zip(copied, counts):
            log_q[group.head], log_p[group.head] = group.log_states(count, group.system.hazard(log_q, log_p))
    return log_q, log_p


def instances(copied: Sequence[Copied], counts: Ints, size: int) -> tuple[Ints, Ints]:
    """[subsystems, designs]: how many times each subsystem is built, and how many of those start out running.

    Where nothing is copied, one column serves for all designs.
    """
    built, running = np.ones((2, size, counts.shape[1] if copied else 1))
    for group, count in zip(copied, counts):
        built[list(group.members)] *= count
        running[list(group.members)] *= group.running(count)
    return built, running
