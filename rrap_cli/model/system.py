"""A structure made ready for use: its modules at every depth, and a diagram for each group in its top series."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram, sum_rows, voting_diagram
from rrap_cli.model.numeric import NEVER_WORKS, TINY, Floats, Ints


@dataclass(frozen=True)
class Module:
    """A part of the structure that shares no subsystem with the rest, made of blocks that share none either.

    It is a vote, which works when `count` of its blocks do, or else a network with a diagram of its own. A block is a
    subsystem's index, or the number of an earlier module: see `ModuleTree`.
    """

    blocks: tuple[int, ...]
    count: int | None = None
    network: Diagram | None = None

    @property
    def is_series(self) -> bool:
        return self.count == len(self.blocks)

    @property
    def is_parallel(self) -> bool:
        return self.count == 1

    @cached_property
    def diagram(self) -> Diagram:
        return self.network or voting_diagram(self.count or 0, len(self.blocks))


@dataclass(frozen=True)
class ModuleTree:
    """Modules are numbered from `size`, the number of subsystems. The last is the whole system, and is a series."""

    size: int
    modules: tuple[Module, ...]

    def module(self, block: int) -> Module:
        return self.modules[block - self.size]


@dataclass(frozen=True)
class Group:
    """A module in series with all the rest, with one diagram over all its subsystems."""

    members: tuple[int, ...]
    diagram: Diagram

    def hazard(self, log_q: Floats, log_p: Floats) -> Floats:
        """-ln R of the group, for the states of all subsystems shaped [subsystems, designs]."""
        return _hazard(self.diagram, np.exp(log_q[list(self.members)]), np.exp(log_p[list(self.members)]))


@dataclass(frozen=True)
class System:
    """A series of lone subsystems and of groups that share no subsystem. One in neither has no effect."""

    lone: tuple[int, ...]
    groups: tuple[Group, ...]
    tree: ModuleTree
    """The same structure, as modules at every depth."""

    @classmethod
    def of_group(cls, group: Group) -> "System":
        size = len(group.members)
        return cls((), (group,), ModuleTree(size, (Module(group.members, network=group.diagram), Module((size,), 1))))

    @property
    def members(self) -> list[int]:
        """The subsystems that have an effect."""
        return [*self.lone, *(index for group in self.groups for index in group.members)]

    def hazard(self, log_q: Floats, log_p: Floats) -> Floats:
        """-ln R of the system, for subsystem states shaped [subsystems, designs]."""
        hazards = np.empty((len(self.groups), log_q.shape[1]))
        for diagram, numbers, members in self._alike:
            q, p = (np.exp(logs[members]).reshape(len(members), -1) for logs in (log_q, log_p))
            hazards[numbers] = _hazard(diagram, q, p).reshape(len(numbers), log_q.shape[1])
        total = -sum_rows(log_p[list(self.lone)])
        for hazard in hazards:
            total += hazard
        return total

    def true_hazard(self, log_q: Floats, log_p: Floats) -> Floats:
        """The same with no stand-in, and all in logarithms: infinite if the system never works, however small R is."""
        log_p = np.where(-log_p > NEVER_WORKS, -np.inf, log_p)
        total = -log_p[list(self.lone)].sum(axis=0)
        for group in self.groups:
            works = np.full((len(group.diagram) + 2, log_q.shape[1]), -np.inf)
            works[WORKS] = 0
            for at, nodes, failed, working in group.diagram.layers:
                member = group.members[at]
                works[nodes] = np.logaddexp(log_q[member] + works[failed], log_p[member] + works[working])
            total -= works[-1]
        return total

    @cached_property
    def _alike(self) -> list[tuple[Diagram, list[int], Ints]]:
        """Groups with one diagram are worked out together: their numbers, and their members [size, groups]."""
        numbers: dict[Diagram, list[int]] = {}
        for number, group in enumerate(self.groups):
            numbers.setdefault(group.diagram, []).append(number)
        return [(key, own, np.array([self.groups[at].members for at in own]).T) for key, own in numbers.items()]


def _hazard(diagram: Diagram, q: Floats, p: Floats) -> Floats:
    fails = diagram.chance(FAILS, q, p)
    log_works = np.log1p(-np.minimum(fails, 0.5))
    if (likely := fails > 0.5).any():
        log_works[likely] = np.log(np.maximum(diagram.chance(WORKS, q[:, likely], p[:, likely]), TINY))
    return -log_works
